// The second bound: Lagrangian relaxation. Put a price on each moment of machine time, and let each
// job buy its cheapest unbroken run if that is worth it. Whatever the prices, no timetable earns
// more than the price of all the machines' time plus what the jobs gain.

import { countUpTo } from "../../../base/collections/columns.ts";
import type { Task } from "../../../base/task.ts";
import type { PriceCurve } from "../../../jobs/price_curve.ts";
import type { Component } from "../component.ts";
import type { OnCut } from "./divisible_rule.ts";
import * as tuning from "../parameters.ts";

/** A price for each cell of time, improved by subgradient steps. */
export class Prices {
  /** What each job gains by its cheapest run, at the latest prices. */
  readonly gains: Float64Array;
  readonly #component: Component;
  /** Cell `c` runs from `edges[c]` to `edges[c + 1]`. */
  readonly #edges: Float64Array;
  readonly #cells: number;
  /** For each job, the cells in which its earliest run begins and ends. */
  readonly #firstCell: Int32Array;
  readonly #endCell: Int32Array;
  /** A segment tree for `onCut`. Its leaves, from `cells` on, are the prices. */
  readonly #tree: Float64Array;
  readonly #price: Float64Array;
  /** The price of one machine's time up to each edge. */
  readonly #sum: Float64Array;
  /** The time bought in each cell, and the change in the number of runs that cover whole cells. */
  readonly #bought: Float64Array;
  readonly #covers: Float64Array;

  constructor(component: Component, cellsPerWindow: number = tuning.CELLS_PER_WINDOW) {
    this.#component = component;
    const { count, release, deadline, length } = component;
    const times = new Float64Array(2 * count);
    times.set(release);
    times.set(deadline, count);
    const events = distinct(times.sort());

    const stride = cellsPerWindow === Infinity
      ? 1
      : Math.ceil(cellsInWindows(component, events) / count / cellsPerWindow);
    const edges = stride === 1
      ? events
      : events.filter((_, at) => at % stride === 0 || at === events.length - 1);
    this.#edges = edges;
    const cells = edges.length - 1;
    this.#cells = cells;
    this.gains = new Float64Array(count);

    this.#firstCell = new Int32Array(count);
    this.#endCell = new Int32Array(count);
    for (let job = 0; job < count; job++) {
      this.#firstCell[job] = cellAt(edges, release[job]);
      this.#endCell[job] = cellAt(edges, release[job] + length[job]);
    }
    this.#tree = new Float64Array(2 * cells);
    this.#price = this.#tree.subarray(cells);
    this.#sum = new Float64Array(cells + 1);
    this.#bought = new Float64Array(cells);
    this.#covers = new Float64Array(cells + 1);
  }

  /** The cells that one round goes through. */
  get stepsPerRound(): number {
    return 2 * cellsInWindows(this.#component, this.#edges) + 2 * this.#cells;
  }

  /** Before `improve`: where the relaxation has cut a job, the price is at least its density. */
  readonly onCut: OnCut = (job, from, to) => {
    const price = this.#component.value[job] / this.#component.length[job];
    const tree = this.#tree;
    const nearestEdge = (time: number) => {
      const cell = cellAt(this.#edges, time);
      return this.#cells + cell + (2 * time > this.#edges[cell] + this.#edges[cell + 1] ? 1 : 0);
    };
    let low = nearestEdge(from);
    let high = nearestEdge(to);
    while (low < high) {
      if (low & 1) tree[low] = Math.max(tree[low], price);
      if (high & 1) tree[high - 1] = Math.max(tree[high - 1], price);
      low = (low + 1) >> 1;
      high >>= 1;
    }
  };

  /** Appends the prices, where a value counts for `unit` of weight. */
  addTo(curve: PriceCurve, unit: number): void {
    const { origin } = this.#component;
    const edges = this.#edges;
    this.#price.forEach((price, cell) =>
      curve.add(origin + edges[cell], origin + edges[cell + 1], price * unit)
    );
  }

  /**
   * The least bound found in so many rounds, before any allowance for rounding. It stops at `enough`, and keeps that bound's prices.
   */
  *improve(rounds: number, enough: number): Task<number> {
    const tree = this.#tree;
    const price = this.#price;
    const edges = this.#edges;
    const { machines, value, length } = this.#component;
    for (let node = 2; node < tree.length; node++) {
      tree[node] = Math.max(tree[node], tree[node >> 1]);
    }
    // A step is a share of the price, or of this where there is no price yet.
    const floor = tuning.PRICE_FLOOR * value.reduce((sum, value) => sum + value) /
      length.reduce((sum, length) => sum + length);
    const excess = new Float64Array(this.#cells);
    const best = price.slice();
    let least = Infinity;
    for (let round = 0; round < rounds; round++) {
      const bound = this.#bound();
      if (bound < least) best.set(price);
      least = Math.min(least, bound);
      if (least < enough) break;
      // Prices rise where more is bought than there is, and fall elsewhere.
      const left = 1 - round / rounds;
      const step = tuning.FIRST_PRICE_STEP * left * left;
      let covering = 0;
      for (let cell = 0; cell < this.#cells; cell++) {
        covering += this.#covers[cell];
        const load = (covering + this.#bought[cell] / (edges[cell + 1] - edges[cell])) / machines;
        excess[cell] = tuning.MOMENTUM * excess[cell] +
          (1 - tuning.MOMENTUM) * Math.min(tuning.MOST_EXCESS, load - 1);
        price[cell] = Math.max(0, price[cell] + step * excess[cell] * (price[cell] + floor));
      }
      yield round / rounds;
    }
    price.set(best);
    return least;
  }

  /** The bound at the present prices. It also notes what is bought. */
  #bound(): number {
    const { count, machines, release, deadline, length, value } = this.#component;
    const edges = this.#edges;
    const price = this.#price;
    const sum = this.#sum;
    const cells = this.#cells;
    const bought = this.#bought.fill(0);
    const covers = this.#covers.fill(0);
    for (let cell = 0; cell < cells; cell++) {
      sum[cell + 1] = sum[cell] + price[cell] * (edges[cell + 1] - edges[cell]);
    }
    let bound = machines * sum[cells];
    for (let job = 0; job < count; job++) {
      // The cheapest run is the earliest, the latest, or one that begins or ends at an edge.
      const span = length[job];
      const latest = deadline[job] - span;
      let start = release[job];
      let from = this.#firstCell[job];
      let to = this.#endCell[job];
      let least = value[job];
      let bestStart = NaN;
      let bestFrom = 0;
      let bestTo = 0;
      for (;;) {
        const cost = sum[to] + price[to] * (start + span - edges[to]) -
          (sum[from] + price[from] * (start - edges[from]));
        if (cost < least) {
          least = cost;
          bestStart = start;
          bestFrom = from;
          bestTo = to;
        }
        if (start === latest) break;
        start = Math.min(latest, edges[from + 1], edges[to + 1] - span);
        if (start === edges[from + 1]) from++;
        if (start + span === edges[to + 1] && to + 1 < cells) to++;
      }
      this.gains[job] = value[job] - least;
      if (Number.isNaN(bestStart)) continue;
      bound += value[job] - least;
      covers[bestFrom]++;
      covers[bestTo]--;
      bought[bestFrom] -= bestStart - edges[bestFrom];
      bought[bestTo] += bestStart + span - edges[bestTo];
    }
    return bound;
  }
}

function cellsInWindows({ count, release, deadline }: Component, edges: Float64Array): number {
  let cells = 0;
  for (let job = 0; job < count; job++) {
    cells += cellAt(edges, deadline[job]) - cellAt(edges, release[job]) + 1;
  }
  return cells;
}

/** Drops the repeats from sorted times, in place. */
function distinct(times: Float64Array): Float64Array {
  let count = 1;
  for (let at = 1; at < times.length; at++) {
    times[count] = times[at];
    if (times[at] > times[count - 1]) count++;
  }
  return times.subarray(0, count);
}

/** The cell in which a time lies. The last edge counts as part of the last cell. */
function cellAt(edges: Float64Array, time: number): number {
  return countUpTo(edges, time, 1, edges.length - 1) - 1;
}
