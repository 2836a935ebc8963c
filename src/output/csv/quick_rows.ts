// The tuned path from a held record to its cells in CSV. Its plain twin is `cellsOf` with `CsvWriter.add`.
// Most records of a feed differ only in their values, and most values need neither quotes nor a guard.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { letterEnd, QUOTE, viewOf } from "../../base/text/ascii.ts";
import type { Cell } from "../../input/batch.ts";
import { flattened } from "../cells.ts";
import type { Records } from "../results.ts";

const MOST_LAYOUTS = 16;
/** What a byte may be: part of a cell that is copied as it is, its first byte, and part of a number. */
const PLAIN = 1;
const FIRST = 2;
const NUMERIC = 4;
const TRAITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const has = (pattern: RegExp) => Number(pattern.test(String.fromCharCode(byte)));
  return has(/(?!["\\,;|])[ -~]/) * (PLAIN + FIRST * has(/[^-+=@ ]/) + NUMERIC * has(/[-+.\deE]/));
});
const decoder = new TextDecoder();

export interface CsvStyle {
  readonly separator: string;
  readonly hasPoints: boolean;
  /** The keys of the job's columns. */
  readonly keys: string[];
  field(cell: Omit<Cell, "key">): string;
}

/** A record of JSON without its values. */
class Layout {
  readonly keys: string[];
  /** Where each value of the last match begins and ends. */
  readonly spans: Int32Array;
  /** For each column, the number of its value or -1. Null if some value has no column. */
  order: number[] | null | undefined;
  readonly #record: DataView;
  /** Where the text before each value, and after the last, begins and ends in `#record`. */
  readonly #gaps: number[] = [0];

  constructor(record: Uint8Array) {
    this.#record = viewOf(record.slice());
    this.keys = flattened(decoder.decode(record)).map(({ key }) => key);
    // With a character for each byte, places in the text are places in the record.
    flattened(decoder.decode(record.map((byte) => Math.min(byte, 0x7e))), this.#gaps);
    this.#gaps.push(record.length);
    this.spans = new Int32Array(2 * this.keys.length);
  }

  matches(view: DataView, length: number): boolean {
    const record = this.#record;
    const gaps = this.#gaps;
    let at = 0;
    for (let gap = 0;; gap += 2) {
      const from = gaps[gap];
      const size = gaps[gap + 1] - from;
      if (at + size > length || !areEqual(view, at, record, from, size)) return false;
      at += size;
      if (gap === this.spans.length) return at === length;
      this.spans[gap] = at;
      at = valueEnd(view, at);
      this.spans[gap + 1] = at;
    }
  }
}

function areEqual(a: DataView, inA: number, b: DataView, inB: number, size: number): boolean {
  let at = 0;
  for (; at + 4 <= size; at += 4) {
    if (a.getInt32(inA + at, true) !== b.getInt32(inB + at, true)) return false;
  }
  for (; at < size; at++) if (a.getUint8(inA + at) !== b.getUint8(inB + at)) return false;
  return true;
}

/** The record is valid JSON. An object with members is no value, and ends where it begins. */
function valueEnd(view: DataView, at: number): number {
  const first = view.getUint8(at);
  if (first === 0x7b) return view.getUint8(at + 1) === 0x7d ? at + 2 : at;
  for (let depth = 0;; at++) {
    const byte = view.getUint8(at);
    if (byte === QUOTE) {
      at = closingQuote(view, at + 1);
      if (depth === 0) return at + 1;
    } else if (byte === 0x5b) depth++;
    else if (depth === 0 && (byte === 0x2c || byte === 0x7d || byte <= 0x20)) return at;
    else if (byte === 0x5d) depth--;
  }
}

function closingQuote(view: DataView, at: number): number {
  for (;;) {
    // Marks each quote and backslash in four bytes at once. Only the first mark is sure.
    const word = view.getInt32(at, true);
    const stops = ((word ^ 0x22222222) - 0x01010101 | (word ^ 0x5c5c5c5c) - 0x01010101) & ~word &
      0x80808080;
    at += stops === 0 ? 4 : 31 - Math.clz32(stops & -stops) >> 3;
    if (stops === 0) continue;
    if (view.getUint8(at) === QUOTE) return at;
    at += 2;
  }
}

function isPlainText(bytes: Uint8Array, at: number, end: number): boolean {
  while (at >= 0 && at < end) at = TRAITS[bytes[at]] ? at + 1 : letterEnd(bytes, at);
  return at >= 0;
}

export class QuickRows {
  readonly #held: Records;
  readonly #record = new ByteBuffer();
  /** The latest match first. */
  readonly #layouts: Layout[] = [];
  /** For each table that has been met: whether its columns are just those of the output, once that is known. */
  readonly #tables = new Map<unknown, boolean | undefined>();

  constructor(held: Records) {
    this.#held = held;
  }

  /** Whether a row has the keys of one that has been asked about before. */
  isFamiliar(row: number): boolean {
    const table = this.#held.tableOf(row);
    if (this.#held.objects) return false;
    if (table !== undefined) return this.#tables.has(table) || !this.#tables.set(table, undefined);
    const known = this.#layouts.length;
    return this.#layoutOf(row) !== undefined && this.#layouts.length === known;
  }

  /** Writes a job's cells with separators between them. If it returns false, what it has written is of no use. */
  write(row: number, style: CsvStyle, output: ByteBuffer): boolean {
    if (this.#held.objects || style.keys.length === 0) return false;
    const table = this.#held.tableOf(row);
    if (table !== undefined) {
      return this.#hasSameColumns(table, row, style) && this.#copyRow(row, style, output);
    }
    const layout = this.#layoutOf(row);
    if (layout === undefined) return false;
    if (layout.order === undefined) {
      layout.order = layout.keys.every((key) => style.keys.includes(key))
        ? style.keys.map((key) => layout.keys.indexOf(key))
        : null;
    }
    const { order, spans } = layout;
    if (order === null) return false;
    const room = this.#record.length + order.length;
    const separator = style.separator.charCodeAt(0);
    output.reserve(room);
    for (let column = 0; column < order.length; column++) {
      const value = 2 * order[column];
      if (value >= 0 && !this.#copyValue(spans[value], spans[value + 1], style.hasPoints, output)) {
        const json = decoder.decode(this.#record.bytes.subarray(spans[value], spans[value + 1]));
        output.writeText(
          style.field(
            json[0] === '"'
              ? { text: JSON.parse(json), form: "text" }
              : flattened(`{"":${json}}`)[0],
          ),
        );
        output.reserve(room);
      }
      output.bytes[output.length] = separator;
      output.length++;
    }
    output.length--;
    return true;
  }

  #layoutOf(row: number): Layout | undefined {
    const record = this.#record;
    const layouts = this.#layouts;
    record.length = 0;
    record.reserve(this.#held.roomFor(row) + 4);
    record.length = this.#held.copyTo(row, record.view, 0);
    for (let at = 0; at < layouts.length; at++) {
      if (!layouts[at].matches(record.view, record.length)) continue;
      if (at > 0) layouts.unshift(...layouts.splice(at, 1));
      return layouts[0];
    }
    if (layouts.length === MOST_LAYOUTS || record.bytes[0] !== 0x7b) return undefined;
    layouts.unshift(new Layout(record.bytes.subarray(0, record.length)));
    return layouts[0].matches(record.view, record.length) ? layouts[0] : undefined;
  }

  /** Returns false unless the cell is just the value's own bytes. */
  #copyValue(from: number, to: number, hasPoints: boolean, output: ByteBuffer): boolean {
    const source = this.#record.bytes;
    const target = output.bytes;
    const first = source[from];
    const quotes = first === QUOTE ? 1 : 0;
    let at = output.length;
    let traits = PLAIN | NUMERIC;
    if (first === 0x6e) return true;
    for (let next = from + quotes; next < to - quotes; next++) {
      target[at] = source[next];
      at++;
      traits &= TRAITS[source[next]];
    }
    if (traits === 0 && quotes && isPlainText(source, from + 1, to - 1)) traits = PLAIN;
    const isPlain = quotes
      ? traits === PLAIN && (source[from + 1] > 0x7f || (TRAITS[source[from + 1]] & FIRST) !== 0) &&
        source[to - 2] !== 0x20
      : traits !== 0 && hasPoints;
    if (isPlain) output.length = at;
    return isPlain;
  }

  #hasSameColumns(table: unknown, row: number, { keys }: CsvStyle): boolean {
    if (this.#tables.get(table) === undefined) {
      const own = this.#held.typedCells(row)!;
      this.#tables.set(
        table,
        own.length === keys.length && own.every(({ key }, at) => key === keys[at]),
      );
    }
    return this.#tables.get(table)!;
  }

  /** A table's row is copied as it was typed, if every cell is plain. */
  #copyRow(row: number, style: CsvStyle, output: ByteBuffer): boolean {
    const { records } = this.#held;
    const separator = style.separator.charCodeAt(0);
    output.reserve(records.lengthOf(row) + 8);
    const { bytes, length: from } = output;
    const to = records.copyTo(row, output.view, from);
    let before = separator;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      const isPlain = byte === separator
        ? before !== 0x20
        : TRAITS[byte] & (before === separator ? FIRST : PLAIN);
      if (!isPlain) return false;
      before = byte;
    }
    output.length = to;
    return before !== 0x20;
  }
}
