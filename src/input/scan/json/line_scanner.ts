// Checks lines of JSON and finds their fields, with no allocation. Its plain twin is `JSON.parse`.

import { type FieldFinder, OFFSETS_LAYOUT } from "../field_offsets.ts";
import { KEY_LAYOUT, KeyCache } from "./key_cache.ts";
import * as tokens from "./tokens.ts";

// Local copies and bare bytes save a quarter of the time; see field_offsets.ts.
const { LENGTH, MARKS, FIELD, NEXT, FIRST, LAST_WORD, RECORD } = KEY_LAYOUT;
const { blanksEnd, fractionEnd, integersEnd, listEnd, negativeEnd, specialEnd, wordEnd } = tokens;
const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES } = OFFSETS_LAYOUT;

const MAX_DEPTH = 64;
/** The bits of a key's marks that name a field. */
const FIELD_MARKS = 0xff;

/**
 * Checks lines of JSON objects as strictly as `JSON.parse`, and notes where the wanted fields are.
 * It stops at any line that it is not sure of.
 */
export class LineScanner implements FieldFinder {
  anyBytes = false;
  readonly offsets: Int32Array = new Int32Array(MAX_LINES * ROW);
  readonly #keys: KeyCache;
  /** For each open container, the key whose value it is; complemented inside an array. */
  readonly #open = new Int32Array(MAX_DEPTH);

  /** `names` are the fields wanted: at most eight, in lower case. */
  constructor(names: string[]) {
    this.#keys = new KeyCache(names);
  }

  /** `count` lines of `offsets` are already filled, and are counted in `most` and in the result. */
  scan(view: DataView, at: number, limit: number, most: number, count = 0): number {
    const keys = this.#keys;
    const { facts, words } = keys;
    const open = this.#open;
    const { offsets, anyBytes } = this;

    lines: while (count < most && at < limit && view.getUint8(at) === 0x7b) {
      let depth = 0;
      let seen = 0;
      let key = RECORD;
      let marks = 0;
      let inArray = false;
      // Where the guess at the next key is kept; 0 where a value comes next instead.
      let guess = RECORD + FIRST;

      for (;;) {
        if (guess !== 0) {
          key = facts[guess];
          // Doubles are equal only if their bits are, except for zeros, which no key holds.
          const length = facts[key + LENGTH];
          const end = at + length | 0;
          const isGuessed = length < 8
            ? view.getInt32(at, true) === words[key] &&
              view.getInt32(end - 4, true) === words[key + LAST_WORD]
            : view.getFloat64(at, true) === words[key] &&
              view.getFloat64(end - 8, true) === words[key + LAST_WORD] &&
              (length <= 16 || keys.matches(key, view, at));
          if (isGuessed) at = end;
          else {
            key = keys.find(guess, view, at, anyBytes);
            if (key < 0) break lines;
            at = keys.valueStart;
          }
          // If two keys name one field or path, the plain path decides which of them counts.
          marks = facts[key + MARKS];
          if (seen & marks) break lines;
          seen |= marks;
          guess = 0;
        }

        const start = at;
        let byte = view.getUint8(at);
        let value = TEXT;
        if ((byte - 0x30) >>> 0 < 10) {
          value = byte - 0x30;
          at = at + 1 | 0;
          byte = view.getUint8(at);
          if (value !== 0) {
            while ((byte - 0x30) >>> 0 < 10) {
              value = Math.imul(value, 10) + byte - 0x30 | 0;
              at = at + 1 | 0;
              byte = view.getUint8(at);
            }
          }
          if (byte === 0x2e || (byte | 0x20) === 0x65 || at - start > 9) {
            value = TEXT;
            at = fractionEnd(view, at);
            if (at < 0) break lines;
          }
        } else if (byte === 0x22) {
          // A path may go on into the JSON that this string holds.
          if (marks > FIELD_MARKS) break lines;
          for (at = at + 1 | 0;;) {
            // Marks, in four bytes at once, each quote, backslash, control byte and byte above
            // ASCII. A borrow may mark a later byte falsely, but never the first.
            const word = view.getInt32(at, true);
            const stops = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101) &
              0x80808080;
            if (stops === 0) {
              at = at + 4 | 0;
              continue;
            }
            at = at + (31 - Math.clz32(stops & -stops) >> 3) | 0;
            if (view.getUint8(at) === 0x22) break;
            at = specialEnd(view, at, anyBytes);
            if (at < 0) break lines;
          }
          at = at + 1 | 0;
        } else if (byte === 0x5b && marks !== 0) {
          at = marks > FIELD_MARKS ? -1 : listEnd(view, at);
          if (at < 0) break lines;
        } else if (byte === 0x7b || byte === 0x5b) {
          if (depth === MAX_DEPTH) break lines;
          if (marks !== 0 && facts[key + FIELD] >= 0) break lines;
          marks = 0;
          const inside = view.getUint8(at + 1) > 0x20 ? at + 1 : blanksEnd(view, at + 1);
          if (view.getUint8(inside) === byte + 2) at = inside + 1;
          else {
            open[depth] = inArray ? ~key : key;
            depth++;
            inArray = byte === 0x5b;
            if (inArray) at = integersEnd(view, inside);
            else guess = key + FIRST;
            continue;
          }
        } else if (byte === 0x20 || byte === 0x09) {
          at++;
          continue;
        } else {
          if (byte === 0x6e) value = NULL;
          at = byte === 0x2d ? negativeEnd(view, at) : wordEnd(view, at);
          if (at < 0) break lines;
        }

        if (marks & FIELD_MARKS) {
          const entry = count * ROW + 3 * facts[key + FIELD] | 0;
          offsets[entry] = value;
          if (value === TEXT) {
            offsets[entry + 1] = start;
            offsets[entry + 2] = at;
          }
        }
        marks = 0;

        for (;; at = at + 1 | 0) {
          byte = view.getUint8(at);
          if (byte === 0x2c) break;
          if (byte !== (inArray ? 0x5d : 0x7d)) {
            if (byte !== 0x20 && byte !== 0x09) break lines;
          } else if (depth > 0) {
            depth--;
            key = open[depth];
            inArray = key < 0;
            if (inArray) key = ~key;
          } else {
            offsets[count * ROW + SEEN] = seen;
            at = at + 1 | 0;
            offsets[count * ROW + RECORD_END] = at;
            if (view.getUint8(at) !== 0x0a) at = lineFeedAfter(view, at);
            if (at < 0) break lines;
            at = at + 1 | 0;
            offsets[count * ROW + LINE_END] = at;
            count++;
            continue lines;
          }
        }
        if (inArray) at = at + (view.getUint8(at + 1) === 0x20 ? 2 : 1) | 0;
        else guess = key + NEXT;
      }
    }
    return count;
  }
}

/** Passes blanks and a carriage return. */
function lineFeedAfter(view: DataView, at: number): number {
  at = blanksEnd(view, at);
  if (view.getUint8(at) === 0x0d) at++;
  return view.getUint8(at) === 0x0a ? at : -1;
}
