// The timetable of a set of jobs that fits: earliest deadline first.

import type { Column } from "../../core/columns.ts";
import { PriorityQueue } from "../../core/priority_queue.ts";
import { sortRows } from "../../core/sort_rows.ts";
import { type JobTable, NONE } from "../job_table.ts";
import type { Timetable } from "../solver.ts";

/**
 * Deals accepted jobs out to slots in time order, machine 1 first. Each place goes to the released
 * job that is due first, then to the one read first; if any timetable is feasible, this one is.
 */
export class SlotTimetable implements Timetable {
  /** Where the row that `next` last returned runs. */
  slot: number;
  machine = 0;
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #due: Column;
  readonly #rows: Int32Array;
  readonly #released = new PriorityQueue();
  #taken = 0;

  /** `rows` come in input order and are sorted in place. `due` may refine the table's deadlines. */
  constructor(jobs: JobTable, rows: Int32Array, machines: number, from = 0, due = jobs.due) {
    this.slot = from;
    this.#jobs = jobs;
    this.#machines = machines;
    this.#due = due;
    this.#rows = sortRows(rows, jobs.hasReleases ? jobs.release : due);
  }

  /** The next job's row, or NONE. */
  next(): number {
    const rows = this.#rows, released = this.#released;
    if (this.#taken === rows.length && released.size === 0) return NONE;
    if (this.machine++ === this.#machines) {
      this.slot++;
      this.machine = 1;
    }
    if (!this.#jobs.hasReleases) return rows[this.#taken++];

    const release = this.#jobs.release;
    if (released.size === 0 && release[rows[this.#taken]] > this.slot) {
      this.slot = release[rows[this.#taken]];
      this.machine = 1;
    }
    while (this.#taken < rows.length && release[rows[this.#taken]] <= this.slot) {
      const row = rows[this.#taken++];
      // The heap favours the greater id, so rows go in complemented.
      released.push(this.#due[row], ~row);
    }
    return ~released.pop();
  }
}
