// Solvers count time in whole steps. A timeline says what a step is, in exact decimal arithmetic: a
// slot on a `Grid`, where every job takes one, or a tick on a `Timebase`, where jobs have lengths.

import * as decimal from "../base/decimal.ts";
import type { Decimal } from "../base/decimal.ts";
import { type Amount, convert } from "../base/time/amount.ts";
import { formatTimestamp } from "../base/time/timestamp.ts";
import { type Zone, zoneOf } from "../base/time/zone.ts";
import type { JobSettings } from "./settings.ts";

/** The seconds between which RFC 3339 can write a time. */
const FIRST_SECOND: Decimal = { units: -62167219200n, scale: 0 };
const LAST_SECOND: Decimal = { units: 253402300799n, scale: 0 };

/** A job's exact times since the origin. The deadline is that of its first stage. */
export interface ExactWindow {
  readonly release: Decimal;
  readonly deadline: Decimal;
  /** Only the checker is given this. */
  readonly length?: Decimal;
}

/** Step `i` begins at `origin + i * step`. Times are in the feed's own unit. */
export abstract class Timeline {
  abstract readonly origin: Decimal;
  abstract readonly step: Decimal;
  /** Whether every time is written with `places` decimals, and not with as few as it needs. */
  abstract readonly padsTimes: boolean;
  /** Times are seconds since the Unix epoch, and are written as timestamps. */
  readonly timestamps: boolean;
  readonly zone: Zone | undefined;
  /** Whether all steps are equally long. */
  readonly isEven: boolean = true;
  /** No job begins earlier. */
  readonly opening: Decimal;
  readonly horizon: Decimal | undefined;
  readonly stages: number;
  readonly #unitPlaces: number | undefined;
  #places: number | undefined;

  constructor(settings: JobSettings, timestamps: boolean) {
    this.timestamps = timestamps;
    this.zone = zoneOf(settings);
    this.#unitPlaces = settings.unitPlaces;
    this.opening = settings.start ? this.own(settings.start) : decimal.ZERO;
    this.horizon = settings.horizon && this.own(settings.horizon);
    this.stages = settings.stages;
  }

  /** The decimal places of a step's edges. */
  get places(): number {
    this.#places ??= this.#padded(
      Math.max(0, decimal.placesOf(this.origin), decimal.placesOf(this.step)),
    );
    return this.#places;
  }

  /** How far the latest deadline can lie beyond the release of a job to come. */
  get horizonSteps(): number {
    return Number(decimal.quotient(this.horizon!, this.step)) - (this.stages - 1);
  }

  /** An amount in the feed's own unit. */
  own(amount: Amount): Decimal {
    return convert(amount, this.timestamps, this.#unitPlaces);
  }

  /** The whole seconds since the Unix epoch at a time. */
  secondsAt(time: Decimal): number {
    const seconds = convert({ value: time, inSeconds: this.timestamps }, true, this.#unitPlaces);
    return Number(decimal.unitsAt(seconds, 0));
  }

  /** So many whole seconds, in the feed's own unit. */
  ofSeconds(seconds: number): Decimal {
    return this.own({ value: decimal.decimalOf(seconds), inSeconds: true });
  }

  windowOf(release: Decimal, deadline: Decimal): ExactWindow {
    return {
      release: decimal.subtract(decimal.greater(release, this.opening), this.origin),
      deadline: decimal.subtract(deadline, this.timeAt(this.stages - 1)),
    };
  }

  /** The whole steps in a length of time. */
  stepsDown(length: Decimal): number {
    return Number(decimal.quotient(length, this.step));
  }

  /** The steps that cover a length of time. */
  stepsUp(length: Decimal): number {
    return Number(-decimal.quotient(decimal.times(length, -1), this.step));
  }

  /** Whether a length of time is a whole number of steps. */
  measures(length: Decimal): boolean {
    return decimal.quotient(length, this.step) ===
      -decimal.quotient(decimal.times(length, -1), this.step);
  }

  beginsStep(time: Decimal): boolean {
    return this.measures(decimal.subtract(time, this.origin));
  }

  /** The last step that begins by a time. */
  stepBy(time: Decimal): number {
    return this.stepsDown(decimal.subtract(time, this.origin));
  }

  /** The first step that begins no earlier than a time. */
  stepFrom(time: Decimal): number {
    return this.stepsUp(decimal.subtract(time, this.origin));
  }

  timeAt(steps: number): Decimal {
    return this.after(this.origin, steps);
  }

  after(time: Decimal, steps: number): Decimal {
    return decimal.add(time, decimal.times(this.step, steps));
  }

  /** A time in the feed's terms, with at least so many decimal places. */
  format(time: Decimal, places = 0): string {
    if (!this.timestamps) return decimal.formatDecimal(time, places);
    if (decimal.compare(time, FIRST_SECOND) < 0 || decimal.compare(time, LAST_SECOND) > 0) {
      throw new RangeError("a time to be written lies outside the years 0000 to 9999");
    }
    const needed = Math.max(this.padsTimes ? this.places : 0, places, decimal.placesOf(time));
    return formatTimestamp(time, this.#padded(needed), this.zone);
  }

  /** Timestamps are written to the second, millisecond, microsecond or nanosecond. */
  #padded(places: number): number {
    return this.timestamps ? 3 * Math.ceil(places / 3) : places;
  }
}
