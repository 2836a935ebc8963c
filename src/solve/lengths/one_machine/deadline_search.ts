// Lawler and Moore's dynamic programme for one machine, pruned by the relaxation's prices.

import { NONE, resized } from "../../../base/collections/columns.ts";
import type { Task } from "../../../base/task.ts";
import type { Component } from "../component.ts";
import { BACKWARD_SHARE, LONGEST_TRAIL, MOST_STATES, STRAYING } from "../parameters.ts";
import { closingLoss } from "./closing_loss.ts";

/** Partial timetables by rising time used, each worth more than the one before. */
class States {
  size = 0;
  time: Float64Array = new Float64Array(16);
  value: Float64Array = new Float64Array(16);
  /** The last entry of the trail on the way here. */
  trail: Int32Array = new Int32Array(16);
  /** The values again, where doubles would round them. */
  readonly exact: bigint[] = [0n];

  reserve(size: number): void {
    if (size <= this.time.length) return;
    this.time = new Float64Array(2 * size);
    this.value = new Float64Array(2 * size);
    this.trail = new Int32Array(2 * size);
  }
}

/**
 * Jobs are taken or left in deadline order, and only the states that no other beats in both time and
 * value are kept (dominance). A job's margin is its value less the price of its time. A state's
 * promise is its value less the price of its time, plus all that later jobs and deadlines could add;
 * no timetable that goes on from it is worth more. So a job whose margin is wider than the gap to the
 * bound is taken or left by every state, which costs no work.
 */
export class DeadlineSearch {
  /** The promise of the empty timetable, before any allowance for rounding. */
  readonly bound: number;
  readonly #component: Component;
  readonly #order: Int32Array;
  /**
   * By job: the price of time up to its deadline, its margin, and the share that the relaxation
   * keeps.
   */
  readonly #price: Float64Array;
  readonly #margin: Float64Array;
  readonly #share: Float64Array;
  /** By place in the order: all that the jobs and the deadlines from there on could add. */
  readonly #rest: Float64Array;
  /** By place in the order: how much of `#rest` is known to be out of reach. */
  #loss: Float64Array;
  readonly #exact: bigint[] | undefined;
  #steps: number;
  #states = new States();
  #spare = new States();
  /** The choices that went against a margin: pairs of a job and the entry before. */
  #trail: Int32Array = new Int32Array(64);
  #trailLength = 0;
  #sweepAt = 1 << 20;

  /** `cutAt` has the highest density that the relaxation cut at each deadline. */
  constructor(
    component: Component,
    byDeadline: Int32Array,
    cutAt: Map<number, number>,
    share: Float64Array,
    steps: number,
  ) {
    this.#component = component;
    const { count, deadline, length, value } = component;
    const price = new Float64Array(count);
    this.#price = price;
    const rest = new Float64Array(count + 1);
    this.#rest = rest;
    const cuts = [...cutAt].sort(([a], [b]) => a - b);
    let highest = 0;
    for (let at = count - 1; at >= 0; at--) {
      const job = byDeadline[at];
      while (cuts.length > 0 && cuts.at(-1)![0] >= deadline[job]) {
        highest = Math.max(highest, cuts.pop()![1]);
      }
      price[job] = highest;
    }
    const margin = value.map((each, job) => each - price[job] * length[job]);
    this.#margin = margin;
    // Of jobs with one deadline the doubtful come last, so that states multiply late.
    const order = byDeadline.toSorted((a, b) =>
      deadline[a] - deadline[b] || Math.abs(margin[b]) - Math.abs(margin[a])
    );
    this.#order = order;
    for (let at = count - 1; at >= 0; at--) {
      const job = order[at];
      const drop = price[job] - this.#priceAfter(at);
      rest[at] = rest[at + 1] + Math.max(0, margin[job]) + drop * deadline[job];
    }
    this.bound = rest[0];
    this.#loss = new Float64Array(count + 1);
    this.#share = share;
    this.#exact = component.isWhole ? undefined : component.exactValues();
    this.#steps = steps;
  }

  /**
   * What no timetable better than `best` can pass. What it learns also sharpens the pruning of
   * later runs.
   */
  boundFromBack(best: number): number {
    const component = this.#component;
    const jobs = { order: this.#order, price: this.#price, rest: this.#rest };
    this.#loss = closingLoss(component, jobs, this.#gapAbove(best), this.#steps * BACKWARD_SHARE);
    return component.safeBound(this.bound - this.#loss[0] + component.errorIn(this.bound));
  }

  /**
   * Looks for a set of jobs worth more than `best`, keeping about `width` states. It is exact if no
   * state was lost to the width or to the limit on work; if it then finds none, `best` is the
   * optimum.
   */
  *run(best: number, width: number): Task<{ taken?: Uint8Array; isExact: boolean }> {
    const component = this.#component;
    const { count, deadline, length, value } = component;
    const wholeGap = this.#gapAbove(best);
    const target = this.bound - wholeGap;
    // What every state has taken is kept out of the states.
    let commonTime = 0;
    let commonValue = 0;
    let relaxedTime = 0;
    let isExact = true;
    let pauseAt = this.#steps;
    this.#states.value[0] = 0;
    this.#states.time[0] = 0;
    this.#trailLength = 0;
    this.#states.trail[0] = NONE;
    this.#states.exact[0] = 0n;
    this.#states.size = 1;

    for (let at = 0; at < count && this.#states.size > 0; at++) {
      const job = this.#order[at];
      const margin = this.#margin[job];
      const states = this.#states;
      const loss = this.#loss[at + 1];
      const gap = wholeGap - loss;
      if (gap < 0) return { isExact };
      relaxedTime += this.#share[job] * length[job];
      if (margin > gap) {
        while (
          states.size > 0 && states.time[states.size - 1] > deadline[job] - length[job] - commonTime
        ) states.size--;
        commonTime += length[job];
        commonValue += value[job];
      } else if (margin >= -gap) {
        if (this.#trailLength > this.#sweepAt) this.#sweepTrail();
        this.#steps -= states.size * (this.#exact ? 3 : 1);
        if (this.#steps < 0 || this.#trailLength > LONGEST_TRAIL || states.size > MOST_STATES) {
          return { isExact: false };
        }
        const price = this.#priceAfter(at);
        this.#branch(
          job,
          deadline[job] - length[job] - commonTime,
          price,
          target - (this.#rest[at + 1] - loss) - commonValue + price * commonTime,
        );
        if (this.#states.size > 2 * width && at + 1 < count) {
          this.#narrow(width, price, relaxedTime - commonTime);
          isExact = false;
        }
        if (this.#steps > pauseAt) continue;
        pauseAt = this.#steps - 2e6;
        yield at / count;
      }
    }
    const { size, trail } = this.#states;
    if (size === 0) return { isExact };
    const taken = Uint8Array.from(this.#margin, (margin) => margin > 0 ? 1 : 0);
    for (let entry = trail[size - 1]; entry !== NONE; entry = this.#trail[entry + 1]) {
      taken[this.#trail[entry]] ^= 1;
    }
    return { taken, isExact };
  }

  /**
   * Merges the states that leave `job` with those that take it by `latest`, if they promise
   * `least`.
   */
  #branch(job: number, latest: number, price: number, least: number): void {
    const old = this.#states;
    const next = this.#spare;
    const { size } = old;
    const exact = this.#exact;
    const length = this.#component.length[job];
    const worth = this.#component.value[job];
    const isWanted = this.#margin[job] > 0;
    next.reserve(2 * size);
    if (this.#trailLength + 2 * size > this.#trail.length) {
      this.#trail = resized(this.#trail, 2 * (this.#trailLength + 2 * size));
    }
    let takers = size;
    let count = 0;
    let greatest = -1;
    while (takers > 0 && old.time[takers - 1] > latest) takers--;
    let taking = 0;
    for (let leaving = 0; leaving < size || taking < takers;) {
      const takes = leaving === size ||
        (taking < takers && old.time[taking] + length < old.time[leaving]);
      const from = takes ? taking : leaving;
      if (takes) taking++;
      else leaving++;
      const time = old.time[from] + (takes ? length : 0);
      const value = old.value[from] + (takes ? worth : 0);
      if (value - price * time < least) continue;
      const isSameTime = count > 0 && next.time[count - 1] === time;
      if (exact === undefined) {
        if (value <= greatest) continue;
      } else {
        const exactValue = old.exact[from] + (takes ? exact[job] : 0n);
        if (count > 0 && exactValue <= next.exact[count - 1]) continue;
        next.exact[isSameTime ? count - 1 : count] = exactValue;
      }
      if (isSameTime) count--;
      next.time[count] = time;
      greatest = value;
      next.value[count] = value;
      next.trail[count] = takes === isWanted ? old.trail[from] : this.#note(job, old.trail[from]);
      count++;
    }
    next.size = count;
    this.#states = next;
    this.#spare = old;
  }

  /** Keeps the `width` states that promise the most, favouring those near the relaxation's time. */
  #narrow(width: number, price: number, relaxedTime: number): void {
    const states = this.#states;
    const { time, value, trail, exact, size } = states;
    const scores = time.subarray(0, size).map((used, at) =>
      value[at] - price * (used + STRAYING * Math.abs(used - relaxedTime))
    );
    const least = scores.toSorted()[size - width];
    states.size = 0;
    for (let at = 0; at < size && states.size < 1.5 * width; at++) {
      if (scores[at] < least) continue;
      if (this.#exact) exact[states.size] = exact[at];
      time[states.size] = time[at];
      value[states.size] = value[at];
      trail[states.size] = trail[at];
      states.size++;
    }
    this.#steps -= 4 * size;
  }

  /** Drops the entries of the trail that no state leads back through. */
  #sweepTrail(): void {
    const trail = this.#trail;
    const { trail: ends, size } = this.#states;
    const moved = new Int32Array(this.#trailLength >> 1).fill(NONE);
    for (let entry of ends.subarray(0, size)) {
      for (; entry !== NONE && moved[entry >> 1] === NONE; entry = trail[entry + 1]) {
        moved[entry >> 1] = 0;
      }
    }
    const follow = (entry: number) => entry === NONE ? NONE : moved[entry >> 1];
    this.#trailLength = 0;
    for (let index = 0; index < moved.length; index++) {
      if (moved[index] !== NONE) {
        moved[index] = this.#note(trail[2 * index], follow(trail[2 * index + 1]));
      }
    }
    for (let at = 0; at < size; at++) ends[at] = follow(ends[at]);
    this.#sweepAt = (1 << 20) + 2 * this.#trailLength;
  }

  #note(job: number, before: number): number {
    this.#trail[this.#trailLength] = job;
    this.#trail[this.#trailLength + 1] = before;
    this.#trailLength += 2;
    return this.#trailLength - 2;
  }

  /** How far below the bound a timetable may be and still beat `best`, with room for rounding. */
  #gapAbove(best: number): number {
    const component = this.#component;
    return this.bound - best - (component.isWhole ? 1 : 0) + 2 * component.errorIn(this.bound);
  }

  #priceAfter(at: number): number {
    return at + 1 < this.#order.length ? this.#price[this.#order[at + 1]] : 0;
  }
}
