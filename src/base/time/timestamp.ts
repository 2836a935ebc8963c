// Reads a time from any value that a job or an option may hold, and writes timestamps.

import { type Decimal, decimalOf, parseDecimal, shift, unitsAt } from "../decimal.ts";
import { viewOf } from "../text/ascii.ts";
import type { Amount } from "./amount.ts";
import { TimestampReader } from "./timestamp_reader.ts";

const reader = new TimestampReader();
const encoder = new TextEncoder();
const scratch = new Uint8Array(160);
const scratchView = viewOf(scratch);

/** Reads a number, a number written as text, or a timestamp or `Date` as seconds since 1970. */
export function parseTime(time: unknown): Amount | undefined {
  if (time instanceof Date) {
    if (Number.isNaN(time.getTime())) return undefined;
    return { value: { units: BigInt(time.getTime()), scale: 3 }, inSeconds: true };
  }
  if (Number.isSafeInteger(time)) return { value: decimalOf(time as number), inSeconds: false };
  if (!["number", "bigint", "string"].includes(typeof time)) return undefined;
  const text = String(time).trim();
  const value = parseDecimal(text);
  if (value !== undefined) return { value, inSeconds: false };
  return readTimestamp(text) ?? readTimestamp(rerenderMessage(text)) ?? readDotNet(text);
}

function readTimestamp(text: string): Amount | undefined {
  const { written } = encoder.encodeInto(text, scratch);
  if (written > 120 || !reader.read(scratchView, 0, written)) return undefined;
  const units = BigInt(reader.seconds) * 1_000_000_000n + BigInt(reader.nanos);
  return { value: { units, scale: 9 }, inSeconds: true };
}

/** Compact ISO 8601 with its punctuation put in, or RFC 2822 without comments and spare spaces. */
function rerenderMessage(text: string): string {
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

/** RFC 3339 in UTC, with so many decimal places. */
export function formatTimestamp(seconds: Decimal, places: number): string {
  const whole = unitsAt(seconds, 0);
  const text = new Date(Number(whole) * 1000).toISOString().slice(0, -5);
  if (places === 0) return `${text}Z`;
  const fraction = unitsAt(seconds, places) - shift({ units: whole, scale: 0 }, places).units;
  return `${text}.${String(fraction).padStart(places, "0")}Z`;
}
