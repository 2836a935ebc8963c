// Gives equal records one number, whatever their spacing, escapes, order of keys or way to write a number.

import { NONE } from "../base/collections/columns.ts";
import { TextNumbers } from "../base/collections/text_numbers.ts";
import { type Fields, isLong, parse } from "./claims.ts";

const decoder = new TextDecoder();

/** Below this depth, records are not told apart. */
const DEEPEST = 200;
/** What JSON writes without escapes. */
const PLAIN_TEXT = /^[ !#-[\]-~]*$/;

/** Each record is kept as compact JSON in a normal form. */
export class RecordNumbers {
  readonly #texts = new TextNumbers();
  /** The keys of the first record go first, in its order. So most records of a feed are in normal form as they are. */
  readonly #ranks = new Map<string, number>();

  /** A new record gets the next number, from 0. */
  add(record: unknown): number {
    if (this.#texts.size === 0) this.#rankKeys(record, 0);
    return this.#texts.add(this.#normalForm(record, 0));
  }

  /** NONE if no equal record was added. */
  find(json: Uint8Array): number {
    const number = this.#texts.find(json);
    return number === NONE
      ? this.#texts.find(this.#normalForm(parse(decoder.decode(json)), 0))
      : number;
  }

  #normalForm(value: unknown, depth: number): string {
    if (isLong(value)) {
      return /^.-?\d+$/.test(value) ? value.slice(1) : String(Number(value.slice(1)));
    }
    if (typeof value === "string") return quoted(value);
    if (typeof value !== "object" || value === null) return String(value);
    if (depth > DEEPEST) return "";
    if (Array.isArray(value)) return `[${value.map((item) => this.#normalForm(item, depth + 1))}]`;
    let members = "";
    for (const key of this.#inOrder(Object.keys(value))) {
      members += `${members && ","}${quoted(key)}:${
        this.#normalForm((value as Fields)[key], depth + 1)
      }`;
    }
    return `{${members}}`;
  }

  #inOrder(keys: string[]): string[] {
    const rankOf = (key: string) => this.#ranks.get(key) ?? this.#ranks.size;
    const isInOrder = keys.every((key, at) => at === 0 || rankOf(keys[at - 1]) < rankOf(key));
    return isInOrder ? keys : keys.sort((a, b) => rankOf(a) - rankOf(b) || (a < b ? -1 : 1));
  }

  #rankKeys(value: unknown, depth: number): void {
    if (typeof value !== "object" || value === null || depth > DEEPEST) return;
    for (const [key, member] of Object.entries(value)) {
      if (!this.#ranks.has(key)) this.#ranks.set(key, this.#ranks.size);
      this.#rankKeys(member, depth + 1);
    }
  }
}

function quoted(text: string): string {
  return PLAIN_TEXT.test(text) ? `"${text}"` : JSON.stringify(text);
}
