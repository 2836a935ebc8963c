// The tuned path from a held record to its values, for CSV and for tables. Its plain twin is `cellsOf`.
// Most values need no quotes, escapes or guards, and are copied as they lie.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { BACKSLASH, bytesIn, letterEnd, NO_BYTES, SLASH, SPACE } from "../base/text/ascii.ts";
import type { Cell, JsonWriter } from "../input/batch.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import { flattened } from "./cells.ts";
import { RecordLayout } from "./record_layout.ts";

const MOST_LAYOUTS = 16;
const IS_PLAIN = bytesMatching(/(?!["\\,;|])[ -~]/);
const MAY_BEGIN = bytesMatching(/[^-+=@ ]/);
const IS_NUMERIC = bytesMatching(/[-+.\deE]/);
const UTF8_LEADS = [0, 0xc0, 0xe0];
const decoder = new TextDecoder();

/** The values of the row last found, by their numbers. */
export class RecordValues {
  /** It is the same array for all records with one layout, and for all rows of one table. */
  keys: string[] = [];
  /** Enough bytes for all that `copyPlain` writes of the row. */
  room = 0;
  readonly #held: HeldJobs;
  readonly #layouts: RecordLayout[] = [];
  /** The index of the latest match, and of each row's, plus 1, where that is remembered. */
  #latest = 0;
  #layoutByRow = new Uint8Array(0);
  #view = NO_BYTES;
  #spans: number[] = [];
  #table: JsonWriter["table"];

  constructor(held: HeldJobs) {
    this.#held = held;
  }

  /** Makes it quicker to find a row again. No row may change from now on. */
  rememberLayouts(): void {
    this.#layoutByRow = new Uint8Array(this.#held.table.size);
  }

  /** Returns false if only `cellsOf` can take the record apart. */
  find(row: number): boolean {
    if (this.#held.objects) return false;
    const table = this.#held.tableOf(row);
    const { view, start, end } = this.#held.locate(row, table === undefined);
    const layout = table ?? this.#layoutOf(row, view, start, end);
    if (layout === undefined) return false;
    table?.split(view, start, end);
    this.keys = layout.keys;
    this.#spans = layout.spans;
    this.room = end - start + 8;
    this.#view = view;
    this.#table = table;
    return true;
  }

  hasValue(index: number): boolean {
    const start = this.#spans[3 * index];
    if (this.#spans[3 * index + 2] === 1) return true;
    return this.#table ? this.#spans[3 * index + 1] > start : this.#view.getUint8(start) !== 0x6e;
  }

  cell(index: number): Omit<Cell, "key"> {
    if (this.#table) return this.#table.cell(this.#view, index);
    const [start, end, isQuoted] = this.#spans.slice(3 * index, 3 * index + 3);
    const json = decoder.decode(bytesIn(this.#view, start, end));
    return isQuoted
      ? { text: JSON.parse(`"${json}"`), form: "text" }
      : flattened(`{"":${json}}`)[0];
  }

  /**
   * Writes a value that any output may have as it is, and returns the place after it. Returns -1 for any
   * other. Without `hasPoints`, a number of JSON needs another decimal mark.
   */
  copyPlain(index: number, output: ByteBuffer, from: number, hasPoints = true): number {
    const { view } = output;
    const spans = this.#spans;
    const start = spans[3 * index] | 0;
    const size = spans[3 * index + 1] - start | 0;
    const isQuoted = spans[3 * index + 2] === 1;
    let to = from + size | 0;
    if (!copyWords(this.#view, start, view, from, size)) {
      to = plainTextEnd(output.bytes, from, to, isQuoted && !this.#table);
      if (to < 0) return -1;
    }
    if (!isQuoted && !this.#table) return hasPoints ? to : -1;
    if (size === 0 || !MAY_BEGIN[view.getUint8(from)]) return -1;
    const last = view.getUint8(to - 1);
    // Text that looks like a number needs its quotes.
    return last === SPACE || (isQuoted && IS_NUMERIC[last] && isNumeric(view, from, to)) ? -1 : to;
  }

  #layoutOf(row: number, view: DataView, start: number, end: number): RecordLayout | undefined {
    const layouts = this.#layouts;
    const isKnown = row < this.#layoutByRow.length && this.#layoutByRow[row] > 0;
    let index = isKnown ? this.#layoutByRow[row] - 1 : this.#latest;
    if (!layouts[index]?.matches(view, start, end, isKnown)) {
      index = layouts.findIndex((layout) => layout.matches(view, start, end));
    }
    if (index < 0) {
      if (layouts.length === MOST_LAYOUTS || view.getUint8(start) !== 0x7b) return undefined;
      index = layouts.push(new RecordLayout(bytesIn(view, start, end))) - 1;
      if (!layouts[index].matches(view, start, end)) return undefined;
    }
    this.#latest = index;
    if (row < this.#layoutByRow.length) this.#layoutByRow[row] = index + 1;
    return layouts[index];
  }
}

/** Returns true if every byte is plain ASCII. */
function copyWords(source: DataView, from: number, target: DataView, to: number, size: number) {
  let marks = 0;
  let latest = 0;
  for (let at = 0; at < size; at = at + 4 | 0) {
    const word = source.getInt32(from + at | 0, true);
    target.setInt32(to + at | 0, word, true);
    const controlsOrQuotes = (word ^ 0x02020202) - 0x21212121 | word + 0x01010101 | word;
    const separators = (word ^ 0x2c2c2c2c) - 0x01010101 | (word ^ 0x3b3b3b3b) - 0x01010101;
    const barsOrBackslashes = ((word | 0x20202020) ^ 0x7c7c7c7c) - 0x01010101;
    marks |= latest;
    latest = controlsOrQuotes | separators | barsOrBackslashes;
  }
  // The last word may reach beyond the value.
  return ((marks | latest << 8 * (-size & 3)) & 0x80808080) === 0;
}

/** Resolves JSON's `\/` and `\u` in place, and returns the new end. Of any other escape the backslash stays. */
function unescapeCharacters(bytes: Uint8Array, from: number, end: number): number {
  let to = from;
  for (let at = from; at < end; at++) {
    const escaped = bytes[at] === BACKSLASH ? bytes[at + 1] : 0;
    if (escaped === 0x75) {
      to = writeUtf8(bytes, to, fourHexDigits(bytes, at + 2));
      at += 5;
    } else if (escaped !== SLASH) {
      bytes[to] = bytes[at];
      to++;
    }
  }
  return to;
}

function fourHexDigits(bytes: Uint8Array, from: number): number {
  let value = 0;
  for (let at = from; at < from + 4; at++) {
    value = value << 4 | (bytes[at] & 0xf) + 9 * (bytes[at] >> 6);
  }
  return value;
}

/** Returns the place after the character. */
function writeUtf8(bytes: Uint8Array, at: number, code: number): number {
  const tail = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
  bytes[at] = UTF8_LEADS[tail] | code >> 6 * tail;
  for (let next = 1; next <= tail; next++) {
    bytes[at + next] = 0x80 | code >> 6 * (tail - next) & 0x3f;
  }
  return at + 1 + tail;
}

function isNumeric(view: DataView, at: number, end: number): boolean {
  while (at < end && IS_NUMERIC[view.getUint8(at)]) at++;
  return at === end;
}

/** Returns -1 unless the text is plain, once the escapes of JSON are resolved. */
function plainTextEnd(bytes: Uint8Array, at: number, end: number, isJson: boolean): number {
  if (isJson) end = unescapeCharacters(bytes, at, end);
  while (at >= 0 && at < end) at = IS_PLAIN[bytes[at]] ? at + 1 : letterEnd(bytes, at);
  return at === end ? end : -1;
}

function bytesMatching(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => +pattern.test(String.fromCharCode(byte)));
}
