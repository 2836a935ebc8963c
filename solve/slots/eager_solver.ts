// The solver for `Scheduler`, which must know the optimum after every job.

import { sortRows } from "../../core/sort_rows.ts";
import { type JobTable, NONE } from "../job_table.ts";
import type { Problem } from "../solver.ts";
import { ReleaseRule } from "./release_rule.ts";
import { SlotSolver } from "./slot_solver.ts";

/**
 * The optimum of jobs in any order, with each one judged as it is added.
 *
 * Without releases, time is run backwards: deadlines become releases and all jobs share the
 * deadline 0, so any order is deadline order. With releases, the accepted jobs that are due after a
 * straggler are taken out and offered again behind it.
 */
export class EagerSolver extends SlotSolver {
  override readonly isIncremental = true;
  readonly #jobs: JobTable;
  readonly #rule: ReleaseRule;
  /** Once there are releases, the rows offered, by deadline. */
  #offered: number[] | undefined;
  /** Rows in `#offered` that have since turned out late. */
  readonly #gone = new Set<number>();

  constructor(problem: Problem) {
    super(problem);
    this.#jobs = problem.table;
    this.#rule = new ReleaseRule(problem.table, problem.settings.machines);
  }

  override rejects(release: number, due: number): boolean {
    return due <= release;
  }

  override add(row: number): void {
    const jobs = this.#jobs, rule = this.#rule;
    if (!jobs.hasReleases) {
      const late = rule.offer(row, -jobs.due[row], 0);
      if (late !== NONE) this.problem.late(late);
    } else if (this.#offered === undefined) {
      rule.clear();
      this.#offerAll(sortRows(jobs.rows(), jobs.due), this.#offered = []);
    } else {
      this.#offerAll([row, ...this.#withdrawAfter(jobs.due[row], this.#offered)], this.#offered);
    }
  }

  override renumber(moved: Int32Array): void {
    this.#rule.renumber(moved);
    this.#offered &&= this.#offered.filter((row) => !this.#gone.has(row)).map((row) => moved[row]);
    this.#gone.clear();
  }

  #withdrawAfter(due: number, offered: number[]): number[] {
    const withdrawn = [];
    while (offered.length > 0 && this.#jobs.due[offered[offered.length - 1]] > due) {
      const row = offered.pop()!;
      if (this.#gone.delete(row)) continue;
      this.#rule.accepted.remove(row);
      withdrawn.push(row);
    }
    return withdrawn.reverse();
  }

  #offerAll(rows: Iterable<number>, offered: number[]): void {
    for (const row of rows) {
      const late = this.#rule.offer(row);
      if (late !== row) offered.push(row);
      if (late === NONE) continue;
      // The table gives its last row to the next job, so that one cannot stay in the list.
      if (late !== row && late === this.#jobs.size - 1) {
        offered.splice(offered.lastIndexOf(late), 1);
      } else if (late !== row) this.#gone.add(late);
      this.problem.late(late);
    }
  }
}
