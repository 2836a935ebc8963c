// A calendar as jobs with lengths see it: spans of ticks, worked out only as far as they are needed.

import { countWhile } from "../../base/collections/columns.ts";
import { OutOfRange } from "../../base/errors/fault.ts";
import type { Timeline } from "../timeline.ts";
import { FAR } from "../../core/job_table.ts";
import type { Calendar, Span } from "./calendar.ts";
import { WEEK } from "../../time/clock.ts";

/** Whether a time between two ticks is rounded so that there is less working time, or more. */
export type Rounding = "against" | "in favour";

/** A job that finds no room in so long a stretch of weekly hours never will. Summer time repeats in it. */
const PATIENCE_SECONDS = 106 * WEEK;

/** A span, and the ticks before it in which any machine has worked. */
interface CountedSpan extends Span<number> {
  readonly worked: number;
}

export class WorkingTicks {
  readonly pauses: boolean;
  /** The most machines at any time. */
  readonly most: number;
  readonly #calendar: Calendar;
  readonly #timeline: Timeline;
  readonly #rounding: Rounding;
  readonly #lastRowEnd: number;
  readonly #patience: number;
  readonly #spans: CountedSpan[];

  /** It knows of no time before the tick `first`. */
  constructor(
    calendar: Calendar,
    timeline: Timeline,
    pauses: boolean,
    first: number,
    rounding: Rounding = "against",
  ) {
    this.pauses = pauses;
    this.most = calendar.most;
    this.#calendar = calendar;
    this.#timeline = timeline;
    this.#rounding = rounding;
    this.#lastRowEnd = timeline.stepFrom(calendar.lastRowEnd);
    this.#patience = calendar.end ? timeline.stepsUp(timeline.ofSeconds(PATIENCE_SECONDS)) : FAR;
    this.#spans = [{ from: first, to: first, machines: 0, worked: 0 }];
  }

  /** The spans that cover the ticks from `from` up to `to`, cut to those. */
  spans(from: number, to: number): Span<number>[] {
    const spans = this.#spans;
    const last = this.#indexAt(to - 1);
    return spans.slice(this.#indexAt(from), last + 1).map((span) => ({
      from: Math.max(from, span.from),
      to: Math.min(to, span.to),
      machines: span.machines,
    }));
  }

  /** The soonest that a job can be done on a machine that has nothing else to do. Infinity if not by its deadline.
   * Throws `Fault` if that takes more ticks than can be counted. */
  earliestEnd(release: number, deadline: number, length: number, machine = 1): number {
    let lastHope = Math.max(release + length, this.#lastRowEnd);
    let left = length;
    for (let time = release; time <= Math.min(deadline, lastHope + this.#patience);) {
      const { to, machines } = this.#spans[this.#indexAt(time)];
      if (machines < machine) left = this.pauses ? left : length;
      else if (time + left <= to) return time + left <= deadline ? time + left : Infinity;
      else left -= to - time;
      if (machines >= machine && this.pauses) lastHope = Math.max(lastHope, to);
      if (to >= FAR && deadline >= FAR) throw new OutOfRange();
      time = to;
    }
    return Infinity;
  }

  /** The longest that the first machine works without a stop. It looks two years ahead. */
  longestStretch(): number {
    if (this.#calendar.end === undefined) return Infinity;
    const first = this.#spans[0].from;
    const last = Math.min(FAR, first + this.#patience);
    let longest = 0;
    let opened = first;
    for (const { to, machines } of this.spans(first, last)) {
      if (machines === 0) opened = to;
      longest = Math.max(longest, to - opened);
    }
    return opened <= first + 1 ? Infinity : longest;
  }

  /** The ticks before this one in which any machine has worked. */
  workedBy(tick: number): number {
    const { from, machines, worked } = this.#spans[this.#indexAt(tick)];
    return machines > 0 ? worked + (tick - from) : worked;
  }

  /** The tick in which work goes on after so many have been worked. Some later one must have been asked about. */
  tickAfter(worked: number): number {
    const span = this.#spans[countWhile(this.#spans, (span) => span.worked <= worked) - 1];
    return span.from + (worked - span.worked);
  }

  #indexAt(tick: number): number {
    const spans = this.#spans;
    if (tick >= spans.at(-1)!.to) this.#extend(2 * tick + 1 - spans[0].from);
    return countWhile(spans, ({ to }) => to <= tick);
  }

  #extend(until: number): void {
    const timeline = this.#timeline;
    const spans = this.#spans;
    const exact = this.#calendar.spans(timeline.timeAt(spans.at(-1)!.to), timeline.timeAt(until));
    for (const [at, span] of exact.entries()) {
      const last = spans.at(-1)!;
      const grows = span.machines < exact[at + 1]?.machines;
      const roundsUp = grows === (this.#rounding === "against");
      const to = roundsUp ? timeline.stepFrom(span.to) : timeline.stepBy(span.to);
      const worked = last.worked + (last.machines > 0 ? last.to - last.from : 0);
      if (to > last.to) spans.push({ from: last.to, to, machines: span.machines, worked });
    }
  }
}
