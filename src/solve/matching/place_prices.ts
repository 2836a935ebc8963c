// The price of each place: the weight of the lightest job that a chain of moves from there can push out, or 0
// if one reaches a free place. The chains are followed backwards, from the free places and then from each job
// in rising weight.

import { NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { heaviestFirst } from "./matching.ts";
import type { Places } from "./places.ts";

/** `weights` are by job. */
export function placePrices(
  places: Places,
  holder: Int32Array,
  weights: Float64Array,
): Float64Array {
  const prices = new Float64Array(places.count).fill(NaN);
  const placeOf = new Int32Array(weights.length).fill(NONE);
  const ranges = new RangeTree(places);
  const waiting: number[] = [];
  const reach = (place: number, price: number) => {
    if (place === NONE || !Number.isNaN(prices[place])) return;
    prices[place] = price;
    waiting.push(place);
  };
  const spreadFrom = (first: number, price: number) => {
    reach(first, price);
    while (waiting.length > 0) {
      for (const job of ranges.takeCovering(waiting.pop()!)) reach(placeOf[job], price);
    }
  };
  holder.forEach((job, place) => {
    if (job !== NONE) placeOf[job] = place;
  });
  holder.forEach((job, place) => job === NONE && spreadFrom(place, 0));
  for (const job of heaviestFirst(weights).reverse()) {
    spreadFrom(placeOf[job], weights[job]);
  }
  return prices;
}

/** The jobs' ranges in the order of their beginnings, in a tree whose nodes have the latest end below them. */
class RangeTree {
  readonly #from: Int32Array;
  readonly #jobs: Int32Array;
  readonly #ends: Int32Array;
  readonly #leaves: number;

  constructor({ firstRange, ranges }: Places) {
    const jobOf = new Int32Array(firstRange.at(-1)! / 2);
    for (let job = 0; job + 1 < firstRange.length; job++) {
      jobOf.fill(job, firstRange[job] / 2, firstRange[job + 1] / 2);
    }
    const order = sortRows(jobOf.map((_, range) => 2 * range), ranges);
    this.#from = order.map((at) => ranges[at]);
    this.#jobs = order.map((at) => jobOf[at / 2]);
    this.#leaves = 1 << 32 - Math.clz32(order.length);
    const ends = new Int32Array(2 * this.#leaves);
    ends.set(order.map((at) => ranges[at + 1]), this.#leaves);
    for (let node = this.#leaves - 1; node > 0; node--) {
      ends[node] = Math.max(ends[2 * node], ends[2 * node + 1]);
    }
    this.#ends = ends;
  }

  /** Removes the ranges that have a place, and returns their jobs. */
  takeCovering(place: number, jobs: number[] = [], node = 1, size = this.#leaves): number[] {
    const ends = this.#ends;
    const first = node * size - this.#leaves;
    if (ends[node] <= place || this.#from[first] > place) return jobs;
    if (size === 1) jobs.push(this.#jobs[first]);
    else {for (let child = 2 * node; child < 2 * node + 2; child++) {
        this.takeCovering(place, jobs, child, size / 2);
      }}
    ends[node] = size === 1 ? 0 : Math.max(ends[2 * node], ends[2 * node + 1]);
    return jobs;
  }
}
