// The optimum on the grid as a plan, for a comparison in which every job is held anyway.

import type { Column } from "../../core/columns.ts";
import { sortRows } from "../../core/sort_rows.ts";
import { type JobTable, NONE } from "../job_table.ts";
import { Plan, type Planner } from "../plan.ts";
import { lateRows } from "./late_rows.ts";
import { SlotTimetable } from "./slot_timetable.ts";

/** `due` is the table's deadlines, with the far ones in order. */
export function slotPlanner(table: JobTable, due: Column): Planner {
  const possible = table.rows().filter((row) => table.fits(row));
  const byDeadline = sortRows(possible.slice(), table.due);
  return function* (machines) {
    const plan = new Plan(table), late = lateRows(table, byDeadline, machines);
    const isLate = new Uint8Array(table.size);
    for (const row of late) isLate[row] = 1;
    yield 0.5;
    const timetable = new SlotTimetable(
      table,
      possible.filter((row) => !isLate[row]),
      machines,
      0,
      due,
    );
    for (let row; (row = timetable.next()) !== NONE;) {
      plan.place(row, timetable.slot, timetable.machine);
    }
    plan.isSaturated = late.length === 0;
    return plan;
  };
}
