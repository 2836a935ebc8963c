// The deadline rule for a few jobs in any order, by a pass over all of them.

import { NONE } from "../../base/collections/columns.ts";
import type { JobTable } from "../../core/job_table.ts";

/**
 * The accepted jobs in deadline order. An offer takes O(k), but with no sort and no heap, so up to
 * some hundreds of jobs it is the quickest way to judge each as it comes. No job may have a
 * release.
 */
export class DeadlineList {
  readonly rows: number[];
  readonly #jobs: JobTable;
  readonly #machines: number;

  /** `rows` must be in deadline order, and all be able to be on time. */
  constructor(jobs: JobTable, machines: number, rows: number[]) {
    this.rows = rows;
    this.#jobs = jobs;
    this.#machines = machines;
  }

  /** Offers the job read last, and returns the row that this makes late, or NONE. */
  offer(row: number): number {
    const jobs = this.#jobs;
    const { deadline } = jobs;
    const { rows } = this;
    const machines = this.#machines;
    // The newcomer pushes each later job one place back. The first that then misses its deadline
    // ends the shortest interval that is too full.
    let at = rows.push(row) - 1;
    let overflow = NONE;
    for (; at > 0 && deadline[rows[at - 1]] > deadline[row]; at--) {
      rows[at] = rows[at - 1];
      if (at >= machines * deadline[rows[at]]) overflow = at;
    }
    rows[at] = row;
    if (at >= machines * deadline[row]) overflow = at;
    if (overflow === NONE) return NONE;

    let lowest = 0;
    for (at = 1; at <= overflow; at++) if (jobs.outranks(rows[lowest], rows[at])) lowest = at;
    return rows.splice(lowest, 1)[0];
  }

  renumber(moved: Int32Array): void {
    for (const [at, row] of this.rows.entries()) this.rows[at] = moved[row];
  }
}
