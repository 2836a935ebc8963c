// The timetable of a set of jobs that fits: earliest deadline first.

import { type Column, NONE } from "../../core/columns.ts";
import { PriorityQueue } from "../../core/priority_queue.ts";
import { sortRows } from "../../core/sort_rows.ts";
import { orderFarDeadlines } from "../far_deadlines.ts";
import type { JobTable } from "../job_table.ts";
import type { Ledger, Timetable } from "../solver.ts";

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
  readonly #released = new PriorityQueue();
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
  }

  /** The next job's row, or NONE. */
  next(): number {
    const rows = this.#rows;
    const released = this.#released;
    if (this.#taken === rows.length && released.size === 0) return NONE;
    this.machine++;
    if (this.machine > this.#machines) {
      this.start++;
      this.machine = 1;
    }
    if (!this.#jobs.hasReleases) {
      this.#taken++;
      return rows[this.#taken - 1];
    }

    const release = this.#jobs.release;
    if (released.size === 0 && release[rows[this.#taken]] > this.start) {
      this.start = release[rows[this.#taken]];
      this.machine = 1;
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

/** The timetable of all the jobs that a ledger holds. */
export function timetableOfHeld(ledger: Ledger): Timetable {
  const { table, settings } = ledger;
  return new SlotTimetable(table, table.rows(), settings.machines, 0, orderFarDeadlines(ledger));
}
