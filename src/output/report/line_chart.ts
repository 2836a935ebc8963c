// Draws several curves in one chart.

import { type Label, labelsOf } from "./axes.ts";
import { type Html, markup } from "./html.ts";
import { chart, percentOf } from "./svg.ts";

/** A marker for each curve. Markers and dashes tell the curves apart without colour. */
const SHAPES = [
  "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  "M-4-4L4 4M4-4L-4 4",
  "M-4-4h8v8h-8z",
  "M-5-4h10L0 5z",
  "M-5 0H5M0-5V5",
  "M-5 4h10L0-5z",
  "M0-5L5 0L0 5L-5 0z",
  "M0-6L1.5-2H6L2.5 1L4 5L0 2.5L-4 5L-2.5 1L-6-2H-1.5z",
];

export interface Series {
  readonly name: string;
  /** Which colour, dash and shape it has. */
  readonly style: number;
  /** `x` and `y` are shares of the axes. */
  readonly points: readonly { x: number; y: number; title: string }[];
}

/** The first series lies on top. `y` runs from 0 to 100%. */
export function lineChart(label: string, height: number, series: Series[], x: Label[]): Html {
  const shape = (style: number) => markup`<path d="${SHAPES[style % SHAPES.length]}"/>`;
  const marks = series.map(({ name, style, points }, turn) => {
    // On a long curve only some points get a shape, and each curve takes its turn.
    const spacing = Math.ceil(points.length / (series.length > 1 ? 8 : 30));
    const parts = points.map((point, index) => {
      const before = points[Math.max(0, index - 1)];
      const left = percentOf(point.x);
      const top = percentOf(1 - point.y);
      return markup`<line x1="${percentOf(before.x)}" y1="${
        percentOf(1 - before.y)
      }" x2="${left}" y2="${top}"/>
        ${
        (index + turn) % spacing === 0 &&
        markup`<svg x="${left}" y="${top}"><title>${name} ${point.title}</title>${
          shape(style)
        }</svg>`
      }`;
    });
    return markup`<g class="curve s${style}">${parts}</g>`;
  });
  const legend = series.map(({ name, style }) =>
    markup`<span><svg width="34" height="12" class="curve s${style}"><line y1="6" x2="34" y2="6"/><svg x="17" y="6">${
      shape(style)
    }</svg></svg>${name}</span>`
  );
  return markup`${series.length > 1 && markup`<p class="legend">${legend}</p>`}
    ${chart(label, height, x, labelsOf(0, 100, 25, (value) => `${value}%`), marks.reverse())}`;
}
