// Learns how long jobs take from those that have ended. Jobs are grouped by all that a queue can see
// of them: their kind, and within a factor of two their window, their weight and any estimate.

import { levelOf } from "../../base/levels.ts";
import { Forecast } from "./forecast.ts";

/** Past this many groups, a job goes by its kind alone. */
const MOST_GROUPS = 2000;
/** An estimate that comes with a job counts as so many lengths of its group. */
const ESTIMATE_SAMPLES = 24;
/** The doublings either way from the first job that are told apart. */
const MOST_OCTAVES = 31;

export class Learner {
  /** Lengths count in this unit: the first that was above 0. So no choice depends on the feed's own unit. */
  unit = NaN;
  /** The longest length that was seen or estimated, in that unit. */
  #longest = 0;
  /** By group. */
  readonly forecasts: Forecast[] = [];
  readonly all: Forecast = new Forecast();
  readonly #ofKind: Forecast[] = [];
  readonly #groups = new Map<number, number>();
  #firstWindow = NaN;

  /** `estimate` is NaN if the job has none. */
  groupOf(kind: number, window: number, weight: number, estimate: number): number {
    if (!(this.#firstWindow > 0) && window < Infinity) this.#firstWindow = window;
    if (Number.isNaN(this.unit) && estimate > 0) this.unit = estimate;
    const key = ((kind * 64 + octaveOf(window / this.#firstWindow)) * 64 + octaveOf(weight)) * 64 +
      octaveOf(estimate / this.unit);
    const known = this.#groups.get(key);
    if (known !== undefined) return known;
    if (this.#groups.size < MOST_GROUPS) return this.#addGroup(key, kind, estimate);
    return this.#groups.get(~kind) ?? this.#addGroup(~kind, kind, NaN);
  }

  /** A job that was stopped says only that it was at least so long. */
  learn(group: number, length: number, wasStopped: boolean): void {
    if (Number.isNaN(this.unit) && length > 0) this.unit = length;
    const units = length / this.unit || 0;
    this.#longest = Math.max(this.#longest, units);
    this.forecasts[group].addToAll(units, wasStopped);
  }

  /** The longest length that was seen or estimated. NaN until something is known. */
  get longest(): number {
    return this.#longest * this.unit;
  }

  /** The mean length of a group. NaN until something is known. */
  meanOf(group: number): number {
    this.forecasts[group].update();
    return this.forecasts[group].mean * this.unit;
  }

  /** Follows a change in the unit of time. */
  rescale(factor: number): void {
    this.unit *= factor;
    this.#firstWindow *= factor;
  }

  #addGroup(key: number, kind: number, estimate: number): number {
    this.#ofKind[kind] ??= new Forecast(this.all);
    const forecast = new Forecast(this.#ofKind[kind]);
    for (let count = 0; estimate > 0 && count < ESTIMATE_SAMPLES; count++) {
      forecast.add(estimate / this.unit, false);
    }
    if (estimate > 0) this.#longest = Math.max(this.#longest, estimate / this.unit);
    this.#groups.set(key, this.forecasts.length);
    return this.forecasts.push(forecast) - 1;
  }
}

/** From 1 to 63, and 0 for NaN. 1 lies in the middle of its octave, so a little rounding moves nothing. */
function octaveOf(ratio: number): number {
  if (Number.isNaN(ratio)) return 0;
  return 1 + MOST_OCTAVES +
    Math.max(-MOST_OCTAVES, Math.min(MOST_OCTAVES, levelOf(ratio * Math.SQRT2, 0)));
}
