// A discrete-event simulation of a queue in front of a shared processor. All running jobs advance at one
// speed, so they end in the order of the work that each of them will have had by then: their virtual
// finishing times.

import { type Column, NO_ROWS, NONE } from "../base/collections/columns.ts";
import { IndexedQueue } from "../base/collections/indexed_queue.ts";
import { type Processor, speedOf } from "../jobs/processor.ts";
import { Dispatcher, type QueueRules } from "../queues/dispatcher.ts";
import type { JobColumns, Verdicts } from "./replay.ts";

/** Unlike a `Replay`, it knows a job's verdict only when that ends. No queue is told a length. */
export class SharedReplay {
  readonly #dispatcher: Dispatcher<number>;
  readonly #limit: number;
  readonly #processor: Processor;
  readonly #verdicts: Verdicts;
  readonly #byVirtualEnd = new IndexedQueue();
  /** The running jobs, if they are stopped at their deadlines. */
  readonly #byDeadline: IndexedQueue | undefined;
  #lengths: Column = NO_ROWS;
  #now = -Infinity;
  /** The work that a job would have had if it had been running from the first. */
  #virtualTime = 0;

  /** `rules.machines` is how many jobs the queue lets run at once. */
  constructor(rules: QueueRules, processor: Processor, verdicts: Verdicts) {
    this.#limit = rules.machines;
    this.#processor = processor;
    this.#verdicts = verdicts;
    this.#byDeadline = rules.cancel ? new IndexedQueue() : undefined;
    this.#dispatcher = new Dispatcher({ ...rules, blind: true }, ({ item, start, result }) => {
      if (result === "on-time") verdicts.onTime(item, start, 1);
      else verdicts.late(item);
    });
  }

  /** The rows must come in release order. */
  releaseRows({ release, deadline, weight, length, kind }: JobColumns, rows: Int32Array): void {
    this.#lengths = length!;
    for (const row of rows) {
      this.runUntil(release[row]);
      this.#moveTo(release[row]);
      this.#dispatcher.arrive({
        item: row,
        order: row,
        release: release[row],
        deadline: deadline[row],
        weight: weight[row],
        length: NaN,
        kind: kind?.[row] ?? 0,
      });
      this.#startJobs();
    }
  }

  /** Ends every job that ends by `limit`. */
  runUntil(limit: number): void {
    const dispatcher = this.#dispatcher;
    while (dispatcher.running > 0) {
      const workLeft = Math.max(0, this.#byVirtualEnd.topKey - this.#virtualTime);
      const end = this.#now + workLeft / speedOf(this.#processor, dispatcher.running);
      const stop = this.#byDeadline?.topKey ?? Infinity;
      if (Math.min(end, stop) > limit) return;
      this.#moveTo(Math.min(end, stop));
      const job = end <= stop ? this.#byVirtualEnd.top : this.#byDeadline!.top;
      this.#byVirtualEnd.remove(job);
      this.#byDeadline?.remove(job);
      if (end <= stop) {
        this.#verdicts.ran?.(dispatcher.items[job]!, end);
        dispatcher.finish(job, end);
      } else dispatcher.stop(job, stop, "late");
      this.#startJobs();
    }
  }

  #moveTo(now: number): void {
    const { running } = this.#dispatcher;
    // Counting afresh whenever it is idle keeps the rounding small.
    this.#virtualTime = running === 0
      ? 0
      : this.#virtualTime + (now - this.#now) * speedOf(this.#processor, running);
    this.#now = now;
  }

  #startJobs(): void {
    const dispatcher = this.#dispatcher;
    while (dispatcher.waiting > 0 && dispatcher.running < this.#limit) {
      const job = dispatcher.start(this.#now);
      if (job === NONE) return;
      this.#byVirtualEnd.push(job, this.#virtualTime + this.#lengths[dispatcher.items[job]!], 0);
      this.#byDeadline?.push(job, dispatcher.jobs.deadline[job], 0);
    }
  }
}
