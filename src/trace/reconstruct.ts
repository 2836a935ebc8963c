// Reconstructs arrivals and service times from what a log recorded: truncated times are spread, and
// the waiting is taken out of the latencies.

import { sortRows } from "../base/collections/sort_rows.ts";
import { subtract } from "../base/decimal.ts";
import type { Feed } from "../jobs/feed.ts";
import { RELEASE_UP } from "../jobs/figures.ts";
import { isReconstructed } from "../jobs/settings.ts";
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
export function reconstruct(feed: Feed): Reconstructed {
  const { table, settings } = feed;
  if (table.size > 0 && table.optional.stamp) spreadJobs(feed);
  const byRelease = sortRows(table.rows(), table.release);
  if (table.size === 0 || settings.length === undefined) return { byRelease };
  const servedBy = settings.isLimiterLog
    ? completeLimiterLog(feed)
    : takeOutWaiting(feed, byRelease);
  const hasMoved = isReconstructed(settings) && holdUntilStart(feed);
  return { byRelease: hasMoved ? sortRows(table.rows(), table.release) : byRelease, servedBy };
}

/** No job is released before the start. Returns whether any had to move. */
export function holdUntilStart({ table, timeline }: Feed): boolean {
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
