// Restates jobs with lengths for a calendar, and a plan of them for the clock.

import { sortRows } from "../../../base/collections/sort_rows.ts";
import { OutOfRange } from "../../../base/errors/fault.ts";
import type { WorkingTicks } from "../../../jobs/calendar/working_ticks.ts";
import { FeedTable } from "../../../jobs/feed_table.ts";
import type { Plan } from "../../../jobs/plan.ts";
import { PriceCurve } from "../../../jobs/price_curve.ts";
import { FAR } from "../../../core/job_table.ts";

/**
 * The same jobs, with no deadline further away than it need be. Those that find no working time no longer
 * fit their windows. If jobs may pause, times count the ticks that have been worked.
 */
export function inWorkingTime(feed: FeedTable, ticks: WorkingTicks): FeedTable {
  const { release, deadline, weight } = feed;
  const isPossible = (row: number) =>
    feed.lengthOf(row) === 0
      ? feed.fits(row)
      : ticks.earliestEnd(release[row], deadline[row], feed.lengthOf(row)) < Infinity;
  const possible = feed.rows().filter(isPossible);
  const last = lastUsefulDeadline(feed, possible, ticks);
  if (last >= FAR) throw new OutOfRange();
  const timeOf = (tick: number) => ticks.pauses ? ticks.workedBy(tick) : tick;
  const table = new FeedTable();
  table.optional = feed.optional;
  for (const row of possible) {
    while (table.size < row) table.add(0, -1, weight[table.size]);
    table.add(timeOf(release[row]), timeOf(Math.min(last, deadline[row])), weight[row]);
  }
  while (table.size < feed.size) table.add(0, -1, weight[table.size]);
  return table;
}

/** Changes a plan's times, and its prices, from ticks that have been worked to those of the clock. */
export function toElapsedTime(table: FeedTable, plan: Plan, ticks: WorkingTicks): void {
  const { start, priceTime } = plan;
  const endAfter = (worked: number) => ticks.tickAfter(worked - 1) + 1;
  const isTimed = (row: number) => plan.isOnTime(row) && table.lengthOf(row) > 0;
  plan.end = start.map((worked, row) =>
    isTimed(row) ? endAfter(worked + table.lengthOf(row)) : NaN
  );
  start.set(start.map((worked, row) => isTimed(row) ? ticks.tickAfter(worked) : worked));
  plan.priceTime = function* () {
    const { from, to, price } = yield* priceTime!();
    const curve = new PriceCurve();
    price.forEach((each, at) => curve.add(ticks.tickAfter(from[at]), endAfter(to[at]), each));
    return curve;
  };
}

/**
 * A time to which all later deadlines can be cut at no loss. If the jobs that are due after some moment can
 * all run one by one from then on, the best timetable may as well do so.
 */
function lastUsefulDeadline(table: FeedTable, rows: Int32Array, ticks: WorkingTicks): number {
  const { release, deadline } = table;
  const byDeadline = sortRows(rows.slice(), deadline);
  const latest = deadline[byDeadline.at(-1)!] ?? 0;
  const lastRelease = rows.reduce((last, row) => Math.max(last, release[row]), -Infinity);
  for (let reach = rows.reduce((sum, row) => sum + table.lengthOf(row), 1);; reach *= 2) {
    const from = lastRelease + reach;
    const until = from + reach;
    if (until >= latest || rows.length === 0) return latest;
    let time = from;
    for (const row of byDeadline) {
      const length = table.lengthOf(row);
      // A job that cannot wait until `from` ends by `until` anyway, unless it pauses.
      const cannotWait = deadline[row] <= from || length === 0 ||
        (!ticks.pauses && ticks.earliestEnd(from, deadline[row], length) === Infinity);
      if (!cannotWait && time < Infinity) {
        time = ticks.earliestEnd(time, Math.min(until, deadline[row]), length);
      }
    }
    const isClosedAfter = ticks.earliestEnd(until, latest, 1) === Infinity;
    if (time < Infinity || isClosedAfter) return until;
  }
}
