// Replays one queue while a feed is being read, for a comparison. Only its totals are wanted, so it
// holds no row.

import type { FeedTable } from "../jobs/feed_table.ts";
import { type Totals, totalsOf, WeightSum } from "../jobs/totals.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import { Workers } from "../queues/workers.ts";
import { Replay } from "./replay.ts";

export class StreamingTotals {
  readonly #rules: QueueRules;
  readonly #onTime = new WeightSum();
  readonly #late = new WeightSum();
  /** A queue that drops nothing would grow without end, but needs no replay. */
  readonly #queue: Replay | Workers;

  constructor(rules: QueueRules) {
    this.#rules = rules;
    // The replay knows each job by its weight.
    this.#queue = rules.policy === "fifo" && !rules.cancel
      ? new Workers(rules.machines)
      : new Replay(rules, {
        onTime: (weight) => this.#onTime.add(weight),
        late: (weight) => this.#late.add(weight),
      });
  }

  /** Takes the rows in release order. */
  release(table: FeedTable, row: number, order: number, deadline: number): void {
    const queue = this.#queue;
    const weight = table.weight[row];
    if (queue instanceof Replay) return queue.releaseRow(table, row, weight, order, deadline);
    const length = table.lengthOf(row);
    const start = queue.startFor(table.release[row]);
    queue.occupy(start, start + length);
    (start + length <= deadline ? this.#onTime : this.#late).add(weight);
  }

  retime(converted: (time: number) => number, factor: number): void {
    if (this.#queue instanceof Workers) return this.#queue.retime(converted);
    // A deadline is rounded down.
    this.#queue.retime(
      converted,
      factor,
      (_, deadline) => factor < 1 ? converted(deadline + 1) - 1 : converted(deadline),
    );
  }

  /** Once the feed has ended. */
  totals(invalid: number): Totals {
    if (this.#queue instanceof Replay) this.#queue.runUntil(Infinity);
    return { policy: this.#rules.policy, ...totalsOf(this.#onTime, this.#late, invalid) };
  }
}
