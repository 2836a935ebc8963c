// Converts the times in the job table to another tick. It is the one place where a stored time
// changes its unit: whoever keeps copies reads them from the table again.

import { widened } from "../base/collections/columns.ts";
import { subtract, times } from "../base/decimal.ts";
import { OutOfRange } from "../base/errors/fault.ts";
import type { Task } from "../base/task.ts";
import type { Feed } from "./feed.ts";
import { DEADLINE_DOWN, LENGTH_UP, RELEASE_UP } from "./figures.ts";
import type { FeedTable } from "./feed_table.ts";
import { Timebase } from "./timebase.ts";
import { FAR } from "../core/job_table.ts";

export function changeTick(table: FeedTable, from: Timebase, to: Timebase): void {
  const { optional } = table;
  table.widenTimes();
  for (const name of ["length", "stamp", "waited"] as const) {
    if (optional[name]) optional[name] = widened(optional[name], table.size);
  }
  if (to.tickPlaces > from.tickPlaces) refine(table, from, to);
  else coarsen(table, from, to);
}

/** A time on one timebase as the first tick of another that is no earlier. */
export function tickOn(to: Timebase, from: Timebase, tick: number): number {
  if (to.tickPlaces > from.tickPlaces) return tick * to.stepsDown(from.step);
  return Number.isFinite(tick) ? to.stepsUp(subtract(from.timeAt(tick), to.origin)) : tick;
}

function refine(table: FeedTable, from: Timebase, to: Timebase): void {
  const { release, deadline, optional: { length, stamp, waited } } = table;
  const factor = to.stepsDown(from.step);
  for (const row of table.rows()) {
    if (deadline[row] * factor >= FAR && !table.windows.has(row)) {
      const exactly = (ticks: number) => times(from.step, ticks);
      table.windows.set(row, { release: exactly(release[row]), deadline: exactly(deadline[row]) });
    }
    release[row] *= factor;
    deadline[row] = Math.max(-FAR, Math.min(FAR, deadline[row] * factor));
    length![row] *= factor;
    if (stamp) stamp[row] *= factor;
    if (waited) waited[row] *= factor;
  }
}

/** Rounds each time so that the job becomes harder to serve, and notes that in its `rounding`. */
function coarsen(table: FeedTable, from: Timebase, to: Timebase): void {
  const { release, deadline, windows, optional: { length, stamp, waited, rounding } } = table;
  const moved = subtract(to.origin, from.origin);
  const exactly = (ticks: number) => times(from.step, ticks);
  for (const row of table.rows()) {
    const first = subtract(exactly(release[row]), moved);
    const last = subtract(windows.get(row)?.deadline ?? exactly(deadline[row]), moved);
    const took = exactly(length![row]);
    release[row] = to.stepsUp(first);
    deadline[row] = to.deadlineTick(last);
    length![row] = to.stepsUp(took);
    if (!to.measures(first)) rounding![row] |= RELEASE_UP;
    if (!to.measures(last)) rounding![row] |= DEADLINE_DOWN;
    if (!to.measures(took)) rounding![row] |= LENGTH_UP;
    if (stamp) stamp[row] = tickOn(to, from, stamp[row]);
    if (waited) waited[row] = to.stepsUp(exactly(waited[row]));
    if (deadline[row] === FAR) windows.set(row, { release: first, deadline: last });
    else windows.delete(row);
  }
}

/** Does work on a whole feed. If the sum of its lengths cannot be counted, it begins again with longer ticks. */
export function* retryWithCoarserTick<Result>(feed: Feed, work: () => Task<Result>): Task<Result> {
  for (;;) {
    try {
      return yield* work();
    } catch (error) {
      if (!(error instanceof OutOfRange && feed.timeline instanceof Timebase)) throw error;
      feed.useTimeline(feed.timeline.coarsened());
    }
  }
}

/** A length in ticks of which `factor` make one of its own. It is rounded up. */
export function inTicks(length: number, factor: number): number {
  return factor >= 1 ? length * factor : Math.ceil(length / Math.round(1 / factor));
}
