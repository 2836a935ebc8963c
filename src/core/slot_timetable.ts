// The timetable of a set of jobs that fits: earliest deadline first.

import { type Column, NONE } from "../base/collections/columns.ts";
import { PriorityQueue } from "../base/collections/priority_queue.ts";
import { sortRows } from "../base/collections/sort_rows.ts";
import { FAR, type JobTable } from "./job_table.ts";

/** Hears of a range of rows that will come next. */
export type Ahead = (rows: Int32Array, from: number, to: number) => void;

/** So many rows are announced at a time. */
export const AHEAD = 256;

/**
 * Deals accepted jobs out to slots in time order, machine 1 first. Each place goes to the released
 * job that is due first, then to the one read first; if any timetable is feasible, this one is.
 */
export class SlotTimetable {
  /** Where the row that `next` last returned runs. */
  start: number;
  machine = 0;
  onAhead: Ahead | undefined;
  readonly #jobs: JobTable;
  protected readonly machines: number;
  readonly #rows: Int32Array;
  readonly #from: number;
  #taken = 0;

  /** `rows` come in input order, and are overwritten. `deadline` may refine the table's. */
  constructor(
    jobs: JobTable,
    rows: Int32Array,
    machines: number,
    from = 0,
    deadline = jobs.deadline,
  ) {
    this.start = from;
    this.#from = from;
    this.#jobs = jobs;
    this.machines = machines;
    if (!jobs.hasReleases) this.#rows = sortRows(rows, deadline);
    else if (isInTurn(rows, jobs.release, deadline)) this.#rows = rows;
    else this.#rows = this.inRunningOrder(rows, jobs.release, deadline);
  }

  /** Goes back to before the first job. */
  rewind(): void {
    this.start = this.#from;
    this.machine = 0;
    this.#taken = 0;
  }

  /** The next job's row, or NONE. */
  next(): number {
    const rows = this.#rows;
    const taken = this.#taken;
    if (taken === rows.length) return NONE;
    if (taken % AHEAD === 0) this.onAhead?.(rows, taken, Math.min(rows.length, taken + AHEAD));
    this.#taken++;

    const row = rows[taken];
    const { hasReleases, release } = this.#jobs;
    this.machine++;
    if (this.machine > this.machines) {
      this.start++;
      this.machine = 1;
    }
    if (hasReleases && release[row] > this.start) {
      this.start = release[row];
      this.machine = 1;
    }
    return row;
  }

  /** Goes through the slots from `start` on, with the released jobs in a heap. It may overwrite `rows`. */
  protected inRunningOrder(rows: Int32Array, release: Column, deadline: Column): Int32Array {
    sortRows(rows, release);
    const released = new PriorityQueue();
    let taken = 0;
    let placed = 0;
    for (let slot = this.start; placed < rows.length; slot++) {
      if (released.size === 0) slot = Math.max(slot, release[rows[taken]]);
      for (; taken < rows.length && release[rows[taken]] <= slot; taken++) {
        // The heap favours the greater id, so rows go in complemented.
        released.push(deadline[rows[taken]], ~rows[taken]);
      }
      for (const end = Math.min(taken, placed + this.machines); placed < end; placed++) {
        rows[placed] = ~released.pop();
      }
    }
    return rows;
  }
}

/**
 * The table's deadlines, with the far ones in their true order. Every deadline from FAR on is stored as
 * FAR, but the earlier one must still run first. `exact` has those deadlines by row.
 */
export function farInOrder(jobs: JobTable, exact: Map<number, bigint>): Column {
  if (exact.size < 2) return jobs.deadline;
  const far = [...exact].sort(([row, due], [otherRow, other]) =>
    Number(due - other) || row - otherRow
  );
  const ordered = jobs.deadline.slice(0, jobs.size);
  // From 2^53 on, doubles are two apart.
  for (const [rank, [row]] of far.entries()) ordered[row] = FAR + 2 * rank;
  return ordered;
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
