// Orders the deadlines that are too far away to be counted in steps.

import type { Column } from "../base/collections/columns.ts";
import { quotient } from "../base/decimal.ts";
import type { Feed } from "./feed.ts";
import { FAR } from "./timeline.ts";

/**
 * The table's deadlines, with the far ones in their true order. Every deadline from step FAR on is
 * stored as FAR, but the timetable must still run the earlier one first.
 */
export function orderFarDeadlines({ table, timeline }: Pick<Feed, "table" | "timeline">): Column {
  if (table.windows.size < 2) return table.deadline;
  const far = Array.from(
    table.windows,
    ([row, { deadline }]) => ({ row, step: quotient(deadline, timeline.step) }),
  );
  far.sort((a, b) => Number(a.step - b.step) || a.row - b.row);
  const ordered = table.deadline.slice(0, table.size);
  // From 2^53 on, doubles are two apart.
  for (const [rank, { row }] of far.entries()) ordered[row] = FAR + 2 * rank;
  return ordered;
}
