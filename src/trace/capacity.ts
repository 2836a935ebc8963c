// Estimates how many requests a service can work on at full speed, whatever its shape, by the utilisation
// law. Requests that came at calm times show each kind's own work. While the service was crowded, the
// work that it finished in a unit of time is its capacity.

import { NONE } from "../base/collections/columns.ts";
import type { Processor } from "../jobs/processor.ts";
import { meansByKind } from "./in_flight.ts";
import type { Overlaps, Throughput } from "./overlaps.ts";

/** The estimate is made afresh until it moves by less than this share, but at most so often. */
const PRECISION = 0.01;
const MOST_ROUNDS = 16;
/** Fewer requests in a crowd show nothing. */
const FEWEST_CROWDED = 20;
/** Fewer calm ones show the work too roughly. A service that only fills up has a few for each unit of capacity. */
const FEWEST_CALM = 50;
const CALM_FOR_EACH = 8;
/** Requests in a crowd must have taken so many times as long as calm ones. */
const LEAST_SLOWDOWN = 1.25;
/** A service thrashes if it is so many times faster in small crowds than its throughput in all of them says. */
const LEAST_THRASHING = 1.1;

/** So many requests in flight keep a service of any shape busy. */
export function crowdOf(capacity: number): number {
  return Math.ceil(1.25 * capacity + 2);
}

/** Undefined if the service was never crowded. */
export function estimateCapacity(overlaps: Overlaps): number | undefined {
  const first = { capacity: 1 + overlaps.quietest(overlaps.found.length / 8), thrashing: 0 };
  const processor = settle(first, (processor) => {
    const { ended, throughput } = throughputOf(overlaps, processor, crowdOf(processor.capacity));
    return ended >= FEWEST_CROWDED
      ? { capacity: Math.max(1, throughput), thrashing: 0 }
      : undefined;
  });
  return processor && wasSlowed(overlaps, processor.capacity) ? processor.capacity : undefined;
}

/** Whether there were enough calm times to believe a capacity. */
export function wasEverCalm(overlaps: Overlaps, capacity: number): boolean {
  return overlaps.countBelow(capacity) >= FEWEST_CALM + CALM_FOR_EACH * capacity;
}

/** The processor of that capacity, or a larger one that thrashes if small crowds show that. */
export function processorOf(overlaps: Overlaps, capacity: number): Processor {
  const plain = { capacity, thrashing: 0 };
  const { ratio, count } = speedInSmallCrowds(overlaps, plain);
  const thrashes = ratio > Math.max(LEAST_THRASHING, 1 + chanceAmong(count));
  return thrashes && settle(plain, (processor) => refitThrashing(overlaps, processor)) || plain;
}

/** What the service finished while at least so many were in flight, if it was such a processor at calm times. */
export function throughputOf(overlaps: Overlaps, processor: Processor, least: number): Throughput {
  return overlaps.throughputFrom(
    least,
    calmMeans(overlaps, processor.capacity, overlaps.workOn(processor)),
  );
}

function settle(
  processor: Processor,
  improved: (processor: Processor) => Processor | undefined,
): Processor | undefined {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = improved(processor);
    if (next === undefined || !(next.capacity < Infinity)) return undefined;
    if (Math.abs(next.capacity / processor.capacity - 1) < PRECISION) return next;
    processor = next;
  }
  return processor;
}

/** How many times faster requests were in small crowds than the processor would have had them. */
function speedInSmallCrowds(
  overlaps: Overlaps,
  processor: Processor,
): { ratio: number; count: number } {
  const { found, requests: { kind } } = overlaps;
  // On a logarithmic scale, the few long requests that lived on into a large crowd do not decide.
  const work = overlaps.workOn(processor).map((own) => Math.log(own || 0.5));
  const typical = calmMeans(overlaps, processor.capacity, work);
  const crowd = crowdOf(processor.capacity);
  let [count, sum] = [0, 0];
  for (let at = 0; at < work.length; at++) {
    if (found[at] < crowd || found[at] >= 3 * crowd || kind[at] === NONE) continue;
    count++;
    sum += typical[kind[at]] - work[at];
  }
  return { ratio: Math.exp(sum / count), count };
}

/** Takes the capacity from the small crowds, and from the large ones how fast the throughput falls. */
function refitThrashing(overlaps: Overlaps, processor: Processor): Processor | undefined {
  const capacity = Math.max(1, processor.capacity * speedInSmallCrowds(overlaps, processor).ratio);
  const { ended, throughput, inFlight } = throughputOf(overlaps, processor, 3 * crowdOf(capacity));
  const thrashing = Math.log(capacity / throughput) / Math.log(inFlight / capacity);
  return ended >= FEWEST_CROWDED && thrashing > 0 ? { capacity, thrashing } : undefined;
}

/** Passes the quieter half of the requests that found the service not full. Those are slowed least. */
export function calmTest(overlaps: Overlaps, capacity: number): (request: number) => boolean {
  const most = overlaps.quietest(overlaps.countBelow(capacity) / 2);
  return (request) => overlaps.found[request] <= most;
}

function calmMeans(overlaps: Overlaps, capacity: number, values: Float64Array): Float64Array {
  return meansByKind(overlaps.requests.kind, calmTest(overlaps, capacity), (at) => values[at]);
}

function wasSlowed(overlaps: Overlaps, capacity: number): boolean {
  const { took, kind } = overlaps.requests;
  const means = calmMeans(overlaps, capacity, took);
  const crowd = crowdOf(capacity);
  let [count, taken, usual] = [0, 0, 0];
  for (let at = 0; at < took.length; at++) {
    if (overlaps.found[at] < crowd || kind[at] === NONE) continue;
    count++;
    taken += took[at];
    usual += means[kind[at]];
  }
  return taken / usual > LEAST_SLOWDOWN + chanceAmong(count);
}

/** How far from 1 a ratio of means over so many requests may be by chance. */
function chanceAmong(count: number): number {
  return 2 / Math.sqrt(count);
}
