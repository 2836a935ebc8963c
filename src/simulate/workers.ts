// The workers behind a first-in, first-out queue. A job's start is known as soon as it comes, so no
// waiting job has to be held.

import { Heap } from "../base/collections/heap.ts";

export class Workers {
  readonly #count: number;
  /** When each worker that has worked comes free. */
  readonly #free = new Heap();

  constructor(count: number) {
    this.#count = count;
  }

  startFor(release: number): number {
    return this.#free.size < this.#count ? release : Math.max(release, this.#free.topKey);
  }

  occupy(start: number, end: number): void {
    const free = this.#free;
    if (free.size > 0 && free.topKey <= start) free.replaceTop(end, 0);
    else free.push(end, 0);
  }

  /** Follows a change in the unit of time. */
  retime(converted: (time: number) => number): void {
    const times = [];
    for (; this.#free.size > 0; this.#free.pop()) times.push(converted(this.#free.topKey));
    for (const time of times) this.#free.push(time, 0);
  }
}
