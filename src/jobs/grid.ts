// The row of slots on which jobs of one length run. A job may use the slots inside its window.

import { countWhile } from "../base/collections/columns.ts";
import { add, compare, type Decimal, ONE, quotient, subtract } from "../base/decimal.ts";
import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { FAR, LAST_RELEASE } from "../core/job_table.ts";
import { DAY } from "../time/clock.ts";
import type { JobSettings } from "./settings.ts";
import { type ExactWindow, Timeline } from "./timeline.ts";

export class Grid extends Timeline {
  readonly origin: Decimal = this.opening;
  /** A slot. */
  readonly step: Decimal;
  readonly padsTimes = true;

  constructor(settings: JobSettings, timestamps: boolean) {
    super(settings, timestamps);
    this.step = this.own(settings.slot ?? { value: ONE, inSeconds: false });
  }

  /** The first slot that begins at or after the release. Throws `Fault`. */
  releaseSlot(window: ExactWindow): number {
    return countable(this.firstSlotOf(window));
  }

  /** The number of slots that end by the deadline. */
  deadlineSlot(window: ExactWindow): number {
    return Math.max(0, Math.min(FAR, this.slotsBy(window)));
  }

  /** How many of the grid's slots lie between two times. */
  slotsBetween(from: Decimal, to: Decimal): number {
    const slotsTo = quotient(subtract(to, this.origin), this.step);
    return Number(slotsTo + quotient(subtract(this.origin, from), this.step));
  }

  protected firstSlotOf({ release }: ExactWindow): number {
    return this.stepsUp(release);
  }

  protected slotsBy({ deadline }: ExactWindow): number {
    return this.stepsDown(deadline);
  }
}

/** Returns the slot of a release. Throws `Fault` if it is too far away. */
export function countable(slot: number): number {
  if (slot <= LAST_RELEASE) return slot;
  throw new Fault(
    `the release is ${slot.toPrecision(2)} slots after the start, too many to count exactly`,
    message`Pass a {start} near the first release, or a longer {slot}.`,
  );
}

/** In the year 10000. Skipped slots are not looked for after that. */
const LAST_SECOND = 253402300800;

/**
 * A grid of shifts or days that keeps to a zone's clocks. The slot in which those change is longer or
 * shorter than the others, and one that they skip whole does not exist.
 */
export class LocalGrid extends Grid {
  override readonly isEven = false;
  readonly #slotSeconds = this.secondsAt(this.step);
  readonly #originSeconds = this.secondsAt(this.origin);
  readonly #originOnClock: number;
  /** From each of these slots on, so many have been skipped. They are known up to a time. */
  readonly #skips = [{ slot: -Infinity, skipped: 0 }];
  #skipsKnownTo = this.#originSeconds;

  private constructor(settings: JobSettings, timestamps: boolean) {
    super(settings, timestamps);
    const shown = this.#originSeconds + this.zone!.offsetAt(this.#originSeconds);
    const written = settings.startOnClock ?? shown;
    // A start that the clock skips comes later, but the slots after it keep to what was written.
    this.#originOnClock = shown - written < this.#slotSeconds ? written : shown;
  }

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
    const skipped = this.#skippedBefore(slot) * this.#slotSeconds;
    const instant = this.zone!.instantOf(this.#originOnClock + elapsed + skipped);
    // The start may lie in the second of two hours that look alike.
    if (slot > 0 && instant <= this.#originSeconds) return even;
    return add(even, this.ofSeconds(instant - this.#originSeconds - elapsed));
  }

  /** `time` must begin a slot. */
  override after(time: Decimal, slots: number): Decimal {
    return this.timeAt(this.stepBy(time) + slots);
  }

  override stepBy(time: Decimal): number {
    let slot = super.stepBy(time);
    if (Math.abs(slot) >= FAR - 64) return slot;
    slot += this.stepsDown(subtract(time, this.timeAt(slot)));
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

  #skippedBefore(slot: number): number {
    const zone = this.zone!;
    const skips = this.#skips;
    const length = this.#slotSeconds;
    // No clock has been put forward by more than a day.
    const latest = () => this.#originSeconds + (slot + skips.at(-1)!.skipped) * length + 2 * DAY;
    while (this.#skipsKnownTo < Math.min(LAST_SECOND, latest())) {
      const { to: change, offset } = zone.periodAt(this.#skipsKnownTo);
      const newOffset = zone.offsetAt(change);
      this.#skipsKnownTo = change;
      if (newOffset - offset < length) continue;
      const skipped = skips.at(-1)!.skipped + Math.floor((newOffset - offset) / length);
      const nextOnClock = Math.ceil((change + newOffset - this.#originOnClock) / length);
      skips.push({ slot: nextOnClock - skipped, skipped });
    }
    return skips[countWhile(skips, (skip) => skip.slot <= slot) - 1].skipped;
  }
}
