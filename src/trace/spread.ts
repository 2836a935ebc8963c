// Spreads the jobs of a whole feed that share a time. Its plain twin is `spreader.ts`.

import { keepWhere } from "../base/collections/columns.ts";
import { sortRows } from "../base/collections/sort_rows.ts";
import type { Feed } from "../jobs/feed.ts";
import { nanosecondPlaces, spreadOffset } from "../jobs/settings.ts";
import type { Timebase } from "../jobs/timebase.ts";
import { FAR } from "../core/job_table.ts";

export function spreadJobs(feed: Feed): void {
  const { table, settings } = feed;
  const before = feed.timeline as Timebase;
  const width = before.own(settings.spread!);
  const places = nanosecondPlaces(settings, before.timestamps);
  const timebase = before.refined(places, width);
  if (timebase !== before) feed.useTimeline(timebase);
  const stamp = table.optional.stamp!;
  const rows = sortRows(keepWhere(table.rows(), (row) => !Number.isNaN(stamp[row])), stamp);
  // Jobs move by whole nanoseconds, or by whole ticks where those are longer.
  const unit = 10 ** Math.max(0, timebase.tickPlaces - places);
  const units = Math.floor(timebase.stepsDown(width) / unit);
  table.widenTimes();
  table.hasReleases ||= rows.length > 0;
  let next = 0;
  for (let first = 0; first < rows.length; first = next) {
    while (next < rows.length && stamp[rows[next]] === stamp[rows[first]]) next++;
    for (let at = first; at < next; at++) {
      const offset = unit * offsetOf(units, at - first, next - first);
      table.release[rows[at]] += offset;
      if (settings.within && table.deadline[rows[at]] < FAR) table.deadline[rows[at]] += offset;
    }
  }
}

/** `spreadOffset`, without BigInt where a double is exact. */
function offsetOf(ticks: number, index: number, count: number): number {
  const twice = ticks * (2 * index + 1) + count;
  if (twice >= 2 ** 52) return Number(spreadOffset(BigInt(ticks), index, count));
  return Math.floor(twice / (2 * count));
}
