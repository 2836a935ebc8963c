// Turns the bounds of a plan's components into one for the whole plan.

import {
  add,
  compare,
  type Decimal,
  decimalOf,
  product,
  roundedDown,
  roundedUp,
  ZERO,
} from "../../../base/decimal.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import type { Plan } from "../../../jobs/plan.ts";
import { WeightSum } from "../../../jobs/totals.ts";
import type { Component } from "../component.ts";

/** How much more than the plan a component could at most be worth, in weight. */
export function gapOf(
  table: FeedTable,
  component: Component,
  rows: Int32Array,
  plan: Plan,
  bound: number,
): Decimal {
  let onTime = 0;
  let late = 0;
  for (let job = 0; job < rows.length; job++) {
    if (plan.isOnTime(rows[job])) onTime += component.value[job];
    else late += component.value[job];
  }
  if (rows.every((row) => plan.isOnTime(row) || table.weight[row] === 0)) return ZERO;
  const gap = Math.max(0, Math.min(late, bound - onTime)) +
    (component.isWhole ? 0 : component.errorIn(bound));
  return product(decimalOf(gap), component.unit);
}

/** The plan's weight plus the gap, rounded as in a summary, and at most that of all that fits. */
export function boundOf(table: FeedTable, plan: Plan, gap: Decimal): Decimal {
  const { weight } = WeightSum.where(table, (row) => plan.isOnTime(row));
  if (gap.units === 0n) return weight;
  const isWhole = table.rows().every((row) =>
    Number.isInteger(table.worthOf(row)) || !table.fits(row)
  );
  const bound = isWhole ? roundedDown(add(weight, gap), 0) : roundedUp(add(weight, gap), 9);
  const all = WeightSum.where(table, (row) => table.fits(row)).weight;
  // Long fractions are summed to a double's precision, which may hide a tiny late job from `all`.
  return compare(all, bound) < 0 && compare(all, weight) > 0 ? all : bound;
}
