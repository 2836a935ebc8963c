// Tracks when each worker behind a first-in, first-out queue comes free. A job's start is known as
// soon as it comes, so no waiting job has to be held.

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

  /** How many workers have had a job. */
  get used(): number {
    return this.#free.size;
  }

  /** Gives a job to the worker that came free first, or else to a new one. Returns its number, from 1. */
  occupy(start: number, end: number): number {
    const free = this.#free;
    if (free.size > 0 && free.topKey <= start) return free.replaceTop(end, free.topId);
    free.push(end, free.size + 1);
    return free.size;
  }

  /** Follows a change in the unit of time. */
  retime(converted: (time: number) => number): void {
    const times = [];
    for (; this.#free.size > 0; this.#free.pop()) times.push(converted(this.#free.topKey));
    for (const [at, time] of times.entries()) this.#free.push(time, at + 1);
  }
}
