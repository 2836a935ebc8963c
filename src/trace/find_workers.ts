// Finds how many workers served a log, if they took its requests in the order in which they came. With
// the right number, and only then, the requests that waited are left with the same work as the others.

import { NONE } from "../base/collections/columns.ts";
import { throughputOf } from "./capacity.ts";
import { FEWEST_WAITED, FifoService } from "./fifo_service.ts";
import { InFlight, meansByKind, MOST_IN_FLIGHT, type Requests } from "./in_flight.ts";
import type { Overlaps } from "./overlaps.ts";

/** A number of workers does not fit if more than this share of the requests that waited ended too early for it. */
const MOST_OVERTAKING = 0.1;
/** Requests that waited must have taken so many times as long as the others, and not by chance. */
const LEAST_GROWTH = 1.25;
const STANDARD_ERRORS = 5;
/** Without the waiting, they must be within this factor of the others, and vary not much more. */
const MOST_DIFFERENCE = 1.5;
const MOST_SCATTER = 1.3;
/** A request counts as at most so many times longer or shorter than is typical. */
const MOST_RATIO = 20;
/** The workers and the capacity, which is found by another method, must agree within this factor. */
const MOST_DISAGREEMENT = 1.35;

/** Each request's duration without its wait for one of so many workers. */
export function workOf({ arrival, took }: Requests, service: FifoService): Float64Array {
  return took.map((duration, request) =>
    service.workOf(arrival[request], arrival[request] + duration)
  );
}

/** Undefined if no number of workers explains the durations. */
export function findWorkers(
  overlaps: Overlaps,
  capacity: number | undefined,
): { workers: number; work: Float64Array } | undefined {
  const { requests } = overlaps;
  const inFlight = new InFlight(requests);
  const { found, overtook } = inFlight;
  // With n workers, a request waits if it finds n in flight, and cannot end before n earlier ones.
  const least = found.findIndex((waited, workers) =>
    workers > 0 && waited >= FEWEST_WAITED && overtook[workers] <= MOST_OVERTAKING * waited
  );
  if (least < 0) return undefined;
  // A first answer tells more of the calm requests from the others.
  const first = bestFit(overlaps, inFlight, least, least);
  const fit = first && first.workers > least
    ? bestFit(overlaps, inFlight, least, first.workers)
    : first;
  if (!fit?.isAlike) return undefined;
  const { workers } = fit;
  const byLaw = capacity ??
    throughputOf(overlaps, { capacity: workers, thrashing: 0 }, workers + 1).throughput;
  if (Math.max(workers / byLaw, byLaw / workers) > MOST_DISAGREEMENT) return undefined;
  return { workers, work: workOf(requests, new FifoService(workers)) };
}

/** The workers that leave the requests deepest in line most like those that found fewer than `guess` in flight. */
function bestFit(
  overlaps: Overlaps,
  inFlight: InFlight,
  least: number,
  guess: number,
): { workers: number; isAlike: boolean } | undefined {
  const { took, kind } = overlaps.requests;
  const mostCalm = Math.max(guess - 1, inFlight.quietest(FEWEST_WAITED));
  const leastDeep = inFlight.busiest(Math.max(FEWEST_WAITED, inFlight.found[guess] / 2));
  const [calmOnes, deepOnes] = [inFlight.pick(0, mostCalm), inFlight.pick(leastDeep, Infinity)]
    .map((picked) => picked.filter((request) => kind[request] !== NONE));
  const typical = meansByKind(
    Int32Array.from(calmOnes, (request) => kind[request]),
    () => true,
    (at) => Math.log(took[calmOnes[at]] || 0.5),
  ).map(Math.exp);

  /** The mean and the deviation of the logarithms of some lengths, beside what is typical of their kinds. */
  function spreadOf(picked: number[], lengthOf: (request: number) => number) {
    const logarithms = picked.map((request) =>
      Math.log(
        Math.min(MOST_RATIO, Math.max(1 / MOST_RATIO, lengthOf(request) / typical[kind[request]])),
      )
    );
    const count = picked.length;
    const mean = logarithms.reduce((sum, value) => sum + value, 0) / count;
    const variance = logarithms.reduce((sum, value) => sum + (value - mean) ** 2, 0) / count;
    return { count, mean, deviation: Math.sqrt(variance) };
  }

  const calm = spreadOf(calmOnes, (request) => took[request]);
  const deep = spreadOf(deepOnes, (request) => took[request]);
  const chance = STANDARD_ERRORS * calm.deviation / Math.sqrt(Math.min(calm.count, deep.count));
  if (!(deep.mean - calm.mean >= Math.max(Math.log(LEAST_GROWTH), chance))) return undefined;

  const fitOf = (workers: number) => {
    const { mean, deviation } = spreadOf(
      deepOnes,
      (request) => overlaps.workBehind(workers, request),
    );
    const excess = mean - calm.mean;
    const isAlike = Math.abs(excess) <= Math.log(MOST_DIFFERENCE) &&
      deviation <= MOST_SCATTER * calm.deviation + 0.1;
    return { workers, excess, isAlike };
  };
  // The work that is left grows with the workers.
  let below = fitOf(least);
  let above = below;
  for (let stride = 1; above.excess < 0 && above.workers < MOST_IN_FLIGHT; stride *= 2) {
    below = above;
    above = fitOf(Math.min(MOST_IN_FLIGHT, below.workers + stride));
  }
  while (above.workers - below.workers > 1) {
    const middle = fitOf((below.workers + above.workers) >> 1);
    if (middle.excess < 0) below = middle;
    else above = middle;
  }
  return -below.excess < above.excess ? below : above;
}
