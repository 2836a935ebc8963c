// The core's timetable, found by counting where the slots are crowded. Its plain twin is `slot_timetable.ts`.

import { type Column, indexes } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { SlotTimetable } from "../../core/slot_timetable.ts";

/** Counting by slot pays up to so many slots for each job. */
const MOST_SLOTS = 3;

export class QuickTimetable extends SlotTimetable {
  protected override inRunningOrder(
    rows: Int32Array,
    release: Column,
    deadline: Column,
  ): Int32Array {
    const slots = slotsFor(rows, release, this.machines, this.start);
    return slots.count <= MOST_SLOTS * rows.length
      ? byCounting(sortRows(rows, deadline), release, this.machines, slots)
      : super.inRunningOrder(rows, release, deadline);
  }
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
