// A queue's picture of the jobs that it has handed out: each is taken to run for just its length.

import { Heap } from "../../core/heap.ts";

export class RunningJobs {
  /** The time that they still need, together. */
  workLeft = 0;
  readonly #ends = new Heap();
  #now = 0;
  #begunNow = 0;

  get count(): number {
    return this.#ends.size;
  }

  /** Whether they all began at this moment, as they do on a grid. */
  get areInStep(): boolean {
    return this.#begunNow >= this.count;
  }

  /** Moves on to `now`, when at most `most` are known to be running. Any more have ended early. */
  advance(now: number, most: number): void {
    const ends = this.#ends;
    // Once the clock is set back, it says nothing of when these jobs will end.
    if (now < this.#now) ends.clear();
    for (; ends.size > 0 && (ends.topKey <= now || ends.size > most); ends.pop()) {
      this.workLeft -= ends.topKey - this.#now;
    }
    this.workLeft = ends.size > 0 ? Math.max(0, this.workLeft - ends.size * (now - this.#now)) : 0;
    if (now !== this.#now) this.#begunNow = 0;
    this.#now = now;
  }

  begin(length: number): void {
    this.#ends.push(this.#now + length, 0);
    this.workLeft += length;
    this.#begunNow++;
  }

  rescale(factor: number): void {
    this.#ends.scaleKeys(factor);
    this.workLeft *= factor;
    this.#now *= factor;
  }
}
