// The interface of a server's log format, and helpers from which most of them are made.

import type { Message } from "../../../base/errors/message.ts";
import { type Fields, isObject } from "../../../base/field_names.ts";
import { viewOf } from "../../../base/text/ascii.ts";
import { parseTime } from "../../../base/time/timestamp.ts";
import { PADDING } from "../../batch.ts";
import { unixUnitOf } from "../../fields/time_kinds.ts";
import type { Layout } from "../../text/cells.ts";
import { LineWriter } from "../../text/line_records.ts";
import { type Grammar, TextReader } from "../../text/text_reader.ts";
import type { Reading } from "../format.ts";
import type { Line } from "../head.ts";
import type { Duration, FieldTest, Log, Stamp } from "../log.ts";

export interface LogFormat {
  readonly name: string;
  readonly aliases?: string[];
  /** What to put in the server's configuration, if its log has no durations. */
  readonly addDuration?: string;
  /** How to read the source, if this line of text is one of its requests. */
  recognise?(line: Line, context: Context): LogReading | "unsure" | undefined;
  /** What the log says, if this JSON record or job object is one of its requests. */
  recogniseRecord?(
    record: object,
    context: Pick<Context, "isNamed" | "isForAdvice"> & { sample?: object[] },
  ): Log | undefined;
  /** Whether `recogniseRecord` should be shown a sample of the records that follow this one. */
  needsSample?(record: object): boolean;
  /** A form of this server's log that cannot be read: its lines, what they lack, and the way out. */
  readonly unreadable?: { readonly line: RegExp; readonly problem: string; readonly hint: string };
}

export interface Context {
  /** The user has said that this is the format, so less evidence will do. */
  readonly isNamed: boolean;
  /** No record will be printed, and failures count. */
  readonly isForAdvice?: boolean;
  /** Up to so many of the lines that follow, or undefined if they are yet to come. */
  following(count: number): Line[] | undefined;
}

export interface LogReading extends Reading {
  readonly log: Log;
  /** The record of the line that was recognised. */
  readonly record: object;
}

export type { Fields };

const UNIT_WORDS: Record<string, string> = {
  s: "seconds",
  ms: "milliseconds",
  us: "microseconds",
  ns: "nanoseconds",
};

/** A line's record under a layout, unless it is no such line. */
export function recordOf(layout: Layout, { bytes }: Line): Fields | undefined {
  const padded = new Uint8Array(bytes.length + PADDING);
  padded.set(bytes);
  return new LineWriter(layout).parse(viewOf(padded), 0, bytes.length)?.verbatim as
    | Fields
    | undefined;
}

export function textReading(grammar: Grammar, record: object, log: Log): LogReading {
  return { log, record, open: (context) => new TextReader(context, grammar) };
}

/** The stamp of a log whose first request has `value` in `field`, unless that is no time. */
export function stampOf(
  field: string,
  value: unknown,
  marks: Stamp["marks"],
  isWholeSeconds?: boolean,
): Stamp | undefined {
  const time = parseTime(value);
  const unit = time?.inSeconds === false ? unixUnitOf(time.value) : undefined;
  if (time === undefined || (!time.inSeconds && unit === undefined)) return undefined;
  isWholeSeconds ??= (unit ?? "s") === "s" && !/\d[.,]\d/.test(String(value)) &&
    !(value instanceof Date);
  return { field, marks, unit, isWholeSeconds };
}

/** A duration that a record has under its own key, as a bare number. */
export function durationAt(field: string, unit: string): Duration {
  return { length: `${field}:${unit}`, words: `${field}, in ${UNIT_WORDS[unit]}` };
}

/** A duration that a line's `took` has, with its unit. `source` is what the server calls it. */
export function tookFrom(source: string, unit: string, otherwise?: Message): Duration {
  return { length: "took", words: `${source}, in ${UNIT_WORDS[unit]}`, otherwise };
}

/** The first of some keys that a record has. */
export function keyAmong(record: object, keys: string[]): string | undefined {
  return keys.find((key) => fieldIn(record, key) !== undefined);
}

/** The value of a key or a path, in exactly that letter case. */
export function fieldIn(record: object, path: string): unknown {
  return path.split(".").reduce(
    (inner: unknown, key) => isObject(inner) ? (inner as Fields)[key] : undefined,
    record,
  );
}

/** A record is a request only if it has this field. */
export function has(field: string): FieldTest {
  return { field, passes: (value) => value !== undefined, isImplied: true };
}
