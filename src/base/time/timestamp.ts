// Reads a time from any value that a job or an option may hold, and writes timestamps.

import { type Decimal, decimalOf, parseDecimal, shift, unitsAt } from "../decimal.ts";
import { viewOf } from "../text/ascii.ts";
import type { Amount } from "./amount.ts";
import { TimestampReader } from "./timestamp_reader.ts";
import type { Zone } from "./zone.ts";

const IN_UTC = new TimestampReader();
const encoder = new TextEncoder();
const scratch = new Uint8Array(160);
const scratchView = viewOf(scratch);

/** Reads a number, a number written as text, or a timestamp or `Date` as seconds since 1970. */
export function parseTime(time: unknown, reader: TimestampReader = IN_UTC): Amount | undefined {
  if (time instanceof Date) {
    if (Number.isNaN(time.getTime())) return undefined;
    return { value: { units: BigInt(time.getTime()), scale: 3 }, inSeconds: true };
  }
  if (Number.isSafeInteger(time)) return { value: decimalOf(time as number), inSeconds: false };
  if (!["number", "bigint", "string"].includes(typeof time)) return undefined;
  const text = String(time).trim();
  const value = parseDecimal(text);
  if (value !== undefined) return { value, inSeconds: false };
  return readTimestamp(text, reader) ?? readRespelled(text, reader) ?? readDotNet(text);
}

function readTimestamp(text: string, reader: TimestampReader): Amount | undefined {
  const { written } = encoder.encodeInto(text, scratch);
  if (written > 120 || !reader.read(scratchView, 0, written)) return undefined;
  const units = BigInt(reader.seconds) * 1_000_000_000n + BigInt(reader.nanos);
  return { value: { units, scale: 9 }, inSeconds: true };
}

function readRespelled(text: string, reader: TimestampReader): Amount | undefined {
  const usual = inUsualSpelling(text);
  return usual === text ? undefined : readTimestamp(usual, reader);
}

/** Compact ISO 8601 with its punctuation put in, or RFC 2822 without comments and spare spaces. */
function inUsualSpelling(text: string): string {
  if (text.length > 400) return text;
  if (/^\d{8}T/i.test(text)) {
    return text.replace(
      /^(....)(..)(..)T(\d\d):?(\d\d)(?::?(\d\d))?/i,
      (_, year, month, day, hour, minute, second) =>
        `${year}-${month}-${day}T${hour}:${minute}${second ? `:${second}` : ""}`,
    );
  }
  const bare = text.replace(/\((?:[^()]|\([^()]*\))*\)/g, " ").replace(/\s+/g, " ").trim();
  const isMail = /^\D*\d\d? [a-z]{3} \d{4} /i.test(bare);
  // Without an offset, a comment such as "(Pacific Standard Time)" is all that names the zone.
  const hasZone = /([+-][\d:]+|[a-z])$/i.test(bare);
  const hasComment = text.replace(/\((UTC?|GMT)\)/i, "").includes("(");
  return isMail && (hasZone || !hasComment) ? bare : text;
}

/** `/Date(1772362798000+0100)/` counts milliseconds in UTC. The offset only says where that was. */
function readDotNet(text: string): Amount | undefined {
  const milliseconds = /^\/Date\((-?\d{1,15})(?:[+-]\d{4})?\)\/$/.exec(text)?.[1];
  return milliseconds === undefined ? undefined : parseTime(new Date(Number(milliseconds)));
}

/** The second that was last written, which the next timestamp mostly shares. */
let last = { clock: NaN, text: "" };

/** RFC 3339 with so many decimal places, in UTC or with a zone's offset. */
export function formatTimestamp(seconds: Decimal, places: number, zone?: Zone): string {
  const whole = unitsAt(seconds, 0);
  const offset = writableOffset(Number(whole), zone);
  const clock = Number(whole) + (offset ?? 0);
  if (clock !== last.clock) {
    last = { clock, text: new Date(clock * 1000).toISOString().slice(0, -5) };
  }
  const fraction = unitsAt(seconds, places) - shift({ units: whole, scale: 0 }, places).units;
  return last.text + (places > 0 ? `.${String(fraction).padStart(places, "0")}` : "") +
    offsetText(offset);
}

/** Undefined for UTC. RFC 3339 has no way to write the odd seconds of the mean times of old. */
export function writableOffset(time: number, zone: Zone | undefined): number | undefined {
  const offset = zone?.offsetAt(time);
  return offset !== undefined && offset % 60 === 0 ? offset : undefined;
}

export function offsetText(offset: number | undefined): string {
  if (offset === undefined) return "Z";
  return (offset < 0 ? "-" : "+") + new Date(1000 * Math.abs(offset)).toISOString().slice(11, 16);
}
