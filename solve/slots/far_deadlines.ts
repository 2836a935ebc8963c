// Orders the deadlines that are too far away to be counted in slots.

import type { Column } from "../../core/columns.ts";
import { quotient } from "../../core/decimal.ts";
import { FAR, type Grid } from "../../model/grid.ts";
import type { JobTable } from "../job_table.ts";

/**
 * The table's deadlines, with the far ones in their true order. Every deadline from slot FAR on is
 * stored as FAR, but the timetable must still run the earlier one first.
 */
export function orderFarDeadlines(table: JobTable, grid: Grid): Column {
  const { windows } = table;
  if (windows.size < 2) return table.due;
  const due = table.due.slice(0, table.size);
  const far = Array.from(
    windows,
    ([row, { deadline }]) => ({ row, slot: quotient(deadline, grid.slot) }),
  );
  far.sort((a, b) => Number(a.slot - b.slot) || a.row - b.row);
  // From 2^53 on, doubles are two apart.
  far.forEach(({ row }, rank) => due[row] = FAR + 2 * rank);
  return due;
}
