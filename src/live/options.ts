// The options of a live plan, and the checks of all that a caller passes in.

/**
 * The machines, and how to read a job. `deadline` and `weight` may be left out only if jobs have
 * properties of those names.
 *
 * @example
 * ```ts
 * import type { LivePlanOptions } from "@punctual/schedule/live";
 *
 * type Order = { due: Date; weight: number };
 * const options: LivePlanOptions<Order> = { deadline: (order) => order.due, slot: 3_600_000 };
 * ```
 */
export type LivePlanOptions<Job> =
  & {
    /** When a job must be done. It is read once, as the job is added, and so are the next two. */
    deadline?: ((job: Job) => number | Date) | undefined;
    /** What it is worth: finite and not negative. */
    weight?: ((job: Job) => number) | undefined;
    /** Whether it ranks above all jobs that are not required. */
    required?: ((job: Job) => unknown) | undefined;
    /** Identical parallel machines. @default {1} */
    machines?: number | undefined;
    /** How long a job takes. With dates, times count milliseconds. @default {1} */
    slot?: number | undefined;
    /** When the first slot begins. @default {0} */
    start?: number | Date | undefined;
    /** Times with another number of machines, or with `null` the usual one. A later row overrules an earlier one. */
    calendar?:
      | readonly { from: number | Date; to: number | Date; machines: number | null }[]
      | undefined;
  }
  & ([Job] extends [{ deadline: number | Date }] ? unknown : { deadline: object })
  & ([Job] extends [{ weight: number }] ? unknown : { weight: object });

/** A stretch of time with its own number of machines. */
export interface Row {
  readonly from: number;
  readonly to: number;
  readonly machines: number;
}

export interface Settings<Job> {
  readonly deadline: (job: Job) => unknown;
  readonly weight: (job: Job) => unknown;
  readonly required: (job: Job) => unknown;
  readonly machines: number;
  readonly slot: number;
  readonly start: number;
  readonly calendar: Row[];
}

type PlainJob = { deadline: number; weight: number };

/** Throws a `TypeError` or a `RangeError`. */
export function settingsOf<Job>(options: object = {}): Settings<Job> {
  const {
    deadline = (job: PlainJob) => job.deadline,
    weight = (job: PlainJob) => job.weight,
    required = () => false,
    machines = 1,
    slot = 1,
    start = 0,
    calendar = [],
    ...unknown
  } = options as LivePlanOptions<PlainJob>;
  const readers = { deadline, weight, required };
  for (const name in unknown) throw new TypeError(`unknown option "${name}"`);
  for (const [name, reader] of Object.entries(readers)) {
    if (typeof reader !== "function") {
      throw new TypeError(`\`${name}\` must be a function of the job`);
    }
  }
  return {
    ...readers as Record<keyof typeof readers, (job: unknown) => unknown>,
    machines: checked(
      "`machines`",
      machines,
      "a whole number, 1 or more",
      (count) => isCount(count - 1),
    ),
    slot: checked("`slot`", slot, "a positive number", (length) => length > 0),
    start: timeOf("`start`", start),
    calendar: calendar.map((row, index) => {
      const name = (key: string) => `\`calendar[${index}].${key}\``;
      const from = timeOf(name("from"), row.from);
      return {
        from,
        to: checked(name("to"), timeOf(name("to"), row.to), "later than `from`", (to) => to > from),
        machines: row.machines === null
          ? machines
          : checked(name("machines"), row.machines, "a whole number, 0 or more", isCount),
      };
    }),
  };
}

export function timeOf(name: string, time: unknown): number {
  return checked(
    name,
    time instanceof Date ? time.getTime() : time,
    "a finite number or a Date",
    Number.isFinite,
  );
}

export function weightOf(weight: unknown): number {
  return checked("a job's weight", weight, "a finite number, 0 or more", isWeight);
}

function checked(
  name: string,
  value: unknown,
  wanted: string,
  isValid: (value: number) => boolean,
): number {
  if (typeof value !== "number") {
    throw new TypeError(`${name} must be ${wanted}, but its type is ${typeof value}`);
  }
  if (Number.isFinite(value) && isValid(value)) return value;
  throw new RangeError(`${name} must be ${wanted}, not ${value}`);
}

function isWeight(value: number): boolean {
  return value >= 0;
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
