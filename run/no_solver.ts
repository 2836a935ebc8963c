// Stands where the solver would, when a feed is read only for the checker.

import { isRevised } from "../model/settings.ts";
import { revise } from "../solve/revise/revise.ts";
import { Solver, type Timetable } from "../solve/solver.ts";

/** Hands every job to the views as accepted, as soon as its figures are final. */
export class NoSolver extends Solver {
  override add(row: number): void {
    if (isRevised(this.ledger.settings)) return;
    this.ledger.accepted(row);
    this.ledger.forget(row);
  }

  override close(): Iterable<number> {
    if (isRevised(this.ledger.settings)) revise(this.ledger);
    return [];
  }

  override timetable(): Timetable {
    throw new Error("a check makes no timetable");
  }
}
