// Detects a line's log format, and words the errors and notes that follow from it.

import { formatDecimal } from "../../base/decimal.ts";
import { fatalFault, Fault, type Fix, withFix } from "../../base/errors/fault.ts";
import { type Message, message } from "../../base/errors/message.ts";
import { OPEN_OBJECT } from "../../base/text/ascii.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import type { FeedOptions } from "../../options/types.ts";
import { hasField, missingField } from "../fields/missing_field.ts";
import { hasFieldOrPair } from "../fields/fields.ts";
import { neededFields, neededNames } from "../fields/roles.ts";
import { JsonReader } from "../json/json_reader.ts";
import { parseRecord } from "../json/parse_record.ts";
import { RecordExtent } from "../json/record_extent.ts";
import type { InputSettings } from "../settings.ts";
import type { ReadingContext } from "../source_reader.ts";
import { LOGS } from "./formats.ts";
import { type Head, type Line, logUnwrappings, opened } from "./head.ts";
import type { Log } from "./log.ts";
import type { LogFormat, LogReading } from "./logs/log_format.ts";

/** The records that a format may ask to see after the first. */
const SAMPLE = 20;

/** A line that a log's format has recognised. */
export interface FormatMatch {
  readonly format: LogFormat;
  readonly reading: LogReading;
  readonly line: Line;
}

/** The first of the formats that recognises the line at `index` of a head, in any wrapping. */
export function formatMatchAt(
  head: Head,
  index: number,
  formats: LogFormat[],
): FormatMatch | "unsure" | undefined {
  const isNamed = formats !== LOGS;
  const isForAdvice = head.settings.outcome !== undefined;
  // What looks like a wrapping around bare pairs may be a server's own stamp.
  let pairs: FormatMatch | undefined;
  for (const line of logUnwrappings(head.lines[index])) {
    const following = (count: number) => {
      const lines = head.lines.slice(index + 1, index + 1 + count);
      if (lines.length < count && !head.isFinal) return undefined;
      return lines.map((next) => line.envelope ? opened(next, line.envelope) : next);
    };
    const records = recordsFrom(line, head);
    if (records === "unsure") return records;
    for (const format of formats) {
      const isRequest = (record: object) => format.recogniseRecord?.(record, { isNamed });
      const record = records.length > 1 ? records.find(isRequest) : records[0];
      const next = record && format.needsSample?.(record) ? following(SAMPLE) : [];
      if (next === undefined) return "unsure";
      const sample = next.flatMap((line) => jsonIn(line) ?? []);
      const log = record && format.recogniseRecord?.(record, { isNamed, isForAdvice, sample });
      const reading = log
        ? { log, record: record!, open: (context: ReadingContext) => new JsonReader(context) }
        : format.recognise?.(line, { isNamed, isForAdvice, following });
      if (reading === undefined) continue;
      if (reading === "unsure") return pairs ?? reading;
      if (reading.log.stamp) return { format, reading, line };
      pairs ??= { format, reading, line };
    }
  }
  return pairs;
}

/** The log that most of a head's lines look like, if any does. A server's own comes before logfmt. */
export function likelyFormatMatch(head: Head): FormatMatch | undefined {
  head.isFinal = true;
  const all = head.lines.slice(0, 200).flatMap((_, index) =>
    formatMatchAt(head, index, LOGS) as FormatMatch ?? []
  );
  return all.find(({ reading }) => reading.log.stamp !== undefined) ?? all[0];
}

/** Whether a matched line's record has every field that the options ask for. */
export function isEnough({ reading }: FormatMatch, settings: InputSettings): boolean {
  return hasNeededFields(reading.record, settings);
}

export function hasNeededFields(record: object, settings: InputSettings): boolean {
  return neededNames(settings).every((name) =>
    hasFieldOrPair(name, (half) => hasField(record, half))
  );
}

export function jsonIn({ bytes, text }: Line): object | undefined {
  const parsed = text.trimStart().startsWith("{") ? parseRecord(bytes) : undefined;
  return parsed && "job" in parsed ? parsed.verbatim as object : undefined;
}

/** The JSON records that begin on a line. They may be the elements of an array, and go on over later lines. */
function recordsFrom(line: Line, head: Head): object[] | "unsure" {
  const whole = jsonIn(line);
  if (whole) return [whole];
  if (line.envelope || !/^\s*(\[\s*)?\{\s*("|$)/.test(line.text)) return [];
  const bytes = head.bytes.subarray(line.start);
  const records: object[] = [];
  const extent = new RecordExtent();
  let start = bytes.indexOf(OPEN_OBJECT);
  while (start >= 0 && start < line.bytes.length) {
    extent.reset(true);
    const outcome = extent.advance(bytes, start, bytes.length, true, head.isFinal);
    if (outcome === "unfinished") return "unsure";
    const parsed = parseRecord(bytes.subarray(start, start + extent.length));
    if (!("job" in parsed)) break;
    records.push(parsed.verbatim as object);
    start = bytes.indexOf(OPEN_OBJECT, start + extent.length);
  }
  return records;
}

/** The fault of a log that is read without `format`, and lacks a field that the options ask for. */
export function needsFormat(
  { format, reading: { log, record } }: FormatMatch,
  settings: InputSettings,
): Fault {
  const { role, field } = neededFields(settings).find(({ field }) => !hasField(record, field))!;
  const missing = missingField(record, role, field);
  if (log.stamp === undefined) return missing;
  const fault = new Fault(
    message`this looks like an access log of ${format.name}, which has ${missing.problem}`,
    "Read it as one:",
  );
  return Object.assign(withFix(fault, formatFix(format.name, settings.options)), { rereads: true });
}

/** The options with which a log is read by its format. */
export function formatFix(name: string, options: FeedOptions<never>): Fix {
  const hasLimit = options.within !== undefined;
  const fields = { release: undefined, end: undefined, weight: undefined };
  const length = typeof options.length === "string" && /^\d/.test(options.length)
    ? {}
    : { length: undefined };
  return {
    ...fields,
    ...length,
    format: name,
    ...!hasLimit && { deadline: undefined, within: "1s" },
  };
}

/** The fault of a server's log that has no durations, unless the options give a length. */
export function lackOfDuration(
  { addDuration }: LogFormat,
  log: Log,
  { options, slot }: InputSettings,
): Fault | undefined {
  if (log.stamp === undefined || log.took !== undefined || options.length !== undefined) {
    return undefined;
  }
  const fault = fatalFault(
    `this access log of ${log.name} has no durations`,
    `${addDuration} Or give one length for all requests:`,
  );
  const length = slot?.inSeconds ? `${formatDecimal(slot.value)}s` : "50ms";
  const fix = { length, slot: undefined, continuous: undefined, stages: undefined };
  return Object.assign(withFix(fault, fix), { rereads: true });
}

/** What keeps a log that has been recognised from being read, if anything does. */
export function faultOfLog(
  format: LogFormat,
  log: Log,
  record: object,
  settings: InputSettings,
): Fault | undefined {
  const { within, deadline } = settings.options;
  const lack = lackOfDuration(format, log, settings);
  if (log.stamp === undefined || lack) return lack;
  if ((within ?? deadline) === undefined && !hasField(record, "deadline")) {
    return withFix(
      fatalFault(
        "a log has no deadlines",
        "Say how soon a request should be answered, for example:",
      ),
      { within: "1s" },
    );
  }
}

/** The fault of a head that has a server's log in a form that cannot be read. */
export function unreadableLog({ lines }: Head): Fault | undefined {
  const form = LOGS.flatMap(({ unreadable }) => unreadable ?? [])
    .find(({ line }) => lines.some(({ text }) => line.test(text)));
  return form && fatalFault(form.problem, form.hint);
}

/** The fault of a source in which no line is a request of the format that was named. */
export function noRequests(named: string, likely: string | undefined, first: string): Fault {
  const problem = `no line is a request in the format ${show(named)}`;
  if (likely !== undefined) {
    return withFix(fatalFault(`${problem}: it looks like ${likely}`, "Read it as that:"), {
      format: likely,
    });
  }
  return fatalFault(
    `${problem}; it begins: ${excerpt(first)}`,
    message`Give the server's own log_format or LogFormat string as {format}, or leave that out and name the fields.`,
  );
}

/** How a log is read, for a person, so that a wrong guess shows. */
export function describeReading({ log, options, spread }: InputSettings): Message | undefined {
  if (log?.stamp === undefined) return undefined;
  const { field, marks, unit } = log.stamp;
  const usesStamp = (options.end ?? options.release) === field;
  const stamp = `${show(field)}${unit ? `, a Unix time in ${unit},` : ""} marks the ${
    options.end ? "end" : marks === "start" ? "start" : "arrival"
  }`;
  const facts = [
    usesStamp && stamp,
    usesStamp && spread && log.stamp.isWholeSeconds &&
    "it has whole seconds, so requests are spread within each",
    log.took && `the duration is ${log.took.words}`,
  ].filter(Boolean).join("; ");
  return log.took?.otherwise ? [facts, ". ", log.took.otherwise] : facts;
}
