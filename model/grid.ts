// Converts between times and slot numbers, in exact decimal arithmetic.

import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  ONE,
  placesOf,
  quotient,
  shift,
  subtract,
  times,
  ZERO,
} from "../core/decimal.ts";
import { type Amount, convert } from "./amount.ts";
import { Fault } from "./fault.ts";
import { message, option } from "./message.ts";
import type { Settings } from "./settings.ts";
import { formatTimestamp } from "./timestamp.ts";

/** The last slot number. Later deadlines count as this one: no feed has jobs enough to fill it. */
export const FAR = 2 ** 53;
/** The latest slot for a release. It leaves room to count the slots after it exactly. */
const LAST_RELEASE = FAR - 2 ** 32;
/** The seconds between which RFC 3339 can write a time. */
const FIRST_SECOND = -62167219200n, LAST_SECOND = 253402300799n;

/** A job's times since the start. The deadline is that of its first stage. */
export interface Window {
  readonly release: Decimal;
  readonly deadline: Decimal;
}

/**
 * Where jobs have lengths of their own, a slot is a tick: the last decimal place that any time
 * needs. So no time is rounded. Slots are then counted from an origin near the jobs, and may be
 * negative.
 */
export interface Ruler {
  readonly origin: Decimal;
  /** A tick is `10^-places`. */
  readonly places: number;
}

/** The row of slots: slot `i` begins at `start + i * slot`. Times are in the feed's own unit. */
export class Grid {
  /** Times are seconds since the Unix epoch, and are written as timestamps. */
  readonly timestamps: boolean;
  readonly start: Decimal;
  readonly slot: Decimal;
  /** No job begins earlier. It is `start`, unless there is a ruler. */
  readonly opening: Decimal;
  readonly ruler: Ruler | undefined;
  readonly horizon: Decimal | undefined;
  readonly stages: number;
  /** The decimal places of a slot's edges. */
  readonly places: number;
  readonly #unitPlaces: number | undefined;

  constructor(settings: Settings, timestamps: boolean, ruler?: Ruler) {
    this.timestamps = timestamps;
    this.ruler = ruler;
    this.#unitPlaces = settings.unitPlaces;
    this.opening = settings.start ? this.own(settings.start) : ZERO;
    this.start = ruler?.origin ?? this.opening;
    this.slot = ruler
      ? shift(ONE, -ruler.places)
      : this.own(settings.slot ?? { value: ONE, inSeconds: false });
    this.horizon = settings.horizon && this.own(settings.horizon);
    this.stages = settings.stages;
    this.places = this.#padded(Math.max(0, placesOf(this.start), placesOf(this.slot)));
  }

  /** An amount in the feed's own unit. */
  own(amount: Amount): Decimal {
    return convert(amount, this.timestamps, this.#unitPlaces);
  }

  windowOf(release: Decimal, deadline: Decimal): Window {
    return {
      release: subtract(compare(release, this.opening) < 0 ? this.opening : release, this.start),
      deadline: subtract(deadline, this.timeAt(this.stages - 1)),
    };
  }

  /** The first slot that begins at or after the release. */
  releaseSlot({ release }: Window): number {
    const slot = Number(-quotient(times(release, -1), this.slot));
    if (slot <= LAST_RELEASE) return slot;
    throw new Fault(
      `the release is ${slot.toPrecision(2)} slots after the start, too many to count exactly`,
      message`Pass a ${option("start")} near the first release, or a longer ${option("slot")}.`,
    );
  }

  /** The number of slots that end by the deadline. */
  dueSlot({ deadline }: Window): number {
    const slot = Number(quotient(deadline, this.slot));
    return Math.max(this.ruler ? -FAR : 0, Math.min(FAR, slot));
  }

  /** How many slots long a window is, and how many of the grid's slots lie inside it. */
  slotsBetween(release: Decimal, deadline: Decimal): [whole: number, usable: number] {
    const count = (to: Decimal, from: Decimal) => quotient(subtract(to, from), this.slot);
    const usable = count(deadline, this.start) + count(this.start, release);
    return [Number(count(deadline, release)), Number(usable)];
  }

  /** How far the latest `dueSlot` can lie beyond the `releaseSlot` of a job to come. */
  get horizonSlots(): number {
    return Number(quotient(this.horizon!, this.slot)) - (this.stages - 1);
  }

  /** When a job that begins at `start` and takes so many slots is done. */
  endOf(start: Decimal, slots: number): Decimal {
    return add(start, times(this.slot, slots));
  }

  timeAt(slot: number): Decimal {
    return add(this.start, times(this.slot, slot));
  }

  /** A time in the feed's terms, with at least so many decimal places. */
  format(time: Decimal, places = 0): string {
    if (!this.timestamps) return formatDecimal(time, places);
    const inRange = compare(time, { units: FIRST_SECOND, scale: 0 }) >= 0 &&
      compare(time, { units: LAST_SECOND, scale: 0 }) <= 0;
    if (!inRange) throw new RangeError("a time to be written lies outside the years 0000 to 9999");
    // A ruler may get finer as the feed is read, so there each time has the places that it needs.
    return formatTimestamp(
      time,
      this.#padded(Math.max(this.ruler ? 0 : this.places, places, placesOf(time))),
    );
  }

  /** Timestamps are written to the second, millisecond, microsecond or nanosecond. */
  #padded(places: number): number {
    return this.timestamps ? 3 * Math.ceil(places / 3) : places;
  }
}
