// What the checker knows of the machines: how many work when, and which time counts.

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
import { Calendar, type Span } from "../jobs/calendar/calendar.ts";
import { PlaceMap, solverMachines } from "../jobs/calendar/place_map.ts";
import { Grid } from "../jobs/grid.ts";
import type { JobSettings } from "../jobs/settings.ts";
import type { Timeline } from "../jobs/timeline.ts";
import { FAR } from "../core/job_table.ts";

/** A span, and the time that all its machines have worked before it. */
interface CountedSpan extends Span {
  readonly worked: Decimal;
}

export class MachineTime {
  readonly timeline: Timeline;
  readonly isOnGrid: boolean;
  readonly #machines: number;
  readonly #calendar: Calendar | undefined;
  readonly #pauses: boolean;
  readonly #places: PlaceMap | undefined;
  /** The machines of each step of counted time, unless that differs from step to step. */
  readonly #width: number | undefined;
  /** From the start to the latest time that has been asked about. */
  readonly #spans: CountedSpan[];

  constructor({ workingTime, continuous }: JobSettings, timeline: Timeline, machines: number) {
    const { opening } = timeline;
    const calendar = workingTime && new Calendar(workingTime, timeline, machines);
    this.timeline = timeline;
    this.isOnGrid = timeline instanceof Grid && !continuous;
    this.#machines = machines;
    this.#calendar = calendar;
    this.#pauses = workingTime?.pauses ?? false;
    if (calendar && this.isOnGrid) {
      this.#width = solverMachines(workingTime, machines);
      this.#places = new PlaceMap(calendar, timeline, this.#width);
    } else if (calendar === undefined || this.#pauses) this.#width = machines;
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

  /** The machines that work for all of a run. */
  machinesFor(start: Decimal, end: Decimal): number {
    if (this.#calendar === undefined || this.#pauses) return this.#machines;
    if (compare(start, end) >= 0) return Math.max(1, this.#calendar.most);
    const last = this.#indexAt(end);
    return this.#spans.slice(this.#indexAt(start), last + 1)
      .reduce(
        (fewest, span) => compare(span.from, end) < 0 ? Math.min(fewest, span.machines) : fewest,
        Infinity,
      );
  }

  /** The counted time that all machines together have between two counted times. */
  between(from: Decimal, to: Decimal): Decimal {
    return this.#width === undefined
      ? subtract(this.#workedBy(to), this.#workedBy(from))
      : times(subtract(to, from), this.#width);
  }

  #workedBy(time: Decimal): Decimal {
    const span = this.#spans[this.#indexAt(time)];
    return this.#workedIn(span, greater(time, span.from));
  }

  #workedIn({ from, machines, worked }: CountedSpan, time: Decimal): Decimal {
    return add(worked, times(subtract(time, from), this.#pauses ? Math.sign(machines) : machines));
  }

  #indexAt(time: Decimal): number {
    const spans = this.#spans;
    if (compare(time, spans.at(-1)!.to) >= 0) {
      const until = add(add(time, ONE), subtract(time, spans[0].from));
      for (const span of this.#calendar!.spans(spans.at(-1)!.to, until)) {
        spans.push({ ...span, worked: this.#workedIn(spans.at(-1)!, span.from) });
      }
    }
    return countWhile(spans, ({ to }) => compare(to, time) <= 0);
  }
}
