// The report's sections about totals: the gap to the bound, the policies side by side, and the
// curves over machines.

import type { Totals } from "../../solve/totals.ts";
import { curvesOf, fleetCaption, fleetRows } from "../comparison.ts";
import { boundPercent, change, counted, grouped, percent, shareOf, shareOnTime } from "../words.ts";
import { compact, labelsOf, roundUp } from "./axes.ts";
import { type Html, markup } from "./html.ts";
import { chart, percentOf } from "./svg.ts";

/**
 * A shape for each curve, around its point. Shapes and dashes tell the curves apart without colour.
 */
const SHAPES = [
  "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  "M-4-4L4 4M4-4L-4 4",
  "M-4-4h8v8h-8z",
  "M-5-4h10L0 5z",
  "M-5 0H5M0-5V5",
  "M-5 4h10L0-5z",
  "M0-5L5 0L0 5L-5 0z",
];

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
  return markup`${curvesChart([lines])}
    ${
    figures([["Machines", "Late jobs", "On time", "Adds", ...hasBound ? ["Bound"] : []], ...rows])
  }`;
}

export function fleetChart(lines: Totals[]): Html {
  const curves = curvesOf(lines);
  return markup`${curvesChart(curves)}<p class="note">${fleetCaption(curves)}</p>${
    figures(fleetRows(curves))
  }`;
}

function curvesChart(curves: Totals[][]): Html {
  const most = curves[0].length;
  const margin = most / 20 + 0.2;
  const every = Math.ceil(most / 100);
  const x = (machines: number) => percentOf((machines - 1 + margin) / (most - 1 + 2 * margin));
  const marks = curves.map((curve, series) => {
    const points = curve.map((line, index) => ({ machines: index + 1, share: shareOnTime(line) }))
      .filter(({ machines }) => (machines - 1) % every === 0 || machines === most);
    // On a long curve only some points get a shape, and each curve takes its turn.
    const spacing = Math.ceil(points.length / (curves.length > 1 ? 8 : 30));
    const parts = points.map(({ machines, share }, index) => {
      const before = points[Math.max(0, index - 1)];
      const y = percentOf(1 - share);
      return markup`<line x1="${x(before.machines)}" y1="${percentOf(1 - before.share)}" x2="${
        x(machines)
      }" y2="${y}"/>
        ${
        (index + series) % spacing === 0 &&
        markup`<use href="#s${series}" x="${x(machines)}" y="${y}"><title>${curve[0].policy} ${
          counted(machines, "machine")
        }: ${percent(share)}</title></use>`
      }`;
    });
    return markup`<g class="curve s${series}">${parts}</g>`;
  });
  const shapes = markup`<defs>${
    curves.map((_, series) => markup`<path id="s${series}" d="${SHAPES[series % SHAPES.length]}"/>`)
  }</defs>`;
  const legend = curves.map(([{ policy }], series) =>
    markup`<span><svg width="34" height="12" class="curve s${series}"><line y1="6" x2="34" y2="6"/><use href="#s${series}" x="17" y="6"/></svg>${policy}</span>`
  );
  const isSame = (a: Totals[], b: Totals[]) =>
    a.every((line, at) => shareOnTime(line) === shareOnTime(b[at]));
  const twins = curves.flatMap((curve, series) => {
    const twin = curves.slice(0, series).find((other) => isSame(curve, other));
    return twin ? [`${curve[0].policy} lies on ${twin[0].policy}`] : [];
  });
  const labels = labelsOf(1 - margin, most + margin, roundUp(Math.max(1, most / 8)), compact)
    .filter((
      { label },
    ) => label !== "0");
  return markup`<h2>What more machines would do</h2>
    <p class="note">The share of the weight that is on time, by the number of machines.
    ${twins.length > 0 && `Here ${twins.join(", and ")}.`}</p>
    ${curves.length > 1 && markup`<p class="legend">${legend}</p>`}
    ${
    chart(
      "Weight on time by machines",
      curves.length > 1 ? 340 : 190,
      labels,
      labelsOf(0, 100, 25, (value) => `${value}%`),
      [shapes, ...marks.reverse()],
    )
  }`;
}

function figures([header, ...rows]: string[][]): Html {
  return markup`<table class="figures"><tr>${header.map((name) => markup`<th>${name}`)}
    ${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}`)}`)}</table>`;
}
