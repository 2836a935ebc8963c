// Load shedding by the deadline rule, run live: keep only the best set of the waiting jobs that can
// all be on time, and serve the most urgent of them.

import { IndexedHeap } from "../../../core/indexed_heap.ts";
import { NONE } from "../../job_table.ts";
import { Backlog } from "../backlog.ts";
import { RunningJobs } from "../running_jobs.ts";
import type { MakePolicy, QueuePolicy, WaitingJobs } from "../waiting_jobs.ts";

/** Among at most this many of the most urgent jobs, density may overrule the deadline. */
const FRONT = 8;

export const shed: MakePolicy = (jobs, machines) => new Shed(jobs, machines);

/**
 * Jobs stand in line by deadline. A job is in reach if the machines, working as one, can do all
 * that is ahead of it by its latest start. While some job is not, the least dense up to that one is
 * dropped. With one length for all, and times on its grid, this is exactly the deadline rule.
 */
class Shed implements QueuePolicy {
  readonly #jobs: WaitingJobs;
  readonly #machines: number;
  readonly #backlog: Backlog;
  readonly #byLatestStart = new IndexedHeap();
  readonly #running = new RunningJobs();

  constructor(jobs: WaitingJobs, machines: number) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.#backlog = new Backlog(jobs, machines);
  }

  add(job: number, now: number): void {
    this.#insert(job);
    this.#shed(now, 0, 0);
  }

  take(now: number): number {
    const running = this.#running, machines = this.#machines;
    running.advance(now, machines - 1);
    this.#shed(now, running.count, running.workLeft);
    if (this.#jobs.size === 0) return NONE;
    // Where machines come free at odd moments, the first few jobs will all begin soon or not at
    // all. The estimate may be too hopeful, so the last free machine goes to the one that is worth
    // most.
    const isScarce = running.count === machines - 1 && !running.areInStep;
    return this.#remove(this.#backlog.densestOfFirst(isScarce ? Math.min(machines, FRONT) : 1));
  }

  begin(length: number): void {
    this.#running.begin(length);
  }

  refresh(factor: number): void {
    this.#running.rescale(factor);
    this.#backlog.clear();
    for (const job of this.#byLatestStart.drain()) this.#insert(job);
  }

  /**
   * Drops the jobs that have expired or must make room, while `busy` machines have `workLeft` to
   * do.
   */
  #shed(now: number, busy: number, workLeft: number): void {
    const jobs = this.#jobs, backlog = this.#backlog, expiring = this.#byLatestStart;
    while (jobs.size > 0) {
      // A job needs only one machine to be free. The others may each be in the middle of a job.
      const usual = backlog.work / jobs.size;
      const headStart = (this.#machines - 1) * usual - Math.min(busy * usual, workLeft);
      const job = expiring.topKey < now ? expiring.top : backlog.weakestOutOfReach(now, headStart);
      if (job === NONE) return;
      jobs.drop(this.#remove(job));
    }
  }

  #insert(job: number): void {
    this.#backlog.insert(job);
    this.#byLatestStart.push(job, this.#jobs.latestStart(job), this.#jobs.order[job]);
  }

  #remove(job: number): number {
    this.#backlog.remove(job);
    this.#byLatestStart.remove(job);
    return job;
  }
}
