// The greedy rule for jobs that are due in the order of their release, as under one time limit. Its
// plain twin is `release_rule.ts`.

import { NONE } from "../../base/collections/columns.ts";
import { PriorityQueue } from "../../base/collections/priority_queue.ts";
import type { JobTable } from "../../core/job_table.ts";
import { WaitingStack } from "./waiting_stack.ts";

/**
 * Gives the verdicts of `ReleaseRule`, for jobs offered in the order of both release and deadline.
 *
 * A newcomer fits unless the jobs still waiting need every place up to its deadline. Then its rivals
 * are the jobs released since the machines last had a rest. That moment only ever moves forward, so
 * a heap can hold the rivals, and let go of older jobs as they come to its top.
 */
export class ArrivalRule {
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #waiting = new WaitingStack();
  readonly #rivals = new PriorityQueue();
  /** The latest release offered. */
  #now = -Infinity;

  constructor(jobs: JobTable, machines: number) {
    this.#jobs = jobs;
    this.#machines = machines;
  }

  /** Whether a job with this release may be offered next. */
  canTake(release: number): boolean {
    return release >= this.#now;
  }

  /** Offers a job, and returns the row that this makes late, or NONE. */
  offer(row: number): number {
    const jobs = this.#jobs;
    const waiting = this.#waiting;
    const rivals = this.#rivals;
    const release = jobs.release[row];
    if (release > this.#now) waiting.serve(this.#machines * (release - this.#now));
    if (waiting.work === 0) rivals.clear();
    this.#now = release;
    if (this.#hasRoom(jobs.deadline[row])) {
      waiting.push(release, 1);
      rivals.push(jobs.weight[row], row);
      return NONE;
    }
    while (jobs.release[rivals.topId] < waiting.oldestRelease) rivals.pop();
    if (jobs.outranks(rivals.topId, row)) return row;
    const late = rivals.replaceTop(jobs.weight[row], row);
    waiting.remove(jobs.release[late], 1);
    waiting.push(release, 1);
    return late;
  }

  /** Whether a job read after all the others is sure to be late. */
  rejects(release: number, deadline: number, weight: number): boolean {
    return !this.#hasRoom(deadline) && weight <= this.#rivals.topKey && this.canTake(release);
  }

  clear(): void {
    this.#waiting.clear();
    this.#rivals.clear();
    this.#now = -Infinity;
  }

  renumber(moved: Int32Array): void {
    this.#rivals.renumber(moved);
  }

  #hasRoom(deadline: number): boolean {
    return this.#waiting.work < this.#machines * (deadline - this.#now);
  }
}
