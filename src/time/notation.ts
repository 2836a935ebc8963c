// How the times of a feed are written. Whatever reads text as a time asks this.

import type { Amount } from "../base/time/amount.ts";
import { parseTime } from "../base/time/timestamp.ts";
import { TimestampReader } from "../base/time/timestamp_reader.ts";
import { zoneOf } from "../base/time/zone.ts";

export interface NotationSettings {
  /** The zone of the times that have no offset, and of the working hours. Without one it is UTC. */
  readonly zone: string | undefined;
  /** The seconds into its day at which a deadline lies that is a date alone. */
  readonly dueBy: number | undefined;
}

export class Notation {
  /** These two read timestamps straight from bytes. */
  readonly stamps: TimestampReader;
  readonly deadlineStamps: TimestampReader;

  constructor(settings: NotationSettings) {
    this.stamps = new TimestampReader(zoneOf(settings));
    this.deadlineStamps = new TimestampReader(zoneOf(settings), settings.dueBy);
  }

  /** Undefined if the value is no time. */
  time(value: unknown, isDeadline = false): Amount | undefined {
    return parseTime(value, isDeadline ? this.deadlineStamps : this.stamps);
  }

  /** The whole seconds that the clock shows at a time that has no offset. It may be one that the clock skips. */
  onClock(value: unknown): number | undefined {
    const stamps = new TimestampReader();
    return parseTime(value, stamps) && stamps.wasLocal ? stamps.seconds : undefined;
  }
}
