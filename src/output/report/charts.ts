// The report's sections that have a chart.

import { counted } from "../../base/text/numbers.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import { compact, lengthText, roundBins, roundUp, timeAxis, timeText } from "./axes.ts";
import { type Bin, jobsIn, quantile, regrouped, type TimeHistogram } from "./histograms.ts";
import { type Html, markup } from "./html.ts";
import { barChart } from "./svg.ts";

const MOST_BARS = 96;
const NO_JOBS: Bin = { accepted: 0, late: 0 };

/** What the charts of time need to know of the run. */
export interface Clock {
  readonly timeline: Timeline;
  /** What numeric times count, or "". */
  readonly unit: string;
  readonly machines: number;
  /** Jobs have lengths, so load is work and not a count. */
  readonly hasLengths: boolean;
}

export function loadChart(
  histogram: TimeHistogram,
  by: string,
  { timeline, unit, machines, hasLengths }: Clock,
): Html {
  // One far deadline must not squeeze all the rest into a single bar.
  const all = regrouped(histogram.bins, (key) => key);
  const low = quantile(all, 0.25);
  const high = quantile(all, 0.6);
  const reach = 50 * Math.max(4, high - low);
  const near = [...all].filter(([key]) => key >= low - reach && key <= high + reach);
  const [least, most] = [near[0][0], near.at(-1)![0]];
  const perBar = roundBins(timeline, Math.ceil((most - least + 1) / MOST_BARS), histogram.width);
  const first = Math.floor(least / perBar) * perBar;
  const span = most - first + 1;
  const groups = regrouped(near, (key) => Math.floor((key - first) / perBar));
  const from = first * histogram.width;
  const steps = perBar * histogram.width;
  const bars = Array.from({ length: Math.ceil(span / perBar) }, (_, index) => ({
    ...groups.get(index) ?? NO_JOBS,
    name: `from ${timeText(timeline, from + index * steps)}`,
  }));
  const { labels, terms } = timeAxis(timeline, from, from + bars.length * steps, unit);
  const worst = bars.reduce((worst, bar) => bar.late > worst.late ? bar : worst);
  const hidden = jobsIn(all.values()) - jobsIn(bars);
  const each = `Each bar is ${lengthText(timeline, steps, unit)}.`;
  const axis = `by ${by}${terms && ` (${terms})`}`;
  if (hasLengths) {
    const inMachines = (work: number) => Number((work / steps).toPrecision(3));
    const load = bars.map(({ name, accepted, late }) => ({
      name,
      accepted: inMachines(accepted),
      late: inMachines(late),
    }));
    return markup`<h2>Work demanded against capacity</h2>
      <p class="note">The machines that it would take to keep up, ${axis}. ${each}
      ${hidden > 1e-6 * jobsIn(bars) && "Some work far from the rest is not drawn."}</p>
      ${barChart("Work over time", load, labels, machines)}`;
  }
  return markup`<h2>Offered and accepted over time</h2>
    <p class="note">Jobs ${axis}. ${each}
    ${worst.late > 0 && `The worst, ${worst.name}, has ${counted(worst.late, "late job")}.`}
    ${hidden > 0 && `Not drawn: ${counted(hidden, "job")} far from the rest.`}</p>
    ${barChart("Jobs over time", bars, labels, machines * steps)}`;
}

export function weightChart(bins: Map<number, Bin>, field: string): Html {
  const weights = [...bins.keys()];
  const heaviest = weights.at(-1)!;
  const isSkewed = weights.length > 12 && heaviest > 20 * quantile(bins, 0.5);
  const edges = isSkewed ? logarithmicEdges(weights) : evenEdges(weights);
  const groups = regrouped(bins, (weight) => edges.findLastIndex((edge) => edge <= weight));
  const bars = edges.map((edge, index) => ({
    ...groups.get(index) ?? NO_JOBS,
    name: `from ${compact(edge)}`,
  }));
  const every = Math.ceil(edges.length / 7);
  const isExact = weights.every((weight) => edges.includes(weight));
  const labels = edges.map((edge, index) => ({
    at: (index + (isExact ? 0.5 : 0)) / edges.length,
    label: compact(edge),
  }));
  return markup`<h2>Accepted and late by weight</h2>
    <p class="note">Jobs by ${field}${isSkewed && ", on a logarithmic scale"}.</p>
    ${barChart("Jobs by weight", bars, labels.filter((_, index) => index % every === 0))}`;
}

function evenEdges(weights: number[]): number[] {
  const lightest = weights[0];
  const heaviest = weights.at(-1)!;
  if (lightest === heaviest) return weights;
  const step = roundUp(
    Math.max(weights.every(Number.isInteger) ? 1 : heaviest / 1000, (heaviest - lightest) / 24),
  );
  const first = Math.floor(lightest / step);
  const count = Math.floor(heaviest / step + 1e-9) - first + 1;
  return Array.from(
    { length: count },
    (_, index) => Number(((first + index) * step).toPrecision(12)),
  );
}

/** 1, 2, 5, 10 and so on, from the heaviest weight down; the first bar has all that is lighter. */
function logarithmicEdges(weights: number[]): number[] {
  const lightest = weights.find((weight) => weight > 0)!;
  const edges = [];
  for (let edge = weights.at(-1)!; edges.length < 30 && edge >= lightest; edge = edges[0] * 0.999) {
    const unit = Number(`1e${Math.floor(Math.log10(edge))}`);
    edges.unshift(
      Number(
        (unit * [5, 2, 1].find((digit) => digit === 1 || digit * unit <= edge)!).toPrecision(1),
      ),
    );
  }
  return edges[0] > weights[0] ? [0, ...edges] : edges;
}
