// Times and lengths as a job or an option gives them, exactly.

import {
  add,
  type Decimal,
  MAX_DIGITS,
  parseDecimal,
  shift,
  times,
  ZERO,
} from "../core/decimal.ts";

/** A time or a length: in seconds (a timestamp or a duration), or else a bare number in the feed's unit. */
export interface Amount {
  readonly value: Decimal;
  readonly inSeconds: boolean;
}

/** For each unit, the decimal places by which it is below a second. */
export const UNIT_PLACES = new Map([["s", 0], ["ms", 3], ["us", 6], ["µs", 6], ["μs", 6], [
  "ns",
  9,
]]);
const UNIT_SECONDS = new Map([["m", 60], ["h", 3600], ["d", 86400]]);
/** As Go reads them: the micro sign and the Greek letter both, and `1.` or `.5` for a number. */
const DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)(ms|us|µs|μs|ns|s|m|h|d)/gy;

/** `amount` in seconds, or in the feed's unit. */
export function convert(amount: Amount, toSeconds: boolean, unitPlaces = 0): Decimal {
  if (amount.inSeconds === toSeconds) return amount.value;
  return shift(amount.value, toSeconds ? -unitPlaces : unitPlaces);
}

/** Reads a bare number such as `4`, or a duration such as `1.5s` or `1h30m`. */
export function parseAmount(text: string): Amount | undefined {
  const bare = parseDecimal(text);
  if (bare !== undefined) return { value: bare, inSeconds: false };
  const unsigned = text.replace(/^\+/, "");
  if (unsigned.length > MAX_DIGITS) return undefined;
  let seconds = ZERO;
  let length = 0;
  for (const [part, count, unit] of unsigned.matchAll(DURATION_PART)) {
    const value = shift(parseDecimal(count)!, -(UNIT_PLACES.get(unit) ?? 0));
    seconds = add(seconds, times(value, UNIT_SECONDS.get(unit) ?? 1));
    length += part.length;
  }
  return length > 0 && length === unsigned.length ? { value: seconds, inSeconds: true } : undefined;
}
