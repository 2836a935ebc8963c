// Reads the values that the first stage of a scan has found. Its plain twin is `records/job_values.ts`.

import { type FieldFinder, FINDS_LAYOUT } from "./finds.ts";
import { QuickLength } from "./quick_length.ts";
import type { QuickTime } from "./quick_time.ts";
import { readNumber } from "./read_number.ts";

const { TEXT, NULL, PAIR } = FINDS_LAYOUT;

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
/** Text up to this length is quicker to make by hand than to decode. */
const SHORT_TEXT = 12;
/** Room for a date and a time of day, side by side. */
const joined = new DataView(new ArrayBuffer(128));

/** NULL for the placeholders `""` and `"-"`. */
export function weightAt(view: DataView, finds: Int32Array, entry: number): number {
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  const start = finds[entry + 1] + quoted;
  const end = finds[entry + 2] - quoted;
  const isPlaceholder = end === start || (end === start + 1 && view.getUint8(start) === 0x2d);
  return isPlaceholder ? NULL : readNumber(view, start, end);
}

/** Has a time or a length read. Returns false if the tuned path cannot. */
export function readAt(
  reader: QuickTime | QuickLength,
  view: DataView,
  finds: Int32Array,
  entry: number,
): boolean {
  const value = finds[entry];
  if (value >= 0) return reader.readInteger(value);
  if (value !== TEXT) return value === PAIR && readPair(reader, view, finds, entry);
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  return reader.readText(view, finds[entry + 1] + quoted, finds[entry + 2] - quoted);
}

function readPair(
  reader: QuickTime | QuickLength,
  view: DataView,
  finds: Int32Array,
  entry: number,
): boolean {
  const first = finds[entry + 1];
  const second = finds[entry + 2];
  if (reader instanceof QuickLength) {
    return readAt(reader.from, view, finds, first) && readAt(reader.to, view, finds, second) &&
      reader.setBetween();
  }
  if (finds[first] !== TEXT || finds[second] !== TEXT) return false;
  const space = join(view, finds, first, 0);
  joined.setUint8(space, 0x20);
  return reader.readText(joined, 0, join(view, finds, second, space + 1));
}

/** Copies enough of a text to hold any date or time, and returns the place after it. */
function join(view: DataView, finds: Int32Array, entry: number, at: number): number {
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  const start = finds[entry + 1] + quoted;
  const length = finds[entry + 2] - quoted - start;
  if (length > 50) return at;
  for (let offset = 0; offset < length; offset++) {
    joined.setUint8(at + offset, view.getUint8(start + offset));
  }
  return at + length;
}

/** A field's value as the plain path would have it. Undefined if that is not sure. */
export function valueAt(finder: FieldFinder, view: DataView, entry: number): unknown {
  const { finds } = finder;
  if (finds[entry] !== TEXT) return finds[entry] === NULL ? null : finds[entry];
  const text = textAt(view, finds[entry + 1], finds[entry + 2]);
  if (text === undefined) return undefined;
  if (finder.cellValue) return finder.cellValue(text);
  if (!text.startsWith('"')) {
    return text.charCodeAt(0) > 0x39 ? JSON.parse(text) : numberOrDigits(text);
  }
  return text.includes("\\") ? JSON.parse(text) : text.slice(1, -1);
}

/** A number, or its text if a double might not hold it as written. */
export function numberOrDigits(text: string): number | string {
  return text.length > 15 || /e/i.test(text) ? text : Number(text);
}

function textAt(view: DataView, start: number, end: number): string | undefined {
  let text = "";
  for (let at = start; end - start <= SHORT_TEXT && at < end && view.getUint8(at) < 0x80; at++) {
    text += String.fromCharCode(view.getUint8(at));
  }
  try {
    return text.length === end - start
      ? text
      : decoder.decode(new Uint8Array(view.buffer, view.byteOffset + start, end - start));
  } catch {
    return undefined;
  }
}
