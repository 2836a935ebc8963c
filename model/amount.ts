// Times and lengths as the options give them, before the feed has shown what its own times are.

import { add, type Decimal, parseDecimal, shift, times, ZERO } from "../core/decimal.ts";

/** A time or a length: in seconds, or else a bare number in the feed's unit. */
export interface Amount {
  readonly value: Decimal;
  readonly inSeconds: boolean;
}

/** For each unit, the decimal places by which it is below a second. */
export const UNIT_PLACES = new Map([["s", 0], ["ms", 3], ["us", 6], ["µs", 6], ["ns", 9]]);
const UNIT_SECONDS = new Map([["m", 60], ["h", 3600], ["d", 86400]]);

/** `amount` in seconds, or in the feed's unit. */
export function convert(amount: Amount, toSeconds: boolean, unitPlaces = 0): Decimal {
  if (amount.inSeconds === toSeconds) return amount.value;
  return shift(amount.value, toSeconds ? -unitPlaces : unitPlaces);
}

/** Reads a bare number such as `4`, or a duration such as `1.5s` or `1h30m`. */
export function parseAmount(text: string): Amount | undefined {
  const bare = parseDecimal(text);
  if (bare !== undefined) return { value: bare, inSeconds: false };
  let seconds = ZERO, length = 0;
  for (const [part, count, unit] of text.matchAll(/(\d*\.?\d+)(ms|us|µs|ns|s|m|h|d)/gy)) {
    const digits = parseDecimal(count);
    if (digits === undefined) return undefined;
    const value = shift(digits, -(UNIT_PLACES.get(unit) ?? 0));
    seconds = add(seconds, times(value, UNIT_SECONDS.get(unit) ?? 1));
    length += part.length;
  }
  return length > 0 && length === text.length ? { value: seconds, inSeconds: true } : undefined;
}
