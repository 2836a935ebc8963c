// Numbers millions of texts, in a fraction of the memory and the time that a `Map` would take.

import { ByteBuffer } from "./byte_buffer.ts";
import { NONE } from "./columns.ts";
import { OVERRUN, RecordStore } from "./record_store.ts";

/** A hash table with open addressing. The texts are kept whole, so no two are ever taken for one. */
export class TextNumbers {
  size = 0;
  readonly #texts = new RecordStore();
  /** Pairs of a hash and a number plus 1. At most half are in use. */
  #table = new Int32Array(32);
  /** No input can be made to collide, since it cannot know this. */
  readonly #seed = Math.random() * 2 ** 32 | 0;
  readonly #encoded = new ByteBuffer();

  /** NONE if the text was never added. A string must be well-formed Unicode, and bytes are UTF-8. */
  find(text: string | Uint8Array): number {
    const bytes = typeof text === "string" ? this.#encode(text) : text;
    return this.#table[this.#placeOf(bytes, this.#hashOf(bytes)) + 1] - 1;
  }

  /** The text's number. A new text gets the next, from 0. */
  add(text: string): number {
    const bytes = this.#encode(text);
    const hash = this.#hashOf(bytes);
    const place = this.#placeOf(bytes, hash);
    if (this.#table[place + 1] > 0) return this.#table[place + 1] - 1;
    this.#texts.put(this.size, this.#encoded.view, 0, bytes.length);
    this.size++;
    this.#table[place] = hash;
    this.#table[place + 1] = this.size;
    if (4 * this.size > this.#table.length) this.#grow();
    return this.size - 1;
  }

  #encode(text: string): Uint8Array {
    this.#encoded.writeText(text);
    this.#encoded.reserve(OVERRUN);
    return this.#encoded.take();
  }

  #hashOf(bytes: Uint8Array): number {
    let hash = this.#seed;
    for (let at = 0; at < bytes.length; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** Where the text is in the table, or would go. */
  #placeOf(bytes: Uint8Array, hash: number): number {
    const table = this.#table;
    const mask = table.length - 2;
    for (let place = hash & mask;; place = place + 2 & mask) {
      const number = table[place + 1] - 1;
      if (number === NONE || (table[place] === hash && this.#isText(number, bytes))) return place;
    }
  }

  #isText(number: number, bytes: Uint8Array): boolean {
    const page = this.#texts.pageOf(number);
    const offset = this.#texts.offsetOf(number);
    if (this.#texts.lengthOf(number) !== bytes.length) return false;
    for (let at = 0; at < bytes.length; at++) {
      if (page.getUint8(offset + at) !== bytes[at]) return false;
    }
    return true;
  }

  #grow(): void {
    const old = this.#table;
    const table = new Int32Array(2 * old.length);
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let place = old[from] & mask;
      while (table[place + 1] > 0) place = place + 2 & mask;
      table[place] = old[from];
      table[place + 1] = old[from + 1];
    }
    this.#table = table;
  }
}
