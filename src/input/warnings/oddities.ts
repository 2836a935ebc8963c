// Looks at the jobs that the plain path reads, and warns of what looks wrong with them.

import { compare, formatDecimal, numberOf, unitsAt } from "../../base/decimal.ts";
import { type Message, message, option } from "../../base/errors/message.ts";
import type { Warn } from "../../base/job_values.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { type Amount, convert } from "../../base/time/amount.ts";
import type { Notation } from "../../time/notation.ts";
import type { GivenJob, GivenTimes } from "../fields/roles.ts";
import { unixUnitOf } from "../fields/time_kinds.ts";
import type { FastTimeline } from "../scan/times/fast_timeline.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "./input_stats.ts";

export class Oddities {
  readonly #settings: InputSettings;
  readonly #notation: Notation;
  readonly #stats: InputStats;
  readonly #warn: Warn;
  readonly #cutTimes: CutTimes | undefined;
  #isFirst: boolean;
  /** How many more deadlines that are dates alone to look at. */
  #datesToSee = 100;

  /** `isFirst` says that the feed has had no job yet. */
  constructor(
    settings: InputSettings,
    notation: Notation,
    stats: InputStats,
    warn: Warn,
    isFirst: boolean,
  ) {
    const { length, slot, options } = settings;
    this.#settings = settings;
    this.#notation = notation;
    this.#stats = stats;
    this.#warn = warn;
    this.#isFirst = isFirst;
    this.#cutTimes = (length ?? slot) && options.spread === undefined ? new CutTimes() : undefined;
  }

  /** While this holds, the tuned path must wait. */
  get seesEveryJob(): boolean {
    return this.#cutTimes?.isWatching === true;
  }

  /** Takes a valid job. It tells `fast` once that may take dates alone. */
  see(given: GivenJob, job: unknown, fast: FastTimeline | undefined): void {
    const settings = this.#settings;
    const { release, deadline, length, values } = given;
    this.#tell("unset", unsetTimeWarning(release, values.release));
    this.#tell("unset", unsetTimeWarning(deadline, values.deadline));
    if (this.#cutTimes?.isWatching) this.#tell("cut", this.#cutTimes.add(given, settings));
    if (this.#datesToSee > 0 && this.#notation.isDateAlone(values.deadline)) {
      const warning = midnightWarning(settings, values.deadline, length);
      this.#tell("midnight", warning);
      this.#datesToSee = warning ? 0 : this.#datesToSee - 1;
    }
    this.#tell("workday", workdayWarning(settings, values.length));
    const { hasSemicolons, guesses: { ".": guess } } = this.#notation.marks;
    if (hasSemicolons && guess !== undefined) {
      this.#tell(
        "point",
        message`${
          show(guess)
        } is read as a fraction: if the point is between thousands, pass {locale}, such as de-DE`,
      );
    }
    if (fast) fast.deadline.takesDates = this.#datesToSee === 0;
    if (!this.#isFirst) return;
    this.#isFirst = false;
    this.#stats.usesBigInt = typeof (values.deadline ?? values.release) === "bigint";
    this.#tell(
      "first",
      firstTimeWarning(settings, (release ?? deadline)!, release !== undefined),
    );
    this.#tell(
      "date",
      dateAloneWarning(
        settings,
        this.#notation.isDateAlone(values.release) ? values.release : undefined,
        job,
      ),
    );
  }

  #tell(kind: string, warning: Message | undefined): void {
    if (warning) this.#warn(kind, warning);
  }
}

/** In seconds, from the longest down. */
const UNITS: [seconds: number, name: string][] = [[86400, "1d"], [3600, "1h"], [60, "1m"], [
  1,
  "1s",
]];
/** So many whole times in a row are no accident, if some are shared; and so many are none anyway. */
const FEWEST_JOBS = 20;
const ENOUGH_JOBS = 200;
/** Jobs that all came at one or two times are a batch. It is watched for no longer than this. */
const MOST_JOBS = 5000;

/** Watches a feed's first jobs, for as long as their times are all whole. */
class CutTimes {
  isWatching = true;
  /** The units of which every time so far is a multiple. */
  #units = UNITS;
  readonly #times = new Set<number>();
  #jobs = 0;
  #shortJobs = 0;

  /** Takes a job's times. Returns the warning, once there is reason for it. */
  add(
    { release, deadline, within, length }: GivenTimes,
    settings: InputSettings,
  ): Message | undefined {
    const isClock = release?.inSeconds || settings.unitPlaces !== undefined;
    const valueOf = (amount: Amount) => numberOf(convert(amount, true, settings.unitPlaces));
    const time = release ? valueOf(release) : NaN;
    this.#units = this.#units.filter(([unit]) => time % unit === 0 && (isClock || unit === 1));
    const [unit, name] = this.#units[0] ?? [0, ""];
    const took = length ?? settings.slot;
    const window = within ? valueOf(within) : valueOf(deadline!) - time;
    const isShort = took !== undefined && valueOf(took) < unit &&
      (2 * valueOf(took) < unit || window <= 2 * unit);
    this.#jobs++;
    this.#times.add(time);
    if (isShort) this.#shortJobs++;
    const isShared = this.#times.size < this.#jobs;
    const isSure = this.#times.size > 2 && this.#jobs >= (isShared ? FEWEST_JOBS : ENOUGH_JOBS);
    const mayBeShort = took !== undefined && unit > 0 &&
      (isClock || length?.value.scale !== 0 || this.#shortJobs > 0);
    this.isWatching = mayBeShort && !isSure && this.#jobs < MOST_JOBS;
    if (!isSure || this.#shortJobs < this.#jobs / 2) return undefined;
    const spread = isClock ? name : "1";
    return message`the times look cut to ${
      isClock ? name : "whole numbers"
    }, so jobs seem to come in bursts: if they were, add {spread} ${spread}`;
  }
}

/** The first second of the year 2, and of the year 3000. */
const YEAR_2 = { units: -62104060800n, scale: 0 };
const YEAR_3000 = 32503680000n;
/** A date as digits, with or without a time of day. */
const DATE_DIGITS =
  /^(19[89]|20[0-9])\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])([0-5]\d){1,2})?$/;

/** What looks wrong with the first job's time: its release, or else its deadline. */
function firstTimeWarning(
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
function unsetTimeWarning(time: Amount | undefined, written: unknown): string | undefined {
  if (!time?.inSeconds || time.value.units > 0n || compare(time.value, YEAR_2) >= 0) {
    return undefined;
  }
  return `the time ${show(written)} is in the year 1, which often means that none was set: ` +
    "it counts as written, so filter such records out";
}

/** A deadline that is a date alone, for a job that could have been done during that day. */
function midnightWarning(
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
function dateAloneWarning(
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
function workdayWarning(
  { workday, workingTime, options }: InputSettings,
  written: unknown,
): Message | undefined {
  if (workday || !workingTime?.hours.length) return undefined;
  const hasDays = (length: unknown) =>
    typeof length === "string" && /[\d:] ?(d|w|days?|weeks?)(\b|\d)/i.test(length);
  if (![written ?? options.defaultLength, options.length].some(hasDays)) return undefined;
  return message`a day of work counts as 24 hours, and a week as 7 of those: for a working day, pass {workday} 8h`;
}
