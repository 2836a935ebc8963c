// Warns of input that is valid, but probably not what was meant.

import { compare, formatDecimal, numberOf, unitsAt } from "../../base/decimal.ts";
import { Fault, withFix } from "../../base/errors/fault.ts";
import { type Message, message, option } from "../../base/errors/message.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { type Amount, convert } from "../../base/time/amount.ts";
import { offerLength } from "../../jobs/settings.ts";
import { unixUnitOf } from "../fields/time_kinds.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "./input_stats.ts";

/** The first second of the year 2, and of the year 3000. */
const YEAR_2 = { units: -62104060800n, scale: 0 };
const YEAR_3000 = 32503680000n;
/** Rounding to the grid gets a warning if it takes more than this share of the windows. */
const REAL_LOSS = 0.125;
/** A date as digits, with or without a time of day. */
const DATE_DIGITS =
  /^(19[89]|20[0-9])\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])([0-5]\d){1,2})?$/;

/** What looks wrong with the first job's time: its release, or else its deadline. */
export function firstTimeWarning(
  settings: InputSettings,
  time: Amount,
  isRelease: boolean,
): Message | undefined {
  if (time.inSeconds) return undefined;
  const text = formatDecimal(time.value);
  const unit = unixUnitOf(time.value);
  const { unitPlaces } = settings;
  if (DATE_DIGITS.test(text)) {
    const date = text.replace(/^(....)(..)(..).*/, "$1-$2-$3");
    return `the time ${text} looks like a date, but counts as a plain number: write dates like ${date}`;
  }
  if (
    unitPlaces !== undefined && unitsAt(time.value, -unitPlaces) > YEAR_3000 && unit !== undefined
  ) {
    return message`the time ${text} is thousands of years away: it looks like {timeUnit} ${unit}`;
  }
  if (unit !== undefined && !isRelease && !settings.start) {
    return [
      `the deadline ${text} looks like a Unix time, but the slots begin at 0, `,
      message`so every job may fit: say when they begin with {start}`,
    ];
  }
}

/** Go and .NET write the year 1 for a time that was never set. */
export function unsetTimeWarning(time: Amount | undefined, written: unknown): string | undefined {
  if (!time?.inSeconds || time.value.units > 0n || compare(time.value, YEAR_2) >= 0) {
    return undefined;
  }
  return `the time ${show(written)} is in the year 1, which often means that none was set: ` +
    "it counts as written, so filter such records out";
}

/** A deadline that is a date alone, for a job that could have been done during that day. */
export function midnightWarning(
  { slot, unitPlaces, dueBy }: InputSettings,
  date: string,
  length: Amount | undefined,
): Message | undefined {
  const took = length ?? slot;
  if (dueBy !== undefined) return undefined;
  if (took === undefined || numberOf(convert(took, true, unitPlaces)) >= 86400) return undefined;
  return [
    `the deadline ${
      show(date)
    } is a date alone, so it counts as the midnight that begins that day: `,
    message`for a later time, pass {dueBy} 17:00, or write it as "${date.trim()} 17:00"`,
  ];
}

/** A release that is a date alone, while the record has a time of day too. */
export function dateAloneWarning(
  { release, stampsEnd }: InputSettings,
  written: string | undefined,
  job: unknown,
): Message | undefined {
  if (typeof release !== "string" || written === undefined) {
    return undefined;
  }
  const isTimeOfDay = (value: unknown) =>
    typeof value === "string" && /^\d\d:\d\d(:\d\d[.,\d]*)?Z?$/.test(value);
  const [key] = Object.entries(job as object).find(([, value]) => isTimeOfDay(value)) ?? [];
  if (key === undefined) return undefined;
  return [
    `${
      show(release)
    } is a date alone, so every job comes at midnight; for the time of day too, use `,
    message`${option(stampsEnd ? "end" : "release")} '${excerpt(`${release} ${key}`)}'`,
  ];
}

/** A length in days, where the machines keep hours and nothing says how long a day of work is. */
export function workdayWarning(
  { workday, workingTime, options }: InputSettings,
  written: unknown,
): Message | undefined {
  if (workday || !workingTime?.hours.length) return undefined;
  const hasDays = (length: unknown) =>
    typeof length === "string" && /[\d:] ?(d|w|days?|weeks?)(\b|\d)/i.test(length);
  if (![written ?? options.defaultLength, options.length].some(hasDays)) return undefined;
  return message`a day of work counts as 24 hours, and a week as 7 of those: for a working day, pass {workday} 8h`;
}

/** What looks wrong with a whole feed that has jobs. */
export function* inputWarnings(settings: InputSettings, stats: InputStats): Generator<Fault> {
  const { release, deadline, weight } = settings;
  const { jobs } = stats;
  if (typeof release === "string" && release !== "release" && stats.released === 0) {
    yield new Fault(
      `no job has a ${show(release)} field, so all were free to begin at the start`,
      "",
    );
  }
  if (typeof weight === "string" && weight !== "weight" && stats.weighed === 0) {
    yield new Fault(
      `no job has a ${show(weight)} field, so all have the default weight`,
      message`Check the name after {weight}.`,
    );
  }
  const defaults = [
    ["deadline", deadline, stats.withoutDeadline],
    ["length", settings.length?.field, stats.withoutLength],
  ] as const;
  for (const [name, field, lacking] of defaults) {
    if (typeof field !== "string" || field === name || lacking < jobs) continue;
    yield new Fault(`no job has a ${show(field)}, so all have the default ${name}`, "");
  }
  const by = settings.by?.field;
  if (typeof by === "string" && !settings.log && stats.kinds.join() === "") {
    yield new Fault(
      `no job has a ${show(by)} field, so all are of one kind`,
      message`Check the name after {by}.`,
    );
  }
  if (stats.backwards > jobs / 2 && jobs > 2) {
    const problem = "most deadlines come before their releases";
    yield typeof deadline === "string"
      ? withFix(
        new Fault(problem, "If they count from the release, use:"),
        { within: deadline, deadline: undefined },
      )
      : new Fault(problem, message`If they count from the release, use {within}.`);
  } else if (stats.tooLong >= 0.9 * jobs && jobs > 2 && !settings.servedBy) {
    yield new Fault(
      "nearly all jobs are longer than their own windows",
      message`Check the unit of {length}, and that {start} is before the deadlines.`,
    );
  }
  const lost = stats.lostToGrid / jobs;
  if (lost > REAL_LOSS && !settings.length && !settings.continuous && settings.stages === 1) {
    const problem = `jobs start only at whole slots, which takes ${
      Math.round(100 * lost)
    }% off the average window`;
    yield offerLength(new Fault(problem, ""), settings);
  }
}
