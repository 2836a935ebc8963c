// A record of JSON without its values. Most records of a feed differ only in those, so a comparison of
// the text between them finds each value with no parsing.

import { viewOf } from "../base/text/ascii.ts";
import { flattened } from "./cells.ts";

const QUOTE = 0x22;
const decoder = new TextDecoder();

export class RecordLayout {
  readonly keys: string[];
  /** For each value of the last match: where its bare text begins and ends, and 1 if it was quoted. */
  readonly spans: number[];
  readonly #record: DataView;
  /** Where the text before each value, and after the last, begins and ends in `#record`. */
  readonly #gaps: number[] = [0];

  constructor(record: Uint8Array) {
    this.#record = viewOf(record.slice());
    this.keys = flattened(decoder.decode(record)).map(({ key }) => key);
    // With a character for each byte, places in the text are places in the record.
    flattened(decoder.decode(record.map((byte) => Math.min(byte, 0x7e))), this.#gaps);
    this.#gaps.push(record.length);
    this.spans = this.keys.flatMap(() => [0, 0, 0]);
  }

  /** The record must be valid JSON, with a word of slack after it. If it `hasMatched` before, nothing is compared. */
  matches(view: DataView, at: number, end: number, hasMatched = false): boolean {
    const { spans } = this;
    const gaps = this.#gaps;
    const record = this.#record;
    for (let value = 0;; value++) {
      const from = gaps[2 * value] | 0;
      const size = gaps[2 * value + 1] - from | 0;
      if (!hasMatched && (at + size > end || !areEqual(view, at, record, from, size))) return false;
      at = at + size | 0;
      if (3 * value === spans.length) return at === end;
      const quotes = view.getUint8(at) === QUOTE ? 1 : 0;
      spans[3 * value] = at + quotes;
      at = (quotes ? closingQuote(view, at + 1) + 1 : bareEnd(view, at)) | 0;
      spans[3 * value + 1] = at - quotes;
      spans[3 * value + 2] = quotes;
    }
  }
}

/** It compares the widest words that fit, the last of which overlaps the one before it. */
function areEqual(a: DataView, inA: number, b: DataView, inB: number, size: number): boolean {
  if (size < 8) {
    for (let at = 0; at < size; at++) {
      if (a.getUint8(inA + at) !== b.getUint8(inB + at)) return false;
    }
    return true;
  }
  const last = size - 8 | 0;
  for (let at = 0; at < last; at = at + 8 | 0) {
    if (a.getFloat64(inA + at | 0, true) !== b.getFloat64(inB + at | 0, true)) return false;
  }
  return a.getFloat64(inA + last | 0, true) === b.getFloat64(inB + last | 0, true);
}

/** An object with members is no value, and ends where it begins. */
function bareEnd(view: DataView, at: number): number {
  if (view.getUint8(at) === 0x7b) return view.getUint8(at + 1) === 0x7d ? at + 2 : at;
  for (let depth = 0;; at++) {
    const byte = view.getUint8(at);
    if (depth === 0 && (byte === 0x2c || byte === 0x7d || byte <= 0x20)) return at;
    if (byte === QUOTE) at = closingQuote(view, at + 1);
    else if (byte === 0x5b) depth++;
    else if (byte === 0x5d) depth--;
  }
}

function closingQuote(view: DataView, at: number): number {
  for (;;) {
    // Marks each quote and backslash in four bytes at once. Only the first mark is sure.
    const word = view.getInt32(at, true);
    const stops = ((word ^ 0x22222222) - 0x01010101 | (word ^ 0x5c5c5c5c) - 0x01010101) & ~word &
      0x80808080;
    if (stops === 0) {
      at = at + 4 | 0;
      continue;
    }
    at = at + (31 - Math.clz32(stops & (-stops | 0)) >> 3) | 0;
    if (view.getUint8(at) === QUOTE) return at;
    at += 2;
  }
}
