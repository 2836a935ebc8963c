// A bound by Lagrangian relaxation of "a job runs at most once". Each job hands a part of its value, its
// profit, to every lane that chooses it, and keeps the rest. Whatever those parts are, no timetable is worth
// more than what the jobs keep and the lanes make. Subgradient steps look for the parts that prove most.

import type { Task } from "../../base/task.ts";
import { Knapsack } from "./knapsack.ts";
import type { Job } from "./lane.ts";
import type { Shop } from "./shop.ts";

/** A job of the mean length has no more cells. */
const MOST_CELLS_PER_JOB = 128;
const LEAST_CELLS_PER_JOB = 16;
/** Lanes flock to whichever job pays best, so the excess is averaged over rounds. */
const MOMENTUM = 0.7;
/** A step aims so far below the known value, as a share of all the profit. */
const OVERSHOOT = 0.002;

export class Multipliers {
  readonly shop: Shop;
  knapsacks: Knapsack[];
  /** The jobs that may still run, and those that must. */
  jobs: Job[];
  readonly musts = new Set<Job>();
  /** By a job's index. It is 0 for those that may not run. */
  readonly profits: Float64Array;
  /** How many rounds the knapsacks' counts are from. */
  counted = 0;
  readonly #runs: Float64Array;
  readonly #drift: Float64Array;

  constructor(shop: Shop, knapsacks: Knapsack[], profits: Float64Array) {
    this.shop = shop;
    this.knapsacks = knapsacks;
    this.jobs = [...new Set(knapsacks.flatMap(({ jobs }) => jobs))];
    this.profits = profits.slice();
    this.#runs = new Float64Array(profits.length);
    this.#drift = new Float64Array(profits.length);
  }

  /** For a whole shop, with as fine cells as fit. Undefined if a round would take over `mostSteps`. */
  static of(shop: Shop, mostSteps: number): Multipliers | undefined {
    const { jobs } = shop;
    if (
      jobs.reduce((sum, job) => sum + job.lastLane - job.firstLane, 0) * LEAST_CELLS_PER_JOB >
        mostSteps
    ) return undefined;
    const byDeadline = jobs.toSorted((a, b) => a.order.deadline - b.order.deadline);
    const jobsOf = new Map(shop.lanes.map((lane) => [lane, [] as Job[]]));
    for (const job of byDeadline) {
      for (const lane of job.lanes.slice(job.firstLane, job.lastLane)) {
        jobsOf.get(lane)!.push(job);
      }
    }
    const meanLength = jobs.reduce((sum, { length }) => sum + length, 0) / jobs.length;
    const divisor = jobs.reduce((divisor, { length }) => gcd(divisor, length), 0);
    const densities = Float64Array.from(jobs, ({ value, length }) => value / length).sort();
    const profits = Float64Array.from(
      jobs,
      ({ value, length }) => Math.min(value, length * densities[jobs.length >> 2]),
    );
    for (let cells = MOST_CELLS_PER_JOB; cells >= LEAST_CELLS_PER_JOB; cells /= 2) {
      const cell = divisor * Math.ceil(meanLength / cells / divisor);
      const knapsacks = [];
      let steps = mostSteps;
      for (const [lane, own] of jobsOf) {
        const knapsack = Knapsack.of(lane, own, cell, steps);
        if (knapsack === undefined) break;
        knapsacks.push(knapsack);
        steps -= knapsack.steps;
      }
      if (knapsacks.length === jobsOf.size) return new Multipliers(shop, knapsacks, profits);
    }
  }

  get stepsPerRound(): number {
    return this.knapsacks.reduce((sum, { steps }) => sum + steps + 200, 10 * this.jobs.length);
  }

  exclude(jobs: Job[]): void {
    for (const job of jobs) this.profits[job.index] = 0;
    this.jobs = this.jobs.filter((job) => !jobs.includes(job));
  }

  /**
   * Improves the profits, and returns the least bound of any round. `known` is a value that is possible.
   * It stops once the bound is below `enough`.
   */
  *tune(rounds: number, known: number, enough: number, scale = 1): Task<number> {
    const { profits, stepsPerRound } = this;
    const patience = Math.ceil(rounds / 20);
    let least = Infinity;
    let best = profits.slice();
    let stalled = 0;
    this.#drift.fill(0);
    for (let round = 0; round < rounds && least >= enough; round++) {
      if (round === 0 || round === rounds >> 2) this.#forgetCounts();
      const { bound, made } = this.#solve();
      this.shop.steps += stepsPerRound;
      stalled = bound < least ? 0 : stalled + 1;
      if (bound < least) [least, best] = [bound, profits.slice()];
      else if (stalled % patience === 0) scale *= 0.7;
      if (!this.#step(scale * (Math.max(0, bound - known) + OVERSHOOT * made))) break;
      yield round / rounds;
    }
    profits.set(best);
    return least;
  }

  #forgetCounts(): void {
    for (const { counts } of this.knapsacks) counts.clear();
    this.counted = 0;
  }

  #solve(): { bound: number; made: number } {
    const { profits } = this;
    let made = 0;
    this.#runs.fill(0);
    this.counted++;
    for (const knapsack of this.knapsacks) {
      made += knapsack.solve(profits);
      for (const job of knapsack.chosen) {
        this.#runs[job.index]++;
        knapsack.counts.set(job, (knapsack.counts.get(job) ?? 0) + 1);
      }
    }
    const kept = this.jobs.reduce((sum, job) => sum + (job.value - profits[job.index]), 0);
    // A job that must run may hand over more than it has, so the sum can be far smaller than its terms.
    const error = 2 ** -49 * (this.jobs.length + this.knapsacks.length) *
      (2 * made + Math.abs(kept));
    return { bound: made + kept + error, made };
  }

  /** Polyak's step: jobs that are chosen twice pay less, and those that are left out pay more. Returns false if there are none. */
  #step(fall: number): boolean {
    const { profits, musts } = this;
    const drift = this.#drift;
    let norm = 0;
    for (const job of this.jobs) {
      const { index, value, length } = job;
      const excess = this.#runs[index] - 1;
      const isAtLimit = excess <= 0 && profits[index] >= value && !musts.has(job);
      drift[index] = isAtLimit ? 0 : MOMENTUM * drift[index] + excess;
      norm += length * drift[index] * drift[index];
    }
    for (const job of norm > 0 ? this.jobs : []) {
      const profit = profits[job.index] - fall / norm * job.length * drift[job.index];
      profits[job.index] = Math.max(0, profit > job.value && !musts.has(job) ? job.value : profit);
    }
    return norm > 0;
  }
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
