// The Common Log Format, with which the lines of nginx, Apache and Traefik begin. What follows it
// differs from one site to the next, so that is learnt from a line.

import { numberOf } from "../../../../base/decimal.ts";
import { DOT, isDigit, MINUS, SPACE } from "../../../../base/text/ascii.ts";
import { excerpt } from "../../../../base/text/escape.ts";
import { parseAmount } from "../../../../base/time/amount.ts";
import { parseTime } from "../../../../base/time/timestamp.ts";
import {
  bytesAt,
  Column,
  findEither,
  type Layout,
  type ValueTest,
  type ValueWriter,
} from "../../../text/cells.ts";
import { PlacedWords } from "../../../text/keyed_layouts.ts";
import {
  durationIn,
  statedDuration,
  timeIn,
  writeStatedDuration,
  writeString,
  writeValue,
} from "../../../text/value_writers.ts";
import type { Line } from "../../head.ts";
import type { Duration, Log, Stamp } from "../../log.ts";
import { type Fields, type LogReading, recordOf, textReading, tookFrom } from "../log_format.ts";
import { ACCESS_KEYS, accessLayout, type AccessOptions, wordsBeforeStamp } from "./access_log.ts";

export const COMMON_LOG =
  '$remote_addr $ident $remote_user [$time_local] "$request" $status $body_bytes_sent';

/** Matches the beginning, the middle or the end of such a line. The lines of an error log or of a TCP proxy have none of them. */
export const COMMON_REQUEST =
  /^[\da-f.:]{3,45} - |\[\d\d\/\w{3}\/\d{4}(:\d\d){3} (?!.{5}\] ?(TCP|UDP))|" \d{3} (\d+|-) "/;

export const COMMON_OPTIONS: AccessOptions = {
  time: "time_local",
  escapes: true,
  // A virtual host or syslog may stand before the client, but a user's name may also have a space.
  begin(source, start, end) {
    const space = findEither(source, start, end, SPACE, SPACE);
    return source.getUint16(space + 1) === 0x2d20 ? start : wordsBeforeStamp(source, start, end, 3);
  },
};

/** The values after the common part, by key or by place from 1. */
export type Tail = Map<string | number, string>;

/** What a value of the tail is, beside itself. */
export interface Meanings {
  readonly took?: {
    readonly key: string | number;
    readonly write: ValueWriter;
    readonly fits?: ValueTest;
  } | undefined;
  /** The key of a Unix time in seconds, which is better than the line's own stamp. */
  readonly time?: string | number | undefined;
  /** A number and the unit after it are one value. */
  readonly joinsUnits?: boolean;
}

/** The usual names of a request's whole duration. */
export const TOOK_KEYS = "request_time reqtime requesttime requestTime request_duration rt".split(
  " ",
);
export const STAMP_KEYS = "msec time_iso8601 time_local time timestamp @timestamp ts".split(" ");
/** A duration as nginx writes it. */
export const SECONDS = /^\d{1,8}\.\d{3}$/;
/** Some sites have `ua` for the user agent. */
const UPSTREAM_KEYS = "upstream_addr upstream_address upstreamAddr uaddr upstream ua".split(" ");
const ADDRESS = /^(unix:|[\d.]{7,15}:\d+|\[[\da-f:]+\]:\d+)/;
const MAY_BE_ADDRESS = new RegExp(`^-?$|${ADDRESS.source}`);
const UNIX_TIME = /^\d{10}\.\d{3}$/;

/** Gives the tails of one log's lines, or undefined for a line of another kind. */
export function tailReader(joinsUnits = false): (line: Line) => Tail | undefined {
  const keys: (string | number)[] = [];
  const columnsFor = (key: string | number) => [new Column(`#${keys.push(key) - 1}`, writeString)];
  const rest = new PlacedWords(columnsFor, joinsUnits);
  let layout: Layout | undefined;
  return (line) => {
    if (!COMMON_REQUEST.test(line.text)) return undefined;
    layout ??= accessLayout(COMMON_LOG, { ...COMMON_OPTIONS, rest });
    const record = recordOf(layout, line);
    if (record === undefined || parseTime(record.time) === undefined) return undefined;
    const values = Object.entries(record).filter(([name]) => name.startsWith("#"));
    return new Map(values.map(([name, value]) => [keys[Number(name.slice(1))], value as string]));
  };
}

/** The key of a tail's Unix time, if it has one. */
export function timeKey(tail: Tail): string | number | undefined {
  return keysLike(tail, UNIX_TIME).find((key) =>
    typeof key === "number" || STAMP_KEYS.includes(key)
  );
}

/** The duration that a line's tail writes with its unit, unless the tail has one as nginx writes it. */
export function durationWithUnit(
  line: Line,
): { meanings: Meanings; took: Duration; isWhole: boolean } | undefined {
  const tail = tailReader(true)(line);
  if (tail === undefined) return undefined;
  const named = TOOK_KEYS.find((key) => tail.has(key));
  if (named === undefined && keysLike(tail, SECONDS).length > 0) return undefined;
  const mayBeDuration = (key: string | number) =>
    typeof key === "number"
      ? key > (isCombined(line) ? 2 : 0)
      : /time(?!out)|dur|took|elapsed|latency/i.test(key);
  const secondsAt = (key: string | number) =>
    numberOf(parseAmount(statedDuration(tail.get(key)!)!)!.value);
  // The request's own duration is the longest, since those of an upstream are a part of it.
  const [key] = (named ? [named] : [...tail.keys()].filter(mayBeDuration))
    .filter((key) => statedDuration(tail.get(key)!))
    .sort((a, b) => secondsAt(b) - secondsAt(a));
  if (key === undefined) return undefined;
  return {
    meanings: { time: timeKey(tail), took: { key, write: writeStatedDuration }, joinsUnits: true },
    took: { length: "took", words: `${placeOfKey(key)}, in its own unit` },
    isWhole: typeof key === "number" && !tail.get(key)!.includes("."),
  };
}

/** The key of a tail's only whole number, unless it also has a duration as nginx writes it. */
export function onlyWholeKey(tail: Tail): number | undefined {
  const numbers = keysLike(tail, /^\d+$/).filter((key) => typeof key === "number");
  return numbers.length === 1 && keysLike(tail, /^\d+\.\d{3}$/).length === 0
    ? numbers[0]
    : undefined;
}

/** Reads lines in which the value at `key` is the duration, as a bare number of `unit`. */
function bareDuration(key: string | number, unit: string, isWhole: boolean): Meanings {
  const fits: ValueTest = (source, start, end) =>
    bytesAt(source, start, end).every((byte) =>
      isDigit(byte) || byte === MINUS || (byte === DOT && !isWhole)
    );
  return { took: { key, write: durationIn(unit), fits } };
}

/** A bare number on a line, as a server takes it. */
export interface BareDuration {
  readonly key: string | number;
  readonly unit: string;
  readonly isWhole: boolean;
  /** What the server calls it, if that is a guess. */
  readonly takenFor?: string;
  readonly otherwise?: Duration["otherwise"];
}

/** Reads lines whose duration has its unit written after it, or else is `bare`, or else is missing. */
export function readingWithDuration(
  line: Line,
  bare: BareDuration | undefined,
  log: Omit<Log, "stamp">,
  marks: Stamp["marks"],
): LogReading {
  const stated = durationWithUnit(line);
  if (stated) return commonReading(line, stated.meanings, { ...log, took: stated.took }, marks);
  if (bare === undefined) return commonReading(line, {}, log, marks);
  const { key, unit, isWhole, takenFor, otherwise } = bare;
  const took = tookFrom(
    placeOfKey(key) + (takenFor ? `, taken for ${takenFor}` : ""),
    unit,
    otherwise,
  );
  return commonReading(line, bareDuration(key, unit, isWhole), { ...log, took }, marks);
}

/** The keys of a tail whose values match a pattern. */
export function keysLike(tail: Tail, pattern: RegExp): (string | number)[] {
  return [...tail].filter(([, value]) => pattern.test(value)).map(([key]) => key);
}

/** A key of a tail, for a person. */
export function placeOfKey(key: string | number): string {
  return typeof key === "number" ? `value ${key} after the bytes` : `${excerpt(key)}=`;
}

export function commonReading(
  line: Line,
  meanings: Meanings,
  log: Omit<Log, "stamp">,
  marks: Stamp["marks"],
): LogReading {
  const hasAgent = isCombined(line);
  const rest = new PlacedWords((key) => {
    const { took, time } = meanings;
    const columns = [new Column(keyFor(key, hasAgent), writeValue)];
    if (key === took?.key) columns.push(new Column("took", took.write, took.fits));
    if (key === time) columns.push(new Column("time", timeIn()));
    return columns;
  }, meanings.joinsUnits);
  const isWholeSeconds = meanings.time === undefined;
  const layout = accessLayout(COMMON_LOG, {
    ...COMMON_OPTIONS,
    rest,
    time: isWholeSeconds ? "time_local" : undefined,
  });
  const grammar = {
    layout,
    line: `a request as ${log.name} logs it`,
    isDamaged: (text: string) => COMMON_REQUEST.test(text),
  };
  const record = recordOf(layout, line)!;
  return textReading(grammar, record, {
    ...log,
    by: "url:route",
    status: "status",
    instance: upstreamKey(record),
    stamp: { field: "time", marks, isWholeSeconds },
  });
}

/** The key of `$upstream_addr`: one of its usual names, or else the only bare value that is a host and a port. */
export function upstreamKey(record: object): string | undefined {
  const addresses = Object.entries(record).filter(([key, value]) =>
    key.startsWith("field_") && ADDRESS.test(String(value))
  );
  return UPSTREAM_KEYS.find((key) =>
    key in record && MAY_BE_ADDRESS.test(String((record as Fields)[key] ?? ""))
  ) ??
    (addresses.length === 1 ? addresses[0][0] : undefined);
}

/** Whether the tail begins with the referrer and the user agent. */
function isCombined({ text, bytes }: Line): boolean {
  return /" \S+ \S+ "/.test(text) || bytes.length > text.length;
}

function keyFor(key: string | number, hasAgent: boolean): string {
  if (typeof key === "string") return ACCESS_KEYS.includes(key) ? `${key}_2` : key;
  return (hasAgent ? ["http_referer", "http_user_agent"][key - 1] : undefined) ?? `field_${key}`;
}
