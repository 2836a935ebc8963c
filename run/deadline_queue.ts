// The queue for a running program. It is a thin shell around the dispatcher that `--policy` replays.

import { NONE } from "../core/columns.ts";
import { IndexedQueue } from "../core/indexed_queue.ts";
import { show } from "../core/text.ts";
import { checked } from "../model/bad_option.ts";
import { Fault } from "../model/fault.ts";
import { FeedError } from "../model/feed_error.ts";
import { asProperty, spelt } from "../model/message.ts";
import { Dispatcher } from "../queues/dispatcher.ts";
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
  readonly #dispatcher: Dispatcher<Job>;
  /** The jobs that were popped and count as running, by when they are expected to end. */
  readonly #running = new IndexedQueue();
  #lastPop = -Infinity;
  #pushed = 0;
  /** Jobs given up, which `onLate` hears of once the queue is consistent again. */
  readonly #late: Job[] = [];
  #isHandingOver = false;

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: DeadlineQueueOptions<Job> = {}) {
    this.#reader = checked(() => new QueueJobs(options));
    this.#onLate = options.onLate;
    this.#dispatcher = new Dispatcher(this.#reader, ({ item, start }) => {
      if (Number.isNaN(start)) this.#late.push(item);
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
          `job ${this.#pushed + 1}: ${spelt(error.problem, asProperty)}`,
          this.#pushed + 1,
        )
        : error;
    }
    this.#dispatcher.arrive({ item: job, order: this.#pushed, release: time, kind: 0, ...figures });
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
    const job = dispatcher.items[id];
    // If `onLate` throws, the caller never gets this job, so it goes back to its place in line.
    this.#handOver(() => dispatcher.giveBack(id, time));
    this.#running.push(id, time + dispatcher.jobs.estimate[id], 0);
    // The queue lets go of a job that it has handed out.
    dispatcher.items[id] = undefined;
    return job;
  }

  /** Hands every waiting job to `onLate`, as at shutdown. */
  clear(): void {
    while (this.#running.size > 0) this.#dispatcher.finish(this.#running.pop(), this.#lastPop);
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
      this.#dispatcher.finish(running.pop(), now);
    }
    this.#lastPop = now;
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
