// Writes numbers as a person reads them.

import { type Decimal, formatDecimal } from "../decimal.ts";

/** With commas between the thousands. `Intl` would cost more than a small run does. */
export function grouped(value: number | Decimal): string {
  const text = typeof value === "number" ? String(value) : formatDecimal(value);
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** To one decimal place, and 100% only if nothing is missing. */
export function percent(share: number): string {
  return `${(share < 1 ? Math.min(99.9, 100 * share) : 100).toFixed(1)}%`;
}

/** `a, b, c, d, e and 7 more`. */
export function firstFew<Item>(items: readonly Item[], nameOf: (item: Item) => string): string {
  const names = items.slice(0, 5).map(nameOf).join(", ");
  return items.length > 5 ? `${names} and ${grouped(items.length - 5)} more` : names;
}
