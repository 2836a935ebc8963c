// The cells of a split log line, and the interface of the layouts that split one.

import { COMMA } from "../../base/text/ascii.ts";

/** How a value stands in its line. The bits may be combined. */
export const BARE = 0;
/** It is text, even if it looks like a number. */
export const QUOTED = 1;
/** A backslash in it begins an escape. */
export const ESCAPED = 2;
/** A time without an offset is in a zone that the user has named, and not in UTC. */
export const ZONED = 4;

/** Writes the bytes from `start` to `end` as a JSON value, and returns the place after it. */
export type ValueWriter = (
  source: DataView,
  start: number,
  end: number,
  form: number,
  target: DataView,
  at: number,
) => number;

/** Whether the bytes can be a column's value. If not, the line is not of the layout. */
export type ValueTest = (source: DataView, start: number, end: number) => boolean;

/** A column's `field` if it holds none, and before it has been looked up. */
const NO_FIELD = -1;
const UNKNOWN = -3;

export class Column {
  readonly key: string;
  /** The key as JSON, with its colon. */
  readonly json: Uint8Array;
  readonly write: ValueWriter;
  readonly fits: ValueTest | undefined;
  /** Which of the scanner's fields it holds, once that has been looked up. */
  field: number = UNKNOWN;

  constructor(key: string, write: ValueWriter, fits?: ValueTest) {
    this.key = key;
    this.json = new TextEncoder().encode(`${JSON.stringify(key)}:`);
    this.write = write;
    this.fits = fits;
  }
}

/** The values of the line last split. One value may stand under several keys. */
export class Cells {
  count = 0;
  /** The values that the line had, with those that were not kept. */
  found = 0;
  readonly columns: Column[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly forms: number[] = [];
  readonly #sharedForm: number;
  readonly #fieldOf: ((key: string) => number) | undefined;

  /** With `fieldOf`, it keeps only the columns for whose keys that does not give -1. */
  constructor(hasZone: boolean, fieldOf?: (key: string) => number) {
    this.#sharedForm = hasZone ? ZONED : BARE;
    this.#fieldOf = fieldOf;
  }

  clear(): void {
    this.count = 0;
    this.found = 0;
  }

  wants(column: Column): boolean {
    return this.#fieldOf === undefined || this.fieldOf(column) !== NO_FIELD;
  }

  fieldOf(column: Column): number {
    if (column.field === UNKNOWN) column.field = this.#fieldOf!(column.key);
    return column.field;
  }

  /** Returns false if the value does not fit the column. */
  add(column: Column, source: DataView, start: number, end: number, form: number): boolean {
    this.found++;
    if (this.wants(column)) {
      const cell = this.count;
      this.columns[cell] = column;
      this.starts[cell] = start;
      this.ends[cell] = end;
      this.forms[cell] = form;
      this.count++;
    }
    return column.fits === undefined || column.fits(source, start, end);
  }

  /** Writes a cell's value as JSON, and returns the place after it. */
  write(cell: number, source: DataView, target: DataView, at: number): number {
    return this.columns[cell].write(
      source,
      this.starts[cell],
      this.ends[cell],
      this.forms[cell] | this.#sharedForm,
      target,
      at,
    );
  }
}

/** One way to lay values out on a line. Splitting takes time in proportion to the line's length. */
export interface Layout {
  /** Adds the line's values to `cells`. Returns false if it is no such line. Padding must follow it. */
  split(source: DataView, start: number, end: number, cells: Cells): boolean;
}

/** The first place from `at` on that holds either byte, or else `end`. It looks at four at a time. */
export function findEither(
  source: DataView,
  at: number,
  end: number,
  one: number,
  other: number,
): number {
  const ones = Math.imul(one, 0x01010101);
  const others = Math.imul(other, 0x01010101);
  for (at |= 0; at < end; at = at + 4 | 0) {
    const word = source.getInt32(at, true);
    const a = word ^ ones;
    const b = word ^ others;
    // Marks each byte that is zero. A borrow may mark a later byte falsely, but never the first.
    const found = ((a - 0x01010101 | 0) & ~a | (b - 0x01010101 | 0) & ~b) & 0x80808080;
    if (found === 0) continue;
    at = at + (31 - Math.clz32(found & -found) >> 3) | 0;
    return at < end ? at : end;
  }
  return end;
}

export function bytesAt(source: DataView, start: number, end: number): Uint8Array {
  return new Uint8Array(source.buffer, source.byteOffset + start, end - start);
}

/** Whether a space at `at` is inside one of nginx's lists: `0.003, 0.100` or `502 : 200`. */
export function isInList(source: DataView, start: number, at: number, end: number): boolean {
  const isBeforeColon = at + 2 < end && source.getUint16(at + 1) === 0x3a20;
  const isAfterColon = at - 2 >= start && source.getUint16(at - 2) === 0x203a;
  return at > start && (source.getUint8(at - 1) === COMMA || isBeforeColon || isAfterColon);
}
