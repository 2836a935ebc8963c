// The solver for `Scheduler`, which must know the optimum after every job.

import { NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import type { JobTable } from "../../core/job_table.ts";
import { Solver, type SolverContext } from "../solver.ts";
import { ReleaseRule } from "../../core/release_rule.ts";

/**
 * The optimum of jobs in any order, with each one judged as it is added.
 *
 * Without releases, time is run backwards: deadlines become releases and all jobs share the
 * deadline 0, so any order is deadline order. With releases, the accepted jobs that are due after a
 * straggler are taken out and offered again behind it.
 */
export class EagerSolver extends Solver {
  override readonly isIncremental = true;
  readonly #jobs: JobTable;
  readonly #rule: ReleaseRule;
  /** Once there are releases, the rows offered, by deadline. */
  #offered: number[] | undefined;
  /** Rows in `#offered` that have since turned out late. */
  readonly #gone = new Set<number>();

  constructor(context: SolverContext) {
    super(context);
    this.#jobs = context.table;
    this.#rule = new ReleaseRule(context.table, context.settings.machines);
  }

  override rejects(release: number, deadline: number): boolean {
    return deadline <= release;
  }

  override add(row: number): void {
    const jobs = this.#jobs;
    const rule = this.#rule;
    if (!jobs.hasReleases) {
      const late = rule.offer(row, -jobs.deadline[row], 0);
      if (late !== NONE) this.context.late(late);
    } else if (this.#offered === undefined) {
      rule.clear();
      this.#offered = [];
      this.#offerAll(sortRows(jobs.rows(), jobs.deadline), this.#offered);
    } else {
      this.#offerAll(
        [row, ...this.#withdrawAfter(jobs.deadline[row], this.#offered)],
        this.#offered,
      );
    }
  }

  override renumber(moved: Int32Array): void {
    this.#rule.renumber(moved);
    this.#offered &&= this.#offered.filter((row) => !this.#gone.has(row)).map((row) => moved[row]);
    this.#gone.clear();
  }

  #withdrawAfter(deadline: number, offered: number[]): number[] {
    const withdrawn = [];
    while (offered.length > 0 && this.#jobs.deadline[offered[offered.length - 1]] > deadline) {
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
      this.context.late(late);
    }
  }
}
