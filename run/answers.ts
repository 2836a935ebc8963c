// The slots and summaries that the library hands to its callers.

import { type Decimal, placesOf, toNumeric, unitsAt } from "../core/decimal.ts";
import type { Policy } from "../model/options.ts";
import { membersOf, slotsOf, startOf, type Tally, type View } from "../views/results.ts";
import type { Intake } from "./intake.ts";

/**
 * An accepted job's place in the timetable. Its times are in the feed's own terms: numbers for
 * numbers, bigints for bigints and for whole numbers past 2^53, and RFC 3339 strings in UTC for
 * timestamps and dates.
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
export interface Slot<Job> {
  /** When the job begins. */
  start: number | bigint | string;
  /** When it leaves its last stage. */
  end: number | bigint | string;
  /** Its machine, from 1. */
  machine: number;
  /** The caller's own object, or the parsed record. */
  job: Job;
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

export function summaryOf(tally: Tally): Summary {
  return membersOf(tally, toNumeric) as unknown as Summary;
}

/** A view that hands each placed job over as a `Slot`. */
export function slotView<Job>(
  { run, jobReader }: Intake<Job>,
  take: (slot: Slot<Job>) => void,
): View {
  /** The grid's start and slot as doubles, for the common case that needs no BigInt. Else NaN. */
  let whole: number[] | undefined, wholeFor: unknown;

  function exactly(time: Decimal): number | bigint | string {
    if (run.grid.timestamps) return run.grid.format(time);
    return jobReader.usesBigInt && placesOf(time) <= 0 ? unitsAt(time, 0) : toNumeric(time);
  }

  return {
    placed(row, place) {
      const { grid } = run, { slot, machine } = place, job = run.held.jobOf(row);
      if (grid !== wholeFor) [whole, wholeFor] = [undefined, grid];
      const [origin, length] = whole ??= [grid.start, grid.slot].map((time) => {
        const value = grid.timestamps ? undefined : exactly(time);
        return typeof value === "number" && grid.places === 0 ? value : NaN;
      });
      const slots = slotsOf(run, row), elapsed = (slot + slots) * length;
      if (
        !place.exactStart &&
        Math.abs(origin) + (Math.abs(slot) + slots) * length <= Number.MAX_SAFE_INTEGER
      ) {
        return take({ start: origin + slot * length, end: origin + elapsed, machine, job });
      }
      const start = startOf(place, grid), end = grid.endOf(start, slots);
      take({ start: exactly(start), end: exactly(end), machine, job });
    },
  };
}
