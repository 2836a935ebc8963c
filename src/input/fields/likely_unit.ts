// Guesses what a bare duration counts, for a hint. No job is ever read by this guess.

import { type Decimal, numberOf } from "../../base/decimal.ts";

/** By the field's name: a unit at its end, or a name that a well-known server uses. */
const BY_NAME: [RegExp, string][] = [
  [/((^|[^a-z])ns|nanos(ec(ond)?s?)?)$/i, "ns"],
  [/((^|[^a-z])(us|usecs?)|micros(ec(ond)?s?)?)$/i, "us"],
  [/((^|[^a-z])(ms|msecs?)|millis(ec(ond)?s?)?)$/i, "ms"],
  [/((^|[^a-z])(s|secs?)|seconds)$/i, "s"],
  [/[a-z]Ms$|^responseTime$|^time-taken$/, "ms"],
  [/(^|\.)(request_time|upstream_\w+_time|reqtime|u?rt|\w+_processing_time)$/, "s"],
];

export function likelyUnit(field: string, value: Decimal): string {
  const named = BY_NAME.find(([pattern]) => pattern.test(field));
  if (named !== undefined) return named[1];
  const number = numberOf(value);
  if (number >= 1e6 || (field.endsWith("Duration") && number >= 1e4)) return "ns";
  if (number >= 3e4) return "us";
  return number < 10 && !Number.isInteger(number) ? "s" : "ms";
}
