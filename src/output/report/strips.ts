// Cuts a timetable into strips of a round length of time, such as days, and names their times.

import {
  add,
  type Decimal,
  decimalOf,
  numberOf,
  ONE,
  product,
  subtract,
  ZERO,
} from "../../base/decimal.ts";
import { grouped } from "../../base/text/numbers.ts";
import type { Zone } from "../../base/time/zone.ts";
import type { Span } from "../../jobs/calendar/calendar.ts";
import { DAY, FIRST_MONDAY, WEEK } from "../../time/clock.ts";
import type { Results } from "../results.ts";
import { CLOCK_STEPS, clockLabels, clockText, type Label, labelsOf, roundUp } from "./axes.ts";
import type { PlacedJob } from "./job_lists.ts";

/** A strip holds up to about so many jobs of the median length in a row, so that their names can be read. */
const JOBS_PER_STRIP = 60;
/** A year has a strip for each day. */
const MOST_STRIPS = 370;
/** In a longer strip, a night is too narrow to draw. */
const LONGEST_SHADED = 10 * WEEK;
const WEEKDAYS = "Thursday Friday Saturday Sunday Monday Tuesday Wednesday".split(" ");

/** Times here are doubles: Unix seconds where there is a clock, and else the feed's numbers. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export type JobBar = Stretch & { readonly job: PlacedJob };

export interface Strip extends Stretch {
  readonly index: number;
  readonly bars: JobBar[];
  /** When a machine works. It has none if they are too fine to draw. */
  spansOf(machine: number): Span<number>[];
}

export class Strips {
  readonly hasClock: boolean;
  /** A strip's, but for a change of the clocks. */
  readonly length: number;
  readonly #results: Results;
  readonly #zone: Zone | undefined;
  /** Numbers too large for a double count from here. */
  readonly #base: Decimal;
  /** What one of the doubles is in the feed's unit. */
  readonly #unit: Decimal;
  readonly #bars: JobBar[];
  /** One of each group. */
  readonly #machines: number[];
  readonly #isWeekly: boolean;

  constructor(results: Results, jobs: PlacedJob[]) {
    const { timeline, calendars } = results;
    this.#machines = calendars.groups().map(({ first }) => first);
    this.#isWeekly = this.#machines.some((machine) => calendars.of(machine).end !== undefined);
    const first = jobs[0].start;
    this.#results = results;
    this.hasClock = timeline.timestamps || this.#isWeekly;
    this.#zone = this.hasClock ? timeline.zone : undefined;
    this.#base = this.hasClock || Math.abs(numberOf(first)) < 1e12 ? ZERO : first;
    this.#unit = this.hasClock ? timeline.ofSeconds(1) : ONE;
    this.#bars = jobs.map((job) => ({
      from: this.#double(job.start),
      to: this.#double(job.end),
      job,
    }));
    const lengths = Float64Array.from(this.#bars, ({ from, to }) => to - from).filter(Boolean)
      .sort();
    const last = this.#bars.reduce((last, { to }) => Math.max(last, to), -Infinity);
    const least = Math.max(
      this.hasClock ? 0.01 : 0,
      Math.max(Math.abs(last), Math.abs(this.#bars[0].from)) / 1e13,
    );
    let wanted = Math.max(least, JOBS_PER_STRIP * (lengths[lengths.length >> 1] ?? 1));
    // Weekly hours are read day by day, however long the jobs are.
    if (this.#isWeekly) wanted = Math.max(least, Math.min(wanted, DAY));
    while (this.#stripsAt(this.#roundDown(wanted)) > MOST_STRIPS) wanted *= 2;
    this.length = this.#roundDown(wanted);
  }

  /** A job that pauses has a bar for each stretch in which it is worked on. */
  withJobs(): Strip[] {
    const strips = new Map<number, Strip>();
    for (const bar of this.#bars) {
      let index = this.#indexAt(bar.from);
      do {
        if (!strips.has(index)) strips.set(index, this.#emptyStrip(index));
        const strip = strips.get(index)!;
        strip.bars.push(...workedParts(bar, strip.spansOf(bar.job.machine)));
        index++;
      } while (this.#startOf(index) < bar.to);
    }
    return [...strips.values()].filter(({ bars }) => bars.length > 0).sort((a, b) =>
      a.index - b.index
    );
  }

  title(time: number): string {
    if (!this.hasClock) return `From ${this.#numberText(time)}`;
    const [date, clock] = clockText(time, this.#zone).split(" ");
    const day = `${WEEKDAYS.at(Date.parse(date) / 1000 / DAY % 7) ?? ""} ${date}`;
    if (this.length === DAY) return day;
    return this.length > DAY ? `From ${day}` : `${day}, from ${clock.replace(/(:00)?\.000$/, "")}`;
  }

  /** About the time between two strips. */
  gapText(from: number, to: number): string {
    const isClosed = (machine: number) =>
      this.#spans({ from, to }, machine).every(({ machines }) => machines === 0);
    const state = to - from <= 52 * WEEK && this.#hasCalendar && this.#machines.every(isClosed)
      ? "Closed"
      : "No jobs";
    if (!this.hasClock || this.length !== DAY) return `${state} in between.`;
    const days = new Set([this.title(from), this.title(to - 1)]);
    return `${state}: ${[...days].join(" to ")}`;
  }

  labels({ from, to }: Stretch): Label[] {
    if (this.hasClock) return clockLabels(from, to, 10, this.#zone);
    return to > from
      ? labelsOf(from, to, roundUp((to - from) / 8), (time) => this.#numberText(time))
      : [];
  }

  #numberText(time: number): string {
    return grouped(add(this.#base, decimalOf(Number(time.toPrecision(14)))));
  }

  #double(time: Decimal): number {
    return numberOf(subtract(time, this.#base)) / numberOf(this.#unit);
  }

  #roundDown(wanted: number): number {
    const length = Math.min(1e307, wanted);
    const isWeekly = this.hasClock && length >= 1;
    if (isWeekly && length < 2 * WEEK) {
      return [...CLOCK_STEPS, DAY].findLast((step) => step <= length)!;
    }
    return isWeekly ? WEEK * roundUp(length / WEEK / 2.5) : roundUp(length / 2.5);
  }

  /** About how many strips of this length would have a job. */
  #stripsAt(length: number): number {
    let count = 0;
    let next = -Infinity;
    for (const { from, to } of this.#bars) {
      const end = Math.max(next, Math.floor(to / length) + 1);
      count += end - Math.max(next, Math.floor(from / length));
      next = end;
    }
    return count;
  }

  /** Days begin at midnight on the clock, and weeks on Monday. Shorter strips keep the first job's offset. */
  #startOf(index: number): number {
    const clock = index * this.length + (this.hasClock && this.length > DAY ? FIRST_MONDAY : 0);
    if (this.#zone === undefined) return clock;
    return this.length >= DAY
      ? this.#zone.instantOf(clock)
      : clock - this.#zone.offsetAt(this.#bars[0].from);
  }

  #indexAt(time: number): number {
    let index = Math.floor((time - this.#startOf(0)) / this.length) + 1;
    while (this.#startOf(index) > time) index--;
    return index;
  }

  #emptyStrip(index: number): Strip {
    const stretch = { from: this.#startOf(index), to: this.#startOf(index + 1) };
    const isShaded = this.length <= LONGEST_SHADED || !this.#isWeekly;
    const known: Span<number>[][] = [];
    const spansOf = (machine: number) => {
      known[machine] ??= isShaded && this.#hasCalendar ? this.#spans(stretch, machine) : [];
      return known[machine];
    };
    return { ...stretch, index, bars: [], spansOf };
  }

  get #hasCalendar(): boolean {
    return this.#results.feed.settings.workingTime !== undefined;
  }

  #spans({ from, to }: Stretch, machine: number): Span<number>[] {
    const exact = (time: number) => add(this.#base, product(decimalOf(time), this.#unit));
    return this.#results.calendars.of(machine).spans(exact(from), exact(to))
      .map((span) => ({ ...span, from: this.#double(span.from), to: this.#double(span.to) }));
  }
}

function workedParts(bar: JobBar, spans: Span<number>[]): JobBar[] {
  const parts = [];
  let { from } = bar;
  for (const span of spans) {
    if (span.machines > 0 || span.to <= from || span.from >= bar.to) continue;
    if (span.from > from) parts.push({ ...bar, from, to: span.from });
    from = span.to;
  }
  const end = Math.min(bar.to, spans.at(-1)?.to ?? Infinity);
  if (from < end || from === bar.from) parts.push({ ...bar, from, to: end });
  const first = spans[0]?.from ?? -Infinity;
  return parts.filter(({ to }) => to > first || bar.from >= first);
}
