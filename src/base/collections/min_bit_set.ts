// A bit set of small whole numbers, from which the least can be taken quickly.

import { resized } from "./columns.ts";

export class MinBitSet {
  size = 0;
  /** A bit for each number, and in `#summary` a bit for each of those words that is not 0. */
  #words: Int32Array = new Int32Array(32);
  #summary: Int32Array = new Int32Array(1);

  add(number: number): void {
    const word = number >> 5;
    if (word >= this.#words.length) {
      this.#words = resized(this.#words, 2 * word);
      this.#summary = resized(this.#summary, (word >> 4) + 1);
    }
    this.#words[word] |= 1 << number;
    this.#summary[word >> 5] |= 1 << word;
    this.size++;
  }

  /** Removes the least and returns it. There must be one. */
  pop(): number {
    let group = 0;
    while (this.#summary[group] === 0) group++;
    const word = 32 * group + lowestBit(this.#summary[group]);
    const bits = this.#words[word];
    this.#words[word] = bits & bits - 1;
    if (this.#words[word] === 0) this.#summary[group] ^= 1 << word;
    this.size--;
    return 32 * word + lowestBit(bits);
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
