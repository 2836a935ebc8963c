// A priority queue from which any entry can be removed, not only the top.

import { NO_ROWS, NONE, resized } from "./columns.ts";

/** The place of an entry that is in the list, and not in the heap. */
const IN_LIST = -1;

/** What a queue knows of each id. Queues may share this, if no id is in two of them at once. */
export class Entries {
  key: Float64Array = new Float64Array(16);
  tie: Float64Array = new Float64Array(16);
  place: Int32Array = new Int32Array(16);
  previous: Int32Array = new Int32Array(16);
  next: Int32Array = new Int32Array(16);

  grow(capacity: number): void {
    this.key = resized(this.key, capacity);
    this.tie = resized(this.tie, capacity);
    this.place = resized(this.place, capacity);
    this.previous = resized(this.previous, capacity);
    this.next = resized(this.next, capacity);
  }
}

/**
 * Small whole ids by least key, and of equal keys by least tie. An entry that comes before or after
 * all in a linked list joins that, where each change takes O(1); most do, since jobs tend to come
 * in order. Any other goes to a binary heap, at O(log n).
 */
export class IndexedQueue {
  size = 0;
  /** NONE if the queue is empty. */
  top: number = NONE;
  readonly #entries: Entries;
  #first = NONE;
  #last = NONE;
  #heap: Int32Array = NO_ROWS;
  #heapSize = 0;

  constructor(entries: Entries = new Entries()) {
    this.#entries = entries;
  }

  /** Infinity if the queue is empty. */
  get topKey(): number {
    return this.top === NONE ? Infinity : this.#entries.key[this.top];
  }

  push(id: number, key: number, tie: number): void {
    const entries = this.#entries;
    if (id >= entries.key.length) entries.grow(2 * id);
    entries.key[id] = key;
    entries.tie[id] = tie;
    if (this.#last === NONE || this.#precedes(this.#last, id)) this.#link(this.#last, id, NONE);
    else if (this.#precedes(id, this.#first)) this.#link(NONE, id, this.#first);
    else this.#addToHeap(id);
    if (this.top === NONE || this.#precedes(id, this.top)) this.top = id;
    this.size++;
  }

  remove(id: number): void {
    const { place, previous, next } = this.#entries;
    if (place[id] === IN_LIST) this.#join(previous[id], next[id]);
    else this.#removeFromHeap(id);
    this.size--;
    if (id !== this.top) return;
    const first = this.#first;
    const isInHeap = this.#heapSize > 0 && (first === NONE || this.#precedes(this.#heap[0], first));
    this.top = isInHeap ? this.#heap[0] : first;
  }

  /** Removes the top and returns it. */
  pop(): number {
    const { top } = this;
    this.remove(top);
    return top;
  }

  /** Every id, in no promised order. */
  ids(): number[] {
    const ids = [];
    for (let id = this.#first; id !== NONE; id = this.#entries.next[id]) ids.push(id);
    for (let at = 0; at < this.#heapSize; at++) ids.push(this.#heap[at]);
    return ids;
  }

  #link(before: number, id: number, after: number): void {
    this.#entries.place[id] = IN_LIST;
    this.#join(before, id);
    this.#join(id, after);
  }

  #join(before: number, after: number): void {
    if (before === NONE) this.#first = after;
    else this.#entries.next[before] = after;
    if (after === NONE) this.#last = before;
    else this.#entries.previous[after] = before;
  }

  #addToHeap(id: number): void {
    const end = this.#heapSize;
    if (end === this.#heap.length) this.#heap = resized(this.#heap, 2 * end + 16);
    this.#heapSize++;
    this.#settle(id, end);
  }

  #removeFromHeap(id: number): void {
    this.#heapSize--;
    const last = this.#heap[this.#heapSize];
    if (last !== id) this.#settle(last, this.#entries.place[id]);
  }

  /** Puts `id` in the heap's free place `at`, and moves it up or down to where it belongs. */
  #settle(id: number, at: number): void {
    const heap = this.#heap;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!this.#precedes(id, heap[parent])) break;
      this.#place(heap[parent], at);
      at = parent;
    }
    while (2 * at + 1 < this.#heapSize) {
      let child = 2 * at + 1;
      if (child + 1 < this.#heapSize && this.#precedes(heap[child + 1], heap[child])) child++;
      if (!this.#precedes(heap[child], id)) break;
      this.#place(heap[child], at);
      at = child;
    }
    this.#place(id, at);
  }

  #place(id: number, at: number): void {
    this.#heap[at] = id;
    this.#entries.place[id] = at;
  }

  #precedes(a: number, b: number): boolean {
    const { key, tie } = this.#entries;
    return key[a] < key[b] || (key[a] === key[b] && tie[a] < tie[b]);
  }
}
