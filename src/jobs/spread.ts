// The formula that spreads jobs evenly over the second, or other unit, to which their times were
// cut.

import type { JobSettings } from "./settings.ts";

/** The decimal places of a nanosecond, in the feed's own unit. Bare numbers count as seconds. */
export function nanosecondPlaces(settings: JobSettings, timestamps: boolean): number {
  return timestamps ? 9 : 9 - (settings.unitPlaces ?? 0);
}

/** How far job `index` of `count` moves: `width * (index + 1/2) / count`, to the nearest whole. */
export function spreadOffset(width: bigint, index: number, count: number): bigint {
  return (width * BigInt(2 * index + 1) + BigInt(count)) / BigInt(2 * count);
}
