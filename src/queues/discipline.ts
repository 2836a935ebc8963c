// The interface of a queue discipline: the part of a policy that picks the next job.

import type { IndexedQueue } from "../base/collections/indexed_queue.ts";
import type { Learner } from "./learning/learner.ts";
import type { QueuedJobs } from "./queued_jobs.ts";

/** A policy at work in one queue. It holds the jobs that wait, in whatever order suits it. */
export interface Discipline {
  add(job: number): void;
  remove(job: number): void;
  /** The job for a machine that is free at `now`. There is at least one. */
  choose(now: number): number;
  /** The job to give up if too many wait. It is asked only if the knowledge says that they may. */
  leastValued(now: number): number;
  /**
   * A job that should be given up now to make room for better ones, or NONE. It is asked after each
   * arrival, and with `isStarting` before each choice.
   */
  surplus?(now: number, isStarting: boolean): number;
  /** A job has begun. It may never have been added, if no other was waiting. */
  started?(job: number, now: number): void;
  finished?(job: number, now: number): void;
}

/** What a real service would know of its queue. */
export interface Knowledge {
  readonly jobs: QueuedJobs;
  /** It may change at any time. */
  machines: number;
  /** The waiting jobs by when they expire, if they do. For a blind queue that is at their deadlines. */
  readonly byExpiry: IndexedQueue | undefined;
  /** A running job is stopped at its deadline. */
  readonly cancels: boolean;
  /** There is a limit to how many may wait. */
  readonly isLimited: boolean;
  /** Set if no lengths are told, and the policy learns them. */
  readonly learner: Learner | undefined;
}

export interface PolicyRule {
  discipline(knowledge: Knowledge): Discipline;
  /** Run a job even if it can no longer be on time. */
  readonly runsExpired?: boolean;
  /** It goes by lengths, so where it is told none it learns them. */
  readonly learns?: boolean;
  readonly isAlwaysBlind?: boolean;
}
