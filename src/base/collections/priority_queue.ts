// A priority queue that is quick for keys that arrive in order, and a heap for the rest.

import { grown, NO_DOUBLES, NO_ROWS } from "./columns.ts";
import { Heap } from "./heap.ts";

/** The queue is moved back to its buffer's start only once that frees this many entries. */
const LEAST_TO_SHIFT = 64;

/**
 * A `Heap`, with a plain queue beside it for the pairs that arrive in order. Those are a heap's
 * worst case, and they are common: weights that grow with time, and deadlines a fixed time after
 * releases.
 */
export class PriorityQueue {
  size = 0;
  /** The least key, and of equal keys the greatest id. */
  topKey = Infinity;
  topId = 0;
  readonly #heap = new Heap();
  #keys: Float64Array = NO_DOUBLES;
  #ids: Int32Array = NO_ROWS;
  #head = 0;
  #tail = 0;

  push(key: number, id: number): void {
    if (this.#isInOrder(key, id)) this.#append(key, id);
    else this.#heap.push(key, id);
    this.size++;
    if (this.size === 1 || precedes(key, id, this.topKey, this.topId)) {
      this.topKey = key;
      this.topId = id;
    }
  }

  /** Removes the top and returns its id. */
  pop(): number {
    const top = this.topId;
    if (this.#queueHasTop()) this.#head++;
    else this.#heap.pop();
    this.size--;
    this.#findTop();
    return top;
  }

  /** Puts a pair in the top's place, and returns the old top's id. */
  replaceTop(key: number, id: number): number {
    if (this.#queueHasTop() || this.#isInOrder(key, id)) {
      const top = this.pop();
      this.push(key, id);
      return top;
    }
    const top = this.#heap.replaceTop(key, id);
    this.#findTop();
    return top;
  }

  clear(): void {
    this.#heap.clear();
    this.#tail = 0;
    this.#head = 0;
    this.size = 0;
  }

  /** Replaces each id by `moved[id]`, which must keep their order. */
  renumber(moved: Int32Array): void {
    this.#heap.renumber(moved);
    for (let at = this.#head; at < this.#tail; at++) this.#ids[at] = moved[this.#ids[at]];
    this.#findTop();
  }

  #isInOrder(key: number, id: number): boolean {
    const last = this.#tail - 1;
    return last < this.#head || precedes(this.#keys[last], this.#ids[last], key, id);
  }

  #queueHasTop(): boolean {
    return this.#head < this.#tail && this.#ids[this.#head] === this.topId;
  }

  #findTop(): void {
    if (this.size === 0) return;
    const heap = this.#heap;
    const head = this.#head;
    const isInQueue = head < this.#tail &&
      (heap.size === 0 || precedes(this.#keys[head], this.#ids[head], heap.topKey, heap.topId));
    this.topKey = isInQueue ? this.#keys[head] : heap.topKey;
    this.topId = isInQueue ? this.#ids[head] : heap.topId;
  }

  #append(key: number, id: number): void {
    if (this.#head > this.#tail / 4 + LEAST_TO_SHIFT) {
      this.#keys.copyWithin(0, this.#head, this.#tail);
      this.#ids.copyWithin(0, this.#head, this.#tail);
      this.#tail -= this.#head;
      this.#head = 0;
    } else if (this.#tail === this.#keys.length) {
      this.#keys = grown(this.#keys);
      this.#ids = grown(this.#ids);
    }
    this.#keys[this.#tail] = key;
    this.#ids[this.#tail] = id;
    this.#tail++;
  }
}

function precedes(key: number, id: number, otherKey: number, otherId: number): boolean {
  return key < otherKey || (key === otherKey && id > otherId);
}
