// Detects a cap on the requests in flight, as when a log was written behind the queue, or its clients
// waited for each answer. If requests come independently, the number in flight varies by an amount that
// their own durations give (Campbell's theorem). Under a cap it stands still, at the top of its range.

import type { Requests } from "./in_flight.ts";

/** The number in flight is averaged over bins of time, and so many in a row are a run. */
const BINS_IN_A_RUN = 30;
const BINS_IF_STAMPS_ARE_CUT = 8;
const BINS_IN_A_QUEUE = 90;
/** The runs that are within this share of the busiest are judged together. */
const NEAR_THE_TOP = 0.95;
const FEWEST_REQUESTS = 60;
/** With fewer in flight, nothing was full. */
const ONE_BUSY_WORKER = 0.7;
/** Under a cap, the variance is at most this share of that of independent arrivals. Cut stamps add some. */
const STILL = 0.25;
const STILL_IF_STAMPS_ARE_CUT = 0.5;
/** Where requests queue, independent arrivals make the line wander far more than this. */
const STILL_IN_A_QUEUE = 1.5;

/** For each bin: the mean in flight, its variance if requests are independent, and the arrivals. */
type Bins = Record<"level" | "variance" | "came", Float64Array>;

/**
 * The level at which the requests in flight stood still, if they did. `resolution` is that of stamps
 * that were cut, or 0. From `crowd` in flight on, requests are known to queue.
 */
export function capOf(requests: Requests, resolution: number, crowd: number): number | undefined {
  const { arrival, took } = requests;
  const span = arrival.at(-1)! - arrival[0];
  const width = Math.max(resolution, meanOf(took), span / took.length);
  const isCut = width === resolution;
  const run = isCut ? BINS_IF_STAMPS_ARE_CUT : BINS_IN_A_RUN;
  if (!(span >= run * width && span > 0)) return undefined;
  const bins = binsOf(requests, width, run);
  const top = busiestRuns(bins, run);
  if (top.level < ONE_BUSY_WORKER) return undefined;
  // Short bins are not independent of their neighbours.
  const byChance = leastByChance(isCut ? top.bins - 1 : top.bins / 3);
  // A load that is sent at an even pace is still of itself.
  const counts = runSums(bins.came, Math.floor(run / 2));
  const byPacing = varianceOf(counts) / meanOf(counts) / 2;
  if (top.ratio < Math.min(isCut ? STILL_IF_STAMPS_ARE_CUT : STILL, byChance, byPacing)) {
    return top.level;
  }
  const queue = busiestRuns(bins, BINS_IN_A_QUEUE);
  return queue.level >= crowd && queue.ratio < STILL_IN_A_QUEUE ? queue.level : undefined;
}

function binsOf({ arrival, took }: Requests, width: number, run: number): Bins {
  const count = Math.floor((arrival.at(-1)! - arrival[0]) / width);
  const [level, variance, came] = [0, 0, 0].map(() => new Float64Array(count));
  for (let request = 0; request < arrival.length; request++) {
    const from = (arrival[request] - arrival[0]) / width;
    const to = from + took[request] / width;
    if (from < 0 || from >= count) continue;
    came[Math.floor(from)]++;
    for (let bin = Math.floor(from); bin < Math.min(to, count); bin++) {
      const share = Math.min(to, bin + 1) - Math.max(from, bin);
      level[bin] += share;
      // A request that lasts for most of a run adds little to the variance within it.
      if (to - from < run / 2) variance[bin] += share * share;
    }
  }
  return { level, variance, came };
}

/** Their level, the bins that they cover, and their variance over that of independent arrivals. */
function busiestRuns(
  { level, variance, came }: Bins,
  run: number,
): { level: number; bins: number; ratio: number } {
  const sums = runSums(level, run);
  const most = sums.reduce((a, b) => Math.max(a, b), 0);
  let [seen, expected, bins, requests, covered] = [0, 0, 0, 0, 0];
  for (let first = 0; first < sums.length; first++) {
    if (sums[first] < NEAR_THE_TOP * most) continue;
    seen += varianceOf(level.subarray(first, first + run));
    expected += meanOf(variance.subarray(first, first + run));
    for (covered = Math.max(covered, first); covered < first + run; covered++) {
      bins++;
      requests += came[covered];
    }
  }
  return { level: most / run, bins, ratio: requests >= FEWEST_REQUESTS ? seen / expected : NaN };
}

/** The sum of each run of values, by where it begins. */
function runSums(values: Float64Array, run: number): Float64Array {
  const sums = new Float64Array(Math.max(0, values.length - run + 1));
  let sum = 0;
  for (let at = 0; at < values.length; at++) {
    sum += values[at] - (at >= run ? values[at - run] : 0);
    if (at >= run - 1) sums[at - run + 1] = sum;
  }
  return sums;
}

/** The share of its true value below which a variance falls once in 200 times (Wilson and Hilferty). */
function leastByChance(degreesOfFreedom: number): number {
  const spread = 2 / (9 * degreesOfFreedom);
  return (1 - spread - 2.6 * Math.sqrt(spread)) ** 3;
}

function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}
