// The price of each slot: the weight that the optimum would lose if the slot had one machine fewer.
// A job could then move to another slot of its window, and push out a job there, and so on. If such a
// chain reaches a free place, the price is 0. Otherwise it is the lightest job that a chain can reach.

import { NONE } from "../../base/collections/columns.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { PriceCurve } from "../../jobs/price_curve.ts";
import type { Timetable } from "../solver.ts";

/** From an optimal timetable alone, in linear time. */
export function slotPrices(table: FeedTable, timetable: Timetable, machines: number): PriceCurve {
  const prices = new PriceCurve();
  const full = new FullSlots();
  let slot = NaN;
  let release = 0;
  let deadline = 0;
  let lightest = 0;
  for (let row = timetable.next(); row !== NONE; row = timetable.next()) {
    const isFirst = timetable.start !== slot;
    slot = timetable.start;
    release = isFirst ? table.release[row] : Math.min(release, table.release[row]);
    deadline = isFirst ? table.deadline[row] : Math.max(deadline, table.deadline[row]);
    lightest = isFirst ? table.weight[row] : Math.min(lightest, table.weight[row]);
    if (timetable.machine < machines) continue;
    if (slot !== full.end) full.moveTo(slot, prices);
    full.add(release, deadline, lightest);
  }
  full.moveTo(Infinity, prices);
  return prices;
}

/** An unbroken row of full slots, numbered from 0. The chains from each reach a range of them. */
class FullSlots {
  #start = 0;
  /** For each: the first and the last slot that it is known to reach, and the lightest job in reach. */
  readonly #first: number[] = [];
  readonly #last: number[] = [];
  readonly #lightest: number[] = [];

  get end(): number {
    return this.#start + this.#first.length;
  }

  /** Appends a slot whose jobs' windows cover these times, and follows its chains to earlier slots. */
  add(release: number, deadline: number, lightest: number): void {
    const wanted = release - this.#start;
    let first = this.#first.length;
    let last = deadline - 1 - this.#start;
    while (first > wanted && first > 0) {
      last = Math.max(last, this.#last[first - 1]);
      lightest = Math.min(lightest, this.#lightest[first - 1]);
      first = this.#first[first - 1];
    }
    this.#first.push(first);
    this.#last.push(last);
    this.#lightest.push(wanted < 0 ? 0 : lightest);
  }

  /** Follows the chains to later slots, hands over the prices, and begins a new row at `start`. */
  moveTo(start: number, prices: PriceCurve): void {
    const lasts = this.#last;
    const lightest = this.#lightest;
    const count = lasts.length;
    for (let slot = count - 1; slot >= 0; slot--) {
      if (lasts[slot] >= count) lightest[slot] = 0;
      let last = slot;
      while (last < lasts[slot] && last + 1 < count) {
        lightest[slot] = Math.min(lightest[slot], lightest[last + 1]);
        last = lasts[last + 1];
      }
      lasts[slot] = last;
    }
    lightest.forEach((price, slot) =>
      prices.add(this.#start + slot, this.#start + slot + 1, price)
    );
    this.#start = start;
    for (const column of [this.#first, lasts, lightest]) column.length = 0;
  }
}
