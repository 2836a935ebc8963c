// The library's options, as users see them.

import type { FeedError } from "../base/errors/feed_error.ts";
import type { Field, Length, Time } from "../base/fields.ts";
import type { Source } from "../base/source.ts";
import type { Policy } from "../queues/policies.ts";

/**
 * A test of a record: `F=V`, `F!=V`, `F<V`, `F<=V`, `F>V`, `F>=V`, `F~REGEX`, `F!~REGEX`, or a function.
 *
 * @example
 * ```ts
 * import type { Where } from "@punctual/schedule";
 *
 * const tests: Where<{ retries: number }>[] = ["status<500", "url!~^/health", (job) => job.retries === 0];
 * ```
 */
export type Where<Job> = string | ((job: Job) => unknown);

/**
 * A stretch of time with its own number of machines, such as a holiday or some overtime.
 *
 * @example
 * ```ts
 * import type { CalendarRow } from "@punctual/schedule";
 *
 * const holiday: CalendarRow = { from: "2027-12-25", to: "2027-12-27", machines: 0 };
 * ```
 */
export interface CalendarRow {
  /** When it begins. */
  from: Time;
  /** When it is over. A closed day needs none. */
  to?: Time | null | undefined;
  /** How many machines work. `null` leaves that to the option `machines`. @default {0} */
  machines?: number | null | undefined;
  /** Without `machines`: the row is about just these. */
  machine?: string | number | readonly (string | number)[] | null | undefined;
  /** Without `machines`: the row opens them. @default {false} */
  open?: boolean | string | null | undefined;
}

/**
 * Machines with names, and perhaps with things that they do and hours of their own.
 *
 * @example
 * ```ts
 * import type { MachineList } from "@punctual/schedule";
 *
 * const machines: MachineList = ["Ana", { name: "Bo", does: ["turning"], hours: ["Mon-Fri 08:00-12:00"] }];
 * ```
 */
export type MachineList = readonly (string | {
  name: string;
  does?: string | readonly string[] | undefined;
  hours?: string | readonly string[] | undefined;
})[];

/**
 * Options under which a slot's `machine` is a name.
 *
 * @example
 * ```ts
 * import type { NamingOptions } from "@punctual/schedule";
 *
 * const options: NamingOptions = { on: "who", length: "hours:h" };
 * ```
 */
export type NamingOptions<Job = unknown> =
  | { machines: MachineList }
  | { on: NonNullable<ScheduleOptions<Job>["on"]>; length: Length<Job>; machines?: undefined };

/**
 * The problem to solve, and how to read its jobs.
 *
 * @example
 * ```ts
 * import type { ScheduleOptions } from "@punctual/schedule";
 *
 * const options: ScheduleOptions = { release: "time", within: "5s", slot: "250ms", machines: 2 };
 * ```
 */
export interface ScheduleOptions<Job = unknown, Machines = number> {
  /** When a job must be done. @default {"deadline"} */
  deadline?: Field<Job> | undefined;
  /** What a job is worth: finite and not negative. `"priority:High=8,*=1"` gives one to each value. @default {"weight"} */
  weight?: Field<Job> | undefined;
  /** When a job may begin, for the jobs that say. `false` ignores releases. @default {"release"} */
  release?: Field<Job> | false | undefined;
  /** When a job ended, in place of `release`. Its release is that less its `length`. */
  end?: Field<Job> | undefined;
  /**
   * Says that times were cut to a multiple of this, such as `"1s"`. The jobs that share one are
   * spread evenly over it. 0 leaves them as they are.
   */
  spread?: number | bigint | string | undefined;
  /**
   * Says that the lengths include waiting in line for so many workers, and takes that out. `"auto"`
   * finds the number from the feed.
   */
  servedBy?: number | "auto" | "none" | undefined;
  /**
   * Only records that pass are jobs: a test such as `"status<500"`, a function, or several of those.
   */
  where?: Where<Job> | readonly Where<Job>[] | undefined;
  /**
   * The kind of log, which supplies the options that are left out: a name such as `"nginx"`, `"auto"`,
   * or a `log_format` or `LogFormat` string.
   */
  format?: string | undefined;
  /** Every job weighs 1. @default {false} */
  unweighted?: boolean | undefined;
  /**
   * The weight of a job that has none, or `null`, `"-"` or `""`. Without it such a job is invalid.
   */
  defaultWeight?: number | undefined;
  /** The deadline of a job that has none. With `"none"`, it may be done at any time. */
  defaultDeadline?: Time | undefined;
  /** The length of a job that has none. */
  defaultLength?: number | bigint | string | undefined;
  /** How text writes dates and amounts, such as `"de-DE"`. Without it, the first jobs must show that. */
  locale?: string | undefined;
  /** What `d` means in a length, such as `"8h"`. A `w` is then five of those. @default {"24h"} */
  workday?: string | undefined;
  /**
   * Makes each deadline this long after the release: a number, a duration such as `"5s"`, or a field.
   */
  within?: Length<Job> | undefined;
  /**
   * How long each job takes. There is then no grid: a job may start at any time, and the summary
   * says how near the best the timetable is proved to be.
   */
  length?: Length<Job> | undefined;
  /** Gives what a live queue with this policy would have done, in place of the best timetable. */
  policy?: Policy | undefined;
  /**
   * With `length` and a queue: no queue is told a length. It learns one when the job ends.
   * @default {false}
   */
  blind?: boolean | undefined;
  /** With `length` and a queue: a running job is stopped at its deadline. @default {false} */
  cancel?: boolean | undefined;
  /**
   * Jobs with the same value here are of one kind, whose lengths a blind queue learns. `"url:route"`
   * makes kinds of URLs.
   */
  by?: string | ((job: Job) => unknown) | undefined;
  /** How many machines there are at each stage, or a list of them. @default {1} */
  machines?: Machines | undefined;
  /** The machines that a job can use: their names or numbers, or things that they do. Empty means any. */
  on?: Field<Job> | ((job: Job) => unknown) | undefined;
  /** An earlier plan, to keep close to: its slots, or for a feed any source of them. `start` is now. */
  from?: Source<object> | undefined;
  /** What it costs to drop or move a job of that plan. @default {a twentieth of the mean weight} */
  changeCost?: number | undefined;
  /** The late jobs get slots too, in the time that is left. @default {false} */
  finishLate?: boolean | undefined;
  /**
   * Weekly working hours, such as `"Mon-Fri 06:00-22:00"`, or several such spans. `=2` at the end gives
   * one its own number of machines. At all other times no machine works.
   */
  hours?: string | readonly string[] | undefined;
  /**
   * Holidays, overtime and other exceptions to `hours` and `machines`. A later row overrules an earlier one.
   * A date is a day that is closed, and text may also be a whole iCalendar.
   */
  calendar?: string | readonly (CalendarRow | string | Date)[] | undefined;
  /** With `length`: a job may stop when work ends, and go on when it begins again. @default {false} */
  pause?: boolean | undefined;
  /** The IANA zone of the hours, of times without an offset, and of the timestamps that come back. @default {"UTC"} */
  zone?: string | undefined;
  /** The time of day, such as `"17:00"`, of a deadline that is a date alone. @default {"00:00"} */
  dueBy?: string | undefined;
  /** Jobs that pass this test, or any of these, must be on time. If they cannot be, that is a `FeedError`. */
  required?: Where<Job> | readonly Where<Job>[] | undefined;
  /** What names a job in messages and tables. @default {"id"} */
  id?: Field<Job> | undefined;
  /** Stages that each job passes in a row, one slot each. @default {1} */
  stages?: number | undefined;
  /** When the first slot begins, or `"now"`. Timestamps with no release need it. @default {0} */
  start?: Time | undefined;
  /**
   * How long a job takes: a number, or a duration such as `"250ms"`. Timestamps need it.
   * @default {1}
   */
  slot?: number | bigint | string | undefined;
  /** What numeric times count, so that durations and timestamps apply to them. */
  timeUnit?: "s" | "ms" | "us" | "ns" | undefined;
  /**
   * Promise that no window is longer than this and that the feed is nearly in order, so results can be
   * given while it is still being read. A job is invalid if its release is more than this before the
   * latest deadline so far.
   */
  horizon?: number | bigint | string | undefined;
  /** One machine, on which jobs may start at any time and not only on the grid. @default {false} */
  continuous?: boolean | undefined;
  /**
   * Count invalid jobs and go on, instead of throwing.
   * @default {true if there is an `onInvalid`, else false}
   */
  skipInvalid?: boolean | undefined;
  /** Told of each job that is skipped. */
  onInvalid?: ((error: FeedError) => void) | undefined;
  /**
   * Told once of each oddity that was read anyway, and of each guess, such as what a log's stamps mark.
   */
  onWarning?: ((message: string) => void) | undefined;
}

/**
 * The options for a feed.
 *
 * @example
 * ```ts
 * import type { FeedOptions } from "@punctual/schedule";
 *
 * const options: FeedOptions = { maxRecord: "1MiB", signal: AbortSignal.timeout(60_000) };
 * ```
 */
export interface FeedOptions<Job = unknown, Machines = number>
  extends ScheduleOptions<Job, Machines> {
  /** The longest record, in bytes or as a size such as `"1MiB"`. @default {"64MiB"} */
  maxRecord?: number | string | undefined;
  /** A workbook's sheet. @default {the first visible one that has the columns} */
  sheet?: string | undefined;
  /** Told of each late job, once it is certain. */
  onLate?: ((job: Job) => void) | undefined;
  /** Stops the run and cancels its source. */
  signal?: AbortSignal | undefined;
}
