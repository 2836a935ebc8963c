// Orders the deadlines of a feed that are too far away to be counted in steps.

import type { Column } from "../base/collections/columns.ts";
import { quotient } from "../base/decimal.ts";
import { farInOrder } from "../core/slot_timetable.ts";
import type { Feed } from "./feed.ts";

export function orderFarDeadlines({ table, timeline }: Pick<Feed, "table" | "timeline">): Column {
  const steps = new Map<number, bigint>();
  for (const [row, { deadline }] of table.windows) {
    steps.set(row, quotient(deadline, timeline.step));
  }
  return farInOrder(table, steps);
}
