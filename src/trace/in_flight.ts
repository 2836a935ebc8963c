// Counts the requests in flight when each one came, and tests whether latency grew with that.

import { type Column, countUpTo, NONE } from "../base/collections/columns.ts";
import type { Message } from "../base/errors/message.ts";
import { MOST_KINDS } from "../base/kinds.ts";

/** Requests in flight are counted up to this, which is also the most workers that can be found. */
export const MOST_IN_FLIGHT = 4096;
/** A median is taken of at most this many values, evenly picked. */
const SAMPLE = 20_000;
/** Durations count as growing if busy times have so many times those of quiet ones. */
const GROWTH = 3;
/** A group with fewer requests than this shows nothing. */
const FEWEST = 20;

/** Requests in the order in which they came. */
export interface Requests {
  readonly arrival: Float64Array;
  readonly took: Float64Array;
}

/** The same with their kinds. A request that failed has NONE, since its duration is not typical of any. */
export interface TypedRequests extends Requests {
  readonly kind: Column;
}

/** By kind, the mean value of the chosen requests. A kind that has none of them gets the mean of all. */
export function meansByKind(
  kind: Column,
  isChosen: (request: number) => boolean,
  valueOf: (request: number) => number,
): Float64Array {
  const sums = new Float64Array(MOST_KINDS + 1);
  const counts = new Float64Array(MOST_KINDS + 1);
  for (let request = 0; request < kind.length; request++) {
    if (kind[request] === NONE || !isChosen(request)) continue;
    sums[kind[request]] += valueOf(request);
    counts[kind[request]]++;
  }
  const [sum, count] = [sums, counts].map((values) => values.reduce((a, b) => a + b));
  return sums.map((own, at) => counts[at] > 0 ? own / counts[at] : sum / count);
}

export class InFlight {
  /** For each request, the earlier ones that had not ended when it came. */
  readonly inFlight: Uint16Array;
  /** For each number: how many requests found at least so many in flight, and ended before so many. */
  readonly found: Int32Array = new Int32Array(MOST_IN_FLIGHT + 2);
  readonly overtook: Int32Array = new Int32Array(MOST_IN_FLIGHT + 2);

  constructor({ arrival, took }: Requests) {
    const { found, overtook } = this;
    this.inFlight = new Uint16Array(arrival.length);
    // From `first` to `last`, the latest ends of the requests in flight, in rising order.
    const ends = new Float64Array(4 * MOST_IN_FLIGHT);
    let first = 0;
    let last = 0;
    for (let request = 0; request < arrival.length; request++) {
      while (first < last && (ends[first] <= arrival[request] || last - first > MOST_IN_FLIGHT)) {
        first++;
      }
      if (last === ends.length) {
        ends.copyWithin(0, first, last);
        last -= first;
        first = 0;
      }
      const end = arrival[request] + took[request];
      const place = countUpTo(ends, end, first, last);
      this.inFlight[request] = last - first;
      found[last - first]++;
      overtook[last - place]++;
      if (last - place > 32) ends.copyWithin(place + 1, place, last);
      else for (let at = last; at > place; at--) ends[at] = ends[at - 1];
      ends[place] = end;
      last++;
    }
    for (let count = MOST_IN_FLIGHT; count >= 0; count--) {
      found[count] += found[count + 1];
      overtook[count] += overtook[count + 1];
    }
  }

  /** The most in flight that at least so many requests found. */
  busiest(requests: number): number {
    return Math.max(0, this.found.findLastIndex((count) => count >= requests));
  }

  /** The least in flight that at least so many requests did not pass. */
  quietest(requests: number): number {
    return this.busiest(this.inFlight.length - requests + 1);
  }

  /** Some of the requests that found from `least` to `most` in flight. */
  pick(least: number, most: number): number[] {
    const { inFlight } = this;
    const count = this.found[least] - this.found[Math.min(most, MOST_IN_FLIGHT) + 1];
    const every = Math.ceil(count / SAMPLE);
    const picked = [];
    let seen = 0;
    for (let request = 0; request < inFlight.length; request++) {
      if (inFlight[request] < least || inFlight[request] > most) continue;
      if (seen % every === 0) picked.push(request);
      seen++;
    }
    return picked;
  }

  /** Their values, in rising order. */
  sample(values: Float64Array, least: number, most: number): Float64Array {
    return Float64Array.from(this.pick(least, most), (request) => values[request]).sort();
  }

  /** How many times longer the busiest twentieth took than the quietest quarter, if clearly longer. */
  growthOf(durations: Float64Array): number | undefined {
    const least = this.busiest(Math.max(FEWEST, durations.length / 20));
    const most = this.quietest(Math.max(FEWEST, durations.length / 4));
    if (least <= most) return undefined;
    const busy = this.sample(durations, least, Infinity);
    const usual = quantileOf(this.sample(durations, 0, most), 0.5);
    const growth = quantileOf(busy, 0.5) / usual;
    return usual > 0 && growth >= GROWTH && quantileOf(busy, 0.25) > 1.5 * usual
      ? growth
      : undefined;
  }
}

export function quantileOf(sorted: Float64Array, share: number): number {
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

/** The warning for lengths that grow with the number in flight. */
export function growthWarning(growth: number, wayOut: Message): Message {
  return [
    `jobs that came at busy times took ${Math.round(growth)} times as long as at quiet ones, `,
    "so the lengths seem to include waiting, and overstate the work. ",
    wayOut,
  ];
}
