// Learns how long jobs take from those that have ended. Jobs are grouped by all that a queue can see
// of them: their kind, and within a factor of two their window, their weight and any estimate.

import { levelOf } from "../../base/levels.ts";
import { Forecast } from "./forecast.ts";
import { hasRecovered, isPassedOver, KindRecord, Trials } from "./trials.ts";

/** Past this many groups, a job goes by its kind alone. */
const MOST_GROUPS = 2000;
/** An estimate that comes with a job counts as so many lengths of its group. */
const ESTIMATE_SAMPLES = 24;
/** The doublings either way from the first job that are told apart. */
const MOST_OCTAVES = 31;

/** A trial has gone well if it took under this share of the time that a success was expected to cost. */
const MUCH_QUICKER = 0.7;
/** What a trial is taken to need, in the learner's unit, so that every policy prefers it. */
const NEXT_TO_NOTHING = 2 ** -20;

interface Kind extends KindRecord {
  readonly forecast: Forecast;
  readonly groups: number[];
}

export class Learner {
  /** Lengths count in this unit: the first that was above 0. So no choice depends on the feed's own unit. */
  unit = NaN;
  /** The longest length that was seen or estimated, in that unit. */
  #longest = 0;
  /** By group. */
  readonly forecasts: Forecast[] = [];
  readonly all: Forecast = new Forecast();
  readonly #kinds: Kind[] = [];
  /** By group: its kind, and the group of its trials. For a group of trials, the one that it stands in for. */
  readonly #kindOf: Kind[] = [];
  readonly #twinOf: number[] = [];
  #trials = new Trials();
  readonly #trialForecast = new Forecast();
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

  /** The group of a job that comes `now`: its own, or one that any policy will serve if its kind is due for a trial. */
  orTrial(group: number, now: number, window: number, machines: number): number {
    const kind = this.#kindOf[group];
    if (!isPassedOver(kind, now, window)) return group;
    if (!this.#trials.isDue(kind, now, this.forecasts[group].mean * this.unit / machines)) {
      return group;
    }
    if (this.#twinOf[group] === undefined) {
      this.#trialForecast.add(NEXT_TO_NOTHING, false);
      this.#twinOf[group] = this.forecasts.push(this.#trialForecast) - 1;
      this.#twinOf[this.#twinOf[group]] = group;
    }
    return this.#twinOf[group];
  }

  /** A job that was stopped says only that it was at least so long. */
  learn(given: number, length: number, ending: "done" | "failed" | "stopped"): void {
    if (Number.isNaN(this.unit) && length > 0) this.unit = length;
    const units = length / this.unit || 0;
    const isTrial = this.forecasts[given] === this.#trialForecast;
    const group = isTrial ? this.#twinOf[given] : given;
    const forecast = this.forecasts[group];
    const kind = this.#kindOf[group];
    if (isTrial) {
      this.#judgeTrial(
        kind,
        ending === "done" && units * forecast.successShare < MUCH_QUICKER * forecast.mean,
      );
    }
    kind.unseen = 0;
    this.#longest = Math.max(this.#longest, units);
    forecast.addToAll(units, ending === "stopped");
    if (ending !== "stopped") forecast.addResult(ending === "failed");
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
    this.#trials = new Trials();
    for (const kind of Object.values(this.#kinds)) kind.unseen = 0;
  }

  #judgeTrial(kind: Kind, wentWell: boolean): void {
    if (!hasRecovered(kind, wentWell)) return;
    kind.forecast.forget();
    for (const group of kind.groups) this.forecasts[group].forget();
  }

  #addGroup(key: number, kind: number, estimate: number): number {
    this.#kinds[kind] ??= { ...new KindRecord(), forecast: new Forecast(this.all), groups: [] };
    const forecast = new Forecast(this.#kinds[kind].forecast);
    this.#kinds[kind].groups.push(this.forecasts.length);
    this.#kindOf[this.forecasts.length] = this.#kinds[kind];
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
