// Discards most of the late jobs of a feed in random order, by a pivot weight, with no sort and no
// heap.

import { NO_ROWS } from "../../base/collections/columns.ts";
import type { JobTable } from "../../core/job_table.ts";

/** About so many jobs are looked at to choose a pivot. */
const SAMPLE = 1024;
/** The pivot is chosen to leave so many jobs above it for each place. */
const SURPLUS = 1.06;
/** Sifting has failed if it leaves so many jobs for each that can be on time. */
const TOO_MANY = 1.2;

/** The slots from the start to `slot`, all of whose places are filled, and the jobs due by then. */
interface OverfullPrefix {
  readonly slot: number;
  readonly jobs: number;
}

/**
 * If the jobs that weigh at least as much as some pivot can fill every place up to a slot, then any
 * lighter job due by then is late. Counting jobs by deadline shows that. A poor pivot finds fewer
 * late jobs, but never a wrong one. No job may have a release.
 */
export class Sieve {
  readonly #onLate: (row: number) => void;
  readonly #jobs: JobTable;
  readonly #machines: number;
  #counts: Int32Array = NO_ROWS;
  /** The last pivot, and the last slot that the jobs from that weight up have filled. */
  #pivot = 0;
  #slot = 0;

  constructor(jobs: JobTable, machines: number, onLate: (row: number) => void) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.#onLate = onLate;
  }

  /** Whether a job read after all the others is sure to be late. */
  rejects(deadline: number, weight: number): boolean {
    return weight <= this.#pivot && deadline <= this.#slot;
  }

  /** Drops jobs that are late. Returns false if that leaves many more. */
  sift(): boolean {
    const prefix = this.#overfullFrom(0);
    const places = this.#machines * prefix.slot;
    const accepted = this.#jobs.held - (prefix.jobs - places);
    if (prefix.jobs > SURPLUS * places) {
      this.#pivot = this.#pivotFor(prefix.slot, SURPLUS * places / prefix.jobs);
      this.#slot = this.#overfullFrom(this.#pivot).slot;
      this.#dropLighter(this.#pivot, this.#slot);
    }
    return this.#jobs.held < TOO_MANY * accepted;
  }

  /** The longest overfull prefix among the jobs of at least this weight. */
  #overfullFrom(lightest: number): OverfullPrefix {
    const slots = Math.floor(this.#jobs.held / this.#machines);
    if (this.#counts.length <= slots) this.#counts = new Int32Array(4 * slots + 1);
    const counts = this.#counts.subarray(0, slots + 1).fill(0);
    countByDeadline(this.#jobs, lightest, counts);
    return longestOverfull(counts, this.#machines);
  }

  /** A weight that about `share` of the jobs due by `slot` reach. */
  #pivotFor(slot: number, share: number): number {
    const { size, state, deadline, weight } = this.#jobs;
    const stride = Math.ceil(size / SAMPLE) | 1;
    const sample = [];
    for (let row = 0; row < size; row += stride) {
      if (state[row] !== 0 && deadline[row] <= slot) sample.push(weight[row]);
    }
    return Float64Array.from(sample).sort()[Math.floor((1 - share) * sample.length)] ?? 0;
  }

  #dropLighter(pivot: number, slot: number): void {
    const { size, state, deadline, weight } = this.#jobs;
    for (let row = 0; row < size; row++) {
      if (state[row] !== 0 && weight[row] < pivot && deadline[row] <= slot) this.#onLate(row);
    }
  }
}

function countByDeadline(jobs: JobTable, lightest: number, counts: Int32Array): void {
  const { size, state, deadline, weight } = jobs;
  for (let row = 0; row < size; row++) {
    if (deadline[row] >= counts.length) continue;
    // A branch here would often be guessed wrong.
    counts[deadline[row]] += +(state[row] !== 0) & +(weight[row] >= lightest);
  }
}

function longestOverfull(counts: Int32Array, machines: number): OverfullPrefix {
  const prefix = { slot: 0, jobs: 0 };
  let jobs = 0;
  let free = 0;
  for (let slot = 1; slot < counts.length; slot++) {
    jobs += counts[slot];
    free = Math.max(0, free + machines - counts[slot]);
    if (free > 0) continue;
    prefix.slot = slot;
    prefix.jobs = jobs;
  }
  return prefix;
}
