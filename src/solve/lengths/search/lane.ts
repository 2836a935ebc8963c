// The jobs of one machine in running order, for a search that takes jobs out and puts others in.

import { SPARE_ROOM_WASTE } from "../parameters.ts";

/** The jobs that lanes choose from, and for each one in a lane, how far it can move. */
export interface LaneJobs {
  readonly release: Float64Array;
  readonly deadline: Float64Array;
  readonly length: Float64Array;
  /** When the job ends if all run as early as they can, and begins if all run as late. */
  readonly earliestEnd: Float64Array;
  readonly latestStart: Float64Array;
}

/**
 * A job fits between two others if it fits from the first one's earliest end to the second's latest
 * start.
 */
export class Lane {
  readonly order: number[] = [];
  /** The machine is free between these times. */
  from = 0;
  until = Infinity;
  /** The jobs looked at, as a measure of work. */
  steps = 0;
  /** After `findPlace`: how badly the job fits there. */
  waste = 0;
  readonly #jobs: LaneJobs;

  constructor(jobs: LaneJobs) {
    this.#jobs = jobs;
  }

  /** The place in `order` where `job` fits best, or -1 if it fits nowhere. */
  findPlace(job: number): number {
    const { order } = this;
    const { earliestEnd, latestStart } = this.#jobs;
    const release = this.#jobs.release[job];
    const deadline = this.#jobs.deadline[job];
    const length = this.#jobs.length[job];
    const first = this.#firstWith(latestStart, release + length);
    let best = -1;
    let leastWaste = Infinity;
    let at = first;
    for (; at <= order.length; at++) {
      const free = at > 0 ? earliestEnd[order[at - 1]] : this.from;
      const end = Math.max(free, release) + length;
      if (end > deadline) break;
      const needed = at < order.length ? latestStart[order[at]] : this.until;
      if (end > needed) continue;
      // Idling for the job's release wastes time, and a snug place wastes less than a roomy one.
      const waste = Math.max(0, release - free) +
        SPARE_ROOM_WASTE * (Math.min(needed, deadline) - end);
      if (waste < leastWaste) {
        best = at;
        leastWaste = waste;
      }
    }
    this.steps += 6 + at - first;
    this.waste = leastWaste;
    return best;
  }

  /** The place of the first job that ends at or after `time`, if all run early. */
  placeAt(time: number): number {
    return this.#firstWith(this.#jobs.earliestEnd, time);
  }

  insert(at: number, job: number): void {
    const { order } = this;
    for (let to = order.length; to > at; to--) order[to] = order[to - 1];
    order[at] = job;
    this.#jobs.latestStart[job] = NaN;
    this.#jobs.earliestEnd[job] = NaN;
    this.#retime(at, at);
  }

  remove(at: number): number {
    const { order } = this;
    const job = order[at];
    for (let to = at + 1; to < order.length; to++) order[to - 1] = order[to];
    order.pop();
    this.#retime(at, at - 1);
    return job;
  }

  /** Works out the times of jobs that were pushed straight onto `order`. */
  retimeAll(): void {
    for (const job of this.order) {
      this.#jobs.latestStart[job] = NaN;
      this.#jobs.earliestEnd[job] = NaN;
    }
    this.#retime(0, this.order.length - 1);
  }

  /**
   * Passes a change on, forwards from one place and backwards from another, as far as it has an
   * effect.
   */
  #retime(forth: number, back: number): void {
    const { order } = this;
    const { release, deadline, length, earliestEnd, latestStart } = this.#jobs;
    const span = forth - back;
    let time = forth > 0 ? earliestEnd[order[forth - 1]] : this.from;
    for (; forth < order.length; forth++) {
      const job = order[forth];
      time = Math.max(time, release[job]) + length[job];
      if (earliestEnd[job] === time) break;
      earliestEnd[job] = time;
    }
    time = back + 1 < order.length ? latestStart[order[back + 1]] : this.until;
    for (; back >= 0; back--) {
      const job = order[back];
      time = Math.min(time, deadline[job]) - length[job];
      if (latestStart[job] === time) break;
      latestStart[job] = time;
    }
    this.steps += 6 + forth - back - span + (order.length >> 3);
  }

  /** `times` must rise along the lane. */
  #firstWith(times: Float64Array, least: number): number {
    let low = 0;
    let high = this.order.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (times[this.order[middle]] < least) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
