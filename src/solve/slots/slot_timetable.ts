// The timetable of a set of jobs that fits: earliest deadline first.

import { type Column, NONE } from "../../base/collections/columns.ts";
import { PriorityQueue } from "../../base/collections/priority_queue.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { orderFarDeadlines } from "../../jobs/far_deadlines.ts";
import type { JobTable } from "../../jobs/job_table.ts";
import type { SolverContext, Timetable } from "../solver.ts";

/**
 * Deals accepted jobs out to slots in time order, machine 1 first. Each place goes to the released
 * job that is due first, then to the one read first; if any timetable is feasible, this one is.
 */
export class SlotTimetable implements Timetable {
  /** Where the row that `next` last returned runs. */
  start: number;
  machine = 0;
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #deadline: Column;
  readonly #rows: Int32Array;
  /** The released jobs that wait, unless each job's turn comes in the order of the rows. */
  readonly #released: PriorityQueue | undefined;
  #taken = 0;

  /** `rows` come in input order and are sorted in place. `due` may refine the table's deadlines. */
  constructor(
    jobs: JobTable,
    rows: Int32Array,
    machines: number,
    from = 0,
    deadline = jobs.deadline,
  ) {
    this.start = from;
    this.#jobs = jobs;
    this.#machines = machines;
    this.#deadline = deadline;
    this.#rows = sortRows(rows, jobs.hasReleases ? jobs.release : deadline);
    const mayOvertake = jobs.hasReleases && !isDueInOrder(this.#rows, deadline);
    this.#released = mayOvertake ? new PriorityQueue() : undefined;
  }

  /** The next job's row, or NONE. */
  next(): number {
    const rows = this.#rows;
    const released = this.#released;
    const isEmpty = released === undefined || released.size === 0;
    if (isEmpty && this.#taken === rows.length) return NONE;
    this.machine++;
    if (this.machine > this.#machines) {
      this.start++;
      this.machine = 1;
    }
    const { hasReleases, release } = this.#jobs;
    if (hasReleases && isEmpty && release[rows[this.#taken]] > this.start) {
      this.start = release[rows[this.#taken]];
      this.machine = 1;
    }
    if (released === undefined) {
      this.#taken++;
      return rows[this.#taken - 1];
    }
    while (this.#taken < rows.length && release[rows[this.#taken]] <= this.start) {
      const row = rows[this.#taken];
      this.#taken++;
      // The heap favours the greater id, so rows go in complemented.
      released.push(this.#deadline[row], ~row);
    }
    return ~released.pop();
  }
}

/** Whether each row is due after the one before it, or with it and read later. */
function isDueInOrder(rows: Int32Array, deadline: Column): boolean {
  for (let at = 1; at < rows.length; at++) {
    const gap = deadline[rows[at]] - deadline[rows[at - 1]];
    if (gap < 0 || (gap === 0 && rows[at] < rows[at - 1])) return false;
  }
  return true;
}

/** The timetable of all the jobs that a context holds. */
export function timetableOfHeld(context: SolverContext): Timetable {
  const { table, settings } = context;
  return new SlotTimetable(table, table.rows(), settings.machines, 0, orderFarDeadlines(context));
}
