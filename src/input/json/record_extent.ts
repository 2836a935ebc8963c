// Finds the end of one JSON record, for the framer.

import * as ascii from "../../base/text/ascii.ts";

/** How far a record got: to its end, to the end of the bytes so far, or to a sign of damage. */
export type Outcome = "whole" | "unfinished" | "cut off" | "malformed";

/** The first byte of a UTF-8 byte-order mark. */
export const BOM_START = 0xef;

/**
 * Finds where a record ends by its brackets and quotes alone; whether it is JSON is judged later.
 * It carries on from where it stopped, so a record that arrives in small pieces takes linear time.
 */
export class RecordExtent {
  /** The bytes looked at so far. */
  seen = 0;
  /** Those bytes without the white space at their end. */
  length = 0;
  lineBreaks = 0;
  deepest = 0;
  /** The record's first line holds only its opening brace. */
  isIndented = false;
  #depth = 0;
  #inString = false;
  #escaped = false;
  #maySpanLines = true;
  /** The last byte outside strings that was not white space. */
  #last = ascii.COMMA;

  reset(maySpanLines: boolean): void {
    this.#maySpanLines = maySpanLines;
    this.#depth = 0;
    this.deepest = 0;
    this.lineBreaks = 0;
    this.length = 0;
    this.seen = 0;
    this.#escaped = false;
    this.#inString = false;
    this.isIndented = false;
    this.#last = ascii.COMMA;
  }

  /** Lets the caller drop the bytes seen so far, and go on as if the record began after them. */
  forget(): void {
    this.lineBreaks = 0;
    this.seen = 0;
    this.length = 2;
  }

  /** Looks on from `bytes[start + seen]`. In an array, a record may be followed by `,` or `]`. */
  advance(
    bytes: Uint8Array,
    start: number,
    end: number,
    inArray: boolean,
    isLast: boolean,
  ): Outcome {
    let at = start + this.seen;
    let depth = this.#depth;
    let last = this.#last;
    let outcome: Outcome = "unfinished";
    for (; at < end; at++) {
      if (this.#inString) {
        at = this.#stringEnd(bytes, at, end);
        if (at === end) break;
      }
      const byte = bytes[at];
      if (ascii.isBlank(byte)) continue;
      if (depth === 0 && this.length > 0 && !this.#inString) {
        if (mayFollow(byte, inArray)) outcome = "whole";
        else if (!inArray) outcome = "malformed";
        if (outcome !== "unfinished") break;
      }
      const mayEndLine = this.#maySpanLines && !this.#inString;
      if (
        byte === ascii.NUL || byte === ascii.RECORD_SEPARATOR ||
        (ascii.isLineEnd(byte) && !mayEndLine)
      ) {
        outcome = "cut off";
        break;
      }
      if (ascii.isLineEnd(byte)) {
        // Wait for the next chunk, which may begin with the LF of this CRLF.
        if (byte === ascii.CR && at + 1 === end && !isLast) break;
        if (byte === ascii.CR && bytes[at + 1] === ascii.LF) at++;
        if (this.lineBreaks === 0 && this.length === 1) this.isIndented = true;
        this.lineBreaks++;
        continue;
      }
      if (byte === ascii.QUOTE) this.#inString = !this.#inString;
      else if (byte === ascii.OPEN_OBJECT || byte === ascii.OPEN_ARRAY) {
        // No value may begin here. After a line break, that means the next record has begun.
        if (last !== ascii.COLON && last !== ascii.COMMA && last !== ascii.OPEN_ARRAY) {
          outcome = this.lineBreaks > 0 ? "cut off" : "malformed";
          break;
        }
        depth++;
        if (depth > this.deepest) this.deepest = depth;
      } else if ((byte === ascii.CLOSE_OBJECT || byte === ascii.CLOSE_ARRAY) && depth > 0) depth--;
      last = byte;
      this.length = at + 1 - start;
    }
    this.seen = at - start;
    this.#depth = depth;
    this.#last = last;
    if (outcome !== "unfinished" || !isLast) return outcome;
    return depth === 0 && !this.#inString ? "whole" : "cut off";
  }

  /** The place of the closing quote, or of a byte that no string may hold, or `end`. */
  #stringEnd(bytes: Uint8Array, at: number, end: number): number {
    let escaped = this.#escaped;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (
        byte < 0x20 &&
        (ascii.isLineEnd(byte) || byte === ascii.NUL || byte === ascii.RECORD_SEPARATOR)
      ) break;
      if (byte === ascii.QUOTE && !escaped) break;
      escaped = byte === ascii.BACKSLASH && !escaped;
    }
    this.#escaped = escaped;
    return at;
  }
}

function mayFollow(byte: number, inArray: boolean): boolean {
  return ascii.isLineEnd(byte) || byte === ascii.OPEN_OBJECT || byte === ascii.NUL ||
    byte === ascii.RECORD_SEPARATOR ||
    byte === BOM_START || (inArray && (byte === ascii.COMMA || byte === ascii.CLOSE_ARRAY));
}
