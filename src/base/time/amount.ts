// Exact times and durations, and their units.

import {
  add,
  type Decimal,
  MAX_DIGITS,
  parseDecimal,
  product,
  shift,
  times,
  ZERO,
} from "../decimal.ts";

/** A time or a length: in seconds (a timestamp or a duration), or else a bare number in the feed's unit. */
export interface Amount {
  readonly value: Decimal;
  readonly inSeconds: boolean;
}

/** For each unit, the decimal places by which it is below a second. */
export const UNIT_PLACES = new Map(Object.entries({ s: 0, ms: 3, us: 6, µs: 6, μs: 6, ns: 9 }));
const UNIT_SECONDS = new Map([["m", 60], ["h", 3600], ["d", 86400], ["w", 604800]]);
/** The usual ways to write each unit. Go writes the micro sign, and reads the Greek letter too. */
const UNIT_SPELLINGS: [unit: string, RegExp][] = [
  ["ns", /^(ns|nsecs?|nanos|nanoseconds?)$/],
  ["us", /^([uµμ]s|[uµμ]secs?|micros|microseconds?)$/],
  ["ms", /^(ms|msecs?|millis|milliseconds?)$/],
  ["s", /^(s|secs?|seconds?)$/],
  ["m", /^(m|mins?|minutes?)$/],
  ["h", /^(h|hrs?|hours?)$/],
  ["d", /^(d|days?)$/],
  ["w", /^(w|weeks?)$/],
];
/** As in Go, a number may be `1.` or `.5`. */
const DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)([a-zA-Zµμ]+)/gy;

/** The unit that a word names, such as `m` for `min` or `Minutes`. `M` and `Ms` name none. */
export function unitNamed(word: string): string | undefined {
  const spelling = word.length > 2 ? word.toLowerCase() : word;
  return UNIT_SPELLINGS.find(([, pattern]) => pattern.test(spelling))?.[0];
}

/** `amount` in seconds, or in the feed's unit. */
export function convert(amount: Amount, toSeconds: boolean, unitPlaces = 0): Decimal {
  if (amount.inSeconds === toSeconds) return amount.value;
  return shift(amount.value, toSeconds ? -unitPlaces : unitPlaces);
}

/** Reads a bare number such as `4`, or a duration such as `1.5s` or `1h30m`. With a `workday`, in seconds, a week has five of those. */
export function parseAmount(text: string, workday?: Decimal): Amount | undefined {
  const bare = parseDecimal(text);
  if (bare !== undefined) return { value: bare, inSeconds: false };
  const unsigned = text.replace(/^\+/, "");
  if (unsigned.length > MAX_DIGITS) return undefined;
  let seconds = ZERO;
  let length = 0;
  for (const [part, count, word] of unsigned.matchAll(DURATION_PART)) {
    const unit = unitNamed(word);
    if (unit === undefined) return undefined;
    const value = shift(parseDecimal(count)!, -(UNIT_PLACES.get(unit) ?? 0));
    const isWorked = workday !== undefined && (unit === "d" || unit === "w");
    const days = unit === "w" ? 5 : 1;
    seconds = add(
      seconds,
      isWorked ? product(times(value, days), workday) : times(value, UNIT_SECONDS.get(unit) ?? 1),
    );
    length += part.length;
  }
  return length > 0 && length === unsigned.length ? { value: seconds, inSeconds: true } : undefined;
}

/** A duration as a double, for code that can do without exact decimals. NaN if it is none, or has no unit. */
export function millisecondsIn(text: string): number {
  let milliseconds = 0;
  const rest = text.replace(DURATION_PART, (_, count, word) => {
    const unit = unitNamed(word) ?? "";
    const seconds = UNIT_PLACES.has(unit) ? 1 : UNIT_SECONDS.get(unit) ?? NaN;
    milliseconds += Number(`${count}e${3 - (UNIT_PLACES.get(unit) ?? 0)}`) * seconds;
    return "";
  });
  return rest === "" && text !== "" ? milliseconds : NaN;
}
