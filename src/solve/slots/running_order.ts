// Puts jobs that fit in the order in which earliest deadline first runs them.

import { type Column, indexes } from "../../base/collections/columns.ts";
import { PriorityQueue } from "../../base/collections/priority_queue.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";

/** Counting by slot pays up to so many slots for each job. */
const MOST_SLOTS = 3;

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
  const slots = slotsFor(rows, release, machines, from);
  return slots.count <= MOST_SLOTS * rows.length
    ? byCounting(sortRows(rows, deadline), release, machines, slots)
    : byHeap(sortRows(rows, release), release, deadline, machines, from);
}

/** `rows` are in release order. */
function byHeap(
  rows: Int32Array,
  release: Column,
  deadline: Column,
  machines: number,
  from: number,
): Int32Array {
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

interface Slots {
  readonly first: number;
  readonly count: number;
}

/** The same order results if each job, the most urgent first, takes the first free place in its window. */
function byCounting(
  byDeadline: Int32Array,
  release: Column,
  machines: number,
  { first, count }: Slots,
): Int32Array {
  const used = new Int32Array(count);
  /** For a full slot, a later one to try. */
  const skips = indexes(count + 1);
  const slotOf = new Int32Array(byDeadline.length);
  for (let at = 0; at < byDeadline.length; at++) {
    let slot = Math.max(0, release[byDeadline[at]] - first) | 0;
    while (skips[slot] !== slot) {
      skips[slot] = skips[skips[slot]];
      slot = skips[slot];
    }
    slotOf[at] = slot;
    used[slot]++;
    if (used[slot] === machines) skips[slot]++;
  }
  const next = skips;
  next[0] = 0;
  for (let slot = 1; slot < count; slot++) next[slot] = next[slot - 1] + used[slot - 1];
  const ordered = new Int32Array(byDeadline.length);
  for (let at = 0; at < byDeadline.length; at++) {
    ordered[next[slotOf[at]]] = byDeadline[at];
    next[slotOf[at]]++;
  }
  return ordered;
}

/** A range of slots within which all of `rows` will run. */
function slotsFor(rows: Int32Array, release: Column, machines: number, from: number): Slots {
  let first = Infinity;
  let last = from;
  for (let at = 0; at < rows.length; at++) {
    first = Math.min(first, release[rows[at]]);
    last = Math.max(last, release[rows[at]]);
  }
  first = Math.max(from, Math.min(first, last));
  return { first, count: last - first + Math.ceil(rows.length / machines) };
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
