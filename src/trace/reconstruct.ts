// Turns what a log recorded into what happened, once all its jobs are known: stamps that were cut
// are spread, and the waiting is taken out of the lengths.

import { sortRows } from "../base/collections/sort_rows.ts";
import { subtract } from "../base/decimal.ts";
import { isReconstructed } from "../input/settings.ts";
import { RELEASE_UP } from "../jobs/figures.ts";
import type { SolverContext } from "../solve/solver.ts";
import { completeLimiterLog } from "./limiter_log.ts";
import { spreadJobs } from "./spread.ts";
import { takeOutWaiting } from "./waiting.ts";

export interface Reconstructed {
  /** Every row, in release order. */
  readonly byRelease: Int32Array;
  /** The number of workers that served the jobs, if it is known. */
  readonly servedBy?: number | undefined;
}

/** Changes the table's figures. */
export function reconstruct(context: SolverContext): Reconstructed {
  const { table, settings } = context;
  if (table.size > 0 && table.optional.stamp) spreadJobs(context);
  const byRelease = sortRows(table.rows(), table.release);
  if (table.size === 0 || settings.length === undefined) return { byRelease };
  const servedBy = settings.isLimiterLog
    ? completeLimiterLog(context)
    : takeOutWaiting(context, byRelease);
  const hasMoved = isReconstructed(settings) && holdUntilStart(context);
  return { byRelease: hasMoved ? sortRows(table.rows(), table.release) : byRelease, servedBy };
}

/** No job is released before the start. Returns whether any had to move. */
function holdUntilStart(
  { table, timeline }: SolverContext,
): boolean {
  let hasMoved = false;
  const start = subtract(timeline.opening, timeline.origin);
  const first = timeline.stepsUp(start);
  const bit = timeline.measures(start) ? 0 : RELEASE_UP;
  for (let row = 0; row < table.size; row++) {
    if (table.release[row] >= first) continue;
    table.release[row] = first;
    table.optional.rounding![row] |= bit;
    hasMoved = true;
  }
  return hasMoved;
}
