// A first-in, first-out queue, which needs no dispatcher and so is quick enough to ask often. Its
// plain twin is the replay of `fifo`.

import { Heap } from "../base/collections/heap.ts";
import type { Decimal } from "../base/decimal.ts";
import type { JobTable } from "../jobs/job_table.ts";
import { WeightSum } from "../jobs/weight_sum.ts";
import { Workers } from "../simulate/workers.ts";

export class FifoQueue {
  readonly #table: JobTable;
  readonly #byRelease: Int32Array;

  constructor(table: JobTable, byRelease: Int32Array) {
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

  /** The workers with which no job waits, and how many jobs took the last free one of them. */
  peak(): { workers: number; reached: number } {
    const table = this.#table;
    const ends = new Heap();
    const peak = { workers: 1, reached: 0 };
    for (const row of this.#byRelease) {
      while (ends.size > 0 && ends.topKey <= table.release[row]) ends.pop();
      ends.push(table.release[row] + table.lengthOf(row), 0);
      if (ends.size > peak.workers) peak.reached = 0;
      peak.workers = Math.max(peak.workers, ends.size);
      if (ends.size === peak.workers) peak.reached++;
    }
    return peak;
  }
}
