// An exact time or length in two doubles, which saves a few microseconds of BigInt for each job.

import * as decimal from "../../../base/decimal.ts";
import type { Decimal } from "../../../base/decimal.ts";

/** Sums of two counts this large are still exact. */
const LIMIT = 2 ** 52;
/** The rest has this many decimal places. */
export const REST_PLACES = 15;
const WHOLE_TICK = 1e15;

/** Whole ticks, and the rest below one tick. Each method returns false if that is out of range. */
export class Ticks {
  whole = NaN;
  /** In units of `10^-REST_PLACES` ticks. */
  rest = 0;

  set(whole: number, rest: number): boolean {
    this.whole = whole;
    this.rest = rest;
    return Math.abs(whole) < LIMIT;
  }

  setSum(a: Ticks, b: Ticks): boolean {
    const rest = a.rest + b.rest;
    if (rest < WHOLE_TICK) return this.set(a.whole + b.whole, rest);
    return this.set(a.whole + b.whole + 1, rest - WHOLE_TICK);
  }

  setDifference(a: Ticks, b: Ticks): boolean {
    const rest = a.rest - b.rest;
    if (rest >= 0) return this.set(a.whole - b.whole, rest);
    return this.set(a.whole - b.whole - 1, rest + WHOLE_TICK);
  }

  /** Rounded up to a whole tick. */
  get ceiling(): number {
    return this.rest > 0 ? this.whole + 1 : this.whole;
  }

  precedes(other: Ticks): boolean {
    return this.whole < other.whole || (this.whole === other.whole && this.rest < other.rest);
  }

  /** As a count of ticks. */
  toDecimal(): Decimal {
    return decimal.add(decimal.decimalOf(this.whole), {
      units: BigInt(this.rest),
      scale: REST_PLACES,
    });
  }

  setDecimal(ticks: Decimal): boolean {
    const whole = decimal.roundedDown(ticks, 0);
    const rest = Number(decimal.unitsAt(decimal.subtract(ticks, whole), REST_PLACES));
    return this.set(Number(decimal.unitsAt(whole, 0)), rest) &&
      decimal.placesOf(ticks) <= REST_PLACES;
  }
}
