// Checks the options, and turns them into the settings that the rest of the code reads.

import { compare, type Decimal, formatDecimal } from "../base/decimal.ts";
import { BadOption, checkTypes, countOf, mustBe } from "../base/errors/bad_option.ts";
import type { Fault, Fix } from "../base/errors/fault.ts";
import { message, option, type OptionName } from "../base/errors/message.ts";
import { kindFieldOf } from "../base/kinds.ts";
import { type Amount, convert, UNIT_PLACES, unitNamed } from "../base/time/amount.ts";
import { type LengthRule, lengthRuleOf, positiveAmount } from "../base/time/length.ts";
import { parseTime } from "../base/time/timestamp.ts";
import type { FeedOptions, Field, Length, Where } from "../jobs/options.ts";
import type { Policy } from "../queues/policies.ts";
import { conflictAmong, lackAmong } from "./conflicts.ts";
import { type Log, optionsOf } from "./formats/log.ts";

/** What an entry point asks for, beside the caller's options. */
export interface Mode {
  /** Totals for each number of machines up to the option `upTo`. */
  readonly capacity?: boolean;
  /** Totals for the best timetable and for each policy. */
  readonly compare?: boolean;
  /** The advice for a service, which compares blind queues. */
  readonly advise?: AdviceSettings;
  /**
   * Judge each job as it is added, not in batches. `Scheduler.add` needs that to return the late
   * job.
   */
  readonly eager?: boolean;
  /** The prices will be printed, or why each late job is late. */
  readonly prices?: boolean;
  readonly why?: boolean;
  /** Nothing is solved: the jobs are read for the checker. */
  readonly verify?: boolean;
}

export interface AdviceSettings {
  /** The share to have on time, of the weight that fits its own window. */
  readonly goal: Decimal;
  /** How many times the traffic. */
  readonly load: number;
  /** A report will draw each queue on several fleets. */
  readonly hasCurves: boolean;
}

/** Checked options. Without function fields this is plain data, which a worker can be sent. */
export interface Settings<Job = never> extends Mode {
  /** The options as they were given, without the callbacks. */
  readonly options: FeedOptions<Job>;
  readonly mode: Mode;
  /** A field that is not read at all is undefined. */
  readonly deadline: Field<Job> | undefined;
  readonly weight: Field<Job> | undefined;
  readonly release: Field<Job> | undefined;
  /** The field of `release` holds the job's end, from which `took` or else its length leads back. */
  readonly stampsEnd: boolean;
  /** A log's own duration, where that is not the job's length. */
  readonly took: LengthRule<Job> | undefined;
  /** The part of the length that a log says was spent waiting, where that is to be taken out. */
  readonly waited: LengthRule<Job> | undefined;
  /** The lengths are a limiter's own: see `Log.isLimiterLog`. */
  readonly isLimiterLog: boolean;
  readonly spread: Amount | undefined;
  readonly servedBy: number | "auto" | undefined;
  readonly where: readonly Where<Job>[];
  /** What the source's format has said, once it is known. */
  readonly log: Log | undefined;
  readonly defaultWeight: number | undefined;
  /** For a capacity curve, the most machines. */
  readonly machines: number;
  readonly stages: number;
  readonly start: Amount | undefined;
  readonly slot: Amount | undefined;
  readonly within: LengthRule<Job> | undefined;
  /** Jobs have lengths of their own, and there is no grid. */
  readonly length: LengthRule<Job> | undefined;
  /** It is checked against the table of policies when that is loaded. */
  readonly policy: Policy | undefined;
  readonly blind: boolean;
  readonly cancel: boolean;
  /** Where a job's kind is, and whether that is a URL of which only the route counts. */
  readonly by:
    | { readonly field: string | ((job: Job) => unknown); readonly isUrl: boolean }
    | undefined;
  readonly horizon: Amount | undefined;
  /** A second is `10^unitPlaces` of what numeric times count. */
  readonly unitPlaces: number | undefined;
  readonly continuous: boolean;
  readonly skipInvalid: boolean;
  readonly maxRecord: number;
}

/** What a field can be to a job. */
export type Role =
  | "release"
  | "deadline"
  | "limit"
  | "weight"
  | "length"
  | "took"
  | "waited"
  | "kind";

const TYPES: Record<keyof FeedOptions, string> = {
  deadline: "string or function",
  weight: "string or function",
  release: "string or function or boolean",
  end: "string or function",
  spread: "number or bigint or string",
  servedBy: "number or string",
  where: "string or function or object",
  format: "string",
  unweighted: "boolean",
  defaultWeight: "number",
  within: "number or bigint or string or function",
  length: "number or bigint or string or function",
  policy: "string",
  blind: "boolean",
  cancel: "boolean",
  by: "string or function",
  machines: "number",
  stages: "number",
  start: "number or bigint or string or object",
  slot: "number or bigint or string",
  timeUnit: "string",
  horizon: "number or bigint or string",
  continuous: "boolean",
  skipInvalid: "boolean",
  onInvalid: "function",
  onWarning: "function",
  maxRecord: "number or string",
  onLate: "function",
  signal: "object",
};

const MOST_MACHINES = 100_000;
/** The cap on `maxRecord`. A record must fit in a string, and V8 allows about 512 MiB. */
const LONGEST_RECORD = 500 * 2 ** 20;

/** Checks the options, alone and together. Throws `BadOption`. */
export function settingsOf<Job>(
  options: FeedOptions<Job> & { upTo?: number | undefined },
  mode: Mode = {},
  log?: Log,
): Settings<Job> {
  checkTypes(mode.capacity ? { ...options, upTo: undefined } : options, TYPES);
  const choices = { ...options as FeedOptions<never>, ...mode };
  const conflict = conflictAmong(choices);
  if (conflict !== undefined) throw conflict;
  if (mode.capacity && options.upTo === undefined) {
    throw new BadOption(message`capacity needs ${option("upTo")}, the most machines to try`, true);
  }

  const lack = lackAmong(choices, log);
  if (lack !== undefined) throw lack;
  const { defaultWeight, end, release = end ?? "release", timeUnit, within } = options;
  const tookOtherwise = end !== undefined && end === log?.stamp?.field &&
    options.length !== log.took?.length && !isInOtherUnit(options.length, log.took?.length);
  const isLimiterLog = log?.isLimiterLog === true && options.length === log.took?.length;
  const readsWait = isLimiterLog ||
    (options.servedBy === "auto" && options.length === log?.took?.length);
  if (isLimiterLog && options.horizon !== undefined) {
    throw new BadOption(
      message`${
        option("horizon")
      } cannot go with a limiter's log: a refused task's length comes from the others`,
    );
  }
  if (defaultWeight !== undefined && !(defaultWeight >= 0 && defaultWeight < Infinity)) {
    throw mustBe("defaultWeight", "finite and not negative", defaultWeight);
  }
  if (timeUnit !== undefined && !UNIT_PLACES.has(timeUnit)) {
    throw mustBe("timeUnit", "s, ms, us or ns", timeUnit);
  }
  const settings: Settings<Job> = {
    mode,
    options: {
      ...options,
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
    where: whereOf(options.where),
    log,
    defaultWeight: options.unweighted ? 1 : defaultWeight,
    machines: mode.capacity
      ? countOf("upTo", options.upTo, MOST_MACHINES)
      : countOf("machines", options.machines ?? 1),
    stages: countOf("stages", options.stages ?? 1),
    start: startOf(options.start),
    slot: lengthOf("slot", options.slot),
    within: lengthRuleOf("within", within),
    length: lengthRuleOf("length", options.length),
    policy: options.policy,
    blind: options.blind ?? false,
    cancel: options.cancel ?? false,
    by: kindFieldOf(options.by ?? (isLimiterLog ? log.by : undefined)),
    horizon: lengthOf("horizon", options.horizon),
    unitPlaces: timeUnit === undefined ? undefined : UNIT_PLACES.get(timeUnit),
    continuous: options.continuous ?? false,
    skipInvalid: options.skipInvalid ?? options.onInvalid !== undefined,
    maxRecord: options.maxRecord === undefined ? 64 * 2 ** 20 : sizeOf(options.maxRecord),
    // A spread at the head would make the whole object slow to build.
    ...mode,
  };
  checkAmounts(settings);
  return settings;
}

/** The settings with the options that a log supplies, where the user has said nothing else. */
export function withLog<Job>(settings: Settings<Job>, log: Log | undefined): Settings<Job> {
  const mode = settings.mode;
  let options: FeedOptions<Job> = { ...settings.options, skipInvalid: settings.skipInvalid };
  if (log === undefined) return settingsOf({ ...options, format: undefined }, mode);
  for (const [name, value] of Object.entries(optionsOf(log, options))) {
    const joined = { ...options, [name]: options[name as keyof FeedOptions] ?? value };
    if (conflictAmong({ ...joined as FeedOptions<never>, ...mode }) === undefined) options = joined;
  }
  return settingsOf(options, mode, log);
}

/** Whether the jobs' figures are changed once all are known. Until then, no release is moved up to the start. */
export function isReconstructed(
  { length, horizon, spread, servedBy, isLimiterLog }: Settings,
): boolean {
  return length !== undefined && horizon === undefined &&
    (isLimiterLog || (spread ?? servedBy) !== undefined);
}

/** Whether the model is one for which there are prices. */
export function hasPrices({ options, mode }: Settings): boolean {
  return conflictAmong({ ...options, ...mode, prices: true }) === undefined;
}

/** Adds to a fault the flags that take the same jobs off the grid, with `--length`. */
export function offerLength(fault: Fault, { slot }: Settings): Fault {
  const length = slot ? formatDecimal(slot.value) + (slot.inSeconds ? "s" : "") : "1";
  const hint = [fault.hint && [fault.hint, " "], "To let jobs start at any time, use:"];
  const fix: Fix = {
    length,
    slot: undefined,
    continuous: undefined,
    stages: undefined,
  };
  return Object.assign(fault, { hint, fix });
}

/** The times and lengths among the options, each with its name. They must suit the feed's times. */
export function amountsOf(settings: Settings): [OptionName, Amount][] {
  const { start, slot, within, length, horizon, spread } = settings;
  const amounts: [OptionName, Amount | undefined][] = [
    ["start", start],
    ["slot", slot],
    ["within", within?.amount],
    ["length", length?.amount],
    ["horizon", horizon],
    ["spread", spread],
  ];
  // Zero is the same in every unit, and as a start it is the Unix epoch.
  return amounts.filter((entry): entry is [OptionName, Amount] =>
    entry[1] !== undefined && (entry[1].value.units !== 0n || entry[1].inSeconds)
  );
}

/** Where each of a job's values is read from, if it is. `limit` is its time limit. */
export function fieldsOf<Job>(
  settings: Settings<Job>,
): Record<Role, string | ((job: Job) => unknown) | undefined> {
  const { release, deadline, within, weight, length, took, waited, by } = settings;
  return {
    release,
    deadline,
    limit: within?.field,
    weight,
    length: length?.field,
    took: took?.field,
    waited: waited?.field,
    kind: by?.field,
  };
}

/** The names of the fields that every job must have. */
export function requiredNames(settings: Settings): string[] {
  const { release, deadline, limit, weight, length } = fieldsOf(settings);
  const needsStamp = settings.within !== undefined || settings.stampsEnd;
  return [needsStamp && release, deadline, limit, settings.defaultWeight ?? weight, length]
    .filter((field) => typeof field === "string");
}

/** Whether the user's length is the log's own field, and only corrects its unit. */
function isInOtherUnit(given: unknown, logged: unknown): boolean {
  const [field, unit = ""] = String(given).split(":");
  return unitNamed(unit) !== undefined && field === String(logged).split(":")[0];
}

function checkAmounts(settings: Settings): void {
  const { horizon, unitPlaces } = settings;
  const amounts = amountsOf(settings);
  const timed = amounts.find(([, amount]) => amount.inSeconds);
  const bare = amounts.find(([, amount]) => !amount.inSeconds);
  if (timed && bare && unitPlaces === undefined) {
    throw new BadOption(
      [
        message`${option(timed[0])} is in clock time but ${option(bare[0])} is a bare number: `,
        message`write both alike, or say what numbers count with ${option("timeUnit")}`,
      ],
    );
  }
  const within = settings.within?.field === undefined ? settings.within?.amount : undefined;
  if (!within || !horizon) return;
  if (compare(convert(within, true, unitPlaces), convert(horizon, true, unitPlaces)) > 0) {
    throw new BadOption(
      message`${option("horizon")} cannot be shorter than ${
        option("within")
      }: every job would break it`,
    );
  }
}

function servedByOf(servedBy: unknown): Settings["servedBy"] {
  if (servedBy === undefined || servedBy === "none") return undefined;
  if (servedBy === "auto" || (Number.isSafeInteger(servedBy) && servedBy as number >= 1)) {
    return servedBy as number | "auto";
  }
  throw mustBe("servedBy", "a number of workers, auto or none", servedBy);
}

function whereOf<Job>(where: FeedOptions<Job>["where"] = []): Where<Job>[] {
  const tests = (Array.isArray(where) ? [...where] : [where]) as Where<Job>[];
  for (const test of tests) checkTypes({ where: test ?? null }, { where: "string or function" });
  return tests;
}

function startOf(start: unknown): Amount | undefined {
  if (start === undefined) return undefined;
  const time = parseTime(start === "now" ? new Date() : start);
  if (time !== undefined) return time;
  throw mustBe("start", 'a number, a timestamp such as 2026-03-01T09:00:00Z, or "now"', start);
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
