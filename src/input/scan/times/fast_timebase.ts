// Measures a job in ticks without BigInt. Its plain twin is `timebase.ts`.

import { subtract } from "../../../base/decimal.ts";
import {
  DEADLINE_DOWN,
  type Figures,
  LENGTH_UP,
  optionalFigures,
  RELEASE_UP,
} from "../../../jobs/figures.ts";
import { isReconstructed } from "../../../jobs/settings.ts";
import { MAX_TICKS, type Timebase } from "../../../jobs/timebase.ts";
import type { InputSettings } from "../../settings.ts";
import type { InputStats } from "../../warnings/input_stats.ts";
import { FastTimeline } from "./fast_timeline.ts";

/** A time between two ticks calls for a finer timebase, if there can be one. The plain path makes it. */
export class FastTimebase extends FastTimeline {
  readonly #timebase: Timebase;
  /** No release is earlier. */
  readonly #earliest: number;
  /** The start lies on a tick. */
  readonly #opensExactly: boolean;
  readonly #keepsStamps: boolean;

  constructor(timebase: Timebase, settings: InputSettings, stats: InputStats) {
    super(timebase, settings, stats, timebase.tickPlaces);
    this.#timebase = timebase;
    this.#earliest = isReconstructed(settings) ? -Infinity : this.opening;
    this.#opensExactly = timebase.measures(subtract(timebase.opening, timebase.origin));
    this.#keepsStamps = optionalFigures(settings).includes("stamp");
  }

  place(hasRelease: boolean, figures: Figures, job: number): boolean {
    const { release, deadline, waited } = this;
    const stamp = hasRelease ? release.ceiling : NaN;
    const stampRest = hasRelease ? release.rest : 0;
    if (!this.complete(hasRelease)) return false;
    if (release.whole <= this.opening && !this.#opensExactly) return false;
    const length = this.length!;
    const first = Math.max(release.ceiling, this.#earliest);
    const reach = Math.max(Math.abs(first), length.ceiling);
    const rests = length.rest + release.rest + deadline.rest + stampRest + (waited?.rest ?? 0);
    if ((rests > 0 && !this.#timebase.isFinest) || !(reach < MAX_TICKS - 2)) return false;
    if (!this.keepsPromise()) return false;
    if (reach > this.#timebase.reach) this.#timebase.reach = reach;
    figures.release[job] = first;
    figures.deadline[job] = deadline.whole;
    figures.length[job] = length.ceiling;
    figures.rounding[job] = rests > 0 ? this.#rounding() : 0;
    if (this.#keepsStamps) figures.stamp[job] = stamp;
    if (waited !== undefined) figures.waited[job] = waited.ceiling;
    if (length.ceiling > deadline.whole - first) this.stats.tooLong++;
    if (hasRelease) this.stats.addWindow(deadline.whole - release.whole, Infinity);
    return true;
  }

  #rounding(): number {
    const { release, deadline, length } = this;
    return (release.rest > 0 && release.whole >= this.#earliest ? RELEASE_UP : 0) |
      (deadline.rest > 0 ? DEADLINE_DOWN : 0) | (length!.rest > 0 ? LENGTH_UP : 0);
  }
}
