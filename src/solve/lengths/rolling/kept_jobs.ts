// Buffers the jobs whose places are final, until no other job could begin before them.

import { newColumn, resized } from "../../../base/collections/columns.ts";
import { RowSorter } from "../../../base/collections/sort_rows.ts";

export class KeptJobs {
  #count = 0;
  // They are columns, since objects that live this long would make the runtime's heap grow.
  #row: Float64Array = newColumn(Float64Array);
  #start: Float64Array = newColumn(Float64Array);
  /** 0 for a job of length 0, which comes first among those that begin together. */
  #machine: Float64Array = newColumn(Float64Array);
  #ready: Int32Array = newColumn(Int32Array);
  readonly #sorter = new RowSorter();

  add(row: number, start: number, machine: number): void {
    const at = this.#count;
    if (at === this.#row.length) {
      this.#row = resized(this.#row, 2 * at);
      this.#start = resized(this.#start, 2 * at);
      this.#machine = resized(this.#machine, 2 * at);
      this.#ready = new Int32Array(2 * at);
    }
    this.#row[at] = row;
    this.#start[at] = start;
    this.#machine[at] = machine;
    this.#count++;
  }

  /** Hands over the jobs that begin before `limit`, by start and then machine. */
  takeBefore(limit: number, take: (row: number, start: number, machine: number) => void): void {
    const count = this.#count;
    let ready = 0;
    for (let at = 0; at < count; at++) {
      this.#ready[ready] = at;
      if (this.#start[at] < limit) ready++;
    }
    const order = this.#sorter.sort(
      this.#sorter.sort(this.#ready.subarray(0, ready), this.#machine),
      this.#start,
    );
    for (let place = 0; place < ready; place++) {
      const at = order[place];
      take(this.#row[at] | 0, this.#start[at], this.#machine[at] | 0 || 1);
    }
    this.#count = 0;
    for (let at = 0; at < count; at++) {
      if (this.#start[at] >= limit) this.add(this.#row[at], this.#start[at], this.#machine[at]);
    }
  }

  renumber(moved: Int32Array): void {
    for (let at = 0; at < this.#count; at++) this.#row[at] = moved[this.#row[at]];
  }

  retime(converted: (time: number) => number): void {
    for (let at = 0; at < this.#count; at++) this.#start[at] = converted(this.#start[at]);
  }
}
