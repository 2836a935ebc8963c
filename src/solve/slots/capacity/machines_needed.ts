// For each job, the fewest machines on which it is in the optimum. Each optimum lies inside that of
// one machine more, so these numbers give the whole capacity curve.

import { NONE } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import { DivisibleRule } from "../../lengths/bounds/divisible_rule.ts";

/**
 * Jobs by release and then by deadline. An entry is one job whose need is still open, or a group of
 * jobs with one window that are known to be accepted, and so outrank all others.
 */
class Entries {
  length = 0;
  readonly release: Float64Array;
  readonly deadline: Float64Array;
  readonly amount: Float64Array;
  readonly rank: Float64Array;
  /** NONE for a group. */
  readonly row: Int32Array;

  constructor(capacity: number) {
    this.release = new Float64Array(capacity);
    this.deadline = new Float64Array(capacity);
    this.amount = new Float64Array(capacity);
    this.rank = new Float64Array(capacity);
    this.row = new Int32Array(capacity);
  }

  add(release: number, deadline: number, amount: number, rank: number, row: number): void {
    const at = this.length;
    this.length++;
    this.release[at] = release;
    this.deadline[at] = deadline;
    this.amount[at] = amount;
    this.rank[at] = rank;
    this.row[at] = row;
  }

  copy(from: Entries, at: number, to: number): void {
    this.release[to] = from.release[at];
    this.deadline[to] = from.deadline[at];
    this.amount[to] = from.amount[at];
    this.rank[to] = from.rank[at];
    this.row[to] = from.row[at];
  }
}

/**
 * The need of each job held, by row. They must all fit on `most` machines.
 *
 * The range of machine counts is halved again and again. The jobs that are accepted in the middle
 * stay open in the lower half. In the upper half they only take up room, so they are grouped by
 * window, and left out where they compete with no late job. That keeps each level's work near the
 * number of jobs, however many machine counts it has.
 */
export function machinesNeeded(jobs: FeedTable, most: number): Int32Array {
  const needs = new Int32Array(jobs.size).fill(most);
  const rule = new DivisibleRule();

  /** The open jobs among `entries` are late on `low` machines and accepted on `high`. */
  function narrow(entries: Entries, low: number, high: number): void {
    if (high - low === 1 || entries.row.subarray(0, entries.length).every((row) => row === NONE)) {
      return;
    }
    const machines = (low + high) >> 1;
    const upper = new Entries(entries.length);
    const { release, deadline, amount, rank, row, length } = entries;
    let lowerLength = 0;
    let next = 0;
    for (let first = 0; first < length; first = next) {
      // A busy period: it ends when the machines have caught up, and competes with no other.
      let work = 0;
      do {
        work += amount[next];
        next++;
      } while (
        next < length && (release[next] - release[first]) * machines < work
      );
      const end = release[first] + Math.ceil(work / machines);
      const part = (column: Float64Array) => column.subarray(first, next);
      const kept = work <= machines ? undefined : rule.solve(
        {
          release: part(release),
          deadline: part(deadline),
          amount: part(amount),
          rank: part(rank),
        },
        machines,
        end,
      );

      if (kept?.includes(0)) passUp(entries, first, kept, end, upper);
      for (let at = first; at < next; at++) {
        if (kept?.[at - first] === 0) continue;
        if (row[at] !== NONE) needs[row[at]] = machines;
        entries.copy(entries, at, lowerLength);
        lowerLength++;
      }
    }
    entries.length = lowerLength;
    narrow(upper, machines, high);
    narrow(entries, low, machines);
  }

  const all = new Entries(jobs.held);
  for (const row of sortRows(sortRows(jobs.rows(), jobs.deadline), jobs.release)) {
    all.add(jobs.release[row], jobs.deadline[row], 1, jobs.weight[row], row);
  }
  narrow(all, 0, most);
  return needs;
}

/** Adds a busy period to the upper half. A job that may wait for the period's `end` is no rival. */
function passUp(
  entries: Entries,
  first: number,
  kept: Float64Array,
  end: number,
  upper: Entries,
): void {
  const { release, deadline } = entries;
  const last = first + kept.length - 1;
  let accepted = 0;
  for (let at = first; at <= last; at++) {
    if (kept[at - first] === 0) {
      upper.add(release[at], deadline[at], entries.amount[at], entries.rank[at], entries.row[at]);
    } else if (deadline[at] < end) accepted += kept[at - first];
    const endsWindow = at === last || release[at + 1] !== release[at] ||
      deadline[at + 1] !== deadline[at];
    if (!endsWindow || accepted === 0) continue;
    upper.add(release[at], deadline[at], accepted, Infinity, NONE);
    accepted = 0;
  }
}
