// Counts the requests on time, and their latencies, in the log or under one queue.

import { indexes } from "../base/collections/columns.ts";
import { decimalOf, numberOf, product, shift } from "../base/decimal.ts";
import type { Feed } from "../jobs/feed.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { WeightSum } from "../jobs/totals.ts";
import type { Demand } from "./log/demand.ts";

export class Tally {
  readonly onTime: WeightSum = new WeightSum();
  readonly late: WeightSum = new WeightSum();
  /** The jobs on time, for each of the demand's kinds and bins. */
  readonly byKind: Int32Array;
  readonly byBin: Int32Array;
  /** Of the jobs that ran to their end. */
  responses: Responses = { count: 0, percentiles: [] };
  readonly #table: FeedTable;
  readonly #demand: Demand;

  constructor(table: FeedTable, demand: Demand) {
    this.#table = table;
    this.#demand = demand;
    this.byKind = new Int32Array(demand.kinds.length);
    this.byBin = new Int32Array(demand.jobs.length);
  }

  add(row: number, isOnTime: boolean): void {
    const table = this.#table;
    (isOnTime ? this.onTime : this.late).add(table.weight[row]);
    if (!isOnTime) return;
    this.byKind[table.kindOf(row)]++;
    this.byBin[this.#demand.binOf(table.release[row])]++;
  }
}

/** Times from release to end. */
export interface Responses {
  readonly count: number;
  /** From the 0th to the 100th, in seconds, or in the feed's unit if that is not known. */
  readonly percentiles: readonly number[];
}

/** It sorts `steps`. */
export function responsesOf(steps: Float64Array, feed: Feed): Responses {
  const count = steps.length;
  sortWhole(steps);
  const percentile = (rank: number) => steps[Math.max(0, Math.ceil(rank * count / 100) - 1)];
  const percentiles = count === 0 ? [] : Array.from(indexes(101), percentile);
  return { count, percentiles: percentiles.map((time) => secondsOf(time, feed)) };
}

/** Sorts whole numbers that are not negative, by counting them if they are many and small. */
function sortWhole(values: Float64Array): void {
  let greatest = 0;
  for (let at = 0; at < values.length; at++) greatest = Math.max(greatest, values[at]);
  if (greatest > values.length) return void values.sort();
  const counts = new Int32Array(greatest + 1);
  for (let at = 0; at < values.length; at++) counts[values[at]]++;
  let filled = 0;
  for (let value = 0; value <= greatest; value++) {
    values.fill(value, filled, filled + counts[value]);
    filled += counts[value];
  }
}

/** Some steps in seconds, or in the feed's unit if that is not known. */
export function secondsOf(
  steps: number,
  { timeline, settings }: Pick<Feed, "timeline" | "settings">,
): number {
  const places = timeline.timestamps ? 0 : settings.unitPlaces ?? 0;
  return numberOf(shift(product(timeline.step, decimalOf(steps)), -places));
}

/** The whole steps in so many milliseconds. */
export function stepsIn(milliseconds: number, feed: Pick<Feed, "timeline" | "settings">): number {
  return Math.floor(milliseconds / 1000 / secondsOf(1, feed) + 1e-6);
}
