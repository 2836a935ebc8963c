import type { Batch } from "./batch.ts";
import { FIELD, FIRST, KeyCache, LENGTH, MARKS, NEXT, RECORD } from "./key_cache.ts";
import { readNumber } from "./number.ts";
import { DEADLINE, type QuickGrid, RELEASE } from "./quick_grid.ts";
import type { Settings } from "./settings.ts";
import { blanksEnd, fractionEnd, numberEnd, stringEnd, wordEnd } from "./tokens.ts";

const MAX_DEPTH = 64;
/** What a field held, if not a small whole number. */
const TEXT = -1, NULL = -2;
/** The index of a field that is not read. Its bit is never set. */
const UNREAD = 31;

/**
 * The tuned path: checks lines of JSON as strictly as `JSON.parse` and takes out only the fields
 * needed, with no allocation. It stops at any line that is not plainly a valid job, and leaves that
 * to the general path, so it holds no rule of its own about odd input and writes no message.
 */
export class Scanner {
  /** Take strings that are not UTF-8; set once the user has been warned. */
  anyBytes = false;
  readonly #grid: QuickGrid;
  readonly #keys: KeyCache;
  readonly #release: number;
  readonly #deadline: number;
  readonly #weight: number;
  readonly #defaultWeight: number;
  readonly #maxRecord: number;
  /** For each open container, the key whose value it is; complemented for an array. */
  readonly #open = new Int32Array(MAX_DEPTH);
  /** For each field: its value, or TEXT or NULL; and where its text begins and ends. */
  readonly #found = new Int32Array(12);
  /** The marks of the keys in the record last scanned. */
  #seen = 0;

  /** A scanner, unless the settings need the general path for every job. */
  static for(settings: Settings, grid: QuickGrid): Scanner | undefined {
    const fields = [settings.release, settings.deadline, settings.weight];
    if (settings.continuous || fields.some((field) => typeof field === "function")) {
      return undefined;
    }
    return new Scanner(settings, grid, fields.map((field) => (field as string)?.toLowerCase()));
  }

  private constructor(settings: Settings, grid: QuickGrid, fields: (string | undefined)[]) {
    const names = [...new Set(fields)].filter((name) => name !== undefined);
    const indexes = fields.map((name) => name === undefined ? UNREAD : names.indexOf(name));
    [this.#release, this.#deadline, this.#weight] = indexes;
    this.#grid = grid;
    this.#keys = new KeyCache(names);
    this.#defaultWeight = settings.defaultWeight ?? NaN;
    this.#maxRecord = settings.maxRecord;
  }

  /** Fills `batch` with the jobs on the lines from `at` on. A zero byte must follow the data. */
  scan(batch: Batch, at: number): void {
    const { view, spans, figures } = batch, capacity = spans.length >> 1;
    let count = 0;
    while (count < capacity && view.getUint8(at) === 0x7b) {
      const end = this.#recordEnd(view, at);
      if (end < 0 || end - at > this.#maxRecord) break;
      let lineEnd = end;
      if (view.getUint8(lineEnd) !== 0x0a) {
        lineEnd = blanksEnd(view, lineEnd);
        if (view.getUint8(lineEnd) === 0x0d) lineEnd++;
        if (view.getUint8(lineEnd) !== 0x0a) break;
      }
      if (!this.#takeFigures(view, figures, 3 * count)) break;
      spans[2 * count] = at;
      spans[2 * count + 1] = end;
      count++;
      at = lineEnd + 1;
    }
    batch.count = count;
    batch.end = at;
  }

  /** Checks the object at `at` and notes its fields. Returns the place after it, or -1. */
  #recordEnd(view: DataView, at: number): number {
    const keys = this.#keys, facts = keys.facts, open = this.#open, found = this.#found;
    const anyBytes = this.anyBytes;
    let depth = 0, seen = 0, key = RECORD, field = -1, inArray = false;
    // Where to look up the key that is expected; 0 where a value is, instead.
    let guess = RECORD + FIRST;

    for (;;) {
      if (guess !== 0) {
        key = facts[guess];
        if (keys.matches(key, view, at)) at += facts[key + LENGTH];
        else {
          key = keys.find(guess, view, at, anyBytes);
          if (key < 0) return -1;
          at = keys.valueStart;
        }
        // Two keys for one field or path: which counts is the general path's business.
        if (seen & facts[key + MARKS]) return -1;
        seen |= facts[key + MARKS];
        field = facts[key + FIELD];
        guess = 0;
      }

      const start = at;
      let byte = view.getUint8(at), value = TEXT;
      if ((byte - 0x31) >>> 0 < 9) {
        value = byte - 0x30;
        while (((byte = view.getUint8(++at)) - 0x30) >>> 0 < 10) {
          value = 10 * value + byte - 0x30 | 0;
        }
        if (byte === 0x2e || (byte | 0x20) === 0x65) {
          at = fractionEnd(view, at);
          value = TEXT;
        } else if (at - start > 9) value = TEXT;
      } else if (byte === 0x22) {
        at = stringEnd(view, at + 1, anyBytes);
      } else if ((byte | 0x20) === 0x7b) {
        if (field >= 0 || depth === MAX_DEPTH || (byte === 0x5b && facts[key + MARKS] !== 0)) {
          return -1;
        }
        const inside = blanksEnd(view, at + 1);
        if (view.getUint8(inside) === byte + 2) at = inside + 1;
        else {
          open[depth++] = inArray ? ~key : key;
          inArray = byte === 0x5b;
          if (inArray) at = inside;
          else guess = key + FIRST;
          continue;
        }
      } else if (byte === 0x20 || byte === 0x09) {
        at++;
        continue;
      } else if (byte > 0x39) {
        if (byte === 0x6e) value = NULL;
        at = wordEnd(view, at);
      } else {
        at = numberEnd(view, at);
      }
      if (at < 0) return -1;

      if (field >= 0) {
        found[4 * field] = value;
        found[4 * field + 1] = start;
        found[4 * field + 2] = at;
        field = -1;
      }

      while ((byte = view.getUint8(at++)) !== 0x2c) {
        if (byte === (inArray ? 0x5d : 0x7d)) {
          if (depth === 0) {
            this.#seen = seen;
            return at;
          }
          key = open[--depth];
          inArray = key < 0;
          if (inArray) key = ~key;
        } else if (byte !== 0x20 && byte !== 0x09) return -1;
      }
      if (inArray) {
        if (view.getUint8(at) === 0x20) at++;
      } else {
        at--;
        guess = key + NEXT;
      }
    }
  }

  #takeFigures(view: DataView, figures: Float64Array, at: number): boolean {
    const grid = this.#grid, found = this.#found;
    let weight = this.#defaultWeight;
    if (this.#has(this.#weight)) {
      const field = 4 * this.#weight;
      weight = found[field];
      if (weight === TEXT) {
        const quoted = view.getUint8(found[field + 1]) === 0x22 ? 1 : 0;
        weight = readNumber(view, found[field + 1] + quoted, found[field + 2] - quoted);
      }
    }
    if (!(weight >= 0)) return false;

    const hasRelease = this.#has(this.#release);
    if (hasRelease && !this.#readTime(RELEASE, 4 * this.#release, view)) return false;
    if (this.#deadline !== UNREAD) {
      if (!this.#has(this.#deadline) || !this.#readTime(DEADLINE, 4 * this.#deadline, view)) {
        return false;
      }
    }
    if (!grid.place(hasRelease)) return false;
    figures[at] = grid.release;
    figures[at + 1] = grid.due;
    figures[at + 2] = weight;
    return true;
  }

  #has(field: number): boolean {
    return (this.#seen & 1 << field) !== 0 && this.#found[4 * field] !== NULL;
  }

  #readTime(which: number, field: number, view: DataView): boolean {
    const found = this.#found;
    if (found[field] !== TEXT) return this.#grid.readInteger(which, found[field]);
    const quoted = view.getUint8(found[field + 1]) === 0x22 ? 1 : 0;
    return this.#grid.readText(which, view, found[field + 1] + quoted, found[field + 2] - quoted);
  }
}
