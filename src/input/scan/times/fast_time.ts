// Reads a time as ticks since the origin, without BigInt. Its plain twin is `parseTime`.

import { flooredQuotient, powerOfTen, unitsAt } from "../../../base/decimal.ts";
import type { TimestampReader } from "../../../base/time/timestamp_reader.ts";
import type { Timeline } from "../../../jobs/timeline.ts";
import { POWERS_OF_TEN } from "../read_number.ts";
import { REST_PLACES, Ticks } from "./ticks.ts";
import * as ascii from "../../../base/text/ascii.ts";

// Local copies are folded into the code; see field_offsets.ts.
const { DIGIT_0, DOT, isDigit, MINUS } = ascii;

const LIMIT = 2 ** 52;
const DATE_BYTES = "2026-03-01".length;
/** An earlier timestamp is a sign of a time that was never set, and the plain path warns of it. */
const YEAR_2 = -62104060800;

/** Each method returns false for what it cannot do exactly. */
export class FastTime extends Ticks {
  /** It is false while the plain path wants to see each date that has no time of day. */
  takesDates = true;
  /** Set if the feed's times are timestamps. */
  readonly #stamps: TimestampReader | undefined;
  /** A tick is `10^-places`. */
  readonly #places: number;
  /** Counts past 2^53 are read as `high * base + low`, and the origin is split likewise. */
  readonly #base: number = NaN;
  readonly #originHigh: number = NaN;
  readonly #originLow: number = NaN;
  readonly #origin: number = NaN;
  /** For a feed of numbers, the ticks in a unit and the units in a tick; at least one is 1. */
  readonly #perUnit: number = NaN;
  readonly #perTick: number = NaN;

  constructor({ origin, timestamps }: Timeline, places: number, stamps: TimestampReader) {
    super();
    const base = powerOfTen(timestamps ? places : 9);
    const units = unitsAt(origin, places);
    const high = flooredQuotient(units, base);
    this.#stamps = timestamps ? stamps : undefined;
    this.#places = places;
    this.#base = Number(base);
    this.#originHigh = Math.abs(Number(high)) < LIMIT ? Number(high) : NaN;
    this.#originLow = Number(units - high * base);
    this.#origin = Number(units);
    if (!timestamps && Math.abs(this.#origin) < LIMIT) {
      this.#perUnit = POWERS_OF_TEN[Math.max(0, places)] ?? NaN;
      this.#perTick = POWERS_OF_TEN[Math.max(0, -places)] ?? NaN;
    }
  }

  readInteger(value: number): boolean {
    const units = value * this.#perUnit;
    const perTick = this.#perTick;
    if (!(Math.abs(units) < LIMIT)) return false;
    if (perTick === 1) return this.set(units - this.#origin, 0);
    const ticks = Math.floor(units / perTick);
    return this.set(ticks - this.#origin, (units - ticks * perTick) * (1e15 / perTick));
  }

  /** Reads a timestamp or a plain decimal, whichever the feed has. */
  readText(view: DataView, start: number, end: number): boolean {
    const stamps = this.#stamps;
    if (stamps === undefined) return this.#readDecimal(view, start, end);
    if (end - start <= DATE_BYTES && !this.takesDates) return false;
    if (!stamps.read(view, start, end) || stamps.seconds < YEAR_2) return false;
    const tickNanos = 1e9 / this.#base;
    const low = Math.floor(stamps.nanos / tickNanos);
    const rest = (stamps.nanos - low * tickNanos) * (1e6 * this.#base);
    return this.#setSplit(stamps.seconds, low, rest);
  }

  #readDecimal(view: DataView, start: number, end: number): boolean {
    const sign = view.getUint8(start) === MINUS ? -1 : 1;
    if (sign < 0) start++;
    let point = start;
    while (point < end && isDigit(view.getUint8(point))) point++;
    if (point === start || (point < end && view.getUint8(point) !== DOT)) return false;

    // The digits of whole ticks that are still to come. The last nine of them go to `low`.
    let left = point - start + this.#places;
    let high = 0;
    let low = 0;
    let rest = 0;
    if (left > 24) return false;
    for (let at = start; at < end; at++) {
      if (at === point) continue;
      const digit = view.getUint8(at) - DIGIT_0;
      if (digit >>> 0 > 9) return false;
      if (left > 9) high = 10 * high + digit;
      else if (left > 0) low = 10 * low + digit;
      else rest = 10 * rest + digit;
      left--;
    }
    for (; left > 0; left--) {
      if (left > 9) high *= 10;
      else low *= 10;
    }
    if (left < -REST_PLACES || (sign < 0 && rest > 0)) return false;
    return this.#setSplit(sign * high, sign * low, rest * POWERS_OF_TEN[REST_PLACES + left]);
  }

  #setSplit(high: number, low: number, rest: number): boolean {
    const coarse = (high - this.#originHigh) * this.#base;
    return Math.abs(coarse) < LIMIT && this.set(coarse + (low - this.#originLow), rest);
  }
}
