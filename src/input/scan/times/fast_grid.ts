// Places a job on the grid without BigInt. Its plain twin is `grid.ts`.

import { placesOf, unitsAt, ZERO } from "../../../base/decimal.ts";
import type { Figures } from "../../../jobs/figures.ts";
import type { Grid } from "../../../jobs/grid.ts";
import { MAX_TICKS } from "../../../jobs/timebase.ts";
import { needsRelease } from "../../fields/time_kinds.ts";
import type { InputSettings } from "../../settings.ts";
import type { InputStats } from "../../warnings/input_stats.ts";
import { FastTimeline } from "./fast_timeline.ts";

/**
 * A tick here is the largest power of ten that measures the start, the slot and the other lengths,
 * so what a time has beyond whole ticks can never change its slot.
 */
export class FastGrid extends FastTimeline {
  readonly #slotTicks: number = NaN;
  readonly #laterStages: number = 0;

  constructor(grid: Grid, settings: InputSettings, stats: InputStats) {
    const places = tickPlacesOf(grid, settings);
    super(grid, settings, stats, places);
    this.#slotTicks = Number(unitsAt(grid.step, places));
    this.#laterStages = grid.stages - 1;
    this.countsSteps = !grid.timestamps && places === 0 && this.#slotTicks === 1 &&
      grid.origin.units === 0n && grid.stages === 1 && grid.horizon === undefined &&
      !needsRelease(settings, false) &&
      [this.within, this.length, this.took, this.waited].every((length) => length === undefined);
  }

  place(hasRelease: boolean, figures: Figures, job: number): boolean {
    const { release, deadline } = this;
    const slotTicks = this.#slotTicks;
    if (slotTicks >= MAX_TICKS || !this.complete(hasRelease) || !this.keepsPromise()) return false;
    const last = Math.floor(deadline.whole / slotTicks);
    figures.release[job] = 0;
    figures.deadline[job] = last > this.#laterStages ? last - this.#laterStages : 0;
    if (!hasRelease) return true;
    const first = Math.ceil(release.ceiling / slotTicks);
    if (first > 0) figures.release[job] = first;
    const window = deadline.whole - release.whole - (deadline.rest < release.rest ? 1 : 0);
    this.stats.addWindow(Math.floor(window / slotTicks), last - first);
    return true;
  }
}

function tickPlacesOf(grid: Grid, { within }: InputSettings): number {
  const limit = within?.amount && within.field === undefined ? grid.own(within.amount) : ZERO;
  const needed = Math.max(
    placesOf(grid.origin),
    placesOf(grid.step),
    placesOf(limit),
    placesOf(grid.horizon ?? ZERO),
  );
  return grid.timestamps ? Math.max(0, needed) : needed;
}
