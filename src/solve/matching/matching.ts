// Gives jobs places of their own, one job at a time, by augmenting paths: a job takes the place of another,
// which moves on to a third one's, until one finds a place that is free.

import { indexes, NONE } from "../../base/collections/columns.ts";
import { Heap } from "../../base/collections/heap.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { PlaceSet } from "./place_set.ts";
import type { Places } from "./places.ts";

export class Matching {
  /** For each place, its job or NONE. */
  readonly holder: Int32Array;
  /** How many places the last search has reached. */
  reachedCount = 0;
  readonly reached: Int32Array;
  readonly #places: Places;
  readonly #free: PlaceSet;
  /** The places that this search has not reached, less those that are full for good. */
  readonly #open: PlaceSet;
  /** For each place reached, the one whose job would move there. NONE stands for the new job. */
  readonly #cameFrom: Int32Array;
  /** The places reached, by their jobs' deadlines and by their releases. */
  readonly #later = new Heap();
  readonly #earlier = new Heap();

  constructor(places: Places) {
    this.#places = places;
    this.holder = new Int32Array(places.count).fill(NONE);
    this.reached = new Int32Array(places.count);
    this.#cameFrom = new Int32Array(places.count);
    this.#free = new PlaceSet(places.count);
    this.#open = new PlaceSet(places.count);
  }

  /**
   * Gives a job the place `hint` if that is free. Returns false if there is no way at all. What the search has
   * reached is then full for good, and is not searched again.
   */
  add(job: number, hint: number): boolean {
    const { holder, reached } = this;
    this.reachedCount = 0;
    let free = hint !== NONE && holder[hint] === NONE ? hint : this.#freePlaceFor(job);
    let from = NONE;
    if (free === NONE) from = this.#search(job);
    if (free === NONE && from === NONE) return false;
    if (free === NONE) free = this.#freePlaceFor(holder[from]);
    for (let at = 0; at < this.reachedCount; at++) this.#open.add(reached[at]);
    this.#free.delete(free);
    for (; from !== NONE; from = this.#cameFrom[from]) {
      holder[free] = holder[from];
      free = from;
    }
    holder[free] = job;
    return true;
  }

  /** The last in its window, which leaves the earlier ones to jobs that are due sooner. */
  #freePlaceFor(job: number): number {
    return this.#outermost(this.#free, job, true);
  }

  /**
   * Returns a place whose job can move to a free one, or NONE. Free places are far apart in the end, so it
   * heads for later and for earlier times by turns, each from the job that reaches furthest.
   */
  #search(job: number): number {
    const later = this.#later;
    const earlier = this.#earlier;
    later.clear();
    earlier.clear();
    this.#enqueue(job, NONE);
    for (let isUp = true; later.size > 0 && earlier.size > 0;) {
      const heap: Heap = isUp ? later : earlier;
      const from = heap.topId;
      const place = this.#outermost(this.#open, from === NONE ? job : this.holder[from], isUp);
      if (place === NONE) {
        heap.pop();
        continue;
      }
      this.#open.delete(place);
      this.#cameFrom[place] = from;
      this.reached[this.reachedCount] = place;
      this.reachedCount++;
      if (this.#freePlaceFor(this.holder[place]) !== NONE) return place;
      this.#enqueue(this.holder[place], place);
      isUp = !isUp;
    }
    return NONE;
  }

  #enqueue(job: number, place: number): void {
    this.#later.push(-this.#places.deadlines[job], place);
    this.#earlier.push(this.#places.releases[job], place);
  }

  /** The place of a set that is nearest to one end of a job's window. */
  #outermost(set: PlaceSet, job: number, isLast: boolean): number {
    const { firstRange, ranges } = this.#places;
    let best = NONE;
    let least = 2 ** 30;
    for (let at = firstRange[job]; at < firstRange[job + 1]; at += 2) {
      const place = isLast
        ? set.last(ranges[at], ranges[at + 1])
        : set.first(ranges[at], ranges[at + 1]);
      const distance = isLast ? ranges[at + 1] - place : place - ranges[at];
      if (place === NONE || distance >= least) continue;
      best = place;
      least = distance;
    }
    return best;
  }
}

/** The jobs that have these weights. Of equals, the one that was read first. A required job weighs Infinity. */
export function heaviestFirst(weights: Float64Array): Int32Array {
  const jobs = indexes(weights.length);
  // The radix sort is quicker, but only for whole numbers.
  if (weights.every(Number.isSafeInteger)) return sortRows(jobs.reverse(), weights).reverse();
  return jobs.sort((a, b) => weights[b] - weights[a] || a - b);
}
