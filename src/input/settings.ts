// Turns the options that say how a feed is read into settings.

import { compare, ZERO } from "../base/decimal.ts";
import { BadOption, mustBe } from "../base/errors/bad_option.ts";
import type { Fault } from "../base/errors/fault.ts";
import { message, option, type OptionName } from "../base/errors/message.ts";
import type { Field, Length } from "../base/fields.ts";
import { kindFieldOf } from "../base/kinds.ts";
import { type Amount, convert, unitNamed } from "../base/time/amount.ts";
import { type LengthRule, lengthRuleOf } from "../base/time/length.ts";
import { hasOwnTimes, type JobSettings } from "../jobs/settings.ts";
import { type Checked, checkOptions, clashAmong } from "../options/check.ts";
import type { Mode } from "../options/table.ts";
import type { FeedOptions, Where } from "../options/types.ts";
import { Notation } from "../time/notation.ts";
import { planLinesOf } from "./plan_lines.ts";
import { complainOf, numbered, workingTimeOf } from "./calendar_rows.ts";
import { type Log, optionsOf } from "./formats/log.ts";

/** Without function fields and a log this is plain data, which a helper thread can be sent. */
export interface InputSettings
  extends JobSettings, Omit<Checked, keyof JobSettings | "weight" | "from"> {
  /** The options as they were given, for a log's format to add to. They have no callbacks, and the time that `"now"` meant. */
  readonly options: FeedOptions<never>;
  /** A field that is not read at all is undefined. */
  readonly deadline: Field<never> | undefined;
  readonly weight: Field<never> | undefined;
  readonly release: Field<never> | undefined;
  /** The weight for each value of its field, if that holds words. */
  readonly weightByWord: Map<string, number> | undefined;
  readonly defaultDeadline: Amount | "none" | undefined;
  /** The field of `release` holds the job's end, from which `took` or else its length leads back. */
  readonly stampsEnd: boolean;
  /** A log's own duration, where that is not the job's length. */
  readonly took: LengthRule | undefined;
  readonly where: Where<never>[];
  /** What the source's format has said, once it is known. */
  readonly log: Log | undefined;
  readonly skipInvalid: boolean;
  readonly maxRecord: number;
}

/** What a feed is read for. */
export interface ReadingMode extends Mode {
  /** The adviser also reads what became of each request, and keeps the failures that have no duration. */
  readonly outcomes?: {
    readonly instance: string | ((job: never) => unknown) | undefined;
    /** Kinds are whole URLs, and not yet routes. */
    readonly keepsUrls: boolean;
  };
}

/** Throws `BadOption`. */
export function inputSettingsOf(
  options: FeedOptions<never>,
  mode: ReadingMode,
  log?: Log,
): InputSettings {
  const checked = checkOptions(options, mode, log);
  const { end, release = end ?? "release", unweighted } = options;
  const start = options.start === "now" ? new Date() : options.start;
  const notation = new Notation(checked);
  const roster = Array.isArray(checked.machines) ? checked.machines : undefined;
  if (Array.isArray(options.from) && options.from.every(isSlot)) {
    checked.from!.lines = planLinesOf(numbered(options.from), checked, complainOf("from", "slot"));
  }
  const callbacks = {
    onInvalid: undefined,
    onWarning: undefined,
    onLate: undefined,
    signal: undefined,
  };
  const settings: InputSettings = {
    ...checked,
    ...logSettingsOf(options, mode, log),
    options: { ...options, start, from: checked.from as never, ...callbacks },
    deadline: checked.within ? undefined : options.deadline ?? "deadline",
    weight: unweighted ? undefined : checked.weight?.field ?? "weight",
    weightByWord: checked.weight?.byWord,
    defaultDeadline: options.defaultDeadline === "none"
      ? "none"
      : timeOf("defaultDeadline", options.defaultDeadline, notation),
    release: release === false ? undefined : release,
    stampsEnd: end !== undefined,
    hasNoWaiting: options.servedBy === "none",
    where: checked.where ?? [],
    required: checked.required ?? [],
    machines: roster?.length ?? checked.machines as number ?? 1,
    roster,
    isNamedByFeed: checked.on !== undefined && checked.length !== undefined && !checked.machines,
    earlier: checked.from,
    finishLate: options.finishLate ?? false,
    workingTime: workingTimeOf(options, checked, roster),
    defaultWeight: unweighted ? 1 : checked.defaultWeight,
    stages: checked.stages ?? 1,
    start: timeOf("start", start, notation),
    startOnClock: notation.onClock(start),
    unitPlaces: checked.timeUnit,
    continuous: options.continuous ?? false,
    skipInvalid: options.skipInvalid ?? options.onInvalid !== undefined,
    maxRecord: checked.maxRecord ?? 64 * 2 ** 20,
  };
  const clash = clashAmong({ ...options, machines: roster?.length ?? options.machines }, {
    ...mode,
    ownTimes: hasOwnTimes(settings),
  });
  if (clash) throw clash;
  if (roster && mode.advise) {
    throw mustBe("machines", "a number for advise", options.machines, true);
  }
  checkAmounts(settings);
  return settings;
}

/** The settings that depend on a log's format. Throws `BadOption`. */
function logSettingsOf(
  options: FeedOptions<never>,
  { outcomes }: ReadingMode,
  log: Log | undefined,
) {
  const { end, length } = options;
  const hasOwnLength = length === log?.took?.length;
  const tookOtherwise = end !== undefined && end === log?.stamp?.field && !hasOwnLength &&
    !isInOtherUnit(length, log.took?.length);
  const isLimiterLog = log?.isLimiterLog === true && hasOwnLength;
  const readsWait = isLimiterLog || (options.servedBy === "auto" && hasOwnLength);
  if (isLimiterLog && options.horizon !== undefined) {
    throw new BadOption(
      message`{horizon} cannot go with a limiter's log: a refused task's length comes from the others`,
    );
  }
  const by = kindFieldOf(options.by ?? (isLimiterLog ? log.by : undefined));
  return {
    log,
    isLimiterLog,
    took: lengthRuleOf("length", tookOtherwise ? log.took?.length as Length<never> : undefined),
    waited: lengthRuleOf("length", readsWait ? log?.waited : undefined),
    outcome: outcomes && { status: log?.status, instance: outcomes.instance ?? log?.instance },
    by: by && outcomes?.keepsUrls ? { ...by, isUrl: false } : by,
  };
}

/** The settings with the options that a log supplies, where the user has said nothing else. */
export function withLog(
  given: InputSettings,
  mode: ReadingMode,
  log: Log | undefined,
): InputSettings {
  let options: FeedOptions<never> = { ...given.options, skipInvalid: given.skipInvalid };
  if (log === undefined) return inputSettingsOf({ ...options, format: undefined }, mode);
  for (const [name, value] of Object.entries(optionsOf(log, options))) {
    const joined = { ...options, [name]: options[name as keyof FeedOptions] ?? value };
    if (clashAmong(joined, mode) === undefined) options = joined;
  }
  return inputSettingsOf(options, mode, log);
}

/** The times and lengths among the options, each with its name. They must suit the feed's times. */
export function amountsOf(settings: InputSettings): [OptionName, Amount][] {
  const { start, slot, within, length, horizon, spread, workingTime } = settings;
  const hours = [workingTime, ...settings.roster ?? []].some((each) => each?.hours.length);
  const calendarTime = (inSeconds: boolean) =>
    workingTime?.rows.find(({ to }) => to.inSeconds === inSeconds && to.value.units !== 0n)?.to;
  const amounts: [OptionName, Amount | undefined][] = [
    ["start", start],
    ["slot", slot],
    ["within", within?.amount],
    ["length", length?.amount],
    ["defaultLength", settings.defaultLength],
    ["horizon", horizon],
    ["spread", spread],
    ["hours", hours ? { value: ZERO, inSeconds: true } : undefined],
    ["from", settings.earlier?.lines?.at(-1)?.end],
    ["calendar", calendarTime(true)],
    ["calendar", calendarTime(false)],
  ];
  // Zero is the same in every unit, and as a start it is the Unix epoch.
  return amounts.filter((entry): entry is [OptionName, Amount] =>
    entry[1] !== undefined && (entry[1].value.units !== 0n || entry[1].inSeconds)
  );
}

function isSlot(item: unknown): boolean {
  return typeof item === "object" && !ArrayBuffer.isView(item);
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

/** Throws `BadOption`. */
function timeOf(
  name: "start" | "defaultDeadline",
  given: unknown,
  notation: Notation,
): Amount | undefined {
  if (given === undefined) return undefined;
  const isStart = name === "start";
  try {
    const time = notation.timeOfOption(given, !isStart);
    if (time !== undefined) return time;
  } catch (error) {
    const { problem, hint } = error as Fault;
    throw new BadOption(message`${option(name)}: ${problem}. ${hint}`);
  }
  throw mustBe(
    name,
    `a date such as 2026-03-01 09:00, a number, or "${isStart ? "now" : "none"}"`,
    given,
  );
}
