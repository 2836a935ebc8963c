// Lets the horizon solver forget finished jobs, and still count the slots that they took.

import { newColumn, resized } from "../../base/collections/columns.ts";

/**
 * Certain jobs that are no longer held, as blocks: a release and a number of jobs, in release
 * order.
 *
 * Between two neighbouring releases of jobs still held, a later job can only ever feel the blocks'
 * total, and the one point `t` where `machines * t + (jobs released from t on)` peaks. Two blocks
 * keep both, so all that are added in one such gap are folded into two.
 */
export class ReservedSlots {
  length = 0;
  releases: Float64Array = newColumn(Float64Array);
  counts: Float64Array = newColumn(Float64Array);
  readonly #machines: number;
  /** The release of the last job held before the last two blocks. */
  #gap = NaN;

  constructor(machines: number) {
    this.#machines = machines;
  }

  /** `gap` is the latest release before this one among the jobs held, or -1. */
  add(release: number, count: number, gap: number): void {
    if (count === 0) return;
    if (gap !== this.#gap) this.#open(release, gap);
    const { releases, counts } = this;
    const peak = this.length - 1;
    if (this.#machines * (release - releases[peak]) >= counts[peak]) {
      counts[peak - 1] += counts[peak];
      releases[peak] = release;
      counts[peak] = 0;
    }
    counts[peak] += count;
  }

  clear(): void {
    this.length = 0;
    this.#gap = NaN;
  }

  #open(release: number, gap: number): void {
    if (this.length === this.counts.length) {
      this.releases = resized(this.releases, 2 * this.length);
      this.counts = resized(this.counts, 2 * this.length);
    }
    this.releases.fill(release, this.length, this.length + 2);
    this.counts.fill(0, this.length, this.length + 2);
    this.length += 2;
    this.#gap = gap;
  }
}
