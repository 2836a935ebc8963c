// Holds jobs back until all that share a time have come, and then spreads them over its unit. It
// serves any model. Its tuned twin is `trace/spread.ts`, for a whole feed with lengths.

import { add, compare, type Decimal, formatDecimal, greater, unitsAt } from "../../base/decimal.ts";
import { type Amount, convert } from "../../base/time/amount.ts";
import { type JobSettings, nanosecondPlaces, spreadOffset } from "../../jobs/settings.ts";
import type { GivenJob } from "./roles.ts";

/** The jobs that share a time. */
interface Group {
  count: number;
  given: number;
}

export class Spreader<Item> {
  readonly #settings: JobSettings;
  /** In input order, from `#first` on. */
  #held: { job: GivenJob; item: Item; key: string }[] = [];
  #first = 0;
  readonly #groups = new Map<string, Group>();
  /** In seconds or the feed's unit. */
  #latest: Decimal | undefined;

  constructor(settings: JobSettings) {
    this.#settings = settings;
  }

  add(job: GivenJob, item: Item): void {
    const time = job.release && this.#inSeconds(job.release);
    const key = time ? formatDecimal(time) : "";
    if (time) this.#latest = greater(time, this.#latest ?? time);
    if (!this.#groups.has(key)) this.#groups.set(key, { count: 0, given: 0 });
    this.#groups.get(key)!.count++;
    this.#held.push({ job, item, key });
  }

  /** The jobs whose times can be shared by no more: all at the end, and until then those beyond the horizon. */
  *take(hasEnded: boolean): Generator<{ job: GivenJob; item: Item }> {
    while (this.#first < this.#held.length) {
      const { job, item, key } = this.#held[this.#first];
      if (!hasEnded && !this.#isPast(job)) break;
      this.#first++;
      yield { job: { ...job, release: job.release && this.#spread(job.release, key) }, item };
    }
    if (this.#first < this.#held.length / 2) return;
    this.#held = this.#held.slice(this.#first);
    this.#first = 0;
  }

  #isPast({ release }: GivenJob): boolean {
    const { horizon } = this.#settings;
    if (horizon === undefined) return false;
    return release === undefined ||
      compare(add(this.#inSeconds(release), this.#inSeconds(horizon)), this.#latest!) < 0;
  }

  #spread(time: Amount, key: string): Amount {
    const group = this.#groups.get(key)!;
    const { spread, unitPlaces } = this.#settings;
    const places = nanosecondPlaces(this.#settings, time.inSeconds);
    const width = unitsAt(convert(spread!, time.inSeconds, unitPlaces), places);
    const offset = { units: spreadOffset(width, group.given, group.count), scale: places };
    group.given++;
    if (group.given === group.count) this.#groups.delete(key);
    return { value: add(time.value, offset), inSeconds: time.inSeconds };
  }

  #inSeconds(amount: Amount): Decimal {
    return convert(amount, true, this.#settings.unitPlaces);
  }
}
