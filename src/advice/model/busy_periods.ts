// Finds the busy periods of a long log in which the choice of queue matters. While a first-in,
// first-out queue has requests waiting, every queue is busy. If that ends before the latest start
// of each of them, their order makes no difference.

import { nextCapacity, NO_ROWS, resized } from "../../base/collections/columns.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";

/** The jobs of the busy periods, and their neighbours, in release order. */
export interface BusyPeriods {
  readonly rows: Int32Array;
  /** For a neighbour, when a plain queue begins it. For a job in a busy period, NaN. */
  readonly settled: Float64Array;
}

/** `starts` are those of a plain queue, in release order. It is overwritten. */
export function busyPeriodsOf(
  table: FeedTable,
  byRelease: Int32Array,
  starts: Float64Array,
): BusyPeriods {
  const spans = markBusyPeriods(table, byRelease, starts);
  let rows: Int32Array = NO_ROWS;
  let count = 0;
  let span = 0;
  for (let at = 0; at < byRelease.length; at++) {
    const row = byRelease[at];
    while (span < spans.length && spans[span].to < table.release[row]) span++;
    const isNear = span < spans.length && spans[span].from < starts[at] + table.lengthOf(row);
    if (!isNear && !Number.isNaN(starts[at])) continue;
    if (count === rows.length) rows = resized(rows, nextCapacity(count));
    rows[count] = row;
    starts[count] = starts[at];
    count++;
  }
  return { rows: rows.subarray(0, count), settled: starts.subarray(0, count) };
}

/** Sets the start of each job in a busy period to NaN. Returns the time that each period's windows cover. */
function markBusyPeriods(
  table: FeedTable,
  byRelease: Int32Array,
  starts: Float64Array,
): { from: number; to: number }[] {
  const { release, deadline } = table;
  const spans = [];
  let next = 0;
  for (let first = 0; first < byRelease.length; first = next) {
    let leastLatestStart = Infinity;
    let to = release[byRelease[first]];
    do {
      const row = byRelease[next];
      if (table.fits(row)) {
        leastLatestStart = Math.min(leastLatestStart, deadline[row] - table.lengthOf(row));
      }
      to = Math.max(to, deadline[row], release[row]);
      next++;
    } while (next < byRelease.length && release[byRelease[next]] <= starts[next - 1]);
    if (starts[next - 1] < leastLatestStart) continue;
    starts.fill(NaN, first, next);
    spans.push({ from: release[byRelease[first]], to });
  }
  return spans;
}
