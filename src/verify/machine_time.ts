// What the checker knows of one machine's calendar: when it works, and which time counts.

import { countWhile } from "../base/collections/columns.ts";
import {
  add,
  compare,
  type Decimal,
  greater,
  lesser,
  ONE,
  subtract,
  times,
  ZERO,
} from "../base/decimal.ts";
import { FAR } from "../core/job_table.ts";
import type { Calendar, Span } from "../jobs/calendar/calendar.ts";
import { PlaceMap } from "../jobs/calendar/place_map.ts";
import { Grid } from "../jobs/grid.ts";
import type { JobSettings } from "../jobs/settings.ts";
import type { Timeline } from "../jobs/timeline.ts";

/** A span, and the time that has been worked before it. */
interface CountedSpan extends Span {
  readonly worked: Decimal;
}

export class MachineTime {
  readonly timeline: Timeline;
  readonly isOnGrid: boolean;
  /** Undefined if it never stops. */
  readonly #calendar: Calendar | undefined;
  readonly #pauses: boolean;
  readonly #places: PlaceMap | undefined;
  /** From the start to the latest time that has been asked about. */
  readonly #spans: CountedSpan[];

  constructor({ workingTime, continuous }: JobSettings, timeline: Timeline, calendar: Calendar) {
    const { opening } = timeline;
    this.timeline = timeline;
    this.isOnGrid = timeline instanceof Grid && !continuous;
    this.#calendar = workingTime && calendar;
    this.#pauses = workingTime?.pauses ?? false;
    this.#places = workingTime && this.isOnGrid ? new PlaceMap(calendar, timeline, 1) : undefined;
    this.#spans = [{ from: opening, to: opening, machines: 0, worked: ZERO }];
  }

  /**
   * A time as the checker counts it. On the grid all slots are equally long, and a closed one takes no
   * time. Nor does closed time if jobs may pause.
   */
  counted(time: Decimal): Decimal {
    const { timeline } = this;
    if (compare(time, timeline.opening) <= 0) return time;
    if (this.#pauses) return add(timeline.opening, this.#workedBy(time));
    if (this.#places === undefined && timeline.isEven) return time;
    const slot = Math.min(FAR, timeline.stepBy(time));
    return add(timeline.origin, times(timeline.step, this.#places?.stepsBefore(slot) ?? slot));
  }

  /** The same for a job's time, which may be far away. After all that has been claimed, no pause is counted: that is in its favour. */
  countedForJob(time: Decimal): Decimal {
    const known = this.#pauses ? lesser(time, this.#spans.at(-1)!.to) : time;
    return add(this.counted(known), subtract(time, known));
  }

  /** Whether it works for all of a run. That is not asked of one that may pause, or takes no time. */
  allows(start: Decimal, end: Decimal): boolean {
    if (this.#calendar === undefined || this.#pauses || compare(start, end) >= 0) return true;
    return this.#calendar.spans(greater(start, this.timeline.opening), end).every(({ machines }) =>
      machines > 0
    );
  }

  /** The counted time in which it works between two counted times. */
  between(from: Decimal, to: Decimal): Decimal {
    const countsClosedTime = this.#calendar && !this.#pauses && !this.isOnGrid;
    return countsClosedTime
      ? subtract(this.#workedBy(to), this.#workedBy(from))
      : subtract(to, from);
  }

  #workedBy(time: Decimal): Decimal {
    const spans = this.#spans;
    if (compare(time, spans.at(-1)!.to) >= 0) {
      const until = add(add(time, ONE), subtract(time, spans[0].from));
      for (const span of this.#calendar!.spans(spans.at(-1)!.to, until)) {
        spans.push({ ...span, worked: workedIn(spans.at(-1)!, span.from) });
      }
    }
    const span = spans[countWhile(spans, ({ to }) => compare(to, time) <= 0)];
    return workedIn(span, greater(time, span.from));
  }
}

function workedIn({ from, machines, worked }: CountedSpan, time: Decimal): Decimal {
  return add(worked, times(subtract(time, from), machines));
}
