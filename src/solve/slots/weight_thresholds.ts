// Rejects most light jobs that come out of order at once, without a batch.

import type { JobTable } from "../../jobs/job_table.ts";

/**
 * For each deadline, a weight that a newcomer must exceed. Where accepted jobs fill every place up
 * to some slot, a job due by then has to displace one of them; and what is late stays late, so the
 * thresholds hold however the accepted set changes afterwards.
 */
export class WeightThresholds {
  readonly #dues: number[] = [];
  readonly #weights: number[] = [];

  /** `rows` are in deadline order; those still held are accepted, and none has a release. */
  constructor(jobs: JobTable, rows: ArrayLike<number>, machines: number) {
    const { deadline, weight, state } = jobs;
    let count = 0;
    let lightest = Infinity;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (machines * deadline[row] > rows.length) break;
      if (state[row] === 0) continue;
      if (weight[row] < lightest) lightest = weight[row];
      count++;
      if (count < machines * deadline[row]) continue;
      if (this.#weights.at(-1) !== lightest) this.#weights.push(lightest);
      this.#dues[this.#weights.length - 1] = deadline[row];
    }
  }

  rejects(deadline: number, weight: number): boolean {
    const dues = this.#dues;
    let low = 0;
    let high = dues.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (dues[middle] < deadline) low = middle + 1;
      else high = middle;
    }
    return low < dues.length && weight <= this.#weights[low];
  }
}
