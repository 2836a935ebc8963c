// The report's chart of what machine time is worth.

import type { PriceCurve } from "../../jobs/price_curve.ts";
import { compact, labelsOf, lengthText, roundUp, timeAxis, timeText } from "./axes.ts";
import type { Clock } from "./charts.ts";
import { type Html, markup } from "./html.ts";
import { chart, percentOf } from "./svg.ts";

const MOST_BARS = 192;

export function priceChart(
  { from, to, price }: PriceCurve,
  { timeline, unit, hasLengths }: Clock,
): Html {
  const steps = Math.ceil((to.at(-1)! - from[0]) / MOST_BARS);
  const highest = new Float64Array(Math.ceil((to.at(-1)! - from[0]) / steps));
  for (let at = 0; at < price.length; at++) {
    const last = Math.floor((to[at] - 1 - from[0]) / steps);
    for (let bar = Math.floor((from[at] - from[0]) / steps); bar <= last; bar++) {
      highest[bar] = Math.max(highest[bar], price[at] < Infinity ? price[at] : 0);
    }
  }
  const most = Math.max(...highest);
  const spacing = Math.min(most, roundUp(most / 4)) || most;
  const top = Math.min(Number.MAX_VALUE, spacing * Math.ceil(most / spacing));
  const marks = Array.from(
    highest,
    (value, bar) =>
      markup`${
        value > 0 &&
        markup`<rect class="late" x="${percentOf(bar / highest.length)}" width="${
          percentOf(1 / highest.length)
        }"
      y="${percentOf(1 - value / top)}" height="${percentOf(value / top)}"><title>from ${
          timeText(timeline, from[0] + bar * steps)
        }: ${compact(value)}</title></rect>`
      }`,
  );
  const { labels, terms } = timeAxis(timeline, from[0], from[0] + highest.length * steps, unit);
  const meaning = hasLengths
    ? `What one machine is worth for ${
      timeline.timestamps ? "a second" : `one ${unit || "unit of time"}`
    }`
    : "The weight that would be lost if a slot had one machine fewer. A late job needs more than the least price in its window";
  return markup`<h2>The price of time</h2>
    <p class="note">${meaning}. Each bar is the highest price in ${
    lengthText(timeline, steps, unit)
  }${terms && ` (${terms})`}.
    ${price.includes(Infinity) && "Slots that required jobs cannot spare have no price."}</p>
    ${chart("Price over time", 140, labels, labelsOf(0, top, spacing, compact), marks)}`;
}
