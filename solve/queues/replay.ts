// Plays jobs through a policy, as machines with a live queue would have served them.

import { Heap } from "../../core/heap.ts";
import { outOfRange } from "../../model/fault.ts";
import { FAR } from "../../model/grid.ts";
import type { Policy } from "../../model/options.ts";
import { NONE } from "../job_table.ts";
import { POLICIES } from "./policies.ts";
import { type QueuePolicy, WaitingJobs } from "./waiting_jobs.ts";

/** Hears what became of each job. Jobs on time come in time order. */
export interface Outcomes {
  onTime(row: number, start: number, machine: number): void;
  late(row: number): void;
}

/** A discrete-event simulation. Times are slots, and a job is known by its row. */
export class Replay {
  /**
   * Some job had to wait or was given up for lack of room, so one more machine could change things.
   */
  wasCrowded = false;
  readonly #jobs: WaitingJobs;
  readonly #policy: QueuePolicy;
  readonly #machines: number;
  readonly #outcomes: Outcomes;
  /** Machines by when they finish, and idle ones by number. Those above `#used` have never run. */
  readonly #busy = new Heap();
  readonly #idle = new Heap();
  #used = 0;
  #now = -Infinity;

  constructor(policy: Policy, machines: number, outcomes: Outcomes) {
    const jobs: WaitingJobs = this.#jobs = new WaitingJobs((job) => {
      this.wasCrowded ||= jobs.latestStart(job) >= jobs.release[job];
      outcomes.late(jobs.order[job]);
    });
    this.#policy = POLICIES[policy](jobs, machines);
    this.#machines = machines;
    this.#outcomes = outcomes;
  }

  /** Releases a job. They must come in release order. */
  release(row: number, release: number, deadline: number, length: number, weight: number): void {
    this.runUntil(release);
    this.#now = release;
    this.#policy.add(this.#jobs.add(row, release, deadline, length, weight), release);
  }

  /** Starts every job that begins before `limit`. No job to come may be released before that. */
  runUntil(limit: number): void {
    const jobs = this.#jobs, busy = this.#busy, idle = this.#idle;
    while (jobs.size > 0) {
      const now = busy.size < this.#machines ? this.#now : Math.max(this.#now, busy.topKey);
      if (now >= limit) return;
      this.#now = now;
      while (busy.size > 0 && busy.topKey <= now) idle.push(busy.topId, busy.pop());

      const job = this.#policy.take(now);
      if (job === NONE) return;
      this.wasCrowded ||= now > jobs.release[job];
      const machine = idle.size > 0 ? idle.pop() : ++this.#used;
      const row = jobs.order[job], end = now + jobs.length[job], deadline = jobs.deadline[job];
      busy.push(end, machine);
      this.#policy.begin?.(jobs.length[job]);
      jobs.remove(job);
      if (end > deadline && deadline < FAR) this.#outcomes.late(row);
      else if (end < FAR) this.#outcomes.onTime(row, now, machine);
      else throw outOfRange();
    }
  }

  /** Follows a compaction of the table. */
  renumber(moved: Int32Array): void {
    for (const job of this.#jobs.all()) this.#jobs.order[job] = moved[this.#jobs.order[job]];
    this.#policy.refresh(1);
  }

  /** Follows a change to a finer ruler. */
  rescale(factor: number): void {
    this.#busy.scaleKeys(factor);
    this.#now *= factor;
    this.#jobs.rescale(factor);
    this.#policy.refresh(factor);
  }
}
