// Stands where the solver would, when a feed is read only for the checker.

import { isReconstructed } from "../input/settings.ts";
import { Solver, type Timetable } from "../solve/solver.ts";
import { reconstruct } from "../trace/reconstruct.ts";

/** Hands every job to the views as accepted, as soon as its figures are final. */
export class NoSolver extends Solver {
  override add(row: number): void {
    if (isReconstructed(this.context.settings)) return;
    this.context.accepted(row);
    this.context.forget(row);
  }

  override close(): Iterable<number> {
    if (isReconstructed(this.context.settings)) reconstruct(this.context);
    return [];
  }

  override timetable(): Timetable {
    throw new Error("a check makes no timetable");
  }
}
