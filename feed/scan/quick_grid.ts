// Converts times to slot numbers without BigInt. Its plain twin is `model/grid.ts`.

import { add, type Decimal, placesOf, quotient, shift, unitsAt, ZERO } from "../../core/decimal.ts";
import type { Grid } from "../../model/grid.ts";
import { TimestampReader } from "../../model/timestamp.ts";
import { POWERS_OF_TEN } from "./read_number.ts";
import * as ascii from "../../core/ascii.ts";

// Local copies are folded into the code; see line_scanner.ts.
const { DIGIT_0, DOT, isDigit, MINUS } = ascii;

/** Sums of two counts this large are still exact. */
const MAX_TICKS = 2 ** 52;

/**
 * The grid's arithmetic in doubles, and just as exact: it saves a few microseconds of BigInt a job.
 *
 * A tick is the largest power of ten that measures the start, the slot and the other lengths. A time
 * is whole ticks since the start and a rest below one tick, which can never change its slot. Each
 * method returns false for what it cannot do exactly, and leaves that to `Grid`.
 */
export class QuickGrid {
  /** Whether any job placed had a release. */
  sawRelease = false;
  readonly #grid: Grid;
  /** The times just read, in ticks and the rest of a tick. */
  #release = NaN;
  #releaseRest = NaN;
  #deadline = NaN;
  #deadlineRest = NaN;
  readonly #stamps = new TimestampReader();
  /** A tick is `10^-places`. */
  readonly #places: number;
  /** Counts past 2^53 are read as `high * base + low`, and the start is split likewise. */
  readonly #base: number = NaN;
  readonly #startHigh: number = NaN;
  readonly #startLow: number = NaN;
  readonly #slot: number = NaN;
  readonly #within: number = NaN;
  readonly #horizon: number = NaN;
  readonly #needsRelease: boolean;
  readonly #usable: boolean;
  /** For a feed of numbers, the ticks in a unit and the units in a tick; at least one is 1. */
  readonly #perUnit: number = NaN;
  readonly #perTick: number = NaN;
  readonly #start: number = NaN;
  readonly #laterStages: number = 0;
  /** The latest deadline placed, under a horizon. */
  #latest = -Infinity;
  #latestRest = 0;

  constructor(grid: Grid, needsRelease: boolean) {
    const lengths = [grid.slot, grid.within ?? ZERO, grid.horizon ?? ZERO];
    const needed = Math.max(...[grid.start, ...lengths].map(placesOf));
    const places = this.#places = grid.timestamps ? Math.max(0, needed) : needed;
    const base = 10n ** BigInt(grid.timestamps ? places : 9);
    const start = unitsAt(grid.start, places);
    const high = quotient({ units: start, scale: 0 }, { units: base, scale: 0 });
    const ticks = lengths.map((length) => Number(unitsAt(length, places)));
    this.#grid = grid;
    this.#base = Number(base);
    this.#startHigh = Number(high);
    this.#startLow = Number(start - high * base);
    [this.#slot, this.#within, this.#horizon] = ticks;
    this.#needsRelease = needsRelease;
    this.#laterStages = grid.stages - 1;
    this.#start = Number(start);
    if (!grid.timestamps && Math.abs(this.#start) < MAX_TICKS) {
      this.#perUnit = POWERS_OF_TEN[Math.max(0, places)] ?? NaN;
      this.#perTick = POWERS_OF_TEN[Math.max(0, -places)] ?? NaN;
    }
    this.#usable = Math.abs(places) <= (grid.timestamps ? 9 : 15) &&
      Math.max(Math.abs(this.#startHigh), ...ticks) < MAX_TICKS;
  }

  /** Reads a whole number. */
  readInteger(isRelease: boolean, value: number): boolean {
    const units = value * this.#perUnit, perTick = this.#perTick;
    if (!(Math.abs(units) < MAX_TICKS)) return false;
    if (perTick === 1) return this.#set(isRelease, units - this.#start, 0);
    const ticks = Math.floor(units / perTick);
    return this.#set(isRelease, ticks - this.#start, (units - ticks * perTick) / perTick);
  }

  /** Reads a timestamp or a plain decimal, whichever the grid is in. */
  readText(isRelease: boolean, view: DataView, start: number, end: number): boolean {
    if (!this.#grid.timestamps) return this.#readDecimal(isRelease, view, start, end);
    const stamps = this.#stamps;
    if (!stamps.read(view, start, end)) return false;
    const tick = 1e9 / this.#base, low = Math.floor(stamps.nanos / tick);
    return this.#setSplit(isRelease, stamps.seconds, low, (stamps.nanos - low * tick) / tick);
  }

  /** Writes the release slot and the due slot of the times just read to `slots`, from `at`. */
  place(hasRelease: boolean, slots: Float64Array, at: number): boolean {
    if (!this.#usable || (!hasRelease && this.#needsRelease)) return false;
    if (!hasRelease) this.#release = this.#releaseRest = 0;
    if (this.#within > 0) {
      this.#deadline = this.#release + this.#within;
      this.#deadlineRest = this.#releaseRest;
    }
    if (this.#horizon > 0 && !this.#keepsPromise()) return false;
    slots[at] = 0;
    if (hasRelease) {
      const ticks = this.#release + Math.ceil(this.#releaseRest);
      if (ticks > 0) slots[at] = Math.ceil(ticks / this.#slot);
      this.sawRelease = true;
    }
    const due = Math.floor(this.#deadline / this.#slot) - this.#laterStages;
    slots[at + 1] = due > 0 ? due : 0;
    return true;
  }

  /** The latest deadline placed here, as `Grid` counts time. */
  get latest(): Decimal | undefined {
    if (!Number.isFinite(this.#latest)) return undefined;
    const rest = { units: BigInt(Math.round(this.#latestRest * 1e15)), scale: 15 };
    const ticks = add({ units: BigInt(this.#latest), scale: 0 }, rest);
    return add(this.#grid.start, shift(ticks, -this.#places));
  }

  /** Takes a later deadline from `Grid`. If it does not fit in ticks, no more jobs are placed here. */
  set latest(sinceStart: Decimal) {
    const units = unitsAt(sinceStart, this.#places + 15), whole = unitsAt(sinceStart, this.#places);
    const fits = placesOf(sinceStart) <= this.#places + 15 && Math.abs(Number(whole)) < MAX_TICKS;
    this.#latest = fits ? Number(whole) : Infinity;
    this.#latestRest = Number(units - whole * 10n ** 15n) / 1e15;
  }

  #keepsPromise(): boolean {
    const reach = this.#release + this.#horizon, reachRest = this.#releaseRest;
    const deadline = this.#deadline, rest = this.#deadlineRest;
    if (precedes(reach, reachRest, deadline, rest)) return false;
    if (precedes(reach, reachRest, this.#latest, this.#latestRest)) return false;
    if (precedes(this.#latest, this.#latestRest, deadline, rest)) {
      this.#latest = deadline;
      this.#latestRest = rest;
    }
    return true;
  }

  #readDecimal(isRelease: boolean, view: DataView, start: number, end: number): boolean {
    const sign = view.getUint8(start) === MINUS ? -1 : 1;
    if (sign < 0) start++;
    let point = start;
    while (point < end && isDigit(view.getUint8(point))) point++;
    if (point === start || (point < end && view.getUint8(point) !== DOT)) return false;

    // `left` counts the digits of whole ticks still to come.
    let left = point - start + this.#places, high = 0, low = 0, rest = 0;
    if (left > 24) return false;
    for (let at = start; at < end; at++) {
      if (at === point) continue;
      const digit = view.getUint8(at) - DIGIT_0;
      if (digit >>> 0 > 9) return false;
      if (left > 9) high = 10 * high + digit;
      else if (left > 0) low = 10 * low + digit;
      else rest = 10 * rest + digit;
      left--;
    }
    for (; left > 0; left--) {
      if (left > 9) high *= 10;
      else low *= 10;
    }
    if (left < -15 || (sign < 0 && rest > 0)) return false;
    return this.#setSplit(isRelease, sign * high, sign * low, rest / POWERS_OF_TEN[0 - left]);
  }

  #setSplit(isRelease: boolean, high: number, low: number, rest: number): boolean {
    const coarse = (high - this.#startHigh) * this.#base;
    return Math.abs(coarse) < MAX_TICKS &&
      this.#set(isRelease, coarse + (low - this.#startLow), rest);
  }

  #set(isRelease: boolean, ticks: number, rest: number): boolean {
    if (isRelease) {
      this.#release = ticks;
      this.#releaseRest = rest;
    } else {
      this.#deadline = ticks;
      this.#deadlineRest = rest;
    }
    return Math.abs(ticks) < MAX_TICKS;
  }
}

function precedes(ticks: number, rest: number, otherTicks: number, otherRest: number): boolean {
  return ticks < otherTicks || (ticks === otherTicks && rest < otherRest);
}
