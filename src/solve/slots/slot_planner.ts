// The optimum on the grid as a plan, for a run that holds every job: a comparison, or one that says why jobs are late.

import { keepWhere } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { orderFarDeadlines } from "../../jobs/feed_table.ts";
import { Plan, type Planner } from "../../jobs/plan.ts";
import type { SolverContext } from "../solver.ts";
import { lateRows } from "./rules.ts";
import { QuickTimetable } from "./quick_timetable.ts";

export function slotPlanner(context: SolverContext): Planner {
  const { table } = context;
  const possible = keepWhere(table.rows(), (row) => table.fits(row));
  const byDeadline = sortRows(possible.slice(), table.deadline);
  const deadlines = orderFarDeadlines(context);
  return function* (machines) {
    const isLate = new Uint8Array(table.size);
    for (const row of lateRows(table, byDeadline, machines)) isLate[row] = 1;
    yield 0.5;
    const accepted = keepWhere(possible.slice(), (row) => !isLate[row]);
    const timetable = new QuickTimetable(table, accepted, machines, 0, deadlines);
    const plan = new Plan(table.size);
    plan.inOrder = accepted.map(() => {
      const row = timetable.next();
      plan.place(row, timetable.start, timetable.machine);
      return row;
    });
    plan.isSaturated = accepted.length === possible.length;
    return plan;
  };
}
