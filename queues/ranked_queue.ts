// A chooser that always takes the job that comes first by some key. Most policies are one of these.

import { IndexedQueue } from "../core/indexed_queue.ts";
import type { Chooser, PolicyRule } from "./chooser.ts";
import type { QueuedJobs } from "./queued_jobs.ts";

type Key = (jobs: QueuedJobs, job: number) => number;

/** Takes the least key, and of equals the first in the input or the last. */
export function byLeast(key: Key, ofEquals: "first" | "last" = "first"): PolicyRule["chooser"] {
  return ({ jobs }) => new RankedQueue(jobs, key, ofEquals === "first" ? 1 : -1);
}

class RankedQueue implements Chooser {
  readonly #jobs: QueuedJobs;
  readonly #key: Key;
  readonly #direction: number;
  readonly #byKey = new IndexedQueue();

  constructor(jobs: QueuedJobs, key: Key, direction: number) {
    this.#jobs = jobs;
    this.#key = key;
    this.#direction = direction;
  }

  add(job: number): void {
    this.#byKey.push(job, this.#key(this.#jobs, job), this.#direction * this.#jobs.order[job]);
  }

  remove(job: number): void {
    this.#byKey.remove(job);
  }

  choose(): number {
    return this.#byKey.top;
  }
}
