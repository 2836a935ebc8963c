// Measures a job in ticks without BigInt. Its plain twin is `model/ruler.ts`.

import type { Figures } from "../../model/figures.ts";
import { MAX_TICKS, type Ruler } from "../../model/ruler.ts";
import type { Settings } from "../../model/settings.ts";
import type { Census } from "./census.ts";
import { QuickTimeline } from "./quick_timeline.ts";

/** A time between two ticks calls for a finer ruler, which only the plain path can make. */
export class QuickRuler extends QuickTimeline {
  readonly #ruler: Ruler;

  constructor(ruler: Ruler, settings: Settings, census: Census) {
    super(ruler, settings, census, ruler.tickPlaces);
    this.#ruler = ruler;
  }

  place(hasRelease: boolean, figures: Figures, job: number): boolean {
    if (!this.complete(hasRelease)) return false;
    const { release, deadline } = this;
    const length = this.length!;
    const earliest = Math.max(release.whole, this.opening);
    const reach = Math.max(Math.abs(earliest), length.whole);
    if (length.rest + release.rest + deadline.rest > 0 || !(reach < MAX_TICKS)) return false;
    if (!this.keepsPromise()) return false;
    if (reach > this.#ruler.reach) this.#ruler.reach = reach;
    figures.release[job] = earliest;
    figures.deadline[job] = deadline.whole;
    figures.length[job] = length.whole;
    if (length.whole > deadline.whole - earliest) this.census.tooLong++;
    if (hasRelease) this.census.addWindow(deadline.whole - release.whole, Infinity);
    return true;
  }
}
