// A time is a bare number or a timestamp. This says which mixes of the two can be measured.

import { type Decimal, formatDecimal, numberOf, unitsAt } from "../../base/decimal.ts";
import { Fault, withFix } from "../../base/errors/fault.ts";
import { type Message, message, option, type OptionName } from "../../base/errors/message.ts";
import type { Amount } from "../../base/time/amount.ts";
import type { LengthRule } from "../../base/time/length.ts";
import { formatTimestamp } from "../../base/time/timestamp.ts";
import { zoneOf } from "../../base/time/zone.ts";
import { amountsOf, type InputSettings } from "../settings.ts";

const UNITS = ["s", "ms", "us", "ns"] as const;

/** Whether a job without a release is invalid: it has no deadline then, or would begin in 1970. */
export function needsRelease(settings: InputSettings, timestamps: boolean): boolean {
  return settings.within !== undefined || settings.stampsEnd ||
    (timestamps && settings.start === undefined);
}

/** Why a job's times, numbers or timestamps, cannot be measured against the options. */
export function mismatch(
  settings: InputSettings,
  release?: Amount,
  deadline?: Amount,
): Fault | undefined {
  const moments = [release, deadline].filter((moment) => moment !== undefined);
  const stamp = moments.find((moment) => moment.inSeconds);
  const number = moments.find((moment) => !moment.inSeconds);
  const amounts = settings.unitPlaces === undefined ? amountsOf(settings) : [];

  const timed = amounts.find(([, amount]) => amount.inSeconds);
  if (number && (timed || (stamp && settings.unitPlaces === undefined))) {
    const other = timed
      ? message`${option(timed[0])} is in clock time`
      : "the job's other time is a timestamp";
    return withFix(
      new Fault(
        message`the time ${formatDecimal(number.value)} is a bare number, but ${other}`,
        "Say what numbers count (s, ms, us or ns), for example:",
      ),
      { timeUnit: unixUnitOf(number.value) ?? "s" },
    );
  }
  if (!stamp) return undefined;

  const needs: Message[] = [];
  const fix: Record<string, string> = {};
  for (const [name, { value, inSeconds }] of amounts) {
    if (inSeconds) continue;
    if (name === "calendar") {
      return new Fault(
        message`the job's times are timestamps, but those of {calendar} are bare numbers`,
        message`Write them alike, or say what numbers count with {timeUnit}.`,
      );
    }
    needs.push(message`${option(name)} as a ${name === "start" ? "timestamp" : "duration"}`);
    const field = name === "within" || name === "length" ? settings[name]!.field : undefined;
    const duration = `${field === undefined ? "" : `${field}:`}${formatDecimal(value)}s`;
    fix[name] = name === "start" ? midnightBefore(stamp.value, settings) : duration;
  }
  // A deadline at midnight is a date alone, so this is a plan of days and not a log.
  const isPlan = !release &&
    secondsOnClock(stamp.value, settings) % 86400 === (settings.dueBy ?? 0) % 86400;
  if (!release && needsRelease(settings, true)) {
    needs.push(message`{start} (when work begins)`);
    fix.start = isPlan ? "now" : midnightBefore(stamp.value, settings);
  }
  if (settings.slot === undefined && settings.length === undefined) {
    needs.push(
      message`{slot} (how long every job takes; if they differ, name their field with {length})`,
    );
    fix.slot = isPlan ? "1h" : "1s";
  }
  if (needs.length === 0) return undefined;
  const list = needs.map((need, at) => at === 0 ? need : [" and ", need]);
  return withFix(new Fault(message`timestamps need ${list}`, "For example:"), fix);
}

/** The unit in which `value` would be a time between 2001 and 2128. */
export function unixUnitOf(value: Decimal): typeof UNITS[number] | undefined {
  return UNITS.find((_, index) => {
    const seconds = unitsAt(value, -3 * index);
    return seconds >= 1_000_000_000n && seconds < 5_000_000_000n;
  });
}

function secondsOnClock(seconds: Decimal, settings: InputSettings): number {
  const time = Number(unitsAt(seconds, 0));
  return time + (zoneOf(settings)?.offsetAt(time) ?? 0);
}

function midnightBefore(seconds: Decimal, settings: InputSettings): string {
  const day = Math.floor((secondsOnClock(seconds, settings) - 1) / 86400);
  const midnight = formatTimestamp({ units: BigInt(day * 86400), scale: 0 }, 0);
  return settings.zone === undefined ? midnight : midnight.slice(0, 10);
}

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
