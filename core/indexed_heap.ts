// A binary heap from which any entry can be removed, not only the top.

import { resized } from "./columns.ts";

/** Ids by least key, and of equal keys by least tie. Every change takes O(log n). */
export class IndexedHeap {
  size = 0;
  #ids: Int32Array = new Int32Array(16);
  // By id, so ids should be small.
  #places: Int32Array = new Int32Array(16);
  #keys: Float64Array = new Float64Array(16);
  #ties: Float64Array = new Float64Array(16);

  get top(): number {
    return this.#ids[0];
  }

  get topKey(): number {
    return this.#keys[this.#ids[0]];
  }

  push(id: number, key: number, tie: number): void {
    if (id >= this.#places.length) {
      this.#ids = resized(this.#ids, 2 * id);
      this.#places = resized(this.#places, 2 * id);
      this.#keys = resized(this.#keys, 2 * id);
      this.#ties = resized(this.#ties, 2 * id);
    }
    this.#keys[id] = key;
    this.#ties[id] = tie;
    this.#settle(id, this.size++);
  }

  remove(id: number): void {
    const last = this.#ids[--this.size];
    if (last !== id) this.#settle(last, this.#places[id]);
  }

  /** Empties the heap, and returns the ids that it held. */
  drain(): Int32Array {
    const ids = this.#ids.slice(0, this.size);
    this.size = 0;
    return ids;
  }

  /** Puts `id` in the free place `at`, and moves it up or down to where it belongs. */
  #settle(id: number, at: number): void {
    const ids = this.#ids, places = this.#places;
    for (let parent; at > 0 && this.#precedes(id, ids[parent = at - 1 >> 1]); at = parent) {
      places[ids[at] = ids[parent]] = at;
    }
    for (let child; (child = 2 * at + 1) < this.size; at = child) {
      if (child + 1 < this.size && this.#precedes(ids[child + 1], ids[child])) child++;
      if (!this.#precedes(ids[child], id)) break;
      places[ids[at] = ids[child]] = at;
    }
    places[ids[at] = id] = at;
  }

  #precedes(a: number, b: number): boolean {
    const keys = this.#keys;
    return keys[a] < keys[b] || (keys[a] === keys[b] && this.#ties[a] < this.#ties[b]);
  }
}
