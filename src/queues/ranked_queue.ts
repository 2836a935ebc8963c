// A queue discipline that always takes the job with the least key. Most policies are one of these.

import { IndexedQueue } from "../base/collections/indexed_queue.ts";
import type { Discipline, Knowledge, PolicyRule } from "./discipline.ts";
import type { QueuedJobs } from "./queued_jobs.ts";

type Key = (jobs: QueuedJobs, job: number) => number;

/** Takes the least key, and of equals the first in the input or the last. */
export function byLeast(key: Key, ofEquals: "first" | "last" = "first"): PolicyRule["discipline"] {
  return (knowledge) => new RankedQueue(knowledge, key, ofEquals === "first" ? 1 : -1);
}

class RankedQueue implements Discipline {
  readonly #jobs: QueuedJobs;
  readonly #key: Key;
  readonly #direction: number;
  readonly #byKey = new IndexedQueue();

  /** The same jobs from the other end, where that is needed. */
  readonly #reversed: IndexedQueue | undefined;

  constructor({ jobs, isLimited }: Knowledge, key: Key, direction: number) {
    this.#jobs = jobs;
    this.#key = key;
    this.#reversed = isLimited ? new IndexedQueue() : undefined;
    this.#direction = direction;
  }

  add(job: number): void {
    const key = this.#key(this.#jobs, job);
    const tie = this.#direction * this.#jobs.order[job];
    this.#byKey.push(job, key, tie);
    this.#reversed?.push(job, -key, -tie);
  }

  remove(job: number): void {
    this.#byKey.remove(job);
    this.#reversed?.remove(job);
  }

  choose(): number {
    return this.#byKey.top;
  }

  leastValued(): number {
    return this.#reversed!.top;
  }
}
