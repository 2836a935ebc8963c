// Writes the rows of one table as JSON objects. Every rule about what a cell means is here.

import { isDigit, isUtf8, viewOf } from "../../base/text/ascii.ts";
import { isCellNumber } from "../../base/text/cell_number.ts";
import type { Cell, JsonWriter, TypedRows } from "../batch.ts";
import { roomForText, textOf, writeCharacter } from "../text/json_text.ts";
import { CsvRow } from "./csv_row.ts";

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;

const encoder = new TextEncoder();

/** For a column that holds a figure: the plain number that a cell means, if any. Throws `Fault`. */
type Meaning = ((text: string) => string | undefined) | undefined;

export class RowToJson implements JsonWriter {
  /** Set once a cell has been read as Windows-1252. */
  sawLegacyText = false;
  readonly table: TypedRows;
  readonly #row: CsvRow;
  /** For each column, the JSON before its value, padded to whole words. */
  readonly #keys: { words: Int32Array; length: number }[];
  readonly #keyBytes: number;
  readonly #meanings: Meaning[];
  /** The row is being written to be read, so the source may not have shown its decimal mark yet. */
  #isUnread = false;

  constructor(separator: number, names: string[], meanings: Meaning[]) {
    this.#row = new CsvRow(separator);
    this.#meanings = meanings;
    this.table = {
      keys: names,
      spans: this.#row.cells,
      split: (source, start, end) => this.#row.split(source, start, end),
      cell: (source, column) => this.#cell(source, column),
    };
    this.#keys = names.map((name, column) => {
      const bytes = encoder.encode(`${column === 0 ? "{" : ","}${JSON.stringify(name)}:   `);
      const view = viewOf(bytes);
      const words = Int32Array.from(
        { length: bytes.length >> 2 },
        (_, at) => view.getInt32(4 * at, true),
      );
      return { words, length: bytes.length - 3 };
    });
    this.#keyBytes = this.#keys.reduce((sum, key) => sum + key.length + "null".length, 16);
  }

  roomFor(source: DataView, start: number, end: number): number {
    return this.#keyBytes + roomForText(source, start, end);
  }

  /** The row must have a cell for each column. */
  writeJson(
    source: DataView,
    start: number,
    end: number,
    target: DataView,
    at: number,
    isUnread = false,
  ): number {
    this.#isUnread = isUnread;
    this.#row.split(source, start, end);
    for (let column = 0; column < this.#keys.length; column++) {
      const { words, length } = this.#keys[column];
      for (let word = 0; word < words.length; word++) {
        target.setInt32(at + 4 * word, words[word], true);
      }
      at += length;
      const quick = this.#writeSimpleCell(source, column, target, at);
      at = quick >= 0 ? quick : this.#writeCell(source, column, target, at);
    }
    target.setUint8(at, 0x7d);
    return at + 1;
  }

  #cell(source: DataView, column: number): Cell {
    const isQuoted = this.#row.isQuoted(column);
    const text = cellText(this.#row.bytesOf(source, column), isQuoted);
    const key = this.table.keys[column];
    return isQuoted ? { key, text, form: "text" } : { key, text: text || undefined, form: "bare" };
  }

  #writeCell(source: DataView, column: number, target: DataView, at: number): number {
    const bytes = this.#row.bytesOf(source, column);
    const isQuoted = this.#row.isQuoted(column);
    const bare = this.#bareValueOf(bytes, column);
    if (bare !== undefined) return writeText(bare, target, at);

    const isLegacy = !isUtf8(bytes);
    this.sawLegacyText ||= isLegacy;
    target.setUint8(at, QUOTE);
    at++;
    for (let from = 0; from < bytes.length; from++) {
      if (isQuoted && bytes[from] === QUOTE) from++;
      at = writeCharacter(bytes[from], isLegacy, target, at);
    }
    target.setUint8(at, QUOTE);
    return at + 1;
  }

  /** The JSON of a cell that is a number or empty. Undefined for text. */
  #bareValueOf(bytes: Uint8Array, column: number): string | undefined {
    const meaning = this.#meanings[column];
    if (!meaning && !bytes.every(mayBeInNumber)) return undefined;
    const text = textOf(bytes);
    const meant = meaning && this.#numberMeant(text, meaning);
    if (meant !== undefined && meant !== text) return meant.replace(/^\+|(?<=^[+-]?)0+(?=\d)/g, "");
    if (this.#row.isQuoted(column)) return undefined;
    if (text === "") return "null";
    return isCellNumber(text) ? text : undefined;
  }

  /** Undefined unless the cell has only digits and marks. */
  #numberMeant(text: string, meaning: NonNullable<Meaning>): string | undefined {
    if (!/^[+-]?\d+([.,'’\s]\d+)+(e[+-]?\d+)?$/i.test(text)) return undefined;
    if (!this.#isUnread) return meaning(text.replace(/\s/g, " "));
    return this.#row.separator !== COMMA && /^[^.,]*,\d\d?$/.test(text)
      ? text.replace(/[^\d,+-]/g, "").replace(",", ".")
      : undefined;
  }

  /** What `#writeCell` writes for a short plain number or for ASCII text, with no string. Else -1. */
  #writeSimpleCell(source: DataView, column: number, target: DataView, at: number): number {
    const { cells } = this.#row;
    const start = cells[3 * column];
    const length = cells[3 * column + 1] - start;
    let digits = 0;
    let points = 0;
    let marks = 0;
    for (let offset = 0; offset < length; offset++) {
      const byte = source.getUint8(start + offset);
      if (byte - 0x30 >>> 0 < 10) digits++;
      else if (byte === 0x2e) points++;
      else if (byte < 0x20 || byte > 0x7f || byte === QUOTE || byte === BACKSLASH) return -1;
      else if (byte === 0x27 || (byte === 0x20 && digits === offset - points - marks)) marks++;
      else if (byte === 0x2d || byte === 0x2b || byte === COMMA || (byte | 0x20) === 0x65) marks++;
    }
    const isText = digits + points + marks < length;
    if (!isText) {
      const first = source.getUint8(start) - 0x30;
      const last = source.getUint8(start + Math.max(1, length) - 1) - 0x30;
      const mayBeThousands = points > 0 && this.#meanings[column] !== undefined &&
        source.getUint8(start + Math.max(0, length - 4)) === 0x2e;
      const isNumber = !mayBeThousands && length > 0 && length < 16 && marks === 0 && points < 2 &&
        first >= 0 &&
        last >= 0 &&
        (first > 0 || length === 1 || source.getUint8(start + 1) === 0x2e);
      if (!isNumber || cells[3 * column + 2] === 1) return -1;
    }
    if (isText) {
      target.setUint8(at, QUOTE);
      at++;
    }
    for (let offset = 0; offset < length; offset++) {
      target.setUint8(at, source.getUint8(start + offset));
      at++;
    }
    if (isText) {
      target.setUint8(at, QUOTE);
      at++;
    }
    return at;
  }
}

/** A cell's text, with its quotes no longer doubled. */
export function cellText(bytes: Uint8Array, isQuoted: boolean): string {
  return isQuoted ? textOf(bytes).replaceAll('""', '"') : textOf(bytes);
}

/** A digit, or one of `+,-.eE`. */
function mayBeInNumber(byte: number): boolean {
  return isDigit(byte) || (byte >= 0x2b && byte <= 0x2e) || (byte | 0x20) === 0x65;
}

function writeText(text: string, target: DataView, at: number): number {
  const room = new Uint8Array(target.buffer, target.byteOffset + at, target.byteLength - at);
  return at + encoder.encodeInto(text, room).written;
}
