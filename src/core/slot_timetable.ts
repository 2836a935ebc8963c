// The timetable of a set of jobs that fits: earliest deadline first.

import { type Column, NONE } from "../base/collections/columns.ts";
import { sortRows } from "../base/collections/sort_rows.ts";
import { FAR, type JobTable } from "./job_table.ts";
import { inRunningOrder } from "./running_order.ts";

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
  readonly #machines: number;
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
    this.#machines = machines;
    this.#rows = jobs.hasReleases
      ? inRunningOrder(rows, { release: jobs.release, deadline }, machines, from)
      : sortRows(rows, deadline);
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
    if (this.machine > this.#machines) {
      this.start++;
      this.machine = 1;
    }
    if (hasReleases && release[row] > this.start) {
      this.start = release[row];
      this.machine = 1;
    }
    return row;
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
