// Completes a limiter's log, which has true lengths, but none for the tasks that never began.

import { keepWhere } from "../base/collections/columns.ts";
import type { Feed } from "../jobs/feed.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { lendLengths } from "./lend_lengths.ts";

/** Returns the most tasks that ran at once, if any had to wait for that. */
export function completeLimiterLog(feed: Feed): number | undefined {
  const { servedBy } = feed.settings;
  const workers = typeof servedBy === "number" ? servedBy : workersIn(feed.table);
  const { table } = feed;
  const unstarted = keepWhere(table.rows(), (row) => table.lengthOf(row) === 0);
  // The queue knew no length when it chose, so the tasks that ran are a fair sample of their kind.
  lendLengths(table, keepWhere(table.rows(), (row) => table.lengthOf(row) > 0), unstarted);
  const refused = unstarted.length;
  if (refused === feed.table.size) {
    feed.warn("no task in the log ever began, so no length is known");
  } else if (refused > 0) {
    feed.note(
      `${refused} of the tasks never began: each is given the length of one of its kind that did`,
    );
  }
  return workers;
}

function workersIn(table: FeedTable): number | undefined {
  const { release, optional: { waited } } = table;
  const ran = keepWhere(table.rows(), (row) => table.lengthOf(row) > 0);
  const starts = Float64Array.from(ran, (row) => release[row] + waited![row]);
  const ends = starts.map((start, at) => start + table.lengthOf(ran[at])).sort();
  let ended = 0;
  let most = 0;
  for (const [begun, start] of starts.sort().entries()) {
    // Times were rounded, so an overlap of one tick is none.
    while (ended < begun && ends[ended] <= start + 1) ended++;
    most = Math.max(most, begun + 1 - ended);
  }
  return ran.some((row) => waited![row] > 0) ? most : undefined;
}
