// Scans a long feed with code generated for the shapes of its own lines, and leaves all other lines
// to the line scanner. Its plain twin is that scanner alone.

import { latin1 } from "../../../base/text/ascii.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "../field_offsets.ts";
import { LineScanner } from "./line_scanner.ts";
import { compileShapes, learnShapes, type ShapeScan } from "./shape_code.ts";

const { ROW, SEEN, LINE_END, TEXT, MAX_FIELDS } = OFFSETS_LAYOUT;
/** Code is made after so many lines, from a sample of so many, and at most so many times. */
const FIRST_LINES = 100;
const SAMPLE = 100;
const MOST_COMPILES = 4;
/** A line that the code misses counts this many against it, and one that it takes one for it. */
const MISS = 3;

export class ShapeScanner implements FieldFinder {
  readonly offsets: Int32Array;
  readonly #lines: LineScanner;
  #scanShapes: ShapeScan | undefined;
  #sample: string[] = [];
  /** Lines until sampling begins; or with code, how far it may fall behind before it is dropped. */
  #credit = FIRST_LINES;
  #compiles = 0;

  constructor(names: string[]) {
    this.#lines = new LineScanner(names);
    this.offsets = this.#lines.offsets;
  }

  get anyBytes(): boolean {
    return this.#lines.anyBytes;
  }

  set anyBytes(anyBytes: boolean) {
    this.#lines.anyBytes = anyBytes;
  }

  scan(view: DataView, at: number, limit: number, most: number): number {
    const { offsets, anyBytes } = this;
    const scanShapes = this.#scanShapes;
    if (scanShapes === undefined) return this.#scanAndLearn(view, at, limit, most);
    for (let count = 0;; this.#credit -= MISS) {
      const known = scanShapes(view, at, limit, count, most, offsets, anyBytes);
      if (known > count) at = offsets[(known - 1) * ROW + LINE_END];
      this.#credit = Math.min(this.#credit + known - count, 10_000);
      count = this.#lines.scan(view, at, limit, Math.min(most, known + 1), known);
      if (count === known) {
        if (this.#credit < 0) this.#forget();
        return count;
      }
      at = offsets[known * ROW + LINE_END];
    }
  }

  #scanAndLearn(view: DataView, at: number, limit: number, most: number): number {
    if (this.#sample.length >= SAMPLE) {
      this.#scanShapes = compileShapes(learnShapes(this.#sample.splice(0), this.#lines));
      this.#credit = this.#scanShapes ? 1000 : Infinity;
      this.#compiles++;
    }
    if (this.#scanShapes !== undefined) return this.scan(view, at, limit, most);
    const count = this.#lines.scan(view, at, limit, most);
    this.#credit -= count;
    if (this.#credit > 0) return count;
    for (let line = 0; line < count && this.#sample.length < SAMPLE; line++) {
      const end = this.offsets[line * ROW + LINE_END];
      const bytes = new Uint8Array(view.buffer, view.byteOffset + at, Math.min(end - at, 5000));
      if (!this.#hasList(view, line * ROW)) this.#sample.push(latin1(bytes));
      at = end;
    }
    return count;
  }

  /** Whether a wanted field is an array. A shape knows only fields that are one value. */
  #hasList(view: DataView, row: number): boolean {
    const { offsets } = this;
    for (let field = 0; field < MAX_FIELDS; field++) {
      const isText = offsets[row + SEEN] & 1 << field && offsets[row + 3 * field] === TEXT;
      if (isText && view.getUint8(offsets[row + 3 * field + 1]) === 0x5b) return true;
    }
    return false;
  }

  /** The feed has changed its shape, or has too many. Each new try comes later than the last. */
  #forget(): void {
    this.#scanShapes = undefined;
    this.#credit = this.#compiles < MOST_COMPILES ? FIRST_LINES * 20 ** this.#compiles : Infinity;
  }
}
