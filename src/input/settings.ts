// Checks the options that say how a feed is read, and turns them into settings.

import { compare, ZERO } from "../base/decimal.ts";
import { BadOption, checkTypes, countOf, mustBe } from "../base/errors/bad_option.ts";
import { message, option, type OptionName } from "../base/errors/message.ts";
import type { Field, Length } from "../base/fields.ts";
import { kindFieldOf } from "../base/kinds.ts";
import { type Amount, convert, UNIT_PLACES, unitNamed } from "../base/time/amount.ts";
import { type LengthRule, lengthRuleOf, positiveAmount } from "../base/time/length.ts";
import { parseTime } from "../base/time/timestamp.ts";
import { TimestampReader } from "../base/time/timestamp_reader.ts";
import { parseTimeOfDay } from "../jobs/calendar/working_time.ts";
import type { FeedOptions, Where } from "../jobs/options.ts";
import type { JobSettings } from "../jobs/settings.ts";
import { stampsIn, workingTimeOf } from "./calendar_rows.ts";
import { type Log, optionsOf } from "./formats/log.ts";
import { checkOptions, conflictAmong, type OptionRules } from "./option_rules.ts";

/** Without function fields and a log this is plain data, which a helper thread can be sent. */
export interface InputSettings<Job = never> extends JobSettings<Job> {
  /** The options as they were given, without the callbacks, and with the time that `"now"` meant. */
  readonly options: FeedOptions<Job>;
  /** A field that is not read at all is undefined. */
  readonly deadline: Field<Job> | undefined;
  readonly weight: Field<Job> | undefined;
  readonly release: Field<Job> | undefined;
  /** The field of `release` holds the job's end, from which `took` or else its length leads back. */
  readonly stampsEnd: boolean;
  /** A log's own duration, where that is not the job's length. */
  readonly took: LengthRule<Job> | undefined;
  readonly defaultWeight: number | undefined;
  /** The seconds into its day at which a deadline lies that is a date alone. */
  readonly dueBy: number | undefined;
  readonly where: readonly Where<Job>[];
  /** What the source's format has said, once it is known. */
  readonly log: Log | undefined;
  readonly skipInvalid: boolean;
  readonly maxRecord: number;
}

/** The cap on `maxRecord`. A record must fit in a string, and V8 allows about 512 MiB. */
const LONGEST_RECORD = 500 * 2 ** 20;

/** Throws `BadOption`. */
export function inputSettingsOf<Job>(
  options: FeedOptions<Job>,
  rules: OptionRules,
  log?: Log,
): InputSettings<Job> {
  checkOptions(options as FeedOptions<never>, rules, log);
  const { defaultWeight, end, release = end ?? "release", timeUnit, within } = options;
  const start = options.start === "now" ? new Date() : options.start;
  const stamps = stampsIn(options.zone);
  const tookOtherwise = end !== undefined && end === log?.stamp?.field &&
    options.length !== log.took?.length && !isInOtherUnit(options.length, log.took?.length);
  const isLimiterLog = log?.isLimiterLog === true && options.length === log.took?.length;
  const readsWait = isLimiterLog ||
    (options.servedBy === "auto" && options.length === log?.took?.length);
  if (isLimiterLog && options.horizon !== undefined) {
    throw new BadOption(
      message`{horizon} cannot go with a limiter's log: a refused task's length comes from the others`,
    );
  }
  if (defaultWeight !== undefined && !(defaultWeight >= 0 && defaultWeight < Infinity)) {
    throw mustBe("defaultWeight", "finite and not negative", defaultWeight);
  }
  if (timeUnit !== undefined && !UNIT_PLACES.has(timeUnit)) {
    throw mustBe("timeUnit", "s, ms, us or ns", timeUnit);
  }
  const { advice } = rules;
  const by = kindFieldOf(options.by ?? (isLimiterLog ? log.by : undefined));
  const settings: InputSettings<Job> = {
    options: {
      ...options,
      start,
      onInvalid: undefined,
      onWarning: undefined,
      onLate: undefined,
      signal: undefined,
    },
    deadline: within === undefined ? options.deadline ?? "deadline" : undefined,
    weight: options.unweighted ? undefined : options.weight ?? "weight",
    release: release === false ? undefined : release,
    stampsEnd: end !== undefined,
    took: lengthRuleOf("length", tookOtherwise ? log.took?.length as Length<Job> : undefined),
    waited: lengthRuleOf("length", readsWait ? log?.waited as Length<Job> : undefined),
    isLimiterLog,
    spread: options.spread === undefined || /^(0+s?|none)$/.test(String(options.spread))
      ? undefined
      : lengthOf("spread", options.spread),
    servedBy: servedByOf(options.servedBy),
    hasNoWaiting: options.servedBy === "none",
    where: testsOf("where", options.where),
    required: testsOf("required", options.required),
    zone: options.zone,
    dueBy: options.dueBy === undefined ? undefined : parseTimeOfDay("dueBy", options.dueBy),
    workingTime: workingTimeOf(options as FeedOptions<never>, stamps),
    log,
    defaultWeight: options.unweighted ? 1 : defaultWeight,
    stages: countOf("stages", options.stages ?? 1),
    start: startOf(start, stamps),
    startOnClock: onClock(start),
    slot: lengthOf("slot", options.slot),
    within: lengthRuleOf("within", within),
    length: lengthRuleOf("length", options.length),
    outcome: advice &&
      { status: log?.status, instance: advice.instance ?? log?.instance } as JobSettings<
        Job
      >["outcome"],
    by: by && advice?.keepsUrls ? { ...by, isUrl: false } : by,
    horizon: lengthOf("horizon", options.horizon),
    unitPlaces: timeUnit === undefined ? undefined : UNIT_PLACES.get(timeUnit),
    continuous: options.continuous ?? false,
    skipInvalid: options.skipInvalid ?? options.onInvalid !== undefined,
    maxRecord: options.maxRecord === undefined ? 64 * 2 ** 20 : sizeOf(options.maxRecord),
  };
  checkAmounts(settings);
  return settings;
}

/** The settings with the options that a log supplies, where the user has said nothing else. */
export function withLog<Job>(
  given: InputSettings<Job>,
  rules: OptionRules,
  log: Log | undefined,
): InputSettings<Job> {
  let options: FeedOptions<Job> = { ...given.options, skipInvalid: given.skipInvalid };
  if (log === undefined) return inputSettingsOf({ ...options, format: undefined }, rules);
  for (const [name, value] of Object.entries(optionsOf(log, options))) {
    const joined = { ...options, [name]: options[name as keyof FeedOptions] ?? value };
    if (conflictAmong(joined as FeedOptions<never>, rules) === undefined) options = joined;
  }
  return inputSettingsOf(options, rules, log);
}

/** The times and lengths among the options, each with its name. They must suit the feed's times. */
export function amountsOf(settings: InputSettings): [OptionName, Amount][] {
  const { start, slot, within, length, horizon, spread, workingTime } = settings;
  const calendarTime = (inSeconds: boolean) =>
    workingTime?.rows.find(({ to }) => to.inSeconds === inSeconds && to.value.units !== 0n)?.to;
  const amounts: [OptionName, Amount | undefined][] = [
    ["start", start],
    ["slot", slot],
    ["within", within?.amount],
    ["length", length?.amount],
    ["horizon", horizon],
    ["spread", spread],
    ["hours", workingTime?.hours[0] && { value: ZERO, inSeconds: true }],
    ["calendar", calendarTime(true)],
    ["calendar", calendarTime(false)],
  ];
  // Zero is the same in every unit, and as a start it is the Unix epoch.
  return amounts.filter((entry): entry is [OptionName, Amount] =>
    entry[1] !== undefined && (entry[1].value.units !== 0n || entry[1].inSeconds)
  );
}

/** Whether the user's length is the log's own field, and only corrects its unit. */
function isInOtherUnit(given: unknown, logged: unknown): boolean {
  const [field, unit = ""] = String(given).split(":");
  return unitNamed(unit) !== undefined && field === String(logged).split(":")[0];
}

function checkAmounts(settings: InputSettings): void {
  const { horizon, unitPlaces } = settings;
  const amounts = amountsOf(settings);
  const timed = amounts.find(([, amount]) => amount.inSeconds);
  const bare = amounts.find(([, amount]) => !amount.inSeconds);
  if (timed && bare && unitPlaces === undefined) {
    throw new BadOption(
      [
        message`${option(timed[0])} is in clock time but ${option(bare[0])} is a bare number: `,
        message`write it with a unit, such as 30m, or as a date; or say what numbers count with {timeUnit}`,
      ],
    );
  }
  const within = settings.within?.field === undefined ? settings.within?.amount : undefined;
  if (!within || !horizon) return;
  if (compare(convert(within, true, unitPlaces), convert(horizon, true, unitPlaces)) > 0) {
    throw new BadOption(
      message`{horizon} cannot be shorter than {within}: every job would break it`,
    );
  }
}

function servedByOf(servedBy: unknown): InputSettings["servedBy"] {
  if (servedBy === undefined || servedBy === "none") return undefined;
  if (servedBy === "auto" || (Number.isSafeInteger(servedBy) && servedBy as number >= 1)) {
    return servedBy as number | "auto";
  }
  throw mustBe("servedBy", "a number of workers, auto or none", servedBy);
}

function testsOf<Job>(name: OptionName, where: FeedOptions<Job>["where"] = []): Where<Job>[] {
  const tests = (Array.isArray(where) ? [...where] : [where]) as Where<Job>[];
  for (const test of tests) checkTypes({ [name]: test ?? null }, { [name]: "string or function" });
  return tests;
}

function startOf(start: unknown, stamps: TimestampReader): Amount | undefined {
  if (start === undefined) return undefined;
  const time = parseTime(start, stamps);
  if (time !== undefined) return time;
  throw mustBe("start", 'a number, a timestamp such as 2026-03-01T09:00:00Z, or "now"', start);
}

function onClock(time: unknown): number | undefined {
  const stamps = new TimestampReader();
  return parseTime(time, stamps) && stamps.wasLocal ? stamps.seconds : undefined;
}

function lengthOf(
  name: OptionName,
  length: number | bigint | string | undefined,
): Amount | undefined {
  return length === undefined ? undefined : positiveAmount(name, length);
}

function sizeOf(size: number | string): number {
  const [, count, prefix, ending] = /^(\d+(?:\.\d+)?|\.\d+) ?([kmg]?)(i?b?)$/i.exec(String(size)) ??
    [];
  const power = prefix ? "kmg".indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.floor(Number(count) * (/^b$/i.test(ending) ? 1000 : 1024) ** power);
  if (bytes >= 1) return Math.min(bytes, LONGEST_RECORD);
  throw mustBe("maxRecord", "a size such as 4096, 64KiB or 1MB", size);
}
