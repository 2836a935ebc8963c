// The limiter's public options and outcomes, and the checks of those options.

import { show } from "../../base/text/escape.ts";
import { millisecondsIn } from "../../base/time/amount.ts";
import { type Policy, POLICY_NAMES } from "../policies.ts";

/**
 * The options of a `Limiter`. Times are in milliseconds, or text such as `"1.5s"`.
 *
 * @example
 * ```ts
 * import type { LimiterOptions } from "@punctual/schedule/queue";
 *
 * const options: LimiterOptions = { concurrency: 4, within: 1000, maxWaiting: 10_000 };
 * ```
 */
export interface LimiterOptions {
  /** How many tasks may run at once. With `"auto"`, or a range, that follows the service. @default {1} */
  concurrency?:
    | number
    | "auto"
    | { min?: number | undefined; max?: number | undefined }
    | undefined;
  /** How soon a task should be done, unless it says otherwise. @default {Infinity} */
  within?: number | string | undefined;
  /** How the next task is chosen. @default {"adaptive"} */
  policy?: Policy | undefined;
  /** Abort a running task's signal at its deadline. @default {false} */
  cancel?: boolean | undefined;
  /** If more tasks wait, the one that the policy values least is refused. @default {Infinity} */
  maxWaiting?: number | undefined;
  /** Start every task at once, and refuse or cancel none, but keep outcomes and stats. @default {false} */
  observeOnly?: boolean | undefined;
  /** Is told once what became of each task. What it throws goes to `console.error`. */
  onOutcome?: ((outcome: Outcome) => void) | undefined;
}

/**
 * What a limiter is told of one task. Times are in milliseconds, or text such as `"1.5s"`.
 *
 * @example
 * ```ts
 * import type { TaskOptions } from "@punctual/schedule/queue";
 *
 * const options: TaskOptions = { kind: "/search", weight: 5, within: 250 };
 * ```
 */
export interface TaskOptions {
  /** Tasks of one kind are expected to take about as long. */
  kind?: string | number | undefined;
  /** What it is worth to be on time. @default {1} */
  weight?: number | undefined;
  /** How soon it should be done. @default {the limiter's} */
  within?: number | string | undefined;
  /** Or when: a `Date`, or a Unix time. */
  deadline?: Date | number | undefined;
  /** An estimate of how long it takes. */
  length?: number | string | undefined;
  /** Withdraws the task while it waits, and aborts its own signal once it runs. */
  signal?: AbortSignal | undefined;
}

/**
 * What became of a task. Times are Unix milliseconds, or `null` if it has none. Written as lines
 * of JSON, outcomes are a log for `punctual advise`.
 *
 * @example
 * ```ts
 * import type { Outcome } from "@punctual/schedule/queue";
 *
 * const onOutcome = (outcome: Outcome) => console.log(JSON.stringify(outcome));
 * ```
 */
export interface Outcome {
  /** As it was given. */
  kind: string | number | null;
  /** As it was given, or 1. */
  weight: number;
  /** When it was handed in. */
  release: number;
  /** When it was due. */
  deadline: number | null;
  /** When it began. */
  start: number | null;
  /** When it settled, if it began. */
  end: number | null;
  /** How it ended, or why it never began. */
  result: "on-time" | "late" | "failed" | "aborted" | "expired" | "shed" | "closed";
}

const LIMITER_TYPES: Record<keyof LimiterOptions, string> = {
  concurrency: "number or string or object",
  within: "number or string",
  observeOnly: "boolean",
  policy: "string",
  cancel: "boolean",
  maxWaiting: "number",
  onOutcome: "function",
};

/** Throws a `TypeError`. */
export function checkOptionTypes(options: object, types: Record<string, string>): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, name)) throw new TypeError(`unknown option ${show(name)}`);
    if (value !== undefined && !types[name].includes(typeof value)) {
      throw new TypeError(complaint(name, `of the type ${types[name]}`, value));
    }
  }
}

/** Throws a `TypeError` or a `RangeError`. */
export function checkLimiterOptions(options: LimiterOptions): void {
  checkOptionTypes(options, LIMITER_TYPES);
  const { concurrency = 1, within = 0, maxWaiting = 0, policy = "adaptive" } = options;
  if (typeof concurrency === "number") checkCount("concurrency", concurrency, 1);
  checkCount("maxWaiting", maxWaiting, 0);
  checkNumber("within", millisecondsOf("within", within), 0);
  if (!POLICY_NAMES.includes(policy)) {
    throw new RangeError(complaint("policy", `one of ${POLICY_NAMES.join(", ")}`, policy));
  }
}

/** Throws a `TypeError` or a `RangeError`. A task whose time has already passed is no mistake. */
export function checkTaskOptions(
  { kind, weight, within, deadline, length, signal }: TaskOptions,
): void {
  if (weight !== undefined) checkNumber("weight", weight, 0, Number.MAX_VALUE);
  if (length !== undefined) {
    checkNumber("length", millisecondsOf("length", length), 0, Number.MAX_VALUE);
  }
  if (within !== undefined) {
    checkNumber("within", millisecondsOf("within", within));
  }
  if (deadline !== undefined) {
    checkNumber("deadline", deadline instanceof Date ? deadline.getTime() : deadline);
    if (within !== undefined) {
      throw new RangeError("`within` cannot go with `deadline`: each gives the deadline");
    }
  }
  if (kind !== undefined && typeof kind !== "string" && typeof kind !== "number") {
    throw new TypeError(complaint("kind", "a string or a number", kind));
  }
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new TypeError(complaint("signal", "an AbortSignal", signal));
  }
}

/** The range of an automatic limit. Throws a `TypeError` or a `RangeError`. */
export function rangeOf(concurrency: string | object): [min: number, max: number] {
  const { min = 1, max = Infinity, ...others } =
    (concurrency === "auto" ? {} : concurrency ?? "null") as Record<string, number>;
  if (concurrency === "" || Object.keys(others).length > 0) {
    throw new TypeError(complaint("concurrency", 'a number, "auto" or { min, max }', concurrency));
  }
  checkCount("concurrency.min", min, 1);
  checkCount("concurrency.max", max, min);
  return [min, max];
}

/** Most tasks have the text of the one before. */
let last = { text: "0s", milliseconds: 0 };

/** Throws a `RangeError` for text that is no duration. */
export function millisecondsOf(name: string, time: number | string): number {
  if (typeof time !== "string") return time;
  if (time !== last.text) last = { text: time, milliseconds: millisecondsIn(time) };
  if (last.milliseconds >= 0) return last.milliseconds;
  throw new RangeError(
    complaint(name, 'a number of milliseconds, or a duration such as "1.5s"', time),
  );
}

export function checkCount(name: string, value: number, least: number): void {
  checkNumber(name, value, least);
  if (Math.floor(value) !== value) throw new RangeError(complaint(name, "a whole number", value));
}

function checkNumber(name: string, value: number, least = -Infinity, most = Infinity): void {
  if (typeof value !== "number") throw new TypeError(complaint(name, "a number", value));
  if (value >= least && value <= most) return;
  const wanted = `a ${most < Infinity ? "finite " : ""}number${
    least > -Infinity ? ` of at least ${least}` : ""
  }`;
  throw new RangeError(complaint(name, wanted, value));
}

function complaint(name: string, wanted: string, value: unknown): string {
  return `\`${name}\` must be ${wanted}, not ${show(value)}`;
}
