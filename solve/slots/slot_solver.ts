// What the solvers for the optimum on the grid share: the timetable and the capacity curve.

import { Solver, type Timetable } from "../solver.ts";
import type { Totals } from "../total.ts";
import { capacityCurve } from "./capacity_curve.ts";
import { orderFarDeadlines } from "./far_deadlines.ts";
import { SlotTimetable } from "./slot_timetable.ts";

export abstract class SlotSolver extends Solver {
  override timetable(): Timetable {
    const { table, grid, settings } = this.problem;
    return new SlotTimetable(
      table,
      table.rows(),
      settings.machines,
      0,
      orderFarDeadlines(table, grid),
    );
  }

  override summaries(): Totals[] {
    const { table, settings } = this.problem, totals = this.totals();
    return settings.capacity ? capacityCurve(table, totals, settings.machines) : [totals];
  }
}
