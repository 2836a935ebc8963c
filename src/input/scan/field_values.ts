// Parses the values of the fields that a scan has located. Its plain twin is `job_values.ts`.

import { bytesIn, isWellDecoded } from "../../base/text/ascii.ts";
import type { DateOrder } from "../../time/locale.ts";
import { readDollars, readSlashedDate } from "./written_cells.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "./field_offsets.ts";
import { readNumber } from "./read_number.ts";
import { FastLength } from "./times/fast_length.ts";
import type { FastTime } from "./times/fast_time.ts";

const { TEXT, NULL, PAIR } = OFFSETS_LAYOUT;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** Text up to this length is quicker to make by hand than to decode. */
const SHORT_TEXT = 40;
/** Room for a date and a time of day, side by side. */
const joined = new DataView(new ArrayBuffer(128));

/** NULL for the placeholders `""` and `"-"`. */
export function weightAt(view: DataView, offsets: Int32Array, entry: number): number {
  const quoted = quotesAt(view, offsets[entry + 1]);
  const start = offsets[entry + 1] + quoted;
  const end = offsets[entry + 2] - quoted;
  const isPlaceholder = end === start || (end === start + 1 && view.getUint8(start) === 0x2d);
  return isPlaceholder ? NULL : readNumber(view, start, end);
}

/** The same for a weight that is written as an amount of money. NaN if the plain path must read it. */
export function amountAt(
  view: DataView,
  offsets: Int32Array,
  entry: number,
  isSettled: boolean,
): number {
  const quoted = quotesAt(view, offsets[entry + 1]);
  return readDollars(view, offsets[entry + 1] + quoted, offsets[entry + 2] - quoted, isSettled);
}

/** Has a date with slashes read. Returns false if the tuned path cannot. */
export function readDateAt(
  reader: FastTime | FastLength,
  view: DataView,
  offsets: Int32Array,
  entry: number,
  order: DateOrder | undefined,
): boolean {
  if (order === undefined || offsets[entry] !== TEXT || reader instanceof FastLength) return false;
  const quoted = quotesAt(view, offsets[entry + 1]);
  return readSlashedDate(
    reader,
    view,
    offsets[entry + 1] + quoted,
    offsets[entry + 2] - quoted,
    order,
  );
}

/** Whether a quoted value, or any cell of a table, begins with digits and a point. */
export function beginsAsFraction(view: DataView, start: number, isCell: boolean): boolean {
  const isQuoted = view.getUint8(start) === 0x22;
  if (!isQuoted && !isCell) return false;
  let at = isQuoted ? start + 1 : start;
  if (view.getUint8(at) === 0x2d || view.getUint8(at) === 0x2b) at++;
  while (view.getUint8(at) - 0x30 >>> 0 < 10) at++;
  return view.getUint8(at) === 0x2e;
}

/** Has a time or a length read. Returns false if the tuned path cannot. */
export function readAt(
  reader: FastTime | FastLength,
  view: DataView,
  offsets: Int32Array,
  entry: number,
): boolean {
  const value = offsets[entry];
  if (value >= 0) return reader.readInteger(value);
  if (value !== TEXT) return value === PAIR && readPair(reader, view, offsets, entry);
  const quoted = quotesAt(view, offsets[entry + 1]);
  return reader.readText(view, offsets[entry + 1] + quoted, offsets[entry + 2] - quoted);
}

function readPair(
  reader: FastTime | FastLength,
  view: DataView,
  offsets: Int32Array,
  entry: number,
): boolean {
  const first = offsets[entry + 1];
  const second = offsets[entry + 2];
  if (reader instanceof FastLength) {
    return readAt(reader.from, view, offsets, first) && readAt(reader.to, view, offsets, second) &&
      reader.setBetween();
  }
  if (offsets[first] !== TEXT || offsets[second] !== TEXT) return false;
  const space = join(view, offsets, first, 0);
  joined.setUint8(space, 0x20);
  return reader.readText(joined, 0, join(view, offsets, second, space + 1));
}

/** Copies enough of a text to hold any date or time, and returns the place after it. */
function join(view: DataView, offsets: Int32Array, entry: number, at: number): number {
  const quoted = quotesAt(view, offsets[entry + 1]);
  const start = offsets[entry + 1] + quoted;
  const length = offsets[entry + 2] - quoted - start;
  if (length > 50) return at;
  for (let offset = 0; offset < length; offset++) {
    joined.setUint8(at + offset, view.getUint8(start + offset));
  }
  return at + length;
}

/** A field's value as the plain path would have it. Undefined if that is not sure. */
export function valueAt(finder: FieldFinder, view: DataView, entry: number): unknown {
  const { offsets } = finder;
  if (offsets[entry] !== TEXT) return offsets[entry] === NULL ? null : offsets[entry];
  const text = textAt(view, offsets[entry + 1], offsets[entry + 2]);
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
  for (let at = start; end - start <= SHORT_TEXT && at < end; at += 4) {
    const word = view.getInt32(at, true);
    if (word & 0x80808080) break;
    text += String.fromCharCode(word & 0xff, word >> 8 & 0xff, word >> 16 & 0xff, word >> 24);
  }
  if (text.length >= end - start) return text.slice(0, end - start);
  const bytes = bytesIn(view, start, end);
  text = decoder.decode(bytes);
  return isWellDecoded(text, bytes) ? text : undefined;
}

/** The bytes to leave out at each end of a value: 1 if it is quoted. */
function quotesAt(view: DataView, start: number): number {
  return view.getUint8(start) === 0x22 ? 1 : 0;
}
