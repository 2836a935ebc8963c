// A heap of (key, id) pairs, in typed arrays.

import { grown, NO_DOUBLES, NO_ROWS } from "./columns.ts";

/**
 * A heap of (key, id) pairs with the least key on top, and of equal keys the greatest id. With
 * weights as keys and rows as ids, the top is the job of lowest rank.
 *
 * Each node has four children: half the depth of a binary heap, and their keys lie side by side.
 */
export class Heap {
  size = 0;
  #keys: Float64Array;
  #ids: Int32Array;

  /** It is empty, and uses these arrays until it outgrows them. */
  constructor(keys: Float64Array = NO_DOUBLES, ids: Int32Array = NO_ROWS) {
    this.#keys = keys;
    this.#ids = ids;
  }

  get topKey(): number {
    return this.#keys[0];
  }

  get topId(): number {
    return this.#ids[0];
  }

  push(key: number, id: number): void {
    if (this.size === this.#keys.length) this.#grow();
    const keys = this.#keys;
    const ids = this.#ids;
    let at = this.size;
    this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 2;
      if (keys[parent] < key || (keys[parent] === key && ids[parent] > id)) break;
      keys[at] = keys[parent];
      ids[at] = ids[parent];
      at = parent;
    }
    keys[at] = key;
    ids[at] = id;
  }

  /** Removes the top and returns its id. */
  pop(): number {
    this.size--;
    const last = this.size;
    return this.replaceTop(this.#keys[last], this.#ids[last]);
  }

  /** Puts a pair in the top's place, in one sift, and returns the old top's id. */
  replaceTop(key: number, id: number): number {
    const keys = this.#keys;
    const ids = this.#ids;
    const size = this.size;
    const top = ids[0];
    let at = 0;
    for (let first = 1; first < size; first = 4 * at + 1) {
      let least = first;
      let leastKey = keys[first];
      const end = Math.min(first + 4, size);
      for (let child = first + 1; child < end; child++) {
        if (keys[child] < leastKey || (keys[child] === leastKey && ids[child] > ids[least])) {
          least = child;
          leastKey = keys[child];
        }
      }
      if (key < leastKey || (key === leastKey && id > ids[least])) break;
      keys[at] = leastKey;
      ids[at] = ids[least];
      at = least;
    }
    keys[at] = key;
    ids[at] = id;
    return top;
  }

  clear(): void {
    this.size = 0;
  }

  /** Replaces each id by `moved[id]`, which must keep their order. */
  renumber(moved: Int32Array): void {
    const ids = this.#ids;
    for (let at = 0; at < this.size; at++) ids[at] = moved[ids[at]];
  }

  #grow(): void {
    this.#keys = grown(this.#keys);
    this.#ids = grown(this.#ids);
  }
}
