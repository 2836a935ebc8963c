// The Common Log Format, with which the lines of nginx, Apache and Traefik begin. What follows it
// differs from one site to the next, so that is learnt from a line.

import { SPACE } from "../../../core/ascii.ts";
import { excerpt } from "../../../core/text.ts";
import type { Log, Stamp } from "../../../model/log.ts";
import { parseTime } from "../../../model/timestamp.ts";
import { Column, findEither, type ValueTest, type ValueWriter } from "../../text/cells.ts";
import { Words } from "../../text/keyed_layouts.ts";
import { timeIn, writeString, writeValue } from "../../text/value_writers.ts";
import type { Line } from "../head.ts";
import { ACCESS_KEYS, accessLayout, type AccessOptions, wordsBeforeStamp } from "./access_log.ts";
import { type LogReading, recordOf, textReading } from "./log_format.ts";

export const COMMON_LOG =
  '$remote_addr $ident $remote_user [$time_local] "$request" $status $body_bytes_sent';

/** Matches the beginning, the middle or the end of such a line. An error log's lines have none of them. */
export const COMMON_REQUEST =
  /^[\da-f.:]{3,45} - |\[\d\d\/\w{3}\/\d{4}(:\d\d){3} |" \d{3} (\d+|-) "/;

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
}

/** A line's tail, unless it is no such line. */
export function tailOf(line: Line): Tail | undefined {
  if (!COMMON_REQUEST.test(line.text)) return undefined;
  const keys: (string | number)[] = [];
  const rest = new Words((key) => [new Column(`#${keys.push(key) - 1}`, writeString)]);
  const record = recordOf(accessLayout(COMMON_LOG, { ...COMMON_OPTIONS, rest }), line);
  if (record === undefined || parseTime(record.time) === undefined) return undefined;
  return new Map(keys.map((key, index) => [key, record[`#${index}`] as string]));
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
  const isCombined = /" \S+ \S+ "/.test(line.text) || line.bytes.length > line.text.length;
  const rest = new Words((key) => {
    const { took, time } = meanings;
    const columns = [new Column(keyFor(key, isCombined), writeValue)];
    if (key === took?.key) columns.push(new Column("took", took.write, took.fits));
    if (key === time) columns.push(new Column("time", timeIn()));
    return columns;
  });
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
  return textReading(grammar, recordOf(layout, line)!, {
    ...log,
    by: "url:route",
    stamp: { field: "time", marks, isWholeSeconds },
  });
}

function keyFor(key: string | number, isCombined: boolean): string {
  if (typeof key === "string") return ACCESS_KEYS.includes(key) ? `${key}_2` : key;
  return (isCombined ? ["http_referer", "http_user_agent"][key - 1] : undefined) ?? `field_${key}`;
}
