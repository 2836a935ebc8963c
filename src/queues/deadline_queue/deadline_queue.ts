// The `DeadlineQueue`: a queue for a running program, around the same dispatcher that a replay
// uses.

import { NONE } from "../../base/collections/columns.ts";
import { IndexedQueue } from "../../base/collections/indexed_queue.ts";
import { checked } from "../../base/errors/bad_option.ts";
import { Fault } from "../../base/errors/fault.ts";
import { FeedError } from "../../base/errors/feed_error.ts";
import { asProperty, renderMessage } from "../../base/errors/message.ts";
import { isObject } from "../../base/field_names.ts";
import { show } from "../../base/text/escape.ts";
import { Dispatcher } from "../dispatcher.ts";
import { type DeadlineQueueOptions, QueueJobs } from "./queue_jobs.ts";

interface Popped {
  /** The dispatcher's number for the job, which is another's once this one counts as ended. */
  readonly id: number;
  readonly order: number;
  readonly group: number;
  readonly start: number;
}

/**
 * A queue that knows its jobs' deadlines, and sheds load when they cannot all be met. Each job that is pushed is popped once, removed once or handed to `onLate` once. It has no timers and does no I/O.
 *
 * | Call | Cost for n waiting jobs |
 * | --- | --- |
 * | `push`, `pop`, `remove`, `finish` | O(log n), amortised |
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
  readonly #dispatcher: Dispatcher<Job>;
  /** The jobs that were popped and count as running, by when they are expected to end. */
  readonly #running = new IndexedQueue();
  /** What `finish` needs to know of the jobs that were popped. It keeps no object alive. */
  readonly #popped = new WeakMap<object, Popped>();
  readonly #poppedValues = new Map<Job, Popped>();
  /** The waiting jobs' numbers. It is kept only once `remove` has been called. */
  #numbers: Map<Job, number[]> | undefined;
  #lastPop = -Infinity;
  #pushed = 0;
  /** Jobs given up, which `onLate` hears of once the queue is consistent again. */
  readonly #late: Job[] = [];
  #isHandingOver = false;

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: DeadlineQueueOptions<Job> = {}) {
    this.#reader = checked(() => new QueueJobs(options));
    this.#onLate = options.onLate;
    this.#dispatcher = new Dispatcher(this.#reader, ({ item, job, start, result }) => {
      if (!Number.isNaN(start)) return;
      this.#unlist(item, job);
      if (result !== "aborted") this.#late.push(item);
    });
  }

  /** How many jobs wait. */
  get size(): number {
    return this.#dispatcher.waiting;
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
          `job ${this.#pushed + 1}: ${renderMessage(error.problem, asProperty)}`,
          this.#pushed + 1,
        )
        : error;
    }
    const id = this.#dispatcher.arrive({
      item: job,
      order: this.#pushed,
      release: time,
      ...figures,
    });
    if (this.#dispatcher.items[id] !== undefined) this.#list(job, id);
    this.#pushed++;
    this.#handOver();
  }

  /**
   * The job for a worker that is free `now`, or undefined if none waits. It counts as running for
   * its length.
   */
  pop(now: number = Date.now()): Job | undefined {
    const time = this.#timeOf(now);
    const dispatcher = this.#dispatcher;
    this.#finishPresumed(time);
    const id = dispatcher.start(time);
    if (id === NONE) return void this.#handOver();
    const job = dispatcher.items[id] as Job;
    this.#unlist(job, id);
    // If `onLate` throws, the caller never gets this job, so it goes back to its place in line.
    this.#handOver(() => {
      dispatcher.giveBack(id, time);
      this.#list(job, id);
    });
    const { estimate, order, group } = dispatcher.jobs;
    this.#running.push(id, dispatcher.learner ? Infinity : time + estimate[id], order[id]);
    const popped = { id, order: order[id], group: group[id], start: time };
    // The queue lets go of an object that it has handed out.
    if (isObject(job)) {
      dispatcher.items[id] = undefined;
      this.#popped.set(job, popped);
    } else this.#poppedValues.set(job, popped);
    return job;
  }

  /** Withdraws a waiting job without `onLate`, and says whether it was there. */
  remove(job: Job): boolean {
    const { items, jobs } = this.#dispatcher;
    if (this.#numbers === undefined) {
      this.#numbers = new Map();
      for (const id of jobs.all()) if (jobs.isWaiting(id)) this.#list(items[id] as Job, id);
    }
    const id = this.#numbers.get(job)?.[0];
    if (id !== undefined) this.#dispatcher.withdraw(id, "aborted");
    return id !== undefined;
  }

  /** Says that a popped job has ended. Its worker counts as free, and `adaptive` learns its length. */
  finish(job: Job, now: number = Date.now()): void {
    const time = this.#timeOf(now);
    const popped = isObject(job) ? this.#popped.get(job) : this.#poppedValues.get(job);
    if (popped === undefined) return;
    if (isObject(job)) this.#popped.delete(job);
    const { id, order, group, start } = popped;
    const { jobs, learner } = this.#dispatcher;
    if (time >= start) learner?.learn(group, time - start, "done");
    if (!jobs.has(id) || jobs.order[id] !== order) return;
    this.#running.remove(id);
    this.#end(id, time);
  }

  /** Hands every waiting job to `onLate`, as at shutdown. */
  clear(): void {
    while (this.#running.size > 0) this.#end(this.#running.pop(), this.#lastPop);
    this.#dispatcher.close();
    this.#handOver();
  }

  /**
   * Counts a job as done once its length has passed, or once more jobs would run than there are
   * machines. After the clock is set back, it says nothing of when any of them will end.
   */
  #finishPresumed(now: number): void {
    const running = this.#running;
    const most = now < this.#lastPop ? 0 : this.#reader.machines - 1;
    while (running.topKey <= now || running.size > most) {
      this.#end(running.pop(), now);
    }
    this.#lastPop = now;
  }

  #end(id: number, now: number): void {
    const value = this.#dispatcher.items[id] as Job;
    if (this.#poppedValues.get(value)?.id === id) this.#poppedValues.delete(value);
    this.#dispatcher.end(id, now, "on-time");
  }

  #list(job: Job, id: number): void {
    if (this.#numbers === undefined) return;
    if (!this.#numbers.has(job)) this.#numbers.set(job, []);
    this.#numbers.get(job)!.push(id);
  }

  #unlist(job: Job, id: number): void {
    const others = this.#numbers?.get(job)?.filter((other) => other !== id);
    if (others?.length) this.#numbers!.set(job, others);
    else this.#numbers?.delete(job);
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
          errors.push(error);
          if (errors.length === 1) onError?.();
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
