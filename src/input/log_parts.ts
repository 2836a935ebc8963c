// The parts that only the options `format`, `where`, `required` and `spread` need. The command loads them only
// then.

import { formatDecimal } from "../base/decimal.ts";
import { BadOption } from "../base/errors/bad_option.ts";
import { fatalFault, type Fault } from "../base/errors/fault.ts";
import { isObject } from "../base/field_names.ts";
import { optionalFigures } from "../jobs/figures.ts";
import type { FeedOptions } from "../options/types.ts";
import { failureOf, statusOf } from "../jobs/status.ts";
import type { Notation } from "../time/notation.ts";
import { valueIn } from "./fields/job_reader.ts";
import { WhereTest } from "./fields/where.ts";
import { faultOfLog, formatFix, hasNeededFields } from "./formats/format_matches.ts";
import { LOGS, logsNamed } from "./formats/formats.ts";
import { type FieldTest, isDuration, type Log } from "./formats/log.ts";
import { type InputSettings, type ReadingMode, withLog } from "./settings.ts";

export { describeReading } from "./formats/format_matches.ts";
export { Spreader } from "./fields/spreader.ts";

/** Checks `format`, and returns the tests of `where` and `required`. Throws `BadOption`. */
export function userTests(settings: InputSettings, notation: Notation): WhereTest[] {
  const { format } = settings;
  if (format !== undefined) logsNamed(format);
  return (["where", "required"] as const).flatMap((option) =>
    settings[option].map((test) => new WhereTest(option, test, settings, notation))
  );
}

/** What a job object shows of its log: undefined if it is no log's, and "no request" if that is still open. Throws `Fault`. */
export function logOfObject(job: unknown, settings: InputSettings): Log | undefined | "no request" {
  const name = settings.format!;
  const isNamed = name !== "auto";
  const record = isObject(job) ? job : {};
  for (const format of logsNamed(name)) {
    const log = format.recogniseRecord?.(record, {
      isNamed,
      isForAdvice: settings.outcome !== undefined,
    });
    const fault = log && faultOfLog(format, log, record, settings);
    if (fault) throw fault;
    if (log) return log;
  }
  return !isNamed && hasNeededFields(record, settings) ? undefined : "no request";
}

/** What tells a log's requests from its other records. One with no duration is none, unless it is to count as failed. */
export function requestTests({ log, length, took, outcome }: InputSettings): FieldTest[] {
  if (log?.stamp === undefined) return [];
  const timed = [length?.field, took?.field].filter((field) => typeof field === "string");
  const isFailure = (record: object) => {
    const status = outcome?.status && valueIn(record, record, outcome.status, "status");
    return outcome?.status !== undefined && failureOf(statusOf(status)) !== undefined;
  };
  const passes = (value: unknown, record: object) =>
    value === undefined || isDuration(value) || isFailure(record);
  return [...log.requests ?? [], ...timed.map((field) => ({ field, passes, isImplied: true }))];
}

/** Points a fault about a feed's first record to the format that reads it, if there is one. */
export function suggestFormat(fault: Fault, options: FeedOptions): void {
  const { record } = fault;
  const format = isObject(record) &&
    LOGS.find((format) => format.recogniseRecord?.(record, { isNamed: false }));
  if (!format || options.format !== undefined || Object.keys(fault.fix).length > 0) return;
  Object.assign(fault, {
    hint: `It looks like a log of ${format.name}. Read it as one:`,
    fix: formatFix(format.name, options),
  });
}

/** The settings for a source whose format is known. `before` are those of the jobs read so far, with which these must agree. Throws `Fault`. */
export function settingsForSource(
  given: InputSettings,
  mode: ReadingMode,
  log: Log | undefined,
  before: InputSettings | undefined,
): InputSettings {
  let settings;
  try {
    settings = withLog(given, mode, log);
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    throw fatalFault(
      error.message,
      log
        ? `That is with the options that ${log.name} supplies.`
        : "The source is no log that is known, so its fields must be named.",
    );
  }
  const shapeOf = (of: InputSettings) =>
    String([of.unitPlaces, optionalFigures(of), of.spread && formatDecimal(of.spread.value)]);
  if (before === undefined || shapeOf(before) === shapeOf(settings)) return settings;
  throw fatalFault(
    "this source keeps its times in another way than those before it",
    "Read it in a run of its own.",
  );
}
