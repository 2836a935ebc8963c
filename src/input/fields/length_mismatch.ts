// The error for a length that has a unit while its job's times have none, or the reverse.

import { type Decimal, numberOf } from "../../base/decimal.ts";
import { Fault, withFix } from "../../base/errors/fault.ts";
import { message, option, type OptionName } from "../../base/errors/message.ts";
import type { Amount } from "../../base/time/amount.ts";
import type { LengthRule } from "../../base/time/length.ts";
import { unixUnitOf } from "./time_kinds.ts";

/** Why a length from a field cannot be measured against the feed's times, without `--time-unit`. */
export function lengthMismatch(
  name: OptionName,
  { field }: LengthRule,
  { value, inSeconds }: Amount,
  time: Amount,
): Fault {
  if (inSeconds) {
    const fault = new Fault(
      message`${option(name)} has a unit, but the job's times are plain numbers`,
      "Say what numbers count (s, ms, us or ns), for example:",
    );
    return withFix(fault, { timeUnit: unixUnitOf(time.value) ?? "s" });
  }
  const problem = message`${
    option(name)
  } gives a number with no unit, but the job's times are dates`;
  return typeof field === "string"
    ? withFix(new Fault(problem, "Say what it counts (d, h, m, s, ms, us or ns). A guess is:"), {
      [name]: `${field}:${likelyUnit(field, value)}`,
    })
    : withFix(new Fault(problem, 'Give a duration such as "12ms", or say what numbers count:'), {
      timeUnit: "ms",
    });
}

/** By the field's name: a unit at its end, or a name that a well-known server uses. */
const BY_NAME: [RegExp, string][] = [
  [/((^|[^a-z])ns|nanos(ec(ond)?s?)?)$/i, "ns"],
  [/((^|[^a-z])(us|usecs?)|micros(ec(ond)?s?)?)$/i, "us"],
  [/((^|[^a-z])(ms|msecs?)|millis(ec(ond)?s?)?)$/i, "ms"],
  [/((^|[^a-z])(s|secs?)|seconds)$/i, "s"],
  [/(^|[^a-z])(mins?|minuten?|minutes)($|[^a-z])/i, "m"],
  [/(^|[^a-z])(h|hrs?|hours?)($|[^a-z])/i, "h"],
  [/(^|[^a-z])days?($|[^a-z])/i, "d"],
  [/[a-z]Ms$|^responseTime$|^time-taken$/, "ms"],
  [/(^|\.)(request_time|upstream_\w+_time|reqtime|u?rt|\w+_processing_time)$/, "s"],
];

/** A guess for the hint. No job is ever read by it. */
function likelyUnit(field: string, value: Decimal): string {
  const named = BY_NAME.find(([pattern]) => pattern.test(field));
  if (named !== undefined) return named[1];
  const number = numberOf(value);
  if (number >= 1e6 || (field.endsWith("Duration") && number >= 1e4)) return "ns";
  if (number >= 3e4) return "us";
  return number < 10 && !Number.isInteger(number) ? "s" : "ms";
}
