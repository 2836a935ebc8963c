// Checks rows of a table that lie on one line each, and finds their fields, with no allocation. Its
// plain twin is `csv_row.ts`.

import { isCellNumber } from "../../base/text/cell_number.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "./field_offsets.ts";
import { numberOrDigits } from "./field_values.ts";
import * as tokens from "./json/tokens.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES } = OFFSETS_LAYOUT;
const { specialEnd } = tokens;

export class CsvScanner implements FieldFinder {
  anyBytes = false;
  readonly offsets: Int32Array = new Int32Array(MAX_LINES * ROW);
  readonly #separator: number;
  readonly #fields: Int32Array;
  readonly #seen: number;

  /** `fields` has, for each column, the index of the field that it holds, or -1. */
  constructor(separator: number, fields: number[]) {
    this.#separator = separator;
    this.#fields = Int32Array.from(fields);
    this.#seen = fields.reduce((seen, field) => field < 0 ? seen : seen | 1 << field, 0);
  }

  cellValue(text: string): unknown {
    if (text.startsWith('"')) return text.slice(1, -1).replaceAll('""', '"');
    const bare = text.trimEnd();
    if (bare !== text || /^[+-]?\d+,\d/.test(text)) return undefined;
    return isCellNumber(text) ? numberOrDigits(text) : text;
  }

  scan(view: DataView, at: number, limit: number, most: number): number {
    const { offsets, anyBytes } = this;
    const separator = this.#separator;
    const fields = this.#fields;
    const last = fields.length - 1;
    const separators = separator * 0x01010101 | 0;
    at |= 0;
    let count = 0;
    // A row that begins with a byte-order mark is the plain path's.
    for (; count < most && at < limit && view.getUint8(at) !== 0xef; count++) {
      for (let column = 0;; column++) {
        let byte = view.getUint8(at);
        while (byte === 0x20) {
          at = at + 1 | 0;
          byte = view.getUint8(at);
        }
        const start = at;
        let value = 0;
        if (byte === 0x22) {
          at = quotedEnd(view, at + 1, anyBytes) | 0;
          if (at < 0) return count;
          byte = view.getUint8(at);
          value = TEXT;
        } else {
          while ((byte - 0x30) >>> 0 < 10) {
            value = Math.imul(value, 10) + byte - 0x30 | 0;
            at = at + 1 | 0;
            byte = view.getUint8(at);
          }
          if (at - start > 9) value = TEXT;
          while (byte !== separator && byte >= 0x20) {
            value = TEXT;
            if (byte >= 0x80) {
              at = specialEnd(view, at, anyBytes) | 0;
              if (at < 0) return count;
            }
            // Passes up to four bytes at once, as line_scanner.ts does in a string.
            const word = view.getInt32(at, true);
            const stops = ((word ^ separators) - 0x01010101 | word - 0x20202020 | word) &
              0x80808080;
            at = at + (stops === 0 ? 4 : 31 - Math.clz32(stops & -stops) >> 3) | 0;
            byte = view.getUint8(at);
          }
        }

        if (fields[column] >= 0) {
          // A leading zero makes a cell text, as far as a test is concerned.
          if (at - start > 1 && view.getUint8(start) === 0x30) value = TEXT;
          const entry = count * ROW + 3 * fields[column] | 0;
          offsets[entry] = at === start ? NULL : value;
          offsets[entry + 1] = start;
          offsets[entry + 2] = at;
        }
        if (column === last) break;
        if (byte !== separator) return count;
        at = at + 1 | 0;
      }
      offsets[count * ROW + SEEN] = this.#seen;
      offsets[count * ROW + RECORD_END] = at;
      if (view.getUint8(at) === 0x0d) at = at + 1 | 0;
      if (view.getUint8(at) !== 0x0a) return count;
      at = at + 1 | 0;
      offsets[count * ROW + LINE_END] = at;
    }
    return count;
  }
}

/** Takes the place after an opening quote, and returns the one after the closing quote, or -1. */
function quotedEnd(view: DataView, at: number, anyBytes: boolean): number {
  for (;;) {
    const byte = view.getUint8(at);
    if (byte === 0x22) {
      if (view.getUint8(at + 1) !== 0x22) return at + 1;
      at += 2;
    } else if (byte === 0x0a || byte === 0x0d) return -1;
    else if (byte < 0x80) at++;
    else {
      at = specialEnd(view, at, anyBytes);
      if (at < 0) return -1;
    }
  }
}
