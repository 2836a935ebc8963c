// Spreads the jobs of a whole feed that share a time. Its plain twin is `run/spreader.ts`.

import { keepWhere } from "../../core/columns.ts";
import { sortRows } from "../../core/sort_rows.ts";
import type { Ruler } from "../../model/ruler.ts";
import { nanosecondPlaces, spreadOffset } from "../../model/spread.ts";
import { FAR } from "../../model/timeline.ts";
import type { Ledger } from "../solver.ts";

export function spreadJobs(ledger: Ledger): void {
  const { table, settings } = ledger;
  const before = ledger.timeline as Ruler;
  const width = before.own(settings.spread!);
  const places = nanosecondPlaces(settings, before.timestamps);
  const ruler = before.refined(places, width);
  if (ruler !== before) ledger.useTimeline(ruler);
  const stamp = table.optional.stamp!;
  const rows = sortRows(keepWhere(table.rows(), (row) => !Number.isNaN(stamp[row])), stamp);
  // Jobs move by whole nanoseconds, or by whole ticks where those are longer.
  const unit = 10 ** Math.max(0, ruler.tickPlaces - places);
  const units = Math.floor(ruler.stepsDown(width) / unit);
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
