// Where jobs have lengths, times are counted in ticks of the last decimal place that any of them
// needs, so that none is rounded. The origin is near the jobs, and ticks before it are negative.

import { type Decimal, greater, ONE, placesOf, shift, times, ZERO } from "../core/decimal.ts";
import type { Amount } from "./amount.ts";
import { outOfRange } from "./fault.ts";
import type { Settings } from "./settings.ts";
import { type ExactWindow, FAR, Timeline } from "./timeline.ts";

/** A release and a length each stay below this many ticks, so that their sum is exact in a double. */
export const MAX_TICKS = 2 ** 52;
/** Timestamps are cut to the nanosecond. */
const TIMESTAMP_PLACES = 9;

/** A job's exact times, in the feed's own unit. */
export interface JobTimes extends ExactWindow {
  readonly length: Decimal;
}

export class Ruler extends Timeline {
  readonly origin: Decimal;
  /** A tick: `10^-tickPlaces`. */
  readonly step: Decimal;
  readonly tickPlaces: number;
  /** A ruler may get finer as the feed is read, and earlier times must be written the same. */
  readonly padsTimes = false;
  /** The most ticks in any length so far, or between a release and the origin. */
  reach = 0;
  readonly #settings: Settings;

  /** Without `tickPlaces`, a tick is what the options need, and at most a second or one unit. */
  constructor(
    settings: Settings,
    timestamps: boolean,
    firstRelease: Amount | undefined,
    tickPlaces?: number,
  ) {
    super(settings, timestamps);
    const fewest = timestamps ? 0 : -(settings.unitPlaces ?? 0);
    const needed = Math.max(fewest, placesOf(this.opening), placesOf(this.horizon ?? ZERO));
    this.#settings = settings;
    this.origin = greater(firstRelease ? this.own(firstRelease) : this.opening, this.opening);
    this.tickPlaces = Math.min(tickPlaces ?? needed, timestamps ? TIMESTAMP_PLACES : Infinity);
    this.step = shift(ONE, -this.tickPlaces);
  }

  /** This ruler if it measures the job exactly, or else a finer one. Throws `Fault` if none can. */
  toMeasure({ release, deadline, length }: JobTimes): Ruler {
    const places = Math.max(
      this.tickPlaces,
      placesOf(release),
      placesOf(deadline),
      placesOf(length),
    );
    const ruler = this.#withPlaces(places);
    const ticks = [this.windowOf(release, deadline).release, length].map((time) =>
      ruler.stepsDown(time)
    );
    ruler.reach = Math.max(ruler.reach, ...ticks.map(Math.abs));
    if (ruler.reach >= MAX_TICKS) throw outOfRange();
    return ruler;
  }

  /** A deadline in ticks. One that is out of range counts as FAR, or as its opposite. */
  deadlineTick({ deadline }: ExactWindow): number {
    return Math.max(-FAR, Math.min(FAR, this.stepsDown(deadline)));
  }

  #withPlaces(places: number): Ruler {
    if (places === this.tickPlaces) return this;
    const origin = { value: this.origin, inSeconds: this.timestamps };
    const ruler = new Ruler(this.#settings, this.timestamps, origin, places);
    ruler.reach = ruler.stepsUp(times(this.step, this.reach));
    return ruler.tickPlaces === this.tickPlaces ? this : ruler;
  }
}
