// What machine time is worth, moment by moment.

import { countUpTo } from "../base/collections/columns.ts";
import { RangeMinimum } from "../base/collections/range_minimum.ts";

/** Runs of steps in time order, each with one price: the weight for a step of one machine. Other steps are free. */
export class PriceCurve {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly price: number[] = [];

  /** Appends a run. A price of 0 is left out, and equal neighbours are merged. */
  add(from: number, to: number, price: number): void {
    if (price === 0) return;
    const last = this.to.length - 1;
    if (last >= 0 && this.to[last] === from && this.price[last] === price) {
      this.to[last] = to;
      return;
    }
    this.from.push(from);
    this.to.push(to);
    this.price.push(price);
  }

  /** The runs that end after `step`. */
  since(step: number): PriceCurve {
    const curve = new PriceCurve();
    for (let at = countUpTo(this.to, step); at < this.to.length; at++) {
      curve.add(this.from[at], this.to[at], this.price[at]);
    }
    return curve;
  }

  /** A function that gives the least price from one step up to another, for the curve as it is now. */
  leastPrices(): (release: number, deadline: number) => number {
    const { from, to, price } = this;
    const least = new RangeMinimum(price);
    // Runs with the same count of gaps before them have no free slot between them.
    const gaps: number[] = [];
    for (let at = 0; at < from.length; at++) {
      gaps.push(at === 0 ? 0 : gaps[at - 1] + Number(to[at - 1] < from[at]));
    }
    return (release, deadline) => {
      const first = countUpTo(from, release) - 1;
      const last = countUpTo(from, deadline - 1) - 1;
      const isCovered = first >= 0 && deadline <= to[last] && gaps[first] === gaps[last];
      return isCovered ? least.between(first, last) : 0;
    };
  }
}
