// Remembers a feed's keys and their order, so that the line scanner can guess the next one.

import { COLON, QUOTE } from "../../../base/text/ascii.ts";
import { blanksEnd, stringEnd } from "./tokens.ts";

// A key is an offset into `facts`, and the same offset into `words`.
const KEY = 8;
/** The bytes from the `{` or `,` before the key to the value after it. */
const LENGTH = 0;
/** A bit for the field that the key names, and one for the path that it opens. */
const MARKS = 1;
/** Which field its value is, or -1. */
const FIELD = 2;
/** Guesses: the key that last came after this one, and first inside its value. */
const NEXT = 3;
const FIRST = 4;
/** Where the key stands, and where the keys inside its value do. */
const SCOPE = 5;
const INNER_SCOPE = 6;
/** The next key with the same hash. */
const CHAIN = 7;

/** Matches no bytes, and stands for the record itself. */
const RECORD = 0;
/** In `words`, a key's last eight bytes, or last four if it is shorter. */
const LAST_WORD = 7;
export const KEY_LAYOUT = { LENGTH, MARKS, FIELD, NEXT, FIRST, LAST_WORD, RECORD };

/** The scope of an object that can hold no field. */
const NOWHERE = 0;
const MAX_KEYS = 1024;
const MAX_LENGTH = 64;
const MAX_SCOPES = 24;

/**
 * The keys met so far, what each means, and which tends to follow which. Records of one feed mostly
 * share a shape, so the scanner compares the expected key a word at a time and seldom has to read
 * one.
 */
export class KeyCache {
  readonly facts = new Int32Array(MAX_KEYS * KEY);
  /** Each key's bytes, eight at a time. */
  readonly words = new Float64Array(MAX_KEYS * KEY);
  /** Where the value of the key last found begins. */
  valueStart = 0;
  readonly #names: string[];
  /** Each scope's path, in lower case and with its last dot. */
  readonly #paths = ["(nowhere)", ""];
  readonly #buckets = new Int32Array(MAX_KEYS);
  /** The key last found for each hash of a scope and the first eight bytes. */
  readonly #byBeginning = new Int32Array(MAX_KEYS);
  readonly #decoder = new TextDecoder();
  #used = KEY;

  /** `names` are the fields wanted: at most eight, in lower case. */
  constructor(names: string[]) {
    this.#names = names;
    this.facts[RECORD + INNER_SCOPE] = 1;
    // Each scope has a key that stands for all that are of no interest and are not cached.
    for (let scope = 0; scope < MAX_SCOPES; scope++) this.#add(scope, -1, 0, NOWHERE);
    for (let key = 0; key < this.#used; key += KEY) {
      this.facts[key + LENGTH] = 8;
      this.words[key] = NaN;
    }
  }

  /** Whether the bytes at `at` are those of `key`. */
  matches(key: number, view: DataView, at: number): boolean {
    const words = this.words;
    const length = this.facts[key + LENGTH];
    if (length < 8) {
      return view.getInt32(at, true) === words[key] &&
        view.getInt32(at + length - 4, true) === words[key + LAST_WORD];
    }

    if (view.getFloat64(at, true) !== words[key]) return false;
    for (let offset = 8; offset + 8 < length; offset += 8) {
      if (view.getFloat64(at + offset, true) !== words[key + (offset >> 3)]) return false;
    }
    return view.getFloat64(at + length - 8, true) === words[key + LAST_WORD];
  }

  /**
   * Reads the key after the `{` or `,` at `at`, where the guess in `facts[guess]` was wrong, and
   * makes it the new guess. Returns -1 for what the scanner should not take.
   */
  find(guess: number, view: DataView, at: number, anyBytes: boolean): number {
    const facts = this.facts;
    const scope = facts[guess + (SCOPE - NEXT)];
    const beginning = Math.imul(view.getInt32(at, true) + scope, 0x9e3779b1) ^
      view.getInt32(at + 4, true);
    const hash = Math.imul(beginning, 0x85ebca6b) >>> 22;
    let key = this.#byBeginning[hash];
    if (facts[key + SCOPE] === scope && this.matches(key, view, at)) {
      this.valueStart = at + facts[key + LENGTH];
    } else {
      key = this.#read(scope, view, at, anyBytes);
      // A stand-in matches no bytes, so it would be a poor guess.
      if (key <= MAX_SCOPES * KEY) return key;
      this.#byBeginning[hash] = key;
    }
    facts[guess] = key;
    return key;
  }

  /** Finds where the key ends, and looks it up or adds it. */
  #read(scope: number, view: DataView, at: number, anyBytes: boolean): number {
    const facts = this.facts;
    const open = blanksEnd(view, at + 1);
    const close = view.getUint8(open) === QUOTE ? stringEnd(view, open + 1, anyBytes) : -1;
    if (close < 0) return -1;
    const colon = blanksEnd(view, close);
    if (view.getUint8(colon) !== COLON) return -1;
    const end = blanksEnd(view, colon + 1);
    this.valueStart = end;
    const length = end - at;

    const ends = Math.imul(view.getInt32(at) + scope, 0x9e3779b1) ^
      view.getInt32(Math.max(at, close - 5));
    const bucket = Math.imul(ends + length, 0x85ebca6b) >>> 22;
    for (let key = this.#buckets[bucket]; key !== 0; key = facts[key + CHAIN]) {
      if (facts[key + SCOPE] !== scope || facts[key + LENGTH] !== length) continue;
      if (this.matches(key, view, at)) return key;
    }

    const isCacheable = length <= MAX_LENGTH && this.#used < facts.length - 64 * KEY;
    let field = -1;
    let inner = NOWHERE;
    if (scope !== NOWHERE && this.#mayMatter(scope, view, open, close)) {
      const text = this.#decoder.decode(
        new Uint8Array(view.buffer, view.byteOffset + open, close - open),
      );
      const path = this.#paths[scope] + JSON.parse(text).toLowerCase();
      field = this.#names.indexOf(path);
      inner = this.#scopeOf(`${path}.`);
    }
    // Room is kept for the keys that matter, however many others a feed has.
    if (field < 0 && inner === NOWHERE && !isCacheable) return (scope + 1) * KEY;
    if (length > MAX_LENGTH || this.#used === facts.length || inner >= MAX_SCOPES) return -1;

    const key = this.#add(scope, field, length, inner);
    const read = (offset: number) =>
      length < 8 ? view.getInt32(at + offset, true) : view.getFloat64(at + offset, true);
    for (let offset = 0; offset < length; offset += 8) {
      this.words[key + (offset >> 3)] = read(offset);
    }
    this.words[key + LAST_WORD] = read(length - (length < 8 ? 4 : 8));
    facts[key + CHAIN] = this.#buckets[bucket];
    this.#buckets[bucket] = key;
    return key;
  }

  /** False if the key's first letter already shows that it leads to no field. */
  #mayMatter(scope: number, view: DataView, open: number, close: number): boolean {
    const first = view.getUint8(open + 1);
    const offset = this.#paths[scope].length;
    if (first >= 0x80 || first === 0x5c || close === open + 2) return true;
    return this.#names.some((name) => (name.charCodeAt(offset) | 0x20) === (first | 0x20));
  }

  #scopeOf(path: string): number {
    if (!this.#names.some((name) => name.startsWith(path) && name[path.length] !== ".")) {
      return NOWHERE;
    }
    if (!this.#paths.includes(path)) this.#paths.push(path);
    return this.#paths.indexOf(path);
  }

  #add(scope: number, field: number, length: number, inner: number): number {
    const facts = this.facts;
    const key = this.#used;
    facts[key + LENGTH] = length;
    facts[key + MARKS] = (field < 0 ? 0 : 1 << field) | (inner === NOWHERE ? 0 : 64 << inner);
    facts[key + FIELD] = field;
    facts[key + SCOPE] = scope;
    facts[key + INNER_SCOPE] = inner;
    this.#used += KEY;
    return key;
  }
}
