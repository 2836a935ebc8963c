// Draws the frame and the bars that charts share. Charts are placed in percent and have no view
// box, so they stretch to the page and their text does not.
import { grouped } from "../../base/text/numbers.ts";
import { compact, type Label, labelsOf, roundUp } from "./axes.ts";
import type { Bin } from "./histograms.ts";
import { type Html, markup } from "./html.ts";

export interface Bar extends Bin {
  readonly name: string;
}

export function percentOf(share: number): string {
  return `${Number((100 * share).toFixed(2))}%`;
}

/** Marks, over a grid with labels. `y` runs upwards. */
export function chart(label: string, height: number, x: Label[], y: Label[], marks: Html[]): Html {
  const rules = y.map(({ at, label }) => {
    const top = percentOf(1 - at);
    return markup`<line class="rule" x2="100%" y1="${top}" y2="${top}"/>
      <text x="-6" y="${top}" dy="4" text-anchor="end">${label}</text>`;
  });
  // On a phone a character is about this share of the width, and a label may reach into the
  // margins.
  const fits = ({ at, label }: Label) =>
    at - 0.0125 * label.length > -0.18 && at + 0.0125 * label.length < 1.1;
  const labels = x.filter(fits).map(({ at, label }) => {
    return markup`<line class="rule" x1="${percentOf(at)}" x2="${percentOf(at)}" y2="100%"/>
      <text x="${percentOf(at)}" y="100%" dy="18" text-anchor="middle">${label}</text>`;
  });
  return markup`<div class="chart"><svg role="img" aria-label="${label}" width="100%" height="${height}">
    ${rules}${labels}${marks}</svg></div>`;
}

function isWhole({ accepted, late }: Bar): boolean {
  return Number.isInteger(accepted) && Number.isInteger(late);
}

/** Late jobs stacked on accepted ones, with a line at `places` if that is in sight. */
export function barChart(
  label: string,
  bars: Bar[],
  x: Label[],
  places = Infinity,
  names = { accepted: "accepted", late: "late" },
): Html {
  const most = Math.max(...bars.map((bar) => bar.accepted + bar.late));
  const showsPlaces = places <= 1.5 * most;
  const highest = showsPlaces ? Math.max(most, places) : most;
  const step = roundUp(Math.max(bars.every(isWhole) ? 1 : 0.01, highest / 5));
  const top = step * Math.max(1, Math.ceil(highest / step));
  const marks = bars.map(({ name, accepted, late }, index) => {
    const block = (kind: string, from: number, count: number) =>
      count > 0 &&
      markup`<rect class="${kind}" x="${percentOf((index + 0.08) / bars.length)}"
        width="${percentOf(0.84 / bars.length)}" y="${percentOf(1 - (from + count) / top)}"
        height="${percentOf(count / top)}"/>`;
    return markup`<g><title>${name}: ${grouped(accepted)} ${names.accepted}, ${
      grouped(late)
    } ${names.late}</title>
      ${block("accepted", 0, accepted)}${block("late", accepted, late)}</g>`;
  });
  const level = percentOf(1 - places / top);
  if (showsPlaces) marks.push(markup`<line class="places" x2="100%" y1="${level}" y2="${level}"/>`);
  return markup`<p class="legend"><span><i class="accepted"></i>${names.accepted}</span><span><i class="late"></i>${names.late}</span>
    ${showsPlaces && markup`<span><i class="places"></i>what the machines can do</span>`}</p>
    ${chart(label, 190, x, labelsOf(0, top, step, compact), marks)}`;
}
