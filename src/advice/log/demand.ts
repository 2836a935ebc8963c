// The load on a service: its requests by kind, and by when they came.

import type { FeedTable } from "../../jobs/feed_table.ts";

/** Time is cut into about so many bins. */
const BINS = 60;

export class Demand {
  /** The first release and the last, and the steps in a bin. */
  readonly first: number;
  readonly last: number;
  readonly binSteps: number;
  /** For each bin, the jobs that came in it, and the sum of their lengths. */
  readonly jobs: number[];
  readonly work: number[];
  /** For each kind, its jobs. */
  readonly kinds: number[] = [];

  constructor(table: FeedTable, byRelease: Int32Array) {
    this.first = table.release[byRelease[0]];
    this.last = table.release[byRelease[byRelease.length - 1]];
    // A bin of a few jobs would show only chance.
    const bins = Math.min(BINS, Math.ceil(table.size / 20));
    this.binSteps = Math.ceil((this.last - this.first + 1) / bins);
    this.jobs = new Array(this.binOf(this.last) + 1).fill(0);
    this.work = [...this.jobs];
    for (let row = 0; row < table.size; row++) {
      const bin = this.binOf(table.release[row]);
      const kind = table.kindOf(row);
      this.jobs[bin]++;
      this.work[bin] += table.lengthOf(row);
      this.kinds[kind] = (this.kinds[kind] ?? 0) + 1;
    }
  }

  binOf(release: number): number {
    return Math.floor((release - this.first) / this.binSteps);
  }
}
