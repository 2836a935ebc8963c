// A policy that always takes the job that comes first by some key. Most policies are one of these.

import { IndexedHeap } from "../../core/indexed_heap.ts";
import { NONE } from "../job_table.ts";
import type { MakePolicy, QueuePolicy, WaitingJobs } from "./waiting_jobs.ts";

export interface Ranking {
  /** The job with the least key is taken. */
  key(jobs: WaitingJobs, job: number): number;
  /** Of equal keys, take the last in the input and not the first. */
  readonly prefersLast?: boolean;
  /** Run a job even if it can no longer be on time. */
  readonly runsExpired?: boolean;
}

export function ranked(ranking: Ranking): MakePolicy {
  return (jobs) => new RankedQueue(jobs, ranking);
}

class RankedQueue implements QueuePolicy {
  readonly #jobs: WaitingJobs;
  readonly #ranking: Ranking;
  readonly #byKey = new IndexedHeap();
  /** Finds the jobs that have expired, wherever they stand in line. */
  readonly #byLatestStart: IndexedHeap | undefined;

  constructor(jobs: WaitingJobs, ranking: Ranking) {
    this.#jobs = jobs;
    this.#ranking = ranking;
    if (!ranking.runsExpired) this.#byLatestStart = new IndexedHeap();
  }

  add(job: number): void {
    const jobs = this.#jobs, order = jobs.order[job];
    this.#byKey.push(job, this.#ranking.key(jobs, job), this.#ranking.prefersLast ? -order : order);
    this.#byLatestStart?.push(job, jobs.latestStart(job), order);
  }

  take(now: number): number {
    const expiring = this.#byLatestStart;
    while (expiring !== undefined && expiring.size > 0 && expiring.topKey < now) {
      this.#jobs.drop(this.#remove(expiring.top));
    }
    return this.#byKey.size > 0 ? this.#remove(this.#byKey.top) : NONE;
  }

  refresh(): void {
    this.#byLatestStart?.drain();
    for (const job of this.#byKey.drain()) this.add(job);
  }

  #remove(job: number): number {
    this.#byKey.remove(job);
    this.#byLatestStart?.remove(job);
    return job;
  }
}
