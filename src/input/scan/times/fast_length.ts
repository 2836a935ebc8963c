// Converts a length to ticks without BigInt. Its plain twin is `readLength` in `job_values.ts`.

import { type Decimal, ONE, placesOf, shift, unitsAt } from "../../../base/decimal.ts";
import type { LengthRule } from "../../../base/time/length.ts";
import type { TimestampReader } from "../../../base/time/timestamp_reader.ts";
import type { Timeline } from "../../../jobs/timeline.ts";
import { POWERS_OF_TEN } from "../read_number.ts";
import { FastTime } from "./fast_time.ts";
import { REST_PLACES, Ticks } from "./ticks.ts";

const LIMIT = 2 ** 52;

/** The length last read, or the one for all jobs. A method returns false if it cannot be exact. */
export class FastLength extends Ticks {
  /** A bare number counts `factor * 10^exponent` ticks. NaN if it may not be bare. */
  readonly #factor: number = NaN;
  readonly #exponent: number = 0;
  /** A second is `10^secondExponent` ticks. NaN if a length may not have a unit of its own. */
  readonly #secondExponent: number = NaN;
  /** The length had more digits than were read, so `rest` only says that there is some. */
  isApproximate = false;
  /** For a length between two fields: their times. */
  readonly from: FastTime;
  readonly to: FastTime;
  readonly #hasFactor: boolean;

  /** A tick is `10^-places`. */
  constructor(
    rule: LengthRule,
    timeline: Timeline,
    places: number,
    hasUnit: boolean,
    stamps: TimestampReader,
  ) {
    super();
    this.from = new FastTime(timeline, places, stamps);
    this.to = new FastTime(timeline, places, stamps);
    this.#hasFactor = rule.amount !== undefined;
    const inTicks = (value: Decimal, inSeconds: boolean) =>
      shift(timeline.own({ value, inSeconds }), places);
    const { value, inSeconds } = rule.amount ?? { value: ONE, inSeconds: false };

    if (rule.amount || hasUnit || !timeline.timestamps) {
      const each = inTicks(value, inSeconds);
      this.#exponent = -placesOf(each);
      this.#factor = Number(unitsAt(each, -this.#exponent));
    }
    if (!rule.amount && (hasUnit || timeline.timestamps)) {
      this.#secondExponent = -placesOf(inTicks(ONE, true));
    }
    if (rule.field === undefined && !this.readInteger(1)) this.whole = NaN;
  }

  /** Takes the time between `from` and `to`, which have just been read. */
  setBetween(): boolean {
    this.isApproximate = false;
    return !this.#hasFactor && this.setDifference(this.to, this.from) && this.whole >= 0;
  }

  readInteger(value: number): boolean {
    this.isApproximate = false;
    return value >= 0 && this.#setDigits(value * this.#factor, this.#exponent);
  }

  /** Reads `12.5`, or that with `s`, `ms`, `us` or `ns` after it. */
  readText(view: DataView, start: number, end: number): boolean {
    let factor = this.#factor;
    let exponent = this.#exponent;
    if (view.getUint8(end - 1) === 0x73) {
      end--;
      const prefix = view.getUint8(end - 1);
      const below = prefix === 0x6d ? 3 : prefix === 0x75 ? 6 : prefix === 0x6e ? 9 : 0;
      if (below > 0) end--;
      factor = 1;
      exponent = this.#secondExponent - below;
    }
    let digits = 0;
    let point = -1;
    let hasMore = false;
    for (let at = start; at < end; at++) {
      const digit = view.getUint8(at) - 0x30;
      if (digit === -2 && point < 0 && at > start && at < end - 1) point = at;
      else if (digit >>> 0 > 9) return false;
      else if (point >= 0 && digits >= 1e14) hasMore ||= digit > 0;
      else {
        digits = 10 * digits + digit;
        if (point >= 0) exponent--;
      }
    }
    // Digits that a double cannot hold may only decide that the length is rounded up.
    if (hasMore && !(factor === 1 && exponent < 0)) return false;
    this.isApproximate = hasMore;
    return end > start && end - start < 40 &&
      this.#setDigits(digits * factor + (hasMore ? 0.5 : 0), exponent);
  }

  #setDigits(digits: number, exponent: number): boolean {
    if (exponent >= 0) return this.set(digits * POWERS_OF_TEN[exponent], 0);
    if (!(digits < LIMIT && exponent >= -REST_PLACES)) return false;
    const unit = POWERS_OF_TEN[-exponent];
    const whole = Math.floor(digits / unit);
    const rest = (digits - whole * unit) * POWERS_OF_TEN[REST_PLACES + exponent];
    return this.set(whole, rest);
  }
}
