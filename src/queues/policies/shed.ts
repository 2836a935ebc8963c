// Load shedding by the deadline rule, run live: keep only the best set of the waiting jobs that can
// all be on time, and serve the most urgent of them.

import { Backlog } from "../backlog.ts";
import type { Discipline, Knowledge, PolicyRule } from "../discipline.ts";
import type { QueuedJobs } from "../queued_jobs.ts";

/** Among at most this many of the most urgent jobs, density may overrule the deadline. */
const FRONT = 8;

export const shed: PolicyRule = { discipline: (knowledge) => new Shed(knowledge), learns: true };

/**
 * Jobs stand in line by deadline. A job is in reach if the machines, working as one, can do all
 * that is ahead of it by its latest start. While some job is not, the least dense up to that one is
 * dropped. With one length for all, and times on its grid, this is exactly the deadline rule.
 */
class Shed implements Discipline {
  readonly #jobs: QueuedJobs;
  readonly #knowledge: Knowledge;
  readonly #backlog: Backlog;
  #waiting = 0;
  // The jobs that run at `#now`: how many, how much longer in all, and how many have just begun.
  #now = 0;
  #running = 0;
  #workLeft = 0;
  #begunNow = 0;

  constructor(knowledge: Knowledge) {
    this.#knowledge = knowledge;
    this.#jobs = knowledge.jobs;
    this.#backlog = new Backlog(knowledge);
  }

  add(job: number): void {
    this.#backlog.insert(job);
    this.#waiting++;
  }

  remove(job: number): void {
    this.#backlog.remove(job);
    this.#waiting--;
  }

  surplus(now: number, isStarting: boolean): number {
    // A job needs only one machine to be free. The others may each be in the middle of a job.
    const usual = this.#backlog.work / this.#waiting;
    let headStart = (this.#knowledge.machines - 1) * usual;
    if (isStarting) {
      this.#moveTo(now);
      headStart -= Math.min(this.#running * usual, Math.max(0, this.#workLeft));
    }
    return this.#backlog.weakestOutOfReach(now, headStart);
  }

  choose(): number {
    // Where machines come free at odd moments, the first few jobs will all begin soon or not at
    // all. The estimate may be too hopeful, so the last free machine goes to the one that is worth
    // most.
    const areInStep = this.#begunNow >= this.#running;
    const { machines, learner } = this.#knowledge;
    const isScarce = this.#running === machines - 1 && !areInStep && learner === undefined;
    return this.#backlog.densestOfFirst(isScarce ? Math.min(machines, FRONT) : 1);
  }

  leastValued(): number {
    return this.#backlog.weakest;
  }

  started(job: number, now: number): void {
    this.#moveTo(now);
    this.#running++;
    this.#workLeft += this.#jobs.estimate[job];
    this.#begunNow++;
  }

  finished(job: number): void {
    const { start, estimate } = this.#jobs;
    this.#running--;
    this.#workLeft -= start[job] + estimate[job] - this.#now;
  }

  #moveTo(now: number): void {
    if (now !== this.#now) this.#begunNow = 0;
    this.#workLeft = this.#running > 0 ? this.#workLeft - this.#running * (now - this.#now) : 0;
    this.#now = now;
  }
}
