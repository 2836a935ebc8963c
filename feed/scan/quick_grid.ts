// Converts times to slot numbers without BigInt. Its plain twin is `model/grid.ts`.

import {
  add,
  type Decimal,
  flooredQuotient,
  placesOf,
  powerOfTen,
  shift,
  subtract,
  unitsAt,
  ZERO,
} from "../../core/decimal.ts";
import type { Grid } from "../../model/grid.ts";
import type { Settings } from "../../model/settings.ts";
import { needsRelease } from "../../model/time_kinds.ts";
import { TimestampReader } from "../../model/timestamp_reader.ts";
import { Census } from "./census.ts";
import { QuickLength } from "./quick_length.ts";
import { POWERS_OF_TEN } from "./read_number.ts";
import * as ascii from "../../core/ascii.ts";

// Local copies are folded into the code; see finds.ts.
const { DIGIT_0, DOT, isDigit, MINUS } = ascii;

/** Sums of two counts this large are still exact. */
const MAX_TICKS = 2 ** 52;
/** An earlier timestamp is a sign of a time that was never set, and the plain path warns of it. */
const YEAR_2 = -62104060800;
/** Roles, as `fieldsOf` orders them. */
const RELEASE = 0, LENGTH = 3;

/**
 * The grid's arithmetic in doubles, and just as exact: it saves a few microseconds of BigInt a job.
 *
 * A tick is the largest power of ten that measures the start, the slot and the other lengths. A
 * time is whole ticks since the start and a rest below one tick, which can never change its slot.
 * Each method returns false for what it cannot do exactly, and leaves that to `Grid`.
 */
export class QuickGrid {
  readonly census: Census;
  /** With a ruler: the most ticks in any length placed, or between a release and the origin. */
  reach = 0;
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
  readonly #within: QuickLength | undefined;
  readonly #length: QuickLength | undefined;
  /** No job begins before this tick. */
  readonly #opening: number = 0;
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

  constructor(grid: Grid, settings: Settings, census: Census = new Census()) {
    const { within, length } = settings, { slot, horizon = ZERO } = grid;
    const limit = within?.amount && within.field === undefined ? grid.own(within.amount) : ZERO;
    const needed = grid.ruler?.places ??
      Math.max(placesOf(grid.start), placesOf(limit), placesOf(slot), placesOf(horizon));
    const places = this.#places = grid.timestamps ? Math.max(0, needed) : needed;
    const base = powerOfTen(grid.timestamps ? places : 9);
    const start = unitsAt(grid.start, places);
    const high = flooredQuotient(start, base);
    this.#grid = grid;
    this.#base = Number(base);
    this.#startHigh = Number(high);
    this.#startLow = Number(start - high * base);
    this.#slot = Number(unitsAt(slot, places));
    this.#horizon = Number(unitsAt(horizon, places));
    const hasUnit = settings.unitPlaces !== undefined, isFinest = grid.timestamps && places === 9;
    this.#within = within && new QuickLength(within, grid, places, hasUnit, false);
    this.#length = length && new QuickLength(length, grid, places, hasUnit, isFinest);
    this.#opening = Number(unitsAt(subtract(grid.opening, grid.start), places));
    this.#needsRelease = needsRelease(settings, grid.timestamps);
    this.census = census;
    this.#laterStages = grid.stages - 1;
    this.#start = Number(start);
    if (!grid.timestamps && Math.abs(this.#start) < MAX_TICKS) {
      this.#perUnit = POWERS_OF_TEN[Math.max(0, places)] ?? NaN;
      this.#perTick = POWERS_OF_TEN[Math.max(0, -places)] ?? NaN;
    }
    this.#usable = Math.abs(places) <= (grid.timestamps ? 9 : 15) &&
      Math.max(Math.abs(this.#startHigh), this.#slot, this.#horizon) < MAX_TICKS;
  }

  /** Reads a whole number. `role` is the field's place in `fieldsOf`. */
  readInteger(role: number, value: number): boolean {
    const isRelease = role === RELEASE, lengths = isRelease ? undefined : this.#lengthsFor(role);
    if (lengths !== undefined) return lengths.readInteger(value);
    const units = value * this.#perUnit, perTick = this.#perTick;
    if (!(Math.abs(units) < MAX_TICKS)) return false;
    if (perTick === 1) return this.#set(isRelease, units - this.#start, 0);
    const ticks = Math.floor(units / perTick);
    return this.#set(isRelease, ticks - this.#start, (units - ticks * perTick) / perTick);
  }

  /** Reads a timestamp or a plain decimal, whichever the grid is in. */
  readText(role: number, view: DataView, start: number, end: number): boolean {
    const isRelease = role === RELEASE, lengths = isRelease ? undefined : this.#lengthsFor(role);
    if (lengths !== undefined) return lengths.readText(view, start, end);
    if (!this.#grid.timestamps) return this.#readDecimal(isRelease, view, start, end);
    const stamps = this.#stamps;
    if (!stamps.read(view, start, end) || stamps.seconds < YEAR_2) return false;
    const tick = 1e9 / this.#base, low = Math.floor(stamps.nanos / tick);
    return this.#setSplit(isRelease, stamps.seconds, low, (stamps.nanos - low * tick) / tick);
  }

  /** Writes the slots of the times just read to a job's `figures`, which begin at `at`. */
  place(hasRelease: boolean, figures: Float64Array, at: number): boolean {
    if (!this.#usable || (!hasRelease && this.#needsRelease)) return false;
    if (!hasRelease) this.#set(true, this.#opening, 0);
    if (this.#within !== undefined && !this.#addLimit(this.#within)) return false;
    if (this.#length !== undefined) return this.#placeOnRuler(hasRelease, figures, at);
    if (this.#horizon > 0 && !this.#keepsPromise()) return false;
    const slot = this.#slot;
    const last = Math.floor(this.#deadline / slot);
    const due = last - this.#laterStages;
    figures[at] = 0;
    figures[at + 1] = due > 0 ? due : 0;
    if (!hasRelease) return true;
    const first = Math.ceil((this.#release + Math.ceil(this.#releaseRest)) / slot);
    if (first > 0) figures[at] = first;
    const window = this.#deadline - this.#release -
      (this.#deadlineRest < this.#releaseRest ? 1 : 0);
    this.census.addWindow(Math.floor(window / slot), last - first);
    return true;
  }

  /** Here a slot is a tick, and a time between two ticks calls for a finer ruler. */
  #placeOnRuler(hasRelease: boolean, figures: Float64Array, at: number): boolean {
    const { ticks, rest } = this.#length!, release = Math.max(this.#release, this.#opening);
    const reach = Math.max(Math.abs(release), ticks);
    if (rest + this.#releaseRest + this.#deadlineRest > 0 || !(reach < MAX_TICKS)) return false;
    if (this.#grid.horizon && !this.#keepsPromise()) return false;
    if (reach > this.reach) this.reach = reach;
    figures[at] = release;
    figures[at + 1] = this.#deadline;
    figures[at + 3] = ticks;
    if (ticks > this.#deadline - release) this.census.tooLong++;
    if (hasRelease) this.census.addWindow(this.#deadline - this.#release, Infinity);
    return true;
  }

  /** Makes the deadline the release plus a time limit. Rests have at most 15 decimal places. */
  #addLimit({ ticks, rest }: QuickLength): boolean {
    if (rest === 0) return this.#set(false, this.#release + ticks, this.#releaseRest);
    const sum = Math.round(1e15 * rest) + Math.round(1e15 * this.#releaseRest);
    const carry = sum >= 1e15 ? 1 : 0;
    return this.#set(false, this.#release + ticks + carry, (sum - carry * 1e15) / 1e15);
  }

  #lengthsFor(role: number): QuickLength | undefined {
    return role === LENGTH ? this.#length : this.#within;
  }

  /** The latest deadline placed here, as `Grid` counts time. */
  get latest(): Decimal | undefined {
    if (!Number.isFinite(this.#latest)) return undefined;
    const rest = { units: BigInt(Math.round(this.#latestRest * 1e15)), scale: 15 };
    const ticks = add({ units: BigInt(this.#latest), scale: 0 }, rest);
    return add(this.#grid.start, shift(ticks, -this.#places));
  }

  /**
   * Takes a later deadline from `Grid`. If it does not fit in ticks, no more jobs are placed here.
   */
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
