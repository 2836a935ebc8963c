// Finds how many workers served a log, if they took its requests in the order in which they came.

import { FEWEST_WAITED, FifoService, MOST_IMPOSSIBLE } from "./fifo_service.ts";
import { type InFlight, MOST_IN_FLIGHT, quantileOf, type Requests } from "./in_flight.ts";

/** Requests that waited must have taken so many times as long as the others, and not by chance. */
const LEAST_GROWTH = 1.25;
const STANDARD_ERRORS = 5;
/** Without the waiting, they must be within this factor of the others. */
const MOST_DIFFERENCE = 2;
/**
 * With too few workers, some work comes out shorter than nearly any request at a quiet time. At
 * most this share may be below all but a fiftieth of those.
 */
const MOST_TOO_SHORT = 0.07;
/** Each try goes over the whole log. */
const MOST_TRIES = 24;

/** Each request's duration without its wait for one of so many workers. */
export function workOf({ arrival, took }: Requests, service: FifoService): Float64Array {
  return took.map((duration, request) =>
    service.workOf(arrival[request], arrival[request] + duration)
  );
}

/** The fewest workers that explain the durations, and the work that is left. Undefined if none do. */
export function findWorkers(
  requests: Requests,
  inFlight: InFlight,
): { workers: number; work: Float64Array } | undefined {
  const { found, overtook } = inFlight;
  // With n workers, a request waits if it finds n in flight, and cannot end before n earlier ones.
  const mayFit = (workers: number) =>
    found[workers] >= FEWEST_WAITED && overtook[workers] <= MOST_IMPOSSIBLE * found[workers];
  let nearest: { workers: number; work: Float64Array; error: number } | undefined;
  let tries = 0;
  for (let workers = 1; workers <= MOST_IN_FLIGHT && tries < MOST_TRIES; workers++) {
    if (!mayFit(workers)) continue;
    const work = workOf(requests, new FifoService(workers));
    const { hasGrown, left, isTooShort } = fitOf(workers, work, requests, inFlight);
    const error = Math.max(left, 1 / left);
    if (hasGrown && left > MOST_DIFFERENCE) break;
    if (hasGrown && error <= MOST_DIFFERENCE && !isTooShort) return { workers, work };
    if (hasGrown && error <= (nearest?.error ?? MOST_DIFFERENCE)) {
      nearest = { workers, work, error };
    }
    // The work that is left grows with the workers, so half of what is missing can be skipped.
    workers += Math.floor(workers * Math.max(1 / 64, Math.min(1, 1 / left - 1) / 2 - 0.1));
    tries++;
  }
  return nearest;
}

interface Fit {
  readonly hasGrown: boolean;
  /** Their work over that of the others. It is near 1 for the true number. */
  readonly left: number;
  readonly isTooShort: boolean;
}

/** Compares the requests that waited longest in line with those that came at quiet times. */
function fitOf(workers: number, work: Float64Array, { took }: Requests, inFlight: InFlight): Fit {
  const waited = inFlight.found[workers];
  const mostQuiet = Math.max(workers - 1, inFlight.quietest(FEWEST_WAITED));
  const leastBusy = inFlight.busiest(
    Math.max(FEWEST_WAITED, Math.min(waited / 2, 400), waited / 10),
  );
  const quiet = inFlight.sample(work, 0, mostQuiet);
  const busy = inFlight.sample(work, leastBusy, Infinity);
  const usual = meanOf(inFlight.sample(took, 0, mostQuiet));
  const deviation = Math.sqrt(meanOf(quiet.map((length) => (length - usual) ** 2).sort()));
  const leastGrown = Math.max(
    LEAST_GROWTH * usual,
    usual + STANDARD_ERRORS * deviation / Math.sqrt(busy.length),
  );
  return {
    hasGrown: meanOf(inFlight.sample(took, leastBusy, Infinity)) >= leastGrown,
    left: meanOf(busy) / meanOf(quiet) || 0,
    isTooShort: quantileOf(busy, MOST_TOO_SHORT) < 0.97 * quantileOf(quiet, 0.02),
  };
}

/** Without the longest fiftieth, so that a few stuck requests do not decide. */
function meanOf(sorted: Float64Array): number {
  const kept = sorted.subarray(0, Math.ceil(0.98 * sorted.length));
  return kept.reduce((sum, value) => sum + value, 0) / kept.length;
}
