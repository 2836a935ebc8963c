import type { Column } from "../../core/columns.ts";
import { quotient } from "../../core/decimal.ts";
import type { JobTable } from "../job_table.ts";
import { FAR, type Grid, type Window } from "../../model/grid.ts";

/**
 * The table's deadlines, with those that all count as FAR put back in their true order, which the
 * timetable's tie rule needs. `windows` has the exact times of just those rows.
 */
export function orderFarDeadlines(
  table: JobTable,
  windows: Map<number, Window>,
  grid: Grid,
): Column {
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
