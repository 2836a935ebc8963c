// Numbers and totals as a person reads them.

import { add, type Decimal, formatDecimal, quotient, shift } from "../core/decimal.ts";
import type { Tally } from "./results.ts";

/** With commas between the thousands. `Intl` would cost more than a small run does. */
export function grouped(value: number | Decimal): string {
  const text = typeof value === "number" ? String(value) : formatDecimal(value);
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The share of the weight that is on time, from 0 to 1. */
export function shareOnTime({ acceptedWeight, lateWeight }: Tally): number {
  if (lateWeight.units === 0n) return 1;
  return Number(quotient(shift(acceptedWeight, 12), add(acceptedWeight, lateWeight))) / 1e12;
}

/** To one decimal place, and 100% only if nothing is missing. */
export function percent(share: number): string {
  return `${(share < 1 ? Math.min(99.9, 100 * share) : 100).toFixed(1)}%`;
}

/** The totals in a sentence. */
export function sentence(tally: Tally): string {
  const { jobs, accepted, invalid, acceptedWeight, lateWeight } = tally;
  const skipped = invalid > 0 ? ` Skipped ${counted(invalid, "invalid record")}.` : "";
  if (jobs === 0) return `There are no jobs.${skipped}`;
  const offered = grouped(add(acceptedWeight, lateWeight));
  return `${grouped(accepted)} of ${counted(jobs, "job")} can be on time, with ` +
    `${percent(shareOnTime(tally))} of the weight (${
      grouped(acceptedWeight)
    } of ${offered}).${skipped}`;
}
