// What machine time is worth, moment by moment.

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
}
