// The rule for releases, on jobs that may be cut anywhere: an amount of work stands in for a count
// of jobs. This is the preemptive relaxation, solved greedily.

import { NONE } from "../../../base/collections/columns.ts";
import { RowSorter } from "../../../base/collections/sort_rows.ts";

/** Jobs as columns, in release order. Times and amounts are whole numbers. */
export interface DivisibleJobs {
  readonly release: Float64Array;
  readonly deadline: Float64Array;
  readonly amount: Float64Array;
  /** What a unit of the job's work is worth. Of equals, the later job is cut first. */
  readonly rank: Float64Array;
}

/** Hears that some of a job was cut, because the time from `from` to `to` is full. */
export type OnCut = (job: number, from: number, to: number) => void;

/**
 * Finds how much of each job to keep, for the greatest worth. Jobs are added in deadline order, and
 * while some interval up to that deadline holds more work than it has room for, the lowest-ranked
 * job of the most crowded interval is cut. A segment tree over the jobs finds that one in O(log n).
 */
export class DivisibleRule {
  /** For each node: the work kept under it. The leaves follow the inner nodes. */
  #work = new Float64Array(0);
  /** The greatest `rate * t + (the node's work released from t on)`. */
  #peak = new Float64Array(0);
  /** The lowest-ranked job under the node, and the lowest from its last peak on. */
  #lowest = new Int32Array(0);
  #lowestFromPeak = new Int32Array(0);
  #order = new Int32Array(0);
  #leaves = 0;
  #rank: Float64Array = new Float64Array(0);
  readonly #sorter = new RowSorter();

  /**
   * The work kept of each job, valid until the next call. The machines do `rate` units of work in a
   * unit of time. No deadline counts as later than `end`. The answer is exact as long as all the
   * work plus `rate` times the span is below 2^53.
   */
  solve(
    { release, deadline, amount, rank }: DivisibleJobs,
    rate: number,
    end: number,
    onCut?: OnCut,
  ): Float64Array {
    const count = release.length;
    const origin = release[0];
    this.#reset(count, rank);
    const work = this.#work;
    const peak = this.#peak;
    const leaves = this.#leaves;
    const order = this.#sorter.sort(this.#order.subarray(0, count), deadline);
    for (let at = 0; at < count; at++) {
      const job = order[at];
      const room = rate * (Math.min(deadline[job], end) - origin);
      this.#keep(job, amount[job], rate * (release[job] - origin));
      while (peak[1] > room) {
        // Once a shorter interval without this job is just as crowded, cutting it helps no further.
        const cut = this.#lowestFromPeak[1];
        const excess = peak[1] - Math.max(room, this.#peakAfter(cut));
        onCut?.(cut, release[this.#peakJob()], Math.min(deadline[job], end));
        this.#keep(cut, Math.max(0, work[leaves + cut] - excess), rate * (release[cut] - origin));
      }
    }
    return work.subarray(leaves, leaves + count);
  }

  #reset(count: number, rank: Float64Array): void {
    const leaves = count > 1 ? 1 << 32 - Math.clz32(count - 1) : 1;
    this.#leaves = leaves;
    if (this.#work.length < 2 * leaves) {
      this.#work = new Float64Array(2 * leaves);
      this.#peak = new Float64Array(2 * leaves);
      this.#lowest = new Int32Array(2 * leaves);
      this.#lowestFromPeak = new Int32Array(2 * leaves);
      this.#order = new Int32Array(leaves);
    }
    this.#rank = rank;
    this.#work.fill(0, 0, 2 * leaves);
    this.#peak.fill(-Infinity, 0, 2 * leaves);
    this.#lowest.fill(NONE, 0, 2 * leaves);
    for (let job = 0; job < count; job++) this.#order[job] = job;
  }

  /** Sets the work kept of a job. `roomBefore` is the machines' work up to its release. */
  #keep(job: number, amount: number, roomBefore: number): void {
    const work = this.#work;
    const peak = this.#peak;
    const lowest = this.#lowest;
    const fromPeak = this.#lowestFromPeak;
    const leaf = this.#leaves + job;
    work[leaf] = amount;
    peak[leaf] = amount > 0 ? roomBefore + amount : -Infinity;
    lowest[leaf] = amount > 0 ? job : NONE;
    fromPeak[leaf] = lowest[leaf];
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      const left = 2 * node;
      const right = left + 1;
      const leftPeak = peak[left] + work[right];
      work[node] = work[left] + work[right];
      lowest[node] = this.#lower(lowest[left], lowest[right]);
      if (leftPeak > peak[right]) {
        peak[node] = leftPeak;
        fromPeak[node] = this.#lower(fromPeak[left], lowest[right]);
      } else {
        peak[node] = peak[right];
        fromPeak[node] = fromPeak[right];
      }
    }
  }

  #peakJob(): number {
    let node = 1;
    while (node < this.#leaves) {
      node *= 2;
      if (this.#peak[node] + this.#work[node + 1] <= this.#peak[node + 1]) node++;
    }
    return node - this.#leaves;
  }

  #peakAfter(job: number): number {
    let highest = -Infinity;
    for (let node = this.#leaves + job; node > 1; node >>= 1) {
      if (node & 1) continue;
      highest = Math.max(highest + this.#work[node + 1], this.#peak[node + 1]);
    }
    return highest;
  }

  #lower(earlier: number, later: number): number {
    if (earlier === NONE || later === NONE) return earlier === NONE ? later : earlier;
    return this.#rank[earlier] < this.#rank[later] ? earlier : later;
  }
}
