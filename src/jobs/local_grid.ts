// A grid of shifts or days that keeps to a zone's clocks. The slot in which those change is longer or
// shorter than the others.

import { add, compare, type Decimal } from "../base/decimal.ts";
import { Grid } from "./grid.ts";
import type { JobSettings } from "./settings.ts";
import { type ExactWindow, FAR } from "./timeline.ts";

export class LocalGrid extends Grid {
  override readonly isEven = false;
  readonly #slotSeconds = this.secondsAt(this.step);
  readonly #originSeconds = this.secondsAt(this.origin);
  readonly #originOnClock = this.#originSeconds + this.zone!.offsetAt(this.#originSeconds);

  /** The grid for these settings: this kind for slots of two or more whole hours in a zone. */
  static orEven(settings: JobSettings, timestamps: boolean): Grid {
    const grid = new Grid(settings, timestamps);
    const isClockTime = timestamps || settings.unitPlaces !== undefined;
    if (grid.zone === undefined || !isClockTime || settings.continuous) return grid;
    const hours = Math.floor(grid.secondsAt(grid.step) / 3600);
    const isLocal = hours >= 2 && compare(grid.ofSeconds(3600 * hours), grid.step) === 0;
    return isLocal ? new LocalGrid(settings, timestamps) : grid;
  }

  /** A window of one horizon may hold a slot more, if one is short. */
  override get horizonSteps(): number {
    return super.horizonSteps + 1;
  }

  override timeAt(slot: number): Decimal {
    const even = super.after(this.origin, slot);
    const elapsed = slot * this.#slotSeconds;
    if (slot === 0 || Math.abs(this.#originOnClock + elapsed) > 2 ** 51) return even;
    const instant = this.zone!.instantOf(this.#originOnClock + elapsed);
    return add(even, this.ofSeconds(instant - this.#originSeconds - elapsed));
  }

  /** `time` must begin a slot. */
  override after(time: Decimal, slots: number): Decimal {
    return this.timeAt(this.stepBy(time) + slots);
  }

  override stepBy(time: Decimal): number {
    let slot = super.stepBy(time);
    if (Math.abs(slot) >= FAR - 64) return slot;
    while (compare(this.timeAt(slot), time) > 0) slot--;
    while (compare(this.timeAt(slot + 1), time) <= 0) slot++;
    return slot;
  }

  override beginsStep(time: Decimal): boolean {
    return this.stepBy(time) === this.stepFrom(time);
  }

  override stepFrom(time: Decimal): number {
    const slot = this.stepBy(time);
    return compare(this.timeAt(slot), time) < 0 ? slot + 1 : slot;
  }

  protected override firstSlotOf({ release }: ExactWindow): number {
    return this.stepFrom(add(this.origin, release));
  }

  protected override slotsBy({ deadline }: ExactWindow): number {
    return this.stepBy(add(this.timeAt(this.stages - 1), deadline)) - (this.stages - 1);
  }

  override slotsBetween(from: Decimal, to: Decimal): number {
    return this.stepBy(to) - this.stepFrom(from);
  }
}
