// The report's sections about totals: the gap to the bound, the policies side by side, and the
// curves over machines.

import { counted, grouped, percent } from "../../base/text/numbers.ts";
import type { Totals } from "../../jobs/totals.ts";
import { type Policy, POLICY_NAMES } from "../../queues/policies.ts";
import { curvesOf, fleetCaption, fleetRows } from "../comparison.ts";
import { boundPercent, change, shareOf, shareOnTime } from "../words.ts";
import { compact, labelsOf, roundUp } from "./axes.ts";
import { type Html, markup } from "./html.ts";
import { lineChart } from "./line_chart.ts";
import { percentOf } from "./svg.ts";

/** A labelled bar for each line: the share of the weight on time. A bound is a mark across them. */
export function sharesChart(lines: Totals[], machines: number): Html {
  const [best] = lines;
  const bound = best.optimal === false && shareOnTime(best, best.bound);
  const bars = lines.map((line) =>
    markup`<tr><th>${line.policy ?? "found"}<td><div class="track"><div class="${
      line === best ? "best" : "accepted"
    }" style="width:${percentOf(shareOnTime(line))}"></div>
      ${
      bound !== false && markup`<div class="bound" style="left:${percentOf(bound)}"></div>`
    }</div><td>${percent(shareOnTime(line))}`
  );
  const proof = best.bound === undefined
    ? "The best is the optimum on the grid, with hindsight."
    : best.optimal
    ? "The best timetable is proved optimal."
    : `The dashed mark is the proved bound, ${boundPercent(best)}: no timetable passes it. ` +
      `The best one found has ${percent(shareOf(best.acceptedWeight, best.bound))} of that.`;
  return markup`<h2>${
    lines.length > 1
      ? `The queues side by side, on ${counted(machines, "machine")}`
      : "The gap to the bound"
  }</h2>
    <p class="note">The share of the weight that is on time. ${proof}</p>
    <table class="shares">${bars}</table>`;
}

export function capacityChart(lines: Totals[]): Html {
  const hasBound = lines[0].bound !== undefined;
  const rows = lines.slice(0, 16).map((line, index) => [
    String(index + 1),
    grouped(line.late),
    percent(shareOnTime(line)),
    change(line.acceptedWeight, lines[index - 1]?.acceptedWeight),
    ...hasBound ? [line.optimal ? "optimal" : boundPercent(line)] : [],
  ]);
  return markup`${curvesChart([fleetCurveOf(lines)])}
    ${
    figures([["Machines", "Late jobs", "On time", "Adds", ...hasBound ? ["Bound"] : []], ...rows])
  }`;
}

export function fleetChart(lines: Totals[]): Html {
  const curves = curvesOf(lines);
  return markup`${curvesChart(curves.map(fleetCurveOf))}<p class="note">${
    fleetCaption(curves)
  }</p>${figures(fleetRows(curves))}`;
}

/** One contender's share of the weight on time, on fleets of rising size. */
export interface FleetCurve {
  readonly policy: string;
  readonly points: readonly { machines: number; share: number }[];
}

function fleetCurveOf(lines: Totals[]): FleetCurve {
  const every = Math.ceil(lines.length / 100);
  const points = lines.map((line, index) => ({ machines: index + 1, share: shareOnTime(line) }))
    .filter((_, index) => index % every === 0 || index === lines.length - 1);
  return { policy: lines[0].policy ?? "", points };
}

/** Each contender looks the same in every chart. */
export function styleOf(policy: string): number {
  return 1 + POLICY_NAMES.indexOf(policy as Policy);
}

export function curvesChart(curves: readonly FleetCurve[], noun = "machine"): Html {
  const least = curves[0].points[0].machines;
  const most = curves[0].points.at(-1)!.machines;
  const margin = (most - least + 1) / 20 + 0.2;
  const series = curves.map(({ policy, points }) => ({
    name: policy,
    style: styleOf(policy),
    points: points.map(({ machines, share }) => ({
      x: (machines - least + margin) / (most - least + 2 * margin),
      y: share,
      title: `${counted(machines, noun)}: ${percent(share)}`,
    })),
  }));
  const isSame = (a: FleetCurve, b: FleetCurve) =>
    a.points.every(({ share }, at) => share === b.points[at].share);
  const twins = curves.flatMap((curve, index) => {
    const twin = curves.slice(0, index).find((other) => isSame(curve, other));
    return twin ? [`${curve.policy} lies on ${twin.policy}`] : [];
  });
  const spacing = roundUp(Math.max(1, (most - least + 1) / 8));
  const labels = labelsOf(least - margin, most + margin, spacing, compact).filter(({ label }) =>
    label !== "0"
  );
  return markup`<h2>What more ${noun}s would do</h2>
    <p class="note">The share of the weight that is on time, by the number of ${noun}s.
    ${twins.length > 0 && `Here ${twins.join(", and ")}.`}</p>
    ${lineChart("Weight on time by machines", curves.length > 1 ? 340 : 190, series, labels)}`;
}

export function figures([header, ...rows]: string[][]): Html {
  return markup`<table class="figures"><tr>${header.map((name) => markup`<th>${name}`)}
    ${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}`)}`)}</table>`;
}
