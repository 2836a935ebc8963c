// Writes the values of a text log as JSON. Every rule about what such a value means is here.

import * as ascii from "../../base/text/ascii.ts";
import { isCellNumber } from "../../base/text/cell_number.ts";
import { unitNamed } from "../../base/time/amount.ts";
import { TimestampReader } from "../../base/time/timestamp_reader.ts";
import { bytesAt, ESCAPED, QUOTED, type ValueWriter, ZONED } from "./cells.ts";
import { textOf, writeCharacter } from "./json_text.ts";

/** A writer needs this much room beside that of the value's own text. */
export const VALUE_ROOM = 48;

// Local copies are folded into the code; see field_offsets.ts.
const { BACKSLASH, DIGIT_0, DOT, isDigit, latin1, MINUS, QUOTE, SPACE, viewOf } = ascii;

const encoder = new TextEncoder();
const ESCAPE = /\\(?:x([\da-fA-F]{2})|(["\\])|([bfnrtv]))|((?:\\u[\da-fA-F]{4}){1,2})/y;
const CONTROLS: Record<string, number> = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** As a cell of a table: a number, null if it is empty, or else text. */
export const writeValue: ValueWriter = (source, start, end, form, target, at) => {
  if (form & QUOTED) return writeString(source, start, end, form, target, at);
  if (start === end) return writeAscii("null", target, at);
  if (!isNumber(source, start, end)) return writeString(source, start, end, form, target, at);
  return copy(source, start, end, target, at);
};

export const writeString: ValueWriter = (source, start, end, form, target, at) => {
  target.setUint8(at, QUOTE);
  for (let from = start; from < end; from++) {
    const byte = source.getUint8(from);
    if (byte < SPACE || byte >= 0x80 || byte === QUOTE || byte === BACKSLASH) {
      const bytes = bytesAt(source, start, end);
      return writeOddString(form & ESCAPED ? unescaped(bytes) : bytes, target, at);
    }
    target.setUint8(at + 1 + from - start, byte);
  }
  target.setUint8(at + 1 + end - start, QUOTE);
  return at + 2 + end - start;
};

/**
 * Writes a duration with its unit, as `"0.057s"`. Several in a row are summed. It is null if the
 * log has none, and if one is -1, as for a request that was never passed on.
 */
export function durationIn(unit: string): ValueWriter {
  const ending = `${unit}"`;
  return (source, start, end, form, target, at) => {
    target.setUint8(at, QUOTE);
    if (isDecimal(source, start, end)) {
      return writeAscii(ending, target, copy(source, start, end, target, at + 1));
    }
    const text = end - start < 200 ? latin1(bytesAt(source, start, end)) : "?";
    const parts = text.split(/[ ,:]+/).filter((part) => part !== "-" && part !== "");
    if (parts.length === 0 || parts.includes("-1")) return writeAscii("null", target, at);
    if (!parts.every((part) => /^\+?\d{1,9}(\.\d{1,6})?$/.test(part))) {
      return writeString(source, start, end, form, target, at);
    }
    const places = Math.max(...parts.map((part) => part.split(".")[1]?.length ?? 0));
    const sum = parts.reduce((total, part) => total + Number(part), 0);
    return writeAscii(sum.toFixed(places) + ending, target, at + 1);
  };
}

/** A second, or a part of one. Beside a number in a log, `m`, `h` or `d` could be anything. */
export function smallUnitNamed(word: string): string | undefined {
  const unit = unitNamed(word);
  return unit?.endsWith("s") ? unit : undefined;
}

/** A duration that has its own unit, such as `12.5ms` or `(77 ms)`, in its plainest spelling. */
export function statedDuration(text: string): string | undefined {
  const [, number, word] = /^[([]?(\d{1,15}(?:\.\d{1,9})?) ?(\p{L}+)[)\]]?[,;]?$/u.exec(text) ?? [];
  const unit = word && smallUnitNamed(word);
  return unit ? number + unit : undefined;
}

/** Writes such a duration. It is null if the log has a dash for it. */
export const writeStatedDuration: ValueWriter = (source, start, end, form, target, at) => {
  const text = end - start < 50 ? textOf(bytesAt(source, start, end)) : "?";
  const duration = statedDuration(text);
  if (duration) return writeAscii(`"${duration}"`, target, at);
  return /^[([]?-/.test(text)
    ? writeAscii("null", target, at)
    : writeString(source, start, end, form, target, at);
};

/** Writes a timestamp as RFC 3339 in UTC, or with no offset if that is left to a zone. A number counts from 1970, in `10^-unitPlaces` seconds. */
export function timeIn(unitPlaces = 0): ValueWriter {
  const stamps = new TimestampReader();
  // Neighbours in a log mostly share their second.
  let lastSecond = NaN;
  const lastText = viewOf(new Uint8Array(24));
  return (source, start, end, form, target, at) => {
    stamps.wasLocal = false;
    const isRead = readUnix(source, start, end, unitPlaces, stamps) ||
      stamps.read(source, start, end);
    const { seconds, nanos } = stamps;
    if (!isRead || seconds < 0 || seconds >= 1e11) {
      return writeString(source, start, end, form, target, at);
    }
    if (seconds !== lastSecond) {
      writeAscii(`"${new Date(1000 * seconds).toISOString().slice(0, 19)}`, lastText, 0);
    }
    lastSecond = seconds;
    for (let offset = 0; offset < 20; offset += 4) {
      target.setInt32(at + offset, lastText.getInt32(offset, true), true);
    }
    return writeAscii(
      stamps.wasLocal && form & ZONED ? '"' : 'Z"',
      target,
      writeFraction(nanos, target, at + 20),
    );
  };
}

function readUnix(
  source: DataView,
  start: number,
  end: number,
  unitPlaces: number,
  time: { seconds: number; nanos: number },
): boolean {
  let point = start;
  while (point < end && isDigit(source.getUint8(point))) point++;
  const secondsEnd = point - unitPlaces;
  if (secondsEnd - start < 9 || (point < end && source.getUint8(point) !== DOT)) return false;
  let seconds = 0;
  for (let at = start; at < secondsEnd; at++) {
    seconds = 10 * seconds + source.getUint8(at) - DIGIT_0;
  }
  let nanos = 0;
  let worth = 1e9;
  for (let at = secondsEnd; at < end; at++) {
    if (at === point) continue;
    if (!isDigit(source.getUint8(at))) return false;
    worth = worth / 10 | 0;
    nanos += worth * (source.getUint8(at) - DIGIT_0);
  }
  time.seconds = seconds;
  time.nanos = nanos;
  return true;
}

/** To the millisecond, microsecond or nanosecond, whichever is exact. */
function writeFraction(nanos: number, target: DataView, at: number): number {
  if (nanos === 0) return at;
  const places = nanos % 1e6 === 0 ? 3 : nanos % 1000 === 0 ? 6 : 9;
  let digits = nanos / (places === 3 ? 1e6 : places === 6 ? 1000 : 1) | 0;
  target.setUint8(at, DOT);
  for (let place = places; place > 0; place--) {
    target.setUint8(at + place, DIGIT_0 + digits % 10);
    digits = digits / 10 | 0;
  }
  return at + 1 + places;
}

/** Digits, with at most one point among them. */
export function isDecimal(source: DataView, start: number, end: number): boolean {
  let points = 0;
  for (let at = start; at < end; at++) {
    const byte = source.getUint8(at);
    if (byte === DOT && at > start && at < end - 1) points++;
    else if (!isDigit(byte)) return false;
  }
  return end > start && points < 2;
}

function isNumber(source: DataView, start: number, end: number): boolean {
  const first = source.getUint8(start);
  if (!(isDigit(first) || first === MINUS) || end - start > 400) return false;
  if (first !== DIGIT_0 && end - start < 16 && isDecimal(source, start, end)) return true;
  return isCellNumber(latin1(bytesAt(source, start, end)));
}

function writeOddString(bytes: Uint8Array, target: DataView, at: number): number {
  const isLegacy = !ascii.isUtf8(bytes);
  at++;
  for (const byte of bytes) at = writeCharacter(byte, isLegacy, target, at);
  target.setUint8(at, QUOTE);
  return at + 1;
}

/** Undoes the escapes of nginx, Apache and logfmt. A backslash before anything else stays. */
function unescaped(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  let at = 0;
  while (at < bytes.length) {
    ESCAPE.lastIndex = 0;
    const match = bytes[at] === BACKSLASH ? ESCAPE.exec(latin1(bytes.subarray(at, at + 12))) : null;
    const meant = match === null ? [bytes[at]] : meaningOf(match);
    for (let offset = 0; offset < meant.length; offset++) plain[length + offset] = meant[offset];
    length += meant.length;
    at += match?.[0].length ?? 1;
  }
  return plain.subarray(0, length);
}

function meaningOf([, hex, itself, control, unicode]: RegExpExecArray): ArrayLike<number> {
  if (unicode) return encoder.encode(JSON.parse(`"${unicode}"`));
  return [hex ? parseInt(hex, 16) : itself ? itself.charCodeAt(0) : CONTROLS[control]];
}

function copy(source: DataView, start: number, end: number, target: DataView, at: number): number {
  for (let from = start; from < end; from++) {
    target.setUint8(at + from - start, source.getUint8(from));
  }
  return at + end - start;
}

function writeAscii(text: string, target: DataView, at: number): number {
  for (let offset = 0; offset < text.length; offset++) {
    target.setUint8(at + offset, text.charCodeAt(offset));
  }
  return at + text.length;
}
