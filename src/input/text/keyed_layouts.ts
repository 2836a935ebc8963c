// Splits lines whose values carry their own keys: logfmt's `key=value` and LTSV's `key:value`.

import * as ascii from "../../base/text/ascii.ts";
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
import { textOf } from "./json_text.ts";
import { smallUnitNamed, writeValue } from "./value_writers.ts";

/** The columns for a key. A value that has none is known by its place among such values, from 1. */
export type ColumnsFor = (key: string | number) => Column[];

// Local copies are folded into the code; see field_offsets.ts.
const { BACKSLASH, COLON, EQUALS, isBlank, isDigit, MINUS, QUOTE, SPACE, TAB } = ascii;
const MOST_KEYS = 1000;
const LONGEST_KEY = 100;
/** Added to the place of a value that a log's first line lacked, to give it a number of its own. */
const EMPTY_AT_FIRST = 100;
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
  /** For each value with no key on the last line: its place, where a second space is an empty value. */
  protected readonly places: number[] = [];
  readonly #keys: Keys;
  readonly #joinsUnits: boolean;

  /** With `joinsUnits`, `12.5 ms` is one word. */
  constructor(columnsFor: ColumnsFor = plainColumns, joinsUnits = false) {
    this.#keys = new Keys(columnsFor);
    this.#joinsUnits = joinsUnits;
  }

  split(source: DataView, start: number, end: number, cells: Cells): boolean {
    return this.splitWords(source, start, end, cells, undefined);
  }

  /** `numberAt` gives the number of the value at each place. Without it they count from 1. */
  protected splitWords(
    source: DataView,
    at: number,
    end: number,
    cells: Cells,
    numberAt: ((place: number) => number) | undefined,
  ): boolean {
    const { places } = this;
    let keyed = 0;
    let place = 0;
    let fits = true;
    places.length = 0;
    for (;;) {
      const blanksFrom = at;
      while (at < end && isBlank(source.getUint8(at))) at++;
      if (at === end) return fits;
      if (at > blanksFrom) place += at - blanksFrom - 1;
      const keyEnd = endOfKey(source, at, end, EQUALS);
      let columns;
      if (keyEnd < 0) {
        place++;
        places.push(place);
        columns = this.#keys.unkeyed(numberAt ? numberAt(place) : places.length);
      } else {
        columns = this.#keys.at(keyed, source, at, keyEnd);
        keyed++;
      }
      const first = keyEnd < 0 ? at : keyEnd + 1;
      const isQuoted = first < end && source.getUint8(first) === QUOTE;
      const start = isQuoted ? first + 1 : first;
      let stop = isQuoted ? closingQuote(source, start, end) : endOfWord(source, start, end);
      if (stop < 0) return false;
      if (this.#joinsUnits && !isQuoted) stop = endOfUnit(source, stop, end);
      const form = isQuoted ? QUOTED | ESCAPED : BARE;
      for (let index = 0; index < columns.length; index++) {
        fits = cells.add(columns[index], source, start, stop, form) && fits;
      }
      at = isQuoted ? stop + 1 : stop;
    }
  }
}

/**
 * Words that keep their places when one is empty. The first line that is split numbers them, and a
 * value that was empty there gets a number above 100.
 */
export class PlacedWords extends Words {
  /** The places of the first line's values. */
  #first: number[] | undefined;
  readonly #numberAt = (place: number): number => {
    const first = this.#first!;
    const last = first.at(-1) ?? 0;
    if (place > last) return first.length + place - last;
    return first.indexOf(place) + 1 || EMPTY_AT_FIRST + place;
  };

  override split(source: DataView, start: number, end: number, cells: Cells): boolean {
    const { count } = cells;
    const { places } = this;
    const fits = super.split(source, start, end, cells);
    this.#first ??= [...places];
    const first = this.#first;
    // Where a line has as many values as the first but ends elsewhere, its spaces are only padding.
    const isInStep = places.length === first.length &&
      (places.at(-1) !== first.at(-1) || places.every((place, at) => place === first[at]));
    if (isInStep) return fits;
    cells.count = count;
    return this.splitWords(source, start, end, cells, this.#numberAt);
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

/** Where a word that stops at `at` ends, if it is a number and a unit of time follows. */
function endOfUnit(source: DataView, at: number, end: number): number {
  if (at >= end || !isDigit(source.getUint8(at - 1))) return at;
  const stop = findEither(source, at + 1, end, SPACE, TAB);
  const word = stop - at < 16 ? textOf(bytesAt(source, at + 1, stop)) : "";
  return smallUnitNamed(word.replace(/[)\],;]$/, "")) ? stop : at;
}

function mayBeItem(byte: number): boolean {
  return isDigit(byte) || byte === MINUS || byte === COLON;
}
