// Follows how many requests were in flight, from each arrival or end to the next.

import { indexes, NONE } from "../base/collections/columns.ts";
import { sortRows } from "../base/collections/sort_rows.ts";
import { type Processor, speedOf } from "../jobs/processor.ts";
import type { TypedRequests } from "./in_flight.ts";

/** What a service did while it was crowded. */
export interface Throughput {
  readonly ended: number;
  /** The work that ended in a unit of that time. */
  readonly throughput: number;
  /** The mean number in flight. */
  readonly inFlight: number;
}

export class Overlaps {
  readonly requests: TypedRequests;
  /** For each request, the earlier ones that had not ended when it came. */
  readonly found: Int32Array;
  /** In time order: a request's number when it comes, and the complement of that when it ends. */
  readonly #events: Int32Array;
  readonly #byEnd: Int32Array;
  readonly #work: Float64Array;
  /** For each number, the requests that found fewer in flight. */
  readonly #foundFewer: Int32Array;

  constructor(requests: TypedRequests) {
    const { arrival, took } = requests;
    const ends = arrival.map((time, request) => time + took[request]);
    const byEnd = sortRows(indexes(arrival.length), ends);
    this.requests = requests;
    this.found = new Int32Array(arrival.length);
    this.#events = new Int32Array(2 * arrival.length);
    let came = 0;
    for (let ended = 0; ended < byEnd.length; ended++) {
      const request = byEnd[ended];
      for (; came <= request || arrival[came] < ends[request]; came++) {
        this.found[came] = came - ended;
        this.#events[came + ended] = came;
      }
      this.#events[came + ended] = ~request;
    }
    this.#work = ends;
    this.#byEnd = byEnd;
    const most = this.found.reduce((a, b) => Math.max(a, b), 0) + 1;
    this.#foundFewer = new Int32Array(most + 1);
    for (let request = 0; request < came; request++) this.#foundFewer[this.found[request] + 1]++;
    for (let count = 1; count <= most; count++) {
      this.#foundFewer[count] += this.#foundFewer[count - 1];
    }
  }

  /** A request's work, had so many workers taken them in order: it began when all but so many earlier ones had ended. */
  workBehind(workers: number, request: number): number {
    const { arrival, took } = this.requests;
    if (request < workers) return took[request];
    const last = this.#byEnd[request - workers];
    return took[request] - Math.max(0, arrival[last] + took[last] - arrival[request]);
  }

  /** The requests that found fewer than so many in flight. */
  countBelow(inFlight: number): number {
    return this.#foundFewer[Math.min(Math.ceil(inFlight), this.#foundFewer.length - 1)];
  }

  /** The least number in flight that so many requests did not pass. */
  quietest(requests: number): number {
    return this.#foundFewer.findIndex((count) => count >= requests) - 1;
  }

  /** Of the times with at least so many in flight. A request counts with the usual work of its kind. */
  throughputFrom(least: number, usual: Float64Array): Throughput {
    const { kind } = this.requests;
    let [ended, work, time, requestTime] = [0, 0, 0, 0];
    this.#follow((event, running, elapsed) => {
      if (running < least) return;
      time += elapsed;
      requestTime += running * elapsed;
      if (event >= 0 || kind[~event] === NONE) return;
      ended++;
      work += usual[kind[~event]];
    });
    return { ended, throughput: work / time, inFlight: requestTime / time };
  }

  /** The work that each request would have had on a processor. It is valid until the next call. */
  workOn(processor: Processor): Float64Array {
    const work = this.#work;
    let virtualTime = 0;
    this.#follow((event, running, elapsed) => {
      virtualTime = running === 0 ? 0 : virtualTime + elapsed * speedOf(processor, running);
      if (event >= 0) work[event] = -virtualTime;
      else work[~event] += virtualTime;
    });
    return work;
  }

  /** Visits each event, with the requests in flight until then and the time since the last. */
  #follow(visit: (event: number, running: number, elapsed: number) => void): void {
    const { arrival, took } = this.requests;
    const events = this.#events;
    let running = 0;
    let now = arrival[0];
    for (let at = 0; at < events.length; at++) {
      const event = events[at];
      const time = event >= 0 ? arrival[event] : arrival[~event] + took[~event];
      visit(event, running, time - now);
      now = time;
      running += event >= 0 ? 1 : -1;
    }
  }
}
