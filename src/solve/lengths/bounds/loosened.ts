// Rounds times in favour of the jobs, for a true bound. Times with more digits than a tick holds
// were rounded against them.

import { DEADLINE_DOWN, LENGTH_UP, RELEASE_UP } from "../../../jobs/figures.ts";
import { FeedTable } from "../../../jobs/feed_table.ts";
import { FAR } from "../../../core/job_table.ts";

/** A job's times, each a tick in its favour if it was rounded. */
export function looseRelease(table: FeedTable, row: number): number {
  return table.release[row] - tickFor(table, row, RELEASE_UP);
}

export function looseDeadline(table: FeedTable, row: number): number {
  return Math.min(FAR, table.deadline[row] + tickFor(table, row, DEADLINE_DOWN));
}

export function looseLength(table: FeedTable, row: number): number {
  return Math.max(0, table.lengthOf(row) - tickFor(table, row, LENGTH_UP));
}

function tickFor(table: FeedTable, row: number, bit: number): number {
  return table.optional.rounding![row] & bit ? 1 : 0;
}

/** Whether a job would fit its window with each rounded time a tick in its favour. */
export function mayFit(table: FeedTable, row: number): boolean {
  return looseLength(table, row) <= looseDeadline(table, row) - looseRelease(table, row);
}

/** The same jobs with each rounded time a tick in their favour. Undefined if none was rounded. */
export function loosened(table: FeedTable): FeedTable | undefined {
  const rounding = table.optional.rounding!.subarray(0, table.size);
  if (!rounding.some((bits) => bits !== 0)) return undefined;
  const loose = new FeedTable();
  const lengths = new Float64Array(table.size);
  for (let row = 0; row < table.size; row++) {
    loose.add(looseRelease(table, row), looseDeadline(table, row), table.weight[row]);
    lengths[row] = looseLength(table, row);
  }
  loose.optional = { ...table.optional, length: lengths };
  return loose;
}
