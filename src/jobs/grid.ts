// The row of slots on which jobs of one length run. A job may use the slots inside its window.

import { type Decimal, ONE, quotient, subtract } from "../base/decimal.ts";
import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import type { JobSettings } from "./settings.ts";
import { type ExactWindow, Timeline } from "./timeline.ts";
import { FAR, LAST_RELEASE } from "../core/job_table.ts";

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
