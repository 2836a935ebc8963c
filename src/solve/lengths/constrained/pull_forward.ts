// Moves a finished timetable up, so that no machine idles on Monday for work that is planned for Friday.

import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { WorkingTicks } from "../../../jobs/calendar/working_ticks.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import type { Plan } from "../../../jobs/plan.ts";
import { MOST_MACHINES_TO_BALANCE } from "../parameters.ts";

/** Begins each job as soon as it can, in their order: on any machine if that makes no job late, or else on its own. */
export function pullForward(
  table: FeedTable,
  plan: Plan,
  most: number,
  ticks: WorkingTicks | undefined,
): void {
  const rows = sortRows(
    table.rows().filter((row) => plan.isOnTime(row) && table.lengthOf(row) > 0),
    plan.start,
  );
  function pulled(machinesFor: (row: number) => number[]): Plan | undefined {
    const result = plan.copy();
    const free: number[] = [];
    for (const row of rows) {
      const length = table.lengthOf(row);
      let soonest = Infinity;
      for (const machine of machinesFor(row)) {
        const from = Math.max(free[machine] ?? -Infinity, table.release[row]);
        const end = ticks?.earliestEnd(from, table.deadline[row], length, machine) ?? from + length;
        if (end < soonest) result.place(row, end - length, machine);
        soonest = Math.min(soonest, end);
      }
      if (soonest > table.deadline[row]) return undefined;
      free[result.machine[row]] = soonest;
    }
    return result;
  }
  const all = Array.from(
    { length: Math.min(most, MOST_MACHINES_TO_BALANCE) },
    (_, index) => index + 1,
  );
  const { start, machine } = (most === all.length && pulled(() => all)) ||
    pulled((row) => [plan.machine[row]])!;
  plan.start.set(start);
  plan.machine.set(machine);
}
