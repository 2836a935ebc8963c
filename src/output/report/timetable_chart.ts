// Draws the timetable as it would hang on a wall: a strip for each day, or for another round stretch of
// time, with a row for each machine.

import { counted } from "../../base/text/numbers.ts";
import { excerpt } from "../../base/text/escape.ts";
import type { Results } from "../results.ts";
import { type Label, timeText } from "./axes.ts";
import { type Html, markup } from "./html.ts";
import type { PlacedJob } from "./job_lists.ts";
import { type JobBar, type Stretch, type Strip, Strips } from "./strips.ts";
import { percentOf } from "./svg.ts";

/** A strip has a row for so many machines even if they are idle. */
const IDLE_ROWS = 12;
const NAMED_ROWS = 40;
const LONGEST_NAME = 16;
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
  const most = Math.min(
    results.fleet.names.length > 0 ? NAMED_ROWS : IDLE_ROWS,
    Math.max(results.fleet.most, results.machines),
  );
  const idle = Array.from({ length: most }, (_, index) => index + 1);
  const shown = shownPart(strips, scale.length, idle);
  const drawn = strips.map((strip, at) => {
    const skipped = at > 0 && strip.index > strips[at - 1].index + 1;
    const part = { from: strip.from + shown.from, to: Math.min(strip.to, strip.from + shown.to) };
    return markup`${
      skipped && markup`<p class="note gap">${scale.gapText(strips[at - 1].to, strip.from)}</p>`
    }
      <section class="strip"><h3>${scale.title(strip.from)}</h3>
      <div class="wide">${
      stripChart(strip, part, idle, scale.labels(part), results)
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
    ${jobs.some((job) => job.isLate) && key("job overdue", "late job")}
    ${jobs.some((job) => job.change) && key("job changed", "new or moved")}
    ${results.feed.settings.workingTime && key("closed", "closed")}</p>${drawn}`;
}

/** The part of each strip in which any has work or working time, from its beginning, with a margin. */
function shownPart(strips: Strip[], length: number, machines: number[]): Stretch {
  let from = Infinity;
  let to = 0;
  for (const strip of strips) {
    for (
      const used of [
        ...strip.bars,
        ...machines.flatMap(strip.spansOf).filter((span) => span.machines > 0),
      ]
    ) {
      from = Math.min(from, used.from - strip.from);
      to = Math.max(to, used.to - strip.from);
    }
  }
  const margin = (Math.min(length, to - from) || length) / 32;
  return { from: Math.max(0, from - margin), to: to + margin };
}

function stripChart(
  { bars, spansOf }: Strip,
  part: Stretch,
  idle: number[],
  labels: Label[],
  { timeline, fleet }: Results,
): Html {
  const nameOf = (machine: number) => excerpt(String(fleet.nameOf(machine)), LONGEST_NAME);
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
    ...idle,
    ...bars.map(({ job }) => job.machine),
  ]);
  const rows = [...machines].sort((a, b) => a - b).map((machine) => {
    const marks = bars.filter(({ job }) => job.machine === machine).map((bar) => {
      const { name, start, end, isRequired, isLate, change } = bar.job;
      const classes = [
        isRequired ? "required" : "job",
        isLate && "overdue",
        change && "changed",
        isNarrow(bar) && "upright",
      ];
      return markup`<b class="${classes.filter(Boolean).join(" ")}" style="${placed(bar)}"
        title="${name}: ${timeText(timeline, start)} to ${timeText(timeline, end)}">${name}</b>`;
    });
    const closed = spansOf(machine).filter((span) => span.machines === 0)
      .map((span) => markup`<s class="closed" style="${placed(span)}"></s>`);
    return markup`<div class="machine" style="height:${height}px"><em>${
      nameOf(machine)
    }</em>${closed}${marks}</div>`;
  });
  const axis = labels.filter(({ at, label }) =>
    at >= 0 && (1 - at) * STRIP_WIDTH > CHARACTER_WIDTH * (label.length - 2)
  ).map(({ at, label }) => markup`<span style="left:${percentOf(at)}">${label}</span>`);
  const margin = 10 + 7 * Math.max(2, ...Array.from(machines, (machine) => nameOf(machine).length));
  return markup`<div class="machines" style="padding-left:${margin}px"><div class="axis">${axis}</div>${rows}</div>`;
}
