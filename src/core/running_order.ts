// Puts jobs that fit in the order in which earliest deadline first runs them.

import type { Column } from "../base/collections/columns.ts";
import { PriorityQueue } from "../base/collections/priority_queue.ts";
import { sortRows } from "../base/collections/sort_rows.ts";

/**
 * Each place from the slot `from` on goes to the released job that is due first, then to the one read
 * first. `rows` come in input order, and are overwritten.
 */
export function inRunningOrder(
  rows: Int32Array,
  { release, deadline }: { release: Column; deadline: Column },
  machines: number,
  from: number,
): Int32Array {
  if (isInTurn(rows, release, deadline)) return rows;
  sortRows(rows, release);
  const released = new PriorityQueue();
  let taken = 0;
  let placed = 0;
  for (let slot = from; placed < rows.length; slot++) {
    if (released.size === 0) slot = Math.max(slot, release[rows[taken]]);
    for (; taken < rows.length && release[rows[taken]] <= slot; taken++) {
      // The heap favours the greater id, so rows go in complemented.
      released.push(deadline[rows[taken]], ~rows[taken]);
    }
    for (const end = Math.min(taken, placed + machines); placed < end; placed++) {
      rows[placed] = ~released.pop();
    }
  }
  return rows;
}

/** Whether no row is released or due before the one before it. */
function isInTurn(rows: Int32Array, release: Column, deadline: Column): boolean {
  for (let at = 1; at < rows.length; at++) {
    const before = rows[at - 1];
    const row = rows[at];
    if (release[row] < release[before] || deadline[row] < deadline[before]) return false;
  }
  return true;
}
