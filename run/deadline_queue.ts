// The queue for a running program. It is a thin shell around the policies that `--policy` replays.

import { show } from "../core/text.ts";
import { checked } from "../model/bad_option.ts";
import { Fault } from "../model/fault.ts";
import { FeedError } from "../model/feed_error.ts";
import { asProperty, spelt } from "../model/message.ts";
import { NONE } from "../solve/job_table.ts";
import { POLICIES } from "../solve/queues/policies.ts";
import { type QueuePolicy, WaitingJobs } from "../solve/queues/waiting_jobs.ts";
import { type DeadlineQueueOptions, QueueJobs } from "./queue_jobs.ts";

/**
 * A queue that knows its jobs' deadlines, and sheds load when they cannot all be met. Each job that
 * is pushed is either popped once or handed to `onLate` once. It has no timers and does no I/O.
 *
 * | Call | Cost for n waiting jobs |
 * | --- | --- |
 * | `push`, `pop` | O(log n), amortised |
 * | `size` | O(1) |
 * | `clear` | O(n log n) |
 *
 * @example
 * ```ts
 * import { DeadlineQueue } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const refused: string[] = [];
 * const queue = new DeadlineQueue<{ id: string; deadline: number; weight: number }>({
 *   length: 100,
 *   onLate: (job) => refused.push(job.id),
 * });
 * queue.push({ id: "thumbnail", deadline: 150, weight: 1 }, 0);
 * queue.push({ id: "checkout", deadline: 180, weight: 9 }, 0);
 * assert.equal(queue.pop(0)?.id, "checkout");
 * assert.deepEqual(refused, ["thumbnail"]);
 * ```
 */
export class DeadlineQueue<Job = Record<string, unknown>> {
  readonly #reader: QueueJobs<Job>;
  readonly #onLate: ((job: Job) => void) | undefined;
  readonly #waiting = new WaitingJobs((id) => this.#late.push(this.#release(id)));
  /** The caller's objects, by their numbers in `#waiting`. */
  readonly #objects: (Job | undefined)[] = [];
  #policy: QueuePolicy;
  #pushed = 0;
  /** Jobs given up, which `onLate` hears of once the queue is consistent again. */
  readonly #late: Job[] = [];
  #isHandingOver = false;

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: DeadlineQueueOptions<Job> = {}) {
    this.#reader = checked(() => new QueueJobs(options));
    this.#onLate = options.onLate;
    this.#policy = this.#newPolicy();
  }

  /** How many jobs wait. */
  get size(): number {
    return this.#waiting.size;
  }

  /** Adds a job that is released `now`. A bad job throws a `FeedError` and changes nothing. */
  push(job: Job, now: number = Date.now()): void {
    const time = this.#timeOf(now);
    let figures;
    try {
      figures = this.#reader.figuresOf(job);
    } catch (error) {
      throw error instanceof Fault
        ? new FeedError(
          `job ${this.#pushed + 1}: ${spelt(error.problem, asProperty)}`,
          this.#pushed + 1,
        )
        : error;
    }
    this.#add(job, this.#waiting.add(this.#pushed++, time, ...figures), time);
    this.#handOver();
  }

  /**
   * The job for a worker that is free `now`, or undefined if none waits. It counts as running for
   * its length.
   */
  pop(now: number = Date.now()): Job | undefined {
    const time = this.#timeOf(now), id = this.#policy.take(time), waiting = this.#waiting;
    if (id === NONE) return void this.#handOver();
    const { order, release, deadline, length, weight } = waiting, job = this.#release(id);
    const figures = [order[id], release[id], deadline[id], length[id], weight[id]] as const;
    waiting.remove(id);
    // If `onLate` throws, the caller never gets this job, so it goes back to its place in line.
    this.#handOver(() => this.#add(job, waiting.add(...figures), time));
    this.#policy.begin?.(figures[3]);
    return job;
  }

  /** Hands every waiting job to `onLate`, as at shutdown. */
  clear(): void {
    for (const id of this.#waiting.all()) this.#waiting.drop(id);
    this.#policy = this.#newPolicy();
    this.#handOver();
  }

  #newPolicy(): QueuePolicy {
    return POLICIES[this.#reader.policy](this.#waiting, this.#reader.machines);
  }

  #add(job: Job, id: number, now: number): void {
    this.#objects[id] = job;
    this.#policy.add(id, now);
  }

  /** Lets go of an object, and returns it. */
  #release(id: number): Job {
    const job = this.#objects[id]!;
    this.#objects[id] = undefined;
    return job;
  }

  /** Hands over every late job, whatever `onLate` throws. Then throws the first such error. */
  #handOver(onError?: () => void): void {
    // A call from inside `onLate` leaves its late jobs to the outer one.
    if (this.#isHandingOver || this.#late.length === 0) return;
    this.#isHandingOver = true;
    const errors: unknown[] = [];
    while (this.#late.length > 0) {
      for (const job of this.#late.splice(0)) {
        try {
          this.#onLate?.(job);
        } catch (error) {
          if (errors.push(error) === 1) onError?.();
        }
      }
    }
    this.#isHandingOver = false;
    if (errors.length > 0) throw errors[0];
  }

  #timeOf(now: number): number {
    if (Number.isFinite(now)) return this.#reader.timeOf(now);
    throw new (typeof now === "number" ? RangeError : TypeError)(
      `now must be a finite number, not ${show(now)}`,
    );
  }
}
