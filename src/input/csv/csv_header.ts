// Recognises a table's header, and finds the columns that hold a job's fields.

import { viewOf } from "../../base/text/ascii.ts";
import { hasFieldOrPair } from "../fields/fields.ts";
import { CsvRow } from "./csv_row.ts";
import { cellText } from "./row_to_json.ts";

const SEPARATORS = [0x2c, 0x09, 0x3b, 0x7c];

export interface Header {
  readonly separator: number;
  /** As written, but trimmed. */
  readonly names: string[];
  /** The bytes that it takes, without its line end. */
  readonly length: number;
}

/** The ways to read the first row of `bytes`, one for each separator; the most cells first. */
export function readingsOf(bytes: Uint8Array): Header[] {
  const view = viewOf(bytes);
  return SEPARATORS.flatMap((separator) => {
    const row = new CsvRow(separator);
    if (row.split(view, 0, bytes.length) !== "whole") return [];
    return [{ separator, names: namesIn(row, view), length: row.end }];
  }).sort((a, b) => b.names.length - a.names.length);
}

/** The cells of a row that has just been split, as the names of columns. */
export function namesIn(row: CsvRow, view: DataView): string[] {
  return Array.from(
    { length: row.count },
    (_, cell) => cellText(row.bytesOf(view, cell), row.isQuoted(cell)).trim(),
  );
}

/** Whether a column holds `field`, or the JSON in which that path goes on. */
export function holds(name: string, field: string): boolean {
  return `${field.toLowerCase()}.`.startsWith(`${name.toLowerCase()}.`) &&
    field[name.length + 1] !== ".";
}

/** Whether some columns hold `field`, or the pair that it names. */
export function haveField(names: string[], field: string): boolean {
  return hasFieldOrPair(field, (half) => names.some((name) => holds(name, half)));
}
