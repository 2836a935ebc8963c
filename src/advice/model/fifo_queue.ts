// Simulates a first-in, first-out queue without a dispatcher, so it is quick enough to ask often.
// Its plain twin is the replay of `fifo`.

import type { Decimal } from "../../base/decimal.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { WeightSum } from "../../jobs/totals.ts";
import { Workers } from "../../queues/workers.ts";

export class FifoQueue {
  readonly #table: FeedTable;
  readonly #byRelease: Int32Array;

  constructor(table: FeedTable, byRelease: Int32Array) {
    this.#table = table;
    this.#byRelease = byRelease;
  }

  /** The weight that fits its own window and is late all the same, at `load` times the traffic. */
  loss(machines: number, cancels: boolean, load = 1): Decimal {
    const table = this.#table;
    const rows = this.#byRelease;
    const first = table.release[rows[0]];
    const workers = new Workers(machines);
    const lost = new WeightSum();
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const release = (table.release[row] - first) / load;
      const deadline = release + (table.deadline[row] - table.release[row]);
      const start = workers.startFor(release);
      const end = start + table.lengthOf(row);
      const isDropped = cancels && start >= deadline;
      if ((isDropped || end > deadline) && table.fits(row)) lost.add(table.weight[row]);
      if (!isDropped) workers.occupy(start, cancels ? Math.min(end, deadline) : end);
    }
    return lost.weight;
  }

  /** Writes when each job ends, by its row. */
  fillEnds(machines: number, ends: Float64Array): void {
    const starts = new Float64Array(this.#byRelease.length);
    this.fillStarts(machines, starts);
    this.#byRelease.forEach((row, at) => {
      ends[row] = starts[at] + this.#table.lengthOf(row);
    });
  }

  /** When each job begins, in release order. */
  fillStarts(machines: number, starts: Float64Array): void {
    const table = this.#table;
    const rows = this.#byRelease;
    const workers = new Workers(machines);
    for (let at = 0; at < rows.length; at++) {
      starts[at] = workers.startFor(table.release[rows[at]]);
      workers.occupy(starts[at], starts[at] + table.lengthOf(rows[at]));
    }
  }

  /** The workers with which no job waits. */
  peak(): number {
    const table = this.#table;
    const workers = new Workers(Infinity);
    for (const row of this.#byRelease) {
      workers.occupy(table.release[row], table.release[row] + table.lengthOf(row));
    }
    return workers.used;
  }
}
