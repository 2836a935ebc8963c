// The rule that punctual is built on: which jobs of one slot each can be on time.

import { NONE } from "../base/collections/columns.ts";
import { PriorityQueue } from "../base/collections/priority_queue.ts";
import type { JobTable } from "./job_table.ts";

/**
 * Keeps the heaviest set that can be on time, for jobs offered in deadline order. This is the greedy
 * algorithm for P | p=1 | ΣwU. A job's rank is its weight, then its place in the input.
 *
 * Every job accepted so far is due no later than the newcomer, so all of them compete for the same
 * `machines * due` places. If those are full, giving up any one job makes room, and the one to give
 * up is the lowest in rank: the heap's top, or the newcomer itself.
 */
export class DeadlineRule {
  /** The accepted jobs, with the lowest in rank on top. */
  readonly accepted: PriorityQueue = new PriorityQueue();
  readonly #jobs: JobTable;
  readonly #machines: number;

  constructor(jobs: JobTable, machines: number) {
    this.#jobs = jobs;
    this.#machines = machines;
  }

  /** Offers a job, and returns the row that this makes late, or NONE. */
  offer(row: number): number {
    const weight = this.#jobs.weight[row];
    if (this.#hasRoom(this.#jobs.deadline[row])) {
      this.accepted.push(weight, row);
      return NONE;
    }
    if (this.#jobs.outranks(this.accepted.topId, row)) return row;
    return this.accepted.replaceTop(weight, row);
  }

  /** Whether a job read after all the others would be late, were it offered. */
  rejects(_release: number, deadline: number, weight: number): boolean {
    return !this.#hasRoom(deadline) && weight <= this.accepted.topKey;
  }

  clear(): void {
    this.accepted.clear();
  }

  renumber(moved: Int32Array): void {
    this.accepted.renumber(moved);
  }

  #hasRoom(deadline: number): boolean {
    return this.accepted.size < this.#machines * deadline;
  }
}
