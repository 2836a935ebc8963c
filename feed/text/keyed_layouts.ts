// Splits lines whose values carry their own keys: logfmt's `key=value` and LTSV's `key:value`.

import * as ascii from "../../core/ascii.ts";
import { textOf } from "../records/json_text.ts";
import {
  BARE,
  bytesAt,
  type Cells,
  Column,
  ESCAPED,
  findEither,
  isInList,
  type Layout,
  QUOTED,
} from "./cells.ts";
import { writeValue } from "./value_writers.ts";

/** The columns for a key. A value that has none is known by its place among such values, from 1. */
export type ColumnsFor = (key: string | number) => Column[];

// Local copies are folded into the code; see feed/scan/finds.ts.
const { BACKSLASH, COLON, EQUALS, isBlank, isDigit, MINUS, QUOTE, SPACE, TAB } = ascii;
const MOST_KEYS = 1000;
const LONGEST_KEY = 100;
const KEY_BYTES = Uint8Array.from(
  { length: 256 },
  (_, byte) => Number(byte >= 0x80 || /[\w.@#/-]/.test(String.fromCharCode(byte))),
);

export function plainColumns(key: string | number): Column[] {
  return [new Column(typeof key === "number" ? `field_${key}` : key, writeValue)];
}

/** Finds each key's columns. Most lines have the keys of the line before, so those are tried first. */
class Keys {
  readonly #columnsFor: ColumnsFor;
  readonly #known = new Map<string, Column[]>();
  readonly #unkeyed: Column[][] = [];
  readonly #recent: { bytes: Uint8Array; columns: Column[] }[] = [];

  constructor(columnsFor: ColumnsFor) {
    this.#columnsFor = columnsFor;
  }

  /** The columns of a line's key number `index`. */
  at(index: number, source: DataView, start: number, end: number): Column[] {
    const recent = this.#recent[index];
    let isSame = recent?.bytes.length === end - start;
    for (let at = start; isSame && at < end; at++) {
      isSame = source.getUint8(at) === recent.bytes[at - start];
    }
    if (isSame) return recent.columns;
    const bytes = bytesAt(source, start, end).slice();
    const columns = this.#named(textOf(bytes));
    if (index < MOST_KEYS) this.#recent[index] = { bytes, columns };
    return columns;
  }

  /** The columns of a line's value number `place` among those with no key. */
  unkeyed(place: number): Column[] {
    if (place > MOST_KEYS) return this.#columnsFor(place);
    this.#unkeyed[place - 1] ??= this.#columnsFor(place);
    return this.#unkeyed[place - 1];
  }

  #named(key: string): Column[] {
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const columns = this.#columnsFor(key);
    if (this.#known.size < MOST_KEYS) this.#known.set(key, columns);
    return columns;
  }
}

/** Words with spaces between them. Each is a value, bare or in quotes, with or without `key=`. */
export class Words implements Layout {
  readonly #keys: Keys;

  constructor(columnsFor: ColumnsFor = plainColumns) {
    this.#keys = new Keys(columnsFor);
  }

  split(source: DataView, at: number, end: number, cells: Cells): boolean {
    let keyed = 0;
    let unkeyed = 0;
    for (;;) {
      while (at < end && isBlank(source.getUint8(at))) at++;
      if (at === end) return true;
      const keyEnd = endOfKey(source, at, end, EQUALS);
      const columns = keyEnd < 0
        ? this.#keys.unkeyed(unkeyed + 1)
        : this.#keys.at(keyed, source, at, keyEnd);
      if (keyEnd < 0) unkeyed++;
      else keyed++;
      const first = keyEnd < 0 ? at : keyEnd + 1;
      const isQuoted = first < end && source.getUint8(first) === QUOTE;
      const start = isQuoted ? first + 1 : first;
      const stop = isQuoted ? closingQuote(source, start, end) : endOfWord(source, start, end);
      if (stop < 0) return false;
      for (let index = 0; index < columns.length; index++) {
        if (!cells.add(columns[index], source, start, stop, isQuoted ? QUOTED | ESCAPED : BARE)) {
          return false;
        }
      }
      at = isQuoted ? stop + 1 : stop;
    }
  }
}

/** Labelled tab-separated values. */
export class Labels implements Layout {
  readonly #keys = new Keys(plainColumns);

  split(source: DataView, at: number, end: number, cells: Cells): boolean {
    for (let index = 0; at < end; index++) {
      const keyEnd = endOfKey(source, at, end, COLON);
      if (keyEnd < 0) return false;
      const stop = findEither(source, keyEnd, end, TAB, TAB);
      cells.add(this.#keys.at(index, source, at, keyEnd)[0], source, keyEnd + 1, stop, BARE);
      at = stop + 1;
    }
    return true;
  }
}

/** Where the key that begins at `start` meets `mark`, or -1 if there is no key. */
export function endOfKey(source: DataView, start: number, end: number, mark: number): number {
  let at = start;
  while (at < end && at - start < LONGEST_KEY && KEY_BYTES[source.getUint8(at)] === 1) at++;
  return at > start && at < end && source.getUint8(at) === mark ? at : -1;
}

/** The first quote that is not escaped and that ends a word, or -1. */
function closingQuote(source: DataView, at: number, end: number): number {
  for (;; at++) {
    at = findEither(source, at, end, QUOTE, BACKSLASH);
    if (at >= end) return -1;
    if (source.getUint8(at) === BACKSLASH) at++;
    else if (at + 1 === end || isBlank(source.getUint8(at + 1))) return at;
  }
}

/** A list of numbers or addresses is one word. */
function endOfWord(source: DataView, start: number, end: number): number {
  let at = findEither(source, start, end, SPACE, TAB);
  while (
    at + 1 < end && isInList(source, start, at, end) && mayBeItem(source.getUint8(at + 1))
  ) {
    at = findEither(source, at + 1, end, SPACE, TAB);
  }
  return at;
}

function mayBeItem(byte: number): boolean {
  return isDigit(byte) || byte === MINUS || byte === COLON;
}
