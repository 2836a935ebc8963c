// Draws the timetable as it would hang on a wall: a strip for each day, or for another round stretch of
// time, with a row for each machine.

import { counted } from "../../base/text/numbers.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import type { Results } from "../results.ts";
import { type Label, timeText } from "./axes.ts";
import { type Html, markup } from "./html.ts";
import type { PlacedJob } from "./job_lists.ts";
import { type JobBar, type Stretch, type Strip, Strips } from "./strips.ts";
import { percentOf } from "./svg.ts";

/** A strip has a row for so many machines even if they are idle. */
const IDLE_ROWS = 12;
/** The width of a strip, and of a character, in pixels. */
const STRIP_WIDTH = 750;
const CHARACTER_WIDTH = 6;

/** `jobs` are in time order, and the first of `count`. */
export function timetableChart(
  jobs: PlacedJob[],
  count: number,
  results: Results,
  unit: string,
): Html {
  const scale = new Strips(results, jobs);
  const strips = scale.withJobs();
  const shown = shownPart(strips, scale.length);
  const most = Math.min(IDLE_ROWS, results.calendar?.most ?? results.machines);
  const drawn = strips.map((strip, at) => {
    const skipped = at > 0 && strip.index > strips[at - 1].index + 1;
    const part = { from: strip.from + shown.from, to: Math.min(strip.to, strip.from + shown.to) };
    return markup`${
      skipped && markup`<p class="note gap">${scale.gapText(strips[at - 1].to, strip.from)}</p>`
    }
      <section class="strip"><h3>${scale.title(strip.from)}</h3>
      <div class="wide">${
      stripChart(strip, part, most, scale.labels(part), results.timeline)
    }</div></section>`;
  });
  const terms = scale.hasClock
    ? `Times are in ${results.timeline.zone?.name ?? "UTC"}.`
    : unit && `Times are in ${unit}.`;
  const key = (kind: string, meaning: string) =>
    markup`<span><i class="${kind}"></i>${meaning}</span>`;
  return markup`<h2>The timetable${
    jobs.length < count && `'s first ${counted(jobs.length, "job")}`
  }</h2>
    <p class="legend"><span>A row for each machine. ${terms}</span>${key("job", "job")}
    ${jobs.some((job) => job.isRequired) && key("required", "required job")}
    ${results.calendar && key("closed", "closed")}</p>${drawn}`;
}

/** The part of each strip in which any has work or working time, from its beginning, with a margin. */
function shownPart(strips: Strip[], length: number): Stretch {
  let from = Infinity;
  let to = 0;
  for (const strip of strips) {
    for (const used of [...strip.bars, ...strip.spans.filter(({ machines }) => machines > 0)]) {
      from = Math.min(from, used.from - strip.from);
      to = Math.max(to, used.to - strip.from);
    }
  }
  const margin = (Math.min(length, to - from) || length) / 32;
  return { from: Math.max(0, from - margin), to: to + margin };
}

function stripChart(
  { bars, spans }: Strip,
  part: Stretch,
  most: number,
  labels: Label[],
  timeline: Timeline,
): Html {
  const x = (time: number) =>
    Math.min(1, Math.max(0, (time - part.from) / (part.to - part.from) || 0));
  const placed = ({ from, to }: Stretch) =>
    `left:${percentOf(x(from))};width:${percentOf(x(to) - x(from))}`;
  const isNarrow = ({ from, to, job }: JobBar) =>
    (x(to) - x(from)) * STRIP_WIDTH < Math.min(60, 4 + CHARACTER_WIDTH * job.name.length);
  const upright = bars.filter(isNarrow).reduce(
    (most, { job }) => Math.max(most, job.name.length),
    0,
  );
  const height = Math.max(26, Math.min(72, 8 + CHARACTER_WIDTH * upright));
  const machines = new Set([
    ...Array.from({ length: most }, (_, index) => index + 1),
    ...bars.map(({ job }) => job.machine),
  ]);
  const rows = [...machines].sort((a, b) => a - b).map((machine) => {
    const marks = bars.filter(({ job }) => job.machine === machine).map((bar) => {
      const { name, start, end, isRequired } = bar.job;
      return markup`<b class="${isRequired ? "required" : "job"}${
        isNarrow(bar) && " upright"
      }" style="${placed(bar)}"
        title="${name}: ${timeText(timeline, start)} to ${timeText(timeline, end)}">${name}</b>`;
    });
    const closed = spans.filter((span) => span.machines < machine)
      .map((span) => markup`<s class="closed" style="${placed(span)}"></s>`);
    return markup`<div class="machine" style="height:${height}px"><em>${machine}</em>${closed}${marks}</div>`;
  });
  const axis = labels.filter(({ at, label }) =>
    at >= 0 && (1 - at) * STRIP_WIDTH > CHARACTER_WIDTH * (label.length - 2)
  ).map(({ at, label }) => markup`<span style="left:${percentOf(at)}">${label}</span>`);
  return markup`<div class="machines"><div class="axis">${axis}</div>${rows}</div>`;
}
