// The timetable of a set of jobs that fits: earliest deadline first.

import { NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { orderFarDeadlines } from "../../jobs/far_deadlines.ts";
import type { JobTable } from "../../jobs/job_table.ts";
import type { Ahead, SolverContext, Timetable } from "../solver.ts";
import { inRunningOrder } from "./running_order.ts";

/** So many rows are announced at a time. */
const AHEAD = 256;

/**
 * Deals accepted jobs out to slots in time order, machine 1 first. Each place goes to the released
 * job that is due first, then to the one read first; if any timetable is feasible, this one is.
 */
export class SlotTimetable implements Timetable {
  /** Where the row that `next` last returned runs. */
  start: number;
  machine = 0;
  /** Hears which rows will come next. */
  onAhead: Ahead | undefined;
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #rows: Int32Array;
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
    this.#jobs = jobs;
    this.#machines = machines;
    this.#rows = jobs.hasReleases
      ? inRunningOrder(rows, { release: jobs.release, deadline }, machines, from)
      : sortRows(rows, deadline);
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

/** The timetable of all the jobs that a context holds. */
export function timetableOfHeld(context: SolverContext): Timetable {
  const { table, settings } = context;
  return new SlotTimetable(table, table.rows(), settings.machines, 0, orderFarDeadlines(context));
}
