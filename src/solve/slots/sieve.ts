// Finds most of the late jobs by a pivot weight and a count, with no sort and no heap.

import { NO_ROWS } from "../../base/collections/columns.ts";
import type { JobTable } from "../../core/job_table.ts";
import type { Figures } from "../../jobs/figures.ts";
import type { Cutoff } from "../solver.ts";

/** About so many jobs are looked at to choose a pivot. */
const SAMPLE = 1024;
/** Looking ahead pays if half of a batch is light, and so many jobs show whether it is. */
const GLANCE = 32;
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
export class Sieve implements Cutoff {
  pivot = 0;
  slot = 0;
  readonly #onLate: (row: number) => void;
  readonly #jobs: JobTable;
  readonly #machines: number;
  #counts: Int32Array = NO_ROWS;

  constructor(jobs: JobTable, machines: number, onLate: (row: number) => void) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.#onLate = onLate;
  }

  /**
   * Moves the cutoff on for a batch in deadline order. The jobs before it leave `free` places up to the
   * slot `latest`, and none of those that fill the others is lighter than `pivot`.
   */
  lookAhead(figures: Figures, count: number, pivot: number, latest: number, free: number): void {
    const { release, deadline, weight } = figures;
    const glance = weight.subarray(0, Math.min(GLANCE, count));
    if (glance.filter((one) => one <= pivot).length < glance.length / 2) return;
    let full = 0;
    for (let job = 0; job < count; job++) {
      if (weight[job] <= pivot || deadline[job] < latest || release[job] > 0) continue;
      free += this.#machines * (deadline[job] - latest);
      if (free > 0) free--;
      latest = deadline[job];
      if (free === 0) full = latest;
    }
    if (full <= this.slot) return;
    this.pivot = pivot;
    this.slot = full;
  }

  /** Drops jobs that are late. Returns false if that leaves many more. */
  sift(): boolean {
    const prefix = this.#overfullFrom(0);
    const places = this.#machines * prefix.slot;
    const accepted = this.#jobs.held - (prefix.jobs - places);
    if (prefix.jobs > SURPLUS * places) {
      this.pivot = this.#pivotFor(prefix.slot, SURPLUS * places / prefix.jobs);
      this.slot = this.#overfullFrom(this.pivot).slot;
      this.#dropLighter(this.pivot, this.slot);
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
