// When one machine works, in whole ticks. It is worked out a page at a time, and only where it is asked about.

import { countWhile } from "../base/collections/columns.ts";
import { OutOfRange } from "../base/errors/fault.ts";
import { FAR } from "../core/job_table.ts";
import type { Calendar } from "../jobs/calendar/calendar.ts";
import type { Timeline } from "../jobs/timeline.ts";
import { WEEK } from "../time/clock.ts";

/** Whether a time between two ticks is rounded so that there is less working time, or more. */
export type Rounding = "against" | "in favour";

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

const PAGE_SECONDS = 26 * WEEK;
/** A job that finds no room in so long a stretch of weekly hours never will. Summer time repeats in it. */
const PATIENCE_SECONDS = 106 * WEEK;

export class WorkingTicks {
  readonly #calendar: Calendar;
  readonly #timeline: Timeline;
  readonly #pauses: boolean;
  readonly #rounding: Rounding;
  readonly #pageTicks: number;
  readonly #patience: number;
  /** Where the calendar's rows begin and end. */
  readonly #rowEdges: number[];
  readonly #pages = new Map<number, Stretch[]>();

  constructor(calendar: Calendar, timeline: Timeline, pauses: boolean, rounding: Rounding) {
    const ticksIn = (seconds: number) =>
      calendar.end ? Math.min(FAR, timeline.stepsUp(timeline.ofSeconds(seconds))) : FAR;
    this.#calendar = calendar;
    this.#timeline = timeline;
    this.#pauses = pauses;
    this.#rounding = rounding;
    this.#pageTicks = ticksIn(PAGE_SECONDS);
    this.#patience = ticksIn(PATIENCE_SECONDS);
    this.#rowEdges = calendar.rowEdges.map((edge) => timeline.stepFrom(edge));
  }

  /** The unbroken stretches of work between two ticks, cut to those. */
  between(from: number, to: number): Stretch[] {
    const stretches: Stretch[] = [];
    for (let time = from; time < to;) {
      const next = this.#after(time);
      const start = stretches.at(-1)?.to === Math.max(time, next.from)
        ? stretches.pop()!.from
        : Math.max(time, next.from);
      time = Math.min(to, next.to);
      if (start < time) stretches.push({ from: start, to: time });
    }
    return stretches;
  }

  /**
   * The soonest that a job can run if the machine has nothing else to do. Undefined if it would be late.
   * Throws `Fault` if that takes more ticks than can be counted.
   */
  earliestRun(release: number, deadline: number, length: number): Stretch | undefined {
    let start = release;
    let left = length;
    /** Only the weekly hours have applied since then, and to no avail. */
    let since = release;
    for (let time = release; time <= deadline;) {
      const { from, to } = this.#after(time);
      if (from > time && !this.#pauses) left = length;
      time = Math.max(time, from);
      if (left === length) start = time;
      if (from < to && time + left <= to) {
        return time + left <= deadline ? { from: start, to: time + left } : undefined;
      }
      if (to >= FAR && from < to && deadline >= FAR) throw new OutOfRange();
      if (to >= FAR) return undefined;
      left -= to - time;
      time = to;
      const edge = this.#rowEdges[countWhile(this.#rowEdges, (edge) => edge <= since)] ?? FAR;
      if (time >= edge || (this.#pauses && from < to)) since = time;
      else if (time - since > this.#patience + length && time < edge - length) {
        if (edge >= FAR) return undefined;
        time = edge - length;
        if (!this.#pauses) left = length;
      }
    }
  }

  /** The longest that it works without a stop. It looks two years ahead. */
  longestStretch(first: number): number {
    if (this.#calendar.end === undefined) return Infinity;
    const longest = this.between(first, Math.min(FAR, first + this.#patience))
      .reduce((most, { from, to }) => Math.max(most, to - from), 0);
    return longest >= this.#patience - 1 ? Infinity : longest;
  }

  /** The first stretch on a tick's page that ends after it. If there is none, an empty one at the page's end. */
  #after(tick: number): Stretch {
    const page = Math.floor(tick / this.#pageTicks);
    if (!this.#pages.has(page)) this.#pages.set(page, this.#stretchesOn(page));
    const stretches = this.#pages.get(page)!;
    return stretches[countWhile(stretches, ({ to }) => to <= tick)];
  }

  #stretchesOn(page: number): Stretch[] {
    const timeline = this.#timeline;
    const first = page * this.#pageTicks;
    const last = first + this.#pageTicks;
    const isAgainst = this.#rounding === "against";
    const stretches: Stretch[] = [];
    for (const span of this.#calendar.spans(timeline.timeAt(first), timeline.timeAt(last))) {
      const from = isAgainst ? timeline.stepFrom(span.from) : timeline.stepBy(span.from);
      const to = isAgainst ? timeline.stepBy(span.to) : timeline.stepFrom(span.to);
      if (span.machines === 0 || from >= to) continue;
      const isJoined = stretches.length > 0 && stretches.at(-1)!.to >= from;
      stretches.push({ from: isJoined ? stretches.pop()!.from : from, to });
    }
    return [...stretches, { from: last, to: last }];
  }
}
