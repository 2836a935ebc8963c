// Takes the waiting out of latencies while a feed is being read, or warns that they seem to include
// it.

import { type Message, message } from "../base/errors/message.ts";
import { inTicks } from "../jobs/change_tick.ts";
import type { Feed } from "../jobs/feed.ts";
import { FifoService } from "./fifo_service.ts";
import { growthWarning, InFlight } from "./in_flight.ts";

/** Lengths are judged by groups of this many jobs, until one draws the warning. */
const GROUP = 20_000;
/** After so many groups, only one in so many is looked at, since that costs a fifth of a replay. */
const FIRST_GROUPS = 8;

export class StreamingWaits {
  readonly #feed: Feed;
  readonly #service: FifoService | undefined;
  #arrivals: number[] = [];
  #lengths: number[] = [];
  #isWatching: boolean;
  #jobs = 0;

  constructor(feed: Feed) {
    const { servedBy, length, hasNoWaiting, spread } = feed.settings;
    this.#feed = feed;
    this.#service = typeof servedBy === "number" ? new FifoService(servedBy) : undefined;
    this.#isWatching = this.#service ? !spread : length?.field !== undefined && !hasNoWaiting;
  }

  /** Takes the rows in release order. */
  takeOut(row: number): void {
    const { release, optional } = this.#feed.table;
    const lengths = optional.length!;
    if (this.#service) {
      lengths[row] = this.#service.workOf(release[row], release[row] + lengths[row]);
    } else if (this.#isWatching) {
      const group = Math.floor(this.#jobs / GROUP);
      this.#jobs++;
      if (group >= FIRST_GROUPS && group % FIRST_GROUPS !== 0) return;
      this.#arrivals.push(release[row]);
      this.#lengths.push(lengths[row]);
    }
  }

  /** Warns of what the jobs so far have shown. */
  check(isLast: boolean): void {
    const warning = this.#isWatching
      ? this.#service?.mismatch ?? this.#growthWarning(isLast)
      : undefined;
    if (warning === undefined) return;
    this.#isWatching = false;
    this.#feed.warn(warning);
  }

  retime(converted: (time: number) => number, factor: number): void {
    this.#service?.workers.retime(converted);
    this.#arrivals = this.#arrivals.map(converted);
    this.#lengths = this.#lengths.map((length) => inTicks(length, factor));
  }

  #growthWarning(isLast: boolean): Message | undefined {
    if (this.#lengths.length < (isLast ? 1 : GROUP)) return undefined;
    const took = Float64Array.from(this.#lengths.splice(0));
    const growth = new InFlight({ arrival: Float64Array.from(this.#arrivals.splice(0)), took })
      .growthOf(took);
    return growth
      ? growthWarning(growth, message`To take it out, give the number of workers with {servedBy}`)
      : undefined;
  }
}
