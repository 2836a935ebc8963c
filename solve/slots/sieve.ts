// Finds most of the late jobs among many in random order, with no sort and no heap.

import { NO_ROWS, NONE } from "../../core/columns.ts";
import type { JobTable } from "../job_table.ts";
import type { Ledger } from "../solver.ts";

/** About so many jobs are looked at to choose a pivot. */
const SAMPLE = 1024;
/** The pivot is chosen to leave so many jobs above it for each place. */
const SURPLUS = 1.06;

/**
 * If the jobs that outrank some pivot can fill every place up to a slot, then the other jobs due by
 * then are late. Counting jobs by deadline shows that. A poor pivot finds fewer late jobs, but never
 * a wrong one. No job may have a release.
 */
export class Sieve {
  readonly #ledger: Ledger;
  readonly #jobs: JobTable;
  readonly #machines: number;
  #counts: Int32Array = NO_ROWS;
  /** A newcomer is late if it is due by this slot and no heavier than this. */
  #slot = 0;
  #weight = 0;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    this.#jobs = ledger.table;
    this.#machines = ledger.settings.machines;
  }

  rejects(deadline: number, weight: number): boolean {
    return weight <= this.#weight && deadline <= this.#slot;
  }

  /** Drops jobs that are late. Returns false if that leaves many more. */
  sift(): boolean {
    const jobs = this.#jobs;
    const lastFull = this.#lastFullSlot(NONE);
    const places = this.#machines * lastFull;
    const crowd = this.#counts.subarray(0, lastFull + 1).reduce((sum, count) => sum + count);
    const accepted = jobs.held - (crowd - places);
    if (crowd > SURPLUS * places) this.#dropBelow(this.#pivot(lastFull, SURPLUS * places / crowd));
    return jobs.held < 1.2 * accepted;
  }

  /** The last slot up to which the jobs that outrank `pivot`, or else all jobs, fill every place. */
  #lastFullSlot(pivot: number): number {
    const jobs = this.#jobs;
    const { deadline, state, size } = jobs;
    const machines = this.#machines;
    const slots = Math.floor(jobs.held / machines);
    if (this.#counts.length <= slots) this.#counts = new Int32Array(4 * slots + 1);
    const counts = this.#counts.fill(0, 0, slots + 1);
    for (let row = 0; row < size; row++) {
      if (state[row] === 0 || deadline[row] > slots) continue;
      if (pivot === NONE || jobs.outranks(row, pivot)) counts[deadline[row]]++;
    }
    let lastFull = 0;
    let free = 0;
    for (let slot = 1; slot <= slots; slot++) {
      free = Math.max(0, free + machines - counts[slot]);
      if (free === 0) lastFull = slot;
    }
    return lastFull;
  }

  /** A job that about `share` of those due by `slot` outrank, or NONE. */
  #pivot(slot: number, share: number): number {
    const jobs = this.#jobs;
    const stride = Math.ceil(jobs.size / SAMPLE) | 1;
    const sample = [];
    for (let row = 0; row < jobs.size; row += stride) {
      if (jobs.state[row] !== 0 && jobs.deadline[row] <= slot) sample.push(row);
    }
    sample.sort((a, b) => jobs.outranks(a, b) ? -1 : 1);
    return sample[Math.floor(share * sample.length)] ?? NONE;
  }

  #dropBelow(pivot: number): void {
    if (pivot === NONE) return;
    const jobs = this.#jobs;
    const slot = this.#lastFullSlot(pivot);
    this.#slot = slot;
    this.#weight = jobs.weight[pivot];
    for (let row = 0; row < jobs.size; row++) {
      const isLate = jobs.deadline[row] <= slot && !jobs.outranks(row, pivot);
      if (isLate && jobs.state[row] !== 0) this.#ledger.late(row);
    }
  }
}
