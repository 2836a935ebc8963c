// The slots and summaries that the library hands to its callers.

import { type Decimal, placesOf, toNumeric, unitsAt } from "../base/decimal.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Totals } from "../jobs/totals.ts";
import { membersOf, startOf, stepsOf, type View } from "../output/results.ts";
import type { Policy } from "../queues/policies.ts";
import type { Run } from "./run.ts";

/**
 * An accepted job's place in the timetable. Its times are in the feed's own terms: numbers for
 * numbers, bigints for bigints and for whole numbers past 2^53, and RFC 3339 strings for
 * timestamps and dates, in UTC or with the offset of the option `zone`.
 *
 * @example
 * ```ts
 * import { schedule } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const job = { deadline: 1, weight: 7 };
 * assert.deepEqual(schedule([job]).slots, [{ start: 0, end: 1, machine: 1, job }]);
 * ```
 */
export interface Slot<Job, When = number | bigint | string, Machine = number> {
  /** When the job begins. */
  start: When;
  /** When it leaves its last stage. */
  end: When;
  /** Its machine: a number from 1, or its name if it has one. */
  machine: Machine;
  /** The job is late. It has a slot because it is running, or under the option `finishLate`. */
  late?: true;
  /** The caller's own object, or the parsed record. */
  job: Job;
}

/**
 * The type of a slot's times, for jobs whose deadline is under `Key`.
 *
 * @example
 * ```ts
 * import type { TimeOf } from "@punctual/schedule";
 *
 * const start: TimeOf<{ due: Date }, "due"> = "2026-03-01T09:00:00Z";
 * ```
 */
export type TimeOf<Job, Key> = Key extends keyof Job
  ? Job[Key] extends infer Due
    ? Due extends number ? number : Due extends Date ? string : number | bigint | string
  : never
  : number | bigint | string;

/**
 * The type of a slot's machine, for a type of the option `machines`.
 *
 * @example
 * ```ts
 * import type { MachineIn } from "@punctual/schedule";
 *
 * const machine: MachineIn<string[]> = "Ana";
 * ```
 */
export type MachineIn<Machines> = Machines extends number ? number : string;

/**
 * Options under which the deadline, and so the type of the times, is that of one key.
 *
 * @example
 * ```ts
 * import type { DeadlineAt } from "@punctual/schedule";
 *
 * const options: DeadlineAt<"due"> = { deadline: "due" };
 * ```
 */
export interface DeadlineAt<Key> {
  /** The key. */
  deadline?: Key | undefined;
  /** It would give the deadline in another way. */
  within?: undefined;
  /** So might this. */
  format?: undefined;
}

/**
 * The totals. A whole weight past 2^53 is a bigint, so that it stays exact.
 *
 * @example
 * ```ts
 * import { schedule } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const { summary } = schedule([{ deadline: 1, weight: 7 }, { deadline: 1, weight: 3 }]);
 * assert.equal(summary.jobs, summary.accepted + summary.late);
 * assert.equal(summary.lateWeight, 3);
 * ```
 */
export interface Summary {
  /** The valid jobs read. */
  jobs: number;
  /** Those that are on time. */
  accepted: number;
  /** The rest. */
  late: number;
  /** The records that were skipped. They are not among the jobs. */
  invalid: number;
  /** The weight that is on time. On the grid and without a `policy`, it is the optimum. */
  acceptedWeight: number | bigint;
  /** The weight that is lost. */
  lateWeight: number | bigint;
  /** With `length` and no `policy`: whether the timetable is proved to be the best. */
  optimal?: boolean;
  /** With `length` and no `policy`: no timetable has more weight than this. */
  bound?: number | bigint;
  /** With the option `required`: how many jobs pass it. They are all among the accepted. */
  required?: number;
  /** With the option `from`: how many jobs of that plan are dropped or moved. */
  changed?: number;
}

/**
 * The totals for one number of machines.
 *
 * @example
 * ```ts
 * import type { Capacity } from "@punctual/schedule";
 *
 * const fewestForAll = (curve: Capacity[]) => curve.find(({ late }) => late === 0)?.machines;
 * ```
 */
export interface Capacity extends Summary {
  /** The number of machines. */
  machines: number;
}

/**
 * One line of a comparison. Later releases may add policies, so pick lines by `policy`.
 *
 * @example
 * ```ts
 * import type { Comparison } from "@punctual/schedule";
 *
 * const weightOf = (lines: Comparison[], name: string) =>
 *   lines.find(({ policy }) => policy === name)?.acceptedWeight;
 * ```
 */
export interface Comparison extends Summary {
  /** The number of machines, if `upTo` was given. */
  machines?: number;
  /** The queue's policy, or `"best"` for the best timetable. */
  policy: Policy | "best";
}

export function summaryOf(totals: Totals): Summary {
  return membersOf(totals, toNumeric) as unknown as Summary;
}

/** A view that hands each placed job over as a `Slot`, with what `jobOf` gives for its row. */
export function slotView<Job>(
  run: Run,
  take: (slot: Slot<Job>) => void,
  jobOf: (row: number) => Job = (row) => run.held.jobOf(row) as Job,
): View {
  /** The timeline's origin and step as doubles, for the common case that needs no BigInt. Else NaN. */
  let origin = NaN;
  let step = NaN;
  let known: Timeline | undefined;

  function exactly(time: Decimal): number | bigint | string {
    if (run.timeline.timestamps) return run.timeline.format(time);
    return run.feed.stats.usesBigInt && placesOf(time) <= 0 ? unitsAt(time, 0) : toNumeric(time);
  }

  function wholeNumber(time: Decimal): number {
    const value = run.timeline.timestamps || run.timeline.places > 0 ? undefined : exactly(time);
    return typeof value === "number" ? value : NaN;
  }

  return {
    placed(row, place) {
      const { timeline } = run;
      if (timeline !== known) {
        known = timeline;
        origin = timeline.isEven ? wholeNumber(timeline.origin) : NaN;
        step = wholeNumber(timeline.step);
      }
      const first = place.start;
      const machine = run.fleet.nameOf(place.machine) as number;
      const job = jobOf(row);
      const steps = stepsOf(run, row, place);
      const largest = Math.abs(origin) + (Math.abs(first) + steps) * step;
      if (!place.exactStart && !place.isLate && largest <= Number.MAX_SAFE_INTEGER) {
        return take({
          start: origin + first * step,
          end: origin + (first + steps) * step,
          machine,
          job,
        });
      }
      const start = startOf(place, timeline);
      const end = exactly(timeline.after(start, steps));
      take({ start: exactly(start), end, machine, ...place.isLate && { late: true }, job });
    },
  };
}
