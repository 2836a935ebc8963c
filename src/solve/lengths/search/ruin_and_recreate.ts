// Improves a timetable by ruin and recreate, a local search from vehicle routing: take a few
// neighbouring jobs out, put them and some late ones back greedily, and keep the result unless it
// is much worse.

import { NONE } from "../../../base/collections/columns.ts";
import type { Random } from "../../../base/random.ts";
import type { Task } from "../../../base/task.ts";
import type { Component } from "../component.ts";
import type { Lane } from "./lane.ts";
import * as tuning from "../parameters.ts";

/** The search on one part of a timetable. */
export class RuinAndRecreate {
  readonly #component: Component;
  readonly #lanes: Lane[];
  readonly #late: number[];
  readonly #random: Random;
  /**
   * The changes of the current move, for undoing it: a lane's index, a place, and the job removed
   * or NONE.
   */
  readonly #changes: number[] = [];
  readonly #ruined: number[] = [];
  /** The jobs to put in, the most promising first. A late job is its complemented index in `#late`. */
  readonly #candidates: number[] = [];
  readonly #promises: number[] = [];
  /** For each candidate that was tried, whether it went from late to on time, or back. */
  readonly #hasChanged: boolean[] = [];
  #count = 0;
  #steps = 0;
  /** This move puts the heaviest jobs in first, and not the densest. */
  #goesByValue = false;

  constructor(component: Component, lanes: Lane[], late: number[], random: Random) {
    this.#component = component;
    this.#lanes = lanes;
    this.#late = late;
    this.#random = random;
  }

  /** Makes moves until either limit is reached, ever more choosy. Returns the value gained. */
  *run(steps: number, moves: number): Task<number> {
    const late = this.#late;
    const { value } = this.#component;
    const tolerance = tuning.FIRST_TOLERANCE * late.reduce((sum, job) => sum + value[job], 0) /
      late.length;
    let gain = 0;
    let done = 0;
    for (let move = 0; done < 1 && late.length > 0; move++) {
      gain += this.#move(
        tolerance * Math.max(0, tuning.TOLERANT_SHARE - done) * this.#random.next(),
      );
      done = Math.max(this.#steps / steps, move / moves);
      if (move % 4096 === 4095) yield done;
    }
    return gain;
  }

  /** Returns the value gained. A move that loses more than `tolerance` is undone. */
  #move(tolerance: number): number {
    const { release, deadline, value } = this.#component;
    const random = this.#random;
    const late = this.#late;
    const seed = random.below(late.length);
    const job = late[seed];
    const from = Math.max(release[job], this.#lanes[0].from);
    const to = Math.min(deadline[job], this.#lanes[0].until);
    const time = from + random.next() * (to - from);
    this.#count = 0;
    this.#ruined.length = 0;
    this.#changes.length = 0;
    this.#goesByValue = random.next() < tuning.BY_VALUE_SHARE;
    this.#offerLate(time, seed);
    let gain = -this.#ruin(time);

    const candidates = this.#candidates;
    const count = this.#count;
    let open = 0;
    let tried = 0;
    for (let at = 0; at < count; at++) {
      open += value[candidates[at] < 0 ? late[~candidates[at]] : candidates[at]];
    }
    // It stops once the candidates left cannot make up the loss.
    for (; tried < count && gain + open >= -tolerance; tried++) {
      const wasLate = candidates[tried] < 0;
      const job = wasLate ? late[~candidates[tried]] : candidates[tried];
      const isPlaced = this.#insert(job, wasLate);
      open -= value[job];
      if (isPlaced) gain += value[job];
      this.#hasChanged[tried] = isPlaced === wasLate;
    }
    if (gain < -tolerance || tried < count) {
      this.#undo();
      return 0;
    }
    this.#updateLate();
    return gain;
  }

  /** Offers the seed, and the most promising late jobs whose windows hold `time`. */
  #offerLate(time: number, seed: number): void {
    const { release, deadline } = this.#component;
    const late = this.#late;
    const count = Math.min(late.length, tuning.LATE_LOOKED_AT);
    const first = seed - (count >> 1) + late.length;
    for (let at = first; at < first + count; at++) {
      const index = at % late.length;
      const job = late[index];
      if (index === seed || release[job] > time || deadline[job] < time) continue;
      this.#offer(~index, job);
      this.#count = Math.min(this.#count, tuning.LATE_TRIED);
    }
    this.#offer(~seed, late[seed]);
    this.#steps += 2 * count + 100;
  }

  /** Takes strings of jobs out around `time`, and returns their value. */
  #ruin(time: number): number {
    const random = this.#random;
    const lanes = this.#lanes;
    let lost = 0;
    for (let count = 1 + random.below(tuning.MOST_RUINED_LANES); count > 0; count--) {
      const index = random.below(lanes.length);
      const lane = lanes[index];
      if (this.#ruined.includes(index)) continue;
      this.#ruined.push(index);
      const length = 1 + random.below(tuning.LONGEST_STRING);
      const first = Math.max(0, lane.placeAt(time) - random.below(length));
      for (let left = length; left > 0 && first < lane.order.length; left--) {
        const job = lane.remove(first);
        this.#changes.push(index, first, job);
        this.#offer(job, job);
        lost += this.#component.value[job];
      }
    }
    return lost;
  }

  /** Adds a candidate. */
  #offer(candidate: number, job: number): void {
    const { length, value } = this.#component;
    const candidates = this.#candidates;
    const promises = this.#promises;
    const promise = value[job] / (this.#goesByValue ? 1 : length[job]) *
      (1 + tuning.BLUR * this.#random.next());
    let at = this.#count;
    this.#count++;
    for (; at > 0 && promises[at - 1] < promise; at--) {
      candidates[at] = candidates[at - 1];
      promises[at] = promises[at - 1];
    }
    candidates[at] = candidate;
    promises[at] = promise;
  }

  /** Puts a job where it fits best, if anywhere. A late job is tried only where room was made. */
  #insert(job: number, wasLate: boolean): boolean {
    const lanes = this.#lanes;
    const ruined = this.#ruined;
    const others = wasLate ? 0 : Math.min(lanes.length, tuning.LANES_TRIED);
    const offset = this.#random.below(lanes.length);
    let best = NONE;
    let bestPlace = 0;
    let leastWaste = Infinity;
    for (let turn = 0; turn < ruined.length + others; turn++) {
      const index = turn < ruined.length ? ruined[turn] : (offset + turn) % lanes.length;
      if (turn >= ruined.length && ruined.includes(index)) continue;
      const lane = lanes[index];
      const place = lane.findPlace(job);
      this.#steps += lane.steps;
      lane.steps = 0;
      if (place < 0 || lane.waste >= leastWaste) continue;
      best = index;
      bestPlace = place;
      leastWaste = lane.waste;
    }
    if (best === NONE) return false;
    lanes[best].insert(bestPlace, job);
    this.#changes.push(best, bestPlace, NONE);
    return true;
  }

  #undo(): void {
    const changes = this.#changes;
    for (let at = changes.length - 3; at >= 0; at -= 3) {
      const lane = this.#lanes[changes[at]];
      if (changes[at + 2] === NONE) lane.remove(changes[at + 1]);
      else lane.insert(changes[at + 1], changes[at + 2]);
    }
  }

  /** Follows the move in the list of late jobs, which stays in release order. */
  #updateLate(): void {
    const late = this.#late;
    const changed = this.#candidates.filter((_, at) => at < this.#count && this.#hasChanged[at]);
    // Complemented indexes sort with the last first, so each removal leaves the others in place.
    for (const candidate of changed.sort((a, b) => a - b)) {
      if (candidate < 0) late.splice(~candidate, 1);
      else late.splice(late.findLastIndex((other) => other < candidate) + 1, 0, candidate);
      this.#steps += late.length >> 1;
    }
  }
}
