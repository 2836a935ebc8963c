// A bound for a component that is solved in pieces. With any prices, no timetable earns more than the
// price of the machines' time plus what each job gains at the least price in its window. Both are sums,
// so they can be added up as the feed passes.

import { resized } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Decimal } from "../../../base/decimal.ts";
import type { Task } from "../../../base/task.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import { PriceCurve } from "../../../jobs/price_curve.ts";
import { WeightSum } from "../../../jobs/totals.ts";
import { looseDeadline, looseLength, looseRelease } from "../bounds/loosened.ts";
import { Prices } from "../bounds/prices.ts";
import { relax } from "../bounds/relaxation.ts";
import { Component } from "../component.ts";
import * as decimal from "../../../base/decimal.ts";

/** A job has four entries: its release, deadline, length and weight. */
const ENTRIES = 4;

export class RollingBound {
  /** The component's jobs that were judged so far. */
  readonly onTime: WeightSum = new WeightSum();
  readonly late: WeightSum = new WeightSum();
  readonly #machines: number;
  /** The prices that a job may still need. They are fixed up to `#pricedTo`. */
  #curve = new PriceCurve();
  #pricedTo = -Infinity;
  /** The jobs whose windows are not yet wholly priced, in release order. */
  #uncharged: Float64Array = new Float64Array(0);
  #used = 0;
  /** Undefined if it has outgrown a double. */
  #bound: Decimal | undefined = decimal.ZERO;
  #isWhole = true;

  constructor(machines: number) {
    this.#machines = machines;
  }

  /** Takes a job of the component, with any rounded time moved in its favour. */
  add(table: FeedTable, row: number): void {
    const at = this.#used;
    if (at === this.#uncharged.length) this.#uncharged = resized(this.#uncharged, 2 * at + 64);
    this.#uncharged[at] = looseRelease(table, row);
    this.#uncharged[at + 1] = looseDeadline(table, row);
    this.#uncharged[at + 2] = looseLength(table, row);
    this.#uncharged[at + 3] = table.weight[row];
    this.#used += ENTRIES;
    this.#isWhole &&= Number.isInteger(table.weight[row]);
  }

  /** Fixes the prices up to `until`, as those of the relaxation of `piece`. Without a piece, that time is free. */
  *price(until: number, piece?: FeedTable): Task<void> {
    const { from, to, price } = piece
      ? yield* relaxedPrices(piece, this.#machines)
      : new PriceCurve();
    let sum = 0;
    for (let at = 0; at < price.length; at++) {
      const first = Math.max(from[at], this.#pricedTo);
      const last = Math.min(to[at], until);
      if (first >= last) continue;
      this.#curve.add(first, last, price[at]);
      sum += this.#machines * price[at] * (last - first);
    }
    this.#pricedTo = until;
    this.#charge(sum, price.length);
  }

  /** Charges every job, so that later ones begin afresh, as they must on another timebase. */
  restart(): void {
    this.#pricedTo = Infinity;
    this.#charge(0, 0);
    this.#pricedTo = -Infinity;
  }

  /** Once the component is over: how much more weight could at most have been on time. */
  gap(): Decimal {
    if (this.#bound === undefined || this.late.weight.units === 0n) return this.late.weight;
    const gap = decimal.subtract(this.#bound, this.onTime.weight);
    return decimal.lesser(
      this.#isWhole ? decimal.roundedDown(gap, 0) : decimal.roundedUp(gap, 9),
      this.late.weight,
    );
  }

  /** Adds `sum`, which had so many terms, and the gains of the jobs whose windows are priced. */
  #charge(sum: number, terms: number): void {
    const leastIn = this.#curve.leastPrices();
    const jobs = this.#uncharged;
    let weights = 0;
    let left = 0;
    for (let at = 0; at < this.#used; at += ENTRIES) {
      const deadline = jobs[at + 1];
      const weight = jobs[at + 3];
      if (deadline > this.#pricedTo) {
        jobs.copyWithin(left, at, at + ENTRIES);
        left += ENTRIES;
        continue;
      }
      sum += Math.max(0, weight - jobs[at + 2] * leastIn(jobs[at], deadline));
      weights += weight;
    }
    const safe = sum + (terms + this.#used + 8) * 2 ** -50 * (sum + weights);
    this.#bound = this.#bound && Number.isFinite(safe)
      ? decimal.add(this.#bound, decimal.decimalOf(safe))
      : undefined;
    this.#used = left;
    this.#curve = this.#curve.since((left > 0 ? jobs[0] : this.#pricedTo) - 1);
  }
}

/** At each moment, the highest density that the relaxation has cut. */
function* relaxedPrices(table: FeedTable, machines: number): Task<PriceCurve> {
  const curve = new PriceCurve();
  const component = new Component(table, sortRows(table.rows(), table.release), machines);
  const prices = new Prices(component, Infinity);
  yield* relax(component, prices.onCut);
  yield* prices.improve(0, 0);
  prices.addTo(curve, decimal.numberOf(component.unit));
  return curve;
}
