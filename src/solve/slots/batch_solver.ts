// The default solver: the core's selection, for a feed in any order.

import type { Figures } from "../../jobs/figures.ts";
import { type Cutoff, Solver, type SolverContext } from "../solver.ts";
import { QuickSelection } from "./quick_selection.ts";

export class BatchSolver extends Solver {
  readonly #selection: QuickSelection;

  constructor(context: SolverContext) {
    const { table, settings } = context;
    super(context);
    this.#selection = new QuickSelection(table, settings.machines, (row) => context.late(row));
  }

  override cutoffFor(figures: Figures, count: number): Cutoff {
    this.#selection.wantsLate = this.context.wantsLate;
    return this.#selection.cutoffFor(figures, count);
  }

  override rejects(release: number, deadline: number, weight: number): boolean {
    return this.#selection.rejects(release, deadline, weight);
  }

  override add(row: number): void {
    this.#selection.add(row);
    this.pending = this.#selection.pending;
  }

  override settle(): void {
    this.#selection.settle();
    this.pending = 0;
  }

  override renumber(moved: Int32Array): void {
    this.#selection.renumber(moved);
  }
}
