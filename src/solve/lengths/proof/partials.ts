// The states of the dynamic programme: partial timetables, as rows of numbers.

import { NONE, resized } from "../../../base/collections/columns.ts";
import { RIVALS_TRIED } from "../parameters.ts";

/** Each partial timetable has these figures, and then the time at which each machine is free. */
export const VALUE = 0;
/** The value, less the multipliers of the jobs that have run ahead of their turn. */
export const NET = 1;
/** No timetable that goes on from it is worth more. */
export const PROMISE = 2;
export const FREE = 3;

export class Partials {
  size = 0;
  /** The dominance tests made, as a measure of work. */
  steps = 0;
  readonly width: number;
  readonly words: number;
  figures: Float64Array = new Float64Array(0);
  /** For each, a bit for every job that has run ahead of its turn. */
  ahead: Int32Array = new Int32Array(0);
  /** For each, the last entry of the trail on the way to it. */
  trail: Int32Array = new Int32Array(0);
  #buckets: Int32Array = new Int32Array(0);
  #nextAlike: Int32Array = new Int32Array(0);

  constructor(machines: number, words: number) {
    this.width = FREE + machines;
    this.words = words;
  }

  /** Appends an empty timetable, and returns its row. */
  add(): number {
    if (this.size === this.trail.length) {
      const capacity = 2 * this.size + 16;
      this.figures = resized(this.figures, capacity * this.width);
      this.ahead = resized(this.ahead, capacity * this.words);
      this.trail = resized(this.trail, capacity);
    }
    this.size++;
    return this.size - 1;
  }

  copy(to: number, source: Partials, from: number): void {
    const { width, words, figures, ahead } = this;
    for (let at = 0; at < width; at++) figures[to * width + at] = source.figures[from * width + at];
    for (let at = 0; at < words; at++) ahead[to * words + at] = source.ahead[from * words + at];
    this.trail[to] = source.trail[from];
  }

  has(row: number, bit: number): boolean {
    return bit !== NONE && (this.ahead[row * this.words + (bit >> 5)] & 1 << bit) !== 0;
  }

  flip(row: number, bit: number): void {
    this.ahead[row * this.words + (bit >> 5)] ^= 1 << bit;
  }

  /** Keeps those that promise at least `least`, and `most` at most. Returns the highest such promise that was lost. */
  narrow(least: number, most: number): number {
    this.#keepFrom(least);
    if (this.size <= most) return -Infinity;
    const promises = new Float64Array(this.size);
    for (let row = 0; row < this.size; row++) {
      promises[row] = this.figures[row * this.width + PROMISE];
    }
    const lost = promises.sort()[this.size - most - 1];
    this.steps += 20 * this.size;
    this.#keepFrom(lost, most - (this.size - 1 - promises.lastIndexOf(lost)));
    return lost;
  }

  /** Takes the promise from each that another beats: with the same jobs run ahead, it is worth as much and free as soon. */
  markDominated(): void {
    const { figures, width, size } = this;
    const bits = 33 - Math.clz32(size);
    if (this.#buckets.length < 1 << bits) {
      this.#buckets = new Int32Array(1 << bits);
      this.#nextAlike = new Int32Array(1 << bits);
    }
    const buckets = this.#buckets.fill(NONE, 0, 1 << bits);
    const next = this.#nextAlike;
    for (let row = 0; row < size; row++) {
      const bucket = this.#hashOf(row) >>> 32 - bits;
      let isBeaten = false;
      let before = NONE;
      let looks = RIVALS_TRIED;
      for (
        let other = buckets[bucket];
        other !== NONE && !isBeaten && looks > 0;
        other = next[other]
      ) {
        looks--;
        this.steps++;
        isBeaten = this.#beats(other, row);
        if (isBeaten || !this.#beats(row, other)) {
          before = other;
          continue;
        }
        figures[other * width + PROMISE] = -Infinity;
        if (before === NONE) buckets[bucket] = next[other];
        else next[before] = next[other];
      }
      if (isBeaten) figures[row * width + PROMISE] = -Infinity;
      else {
        next[row] = buckets[bucket];
        buckets[bucket] = row;
      }
    }
  }

  #beats(a: number, b: number): boolean {
    const { figures, ahead, width, words } = this;
    if (figures[a * width + VALUE] < figures[b * width + VALUE]) return false;
    for (let at = FREE; at < width; at++) {
      if (figures[a * width + at] > figures[b * width + at]) return false;
    }
    for (let at = 0; at < words; at++) {
      if (ahead[a * words + at] !== ahead[b * words + at]) return false;
    }
    return true;
  }

  #hashOf(row: number): number {
    let hash = 0;
    for (let at = 0; at < this.words; at++) {
      hash = Math.imul(hash ^ hash >>> 15 ^ this.ahead[row * this.words + at], 0x9e3779b1);
    }
    return hash;
  }

  /** Of those that promise just `least`, only so many `ties` stay. */
  #keepFrom(least: number, ties = Infinity): void {
    let kept = 0;
    for (let row = 0; row < this.size; row++) {
      const promise = this.figures[row * this.width + PROMISE];
      if (promise === least) ties--;
      if (promise < least || (promise === least && ties < 0)) continue;
      if (kept < row) this.copy(kept, this, row);
      kept++;
    }
    this.size = kept;
  }
}
