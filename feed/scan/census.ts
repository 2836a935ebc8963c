// Counts of what a feed's jobs were like, from which the warnings at its end are judged.

import { Kinds } from "../../core/kinds.ts";

export class Census {
  /** Jobs that had a release. */
  released = 0;
  /** Above 0 if any job had a weight. */
  weighed = 0;
  /** Jobs whose deadline came before their release. */
  backwards = 0;
  /**
   * Jobs whose own length is more than their window. Threads never scan those, so it is not shared.
   */
  tooLong = 0;
  /** Lines of a log that were no requests, and records that failed the user's tests. Not shared either. */
  passedOver = 0;
  leftOut = 0;
  #kinds: Kinds | undefined;
  /** Over all jobs, the share of each window's slots that rounding to the grid took away. */
  lostToGrid = 0;

  /** The kinds' names, by number. */
  get kinds(): string[] {
    return this.#kinds?.names ?? [];
  }

  kindOf(value: unknown, isUrl: boolean): number {
    this.#kinds ??= new Kinds();
    return this.#kinds.numberFor(value, isUrl);
  }

  /**
   * Counts a job with a release. Its window is `whole` slots long, and has `usable` on the grid.
   */
  addWindow(whole: number, usable: number): void {
    this.released++;
    if (whole < 0) this.backwards++;
    else if (whole > usable && whole > 0) this.lostToGrid += 1 / whole;
  }

  /** Writes the counts where another thread can read them, and begins again. */
  moveTo(counts: Float64Array): void {
    counts.set([this.released, this.weighed, this.backwards, this.lostToGrid]);
    Object.assign(this, new Census());
  }

  addFrom([released, weighed, backwards, lostToGrid]: Float64Array): void {
    this.released += released;
    this.weighed += weighed;
    this.backwards += backwards;
    this.lostToGrid += lostToGrid;
  }
}
