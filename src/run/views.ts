// All the views of a run, as one: what they want to hear, and the telling of it.

import type { View } from "../output/results.ts";
import type { Place } from "../solve/solver.ts";

export class Views {
  wantsLate = false;
  wantsAccepted = false;
  wantsPrices = false;
  /** The bytes of a record that any of them reads. */
  recordBytes = 0;
  /** Set whenever one has heard something. */
  hasNews = false;
  readonly #views: View[] = [];

  add(view: View): void {
    this.#views.push(view);
    this.wantsLate ||= view.late !== undefined;
    this.wantsAccepted ||= view.accepted !== undefined;
    this.wantsPrices ||= view.wantsPrices === true;
    if (view.late || view.accepted || view.placed) {
      this.recordBytes = Math.max(this.recordBytes, view.recordBytes ?? Infinity);
    }
  }

  /** How many more places any of them wants to hear of. */
  get placesWanted(): number {
    let most = 0;
    for (const view of this.#views) {
      if (view.placed) most = Math.max(most, view.placesWanted ?? Infinity);
    }
    return most;
  }

  late(row: number): void {
    for (const view of this.#views) view.late?.(row);
    this.hasNews = true;
  }

  accepted(row: number): void {
    for (const view of this.#views) view.accepted?.(row);
    this.hasNews = true;
  }

  placed(row: number, place: Place): void {
    for (const view of this.#views) view.placed?.(row, place);
    this.hasNews = true;
  }

  ended(): void {
    for (const view of this.#views) view.ended?.();
  }

  /** Whether one has heard something since this was last asked. */
  takeNews(): boolean {
    const { hasNews } = this;
    this.hasNews = false;
    return hasNews;
  }
}
