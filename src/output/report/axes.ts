// Chooses round, readable labels for the report's charts.

import { type Decimal, numberOf } from "../../base/decimal.ts";
import { grouped } from "../../base/text/numbers.ts";
import type { Zone } from "../../base/time/zone.ts";
import type { Timeline } from "../../jobs/timeline.ts";

/** A label, at a share of the way along its axis. */
export interface Label {
  readonly at: number;
  readonly label: string;
}

/** What fits under a chart on a phone. */
const AXIS_CHARACTERS = 38;
export const CLOCK_STEPS = [
  1,
  2,
  5,
  10,
  15,
  30,
  60,
  120,
  300,
  600,
  900,
  1800,
  3600,
  7200,
  10800,
  21600,
  43200,
];

/** The least of 1, 2 or 5 times a power of ten that is at least `value`. */
export function roundUp(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((spacing) =>
    spacing >= value
  )!;
}

/** 1.5k, 20M. */
export function compact(value: number): string {
  const short = (digits: number) => String(Number(digits.toPrecision(3)));
  if (value >= 1e15) return Number(value.toPrecision(3)).toExponential();
  const thousands = value < 1000 ? 0 : Math.floor(Math.log10(value) / 3);
  return short(value / 1000 ** thousands) + ["", "k", "M", "G", "T"][thousands];
}

/** The multiples of `spacing` from `from` to `to`, labelled. */
export function labelsOf(
  from: number,
  to: number,
  spacing: number,
  label: (value: number) => string,
): Label[] {
  const first = Math.ceil(from / spacing);
  const count = Math.min(20, Math.floor(to / spacing) - first + 1);
  return Array.from({ length: count }, (_, index) => {
    const value = (first + index) * spacing;
    return { at: (value - from) / (to - from), label: label(value) };
  });
}

/** Labels for the steps from `from` to `to` in the feed's own terms, and what those terms are. */
export function timeAxis(
  timeline: Timeline,
  from: number,
  to: number,
  unit: string,
): { labels: Label[]; terms: string } {
  if (!timeline.timestamps) {
    const label = (step: number) => grouped(timeline.timeAt(step));
    const most = Math.max(2, Math.min(6, AXIS_CHARACTERS / (label(to).length + 2)));
    return {
      labels: labelsOf(from, to, roundUp(Math.max(1, (to - from) / most)), label),
      terms: unit && `in ${unit}`,
    };
  }
  const [first, last] = [from, to].map((step) => numberOf(timeline.timeAt(step)));
  return {
    labels: clockLabels(first, last, 4.2, timeline.zone),
    terms: `${timeline.zone?.name ?? "UTC"}, from ${clockText(first, timeline.zone).slice(0, 16)}`,
  };
}

/** Up to about so many labels at round times on the clock, between two times in seconds. */
export function clockLabels(
  first: number,
  last: number,
  count: number,
  zone: Zone | undefined,
): Label[] {
  const rough = (last - first) / count;
  const spacing = rough < 0.5
    ? roundUp(Math.max(0.001, 1.5 * rough))
    : CLOCK_STEPS.find((spacing) => spacing >= rough) ??
      86400 * roundUp(Math.max(1, 1.5 * rough / 86400));
  const [start, end] = spacing >= 86400
    ? [0, 10]
    : spacing >= 60
    ? [11, 16]
    : spacing >= 1
    ? [11, 19]
    : [14, 23];
  const offset = zone?.offsetAt(first) ?? 0;
  const firstClock = spacing * Math.ceil((first + offset) / spacing);
  // Labels that are hours apart keep to the clock when it changes.
  const timeOf = (clock: number) => zone && spacing > 3600 ? zone.instantOf(clock) : clock - offset;
  return Array.from({ length: 20 }, (_, index) => timeOf(firstClock + index * spacing))
    .filter((time) => time <= last && first < last)
    .map((time) => ({
      at: (time - first) / (last - first),
      label: clockText(time, zone).slice(start, end),
    }));
}

/** `2027-03-15 06:00:00.000`. */
export function clockText(seconds: number, zone: Zone | undefined): string {
  const clock = Math.round(1000 * (seconds + (zone?.offsetAt(seconds) ?? 0)));
  return new Date(Math.min(8e15, clock)).toISOString().replace("T", " ").slice(0, -1);
}

/** A time, or when a step begins, for a sentence. */
export function timeText(timeline: Timeline, when: number | Decimal): string {
  const time = typeof when === "number" ? timeline.timeAt(when) : when;
  return timeline.timestamps
    ? timeline.format(time).replace("T", " ").replace(/(\.0+)?(Z|[+-]\d\d:\d\d)$/, "")
    : grouped(time);
}

/** How many bins of `width` steps to put in a bar: `least`, or a few more for a round length. */
export function roundBins(timeline: Timeline, least: number, width: number): number {
  const round = roundUp(least * width);
  const lengths = [round, 2 * round, 2.5 * round];
  if (timeline.timestamps) {
    lengths.unshift(...[...CLOCK_STEPS, 86400].map((spacing) => spacing / numberOf(timeline.step)));
  }
  const fits = (steps: number) =>
    steps % width === 0 && steps >= least * width && steps <= 3 * least * width;
  return (lengths.find(fits) ?? least * width) / width;
}

/** A length of time in the feed's own terms. */
export function lengthText(timeline: Timeline, steps: number, unit: string): string {
  const length = Number((steps * numberOf(timeline.step)).toPrecision(12));
  if (!timeline.timestamps) {
    return `${grouped(length)} ${unit || (length === 1 ? "unit of time" : "units of time")}`;
  }
  const [size, name] = ([[86400, "d"], [3600, "h"], [60, "min"], [1, "s"]] as const)
    .find(([size]) => length >= size && length % size === 0) ??
    (length < 1 ? [0.001, "ms"] : [1, "s"]);
  return `${grouped(Number((length / size).toPrecision(12)))} ${name}`;
}
