// Takes the waiting out of logged latencies, for workers that share one first-in, first-out queue.

import { type Message, message } from "../base/errors/message.ts";
import { Workers } from "../queues/workers.ts";

/** A number of workers does not fit if more than this share of the requests that waited is impossible. */
const MOST_IMPOSSIBLE = 0.03;
/** With fewer that waited than this, there is no evidence either way. */
export const FEWEST_WAITED = 20;

/** Follows requests through the service, in the order in which they came. */
export class FifoService {
  /** The requests that found no worker free, and those of them that ended before they could begin. */
  waited = 0;
  impossible = 0;
  readonly workers: Workers;
  readonly #count: number;

  constructor(count: number) {
    this.workers = new Workers(count);
    this.#count = count;
  }

  /** How long a request was worked on. It began once it had come and a worker was free. One that
   * ended even before that took no time, and leaves its worker as it found it. */
  workOf(arrival: number, end: number): number {
    const start = this.workers.startFor(arrival);
    this.workers.occupy(start, Math.max(start, end));
    if (start > arrival) this.waited++;
    if (start > end) this.impossible++;
    return Math.max(0, end - start);
  }

  /** Why the number of workers looks wrong, if it does. */
  get mismatch(): Message | undefined {
    const { waited, impossible } = this;
    if (impossible <= MOST_IMPOSSIBLE * Math.max(waited, 5 * FEWEST_WAITED)) return undefined;
    return message`{servedBy} ${this.#count} does not fit: of ${waited} jobs that would have waited, ${impossible} ended before they could have begun. There were more workers, or they did not take the jobs in order`;
  }
}
