// Gives a length to each job whose own is not known, by drawing one of its kind at random.

import { Random } from "../base/random.ts";
import type { FeedTable } from "../jobs/feed_table.ts";

/** A kind that has no lender draws from all. If there is no lender at all, nothing changes. */
export function lendLengths(table: FeedTable, lenders: Int32Array, borrowers: Int32Array): void {
  if (lenders.length === 0 || borrowers.length === 0) return;
  const lengths = table.optional.length!;
  const all = Array.from(lenders, (row) => lengths[row]);
  const ofKind: number[][] = [];
  for (const row of lenders) {
    ofKind[table.kindOf(row)] ??= [];
    ofKind[table.kindOf(row)].push(lengths[row]);
  }
  const random = new Random();
  for (const row of borrowers) {
    const choices = ofKind[table.kindOf(row)] ?? all;
    lengths[row] = choices[random.below(choices.length)];
  }
}
