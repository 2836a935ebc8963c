// The advice as a page for a browser, with charts.

import type { Tally } from "../../advice/tally.ts";
import { labelsOf, roundUp, timeAxis, timeText } from "../report/axes.ts";
import { type Html, markup } from "../report/html.ts";
import { lineChart } from "../report/line_chart.ts";
import { page } from "../report/page.ts";
import { barChart, percentOf } from "../report/svg.ts";
import { curvesChart, figures, styleOf } from "../report/totals_charts.ts";
import type { Results } from "../results.ts";
import { grouped, percent } from "../words.ts";
import { kindName, Story } from "./story.ts";
import { findingsOf } from "./summary.ts";

export function adviceReport(results: Results): string {
  const findings = findingsOf(results);
  if (findings === undefined) return page("There are no jobs.", []);
  const story = new Story(results, findings);
  const [headline, ...advice] = story.advice();
  return page(headline, [
    markup`<p>${advice.join(" ")}</p>
      ${story.warnings().map((warning) => markup`<p class="warning">${warning}</p>`)}
      <pre><code>${story.code().split("\n").map((line) => markup`${line}<br>`)}</code></pre>
      <h2>How the log was read</h2><p class="note">${story.reading().join(" ")}</p>
      <h2>What happened</h2><p>${story.happened()}</p>`,
    overTime(story, results),
    markup`<h2>${story.possibleHeading}</h2>${
      figures(story.queueRows())
    }<p class="note">${story.queueNote()}</p>`,
    curvesChart(findings.curves, "worker"),
    responseChart(story),
    kindsTable(story),
  ]);
}

/** What was observed, its replay, and the queue to use. */
function shownTallies(story: Story): { name: string; style: number; tally: Tally }[] {
  const { observed, use, queues: [fifo] } = story.findings;
  const trials = [...new Set([use, fifo])].map(({ policy, tally }) => ({
    name: `${policy}, replayed`,
    style: styleOf(policy),
    tally,
  }));
  return story.hasObserved ? [...trials, { name: "observed", style: 0, tally: observed }] : trials;
}

function overTime(story: Story, { timeline, settings }: Results): Html {
  const { demand: { first, binSteps, jobs, work }, machines } = story.findings;
  const { unitPlaces } = settings;
  const unit = unitPlaces === undefined ? "" : ["s", "ms", "µs", "ns"][unitPlaces / 3];
  const { labels, terms } = timeAxis(timeline, first, first + jobs.length * binSteps, unit);
  const nameOf = (bin: number) => `from ${timeText(timeline, first + bin * binSteps)}`;
  const bars = work.map((steps, bin) => {
    const load = steps / binSteps;
    const rounded = (workers: number) => Number(workers.toPrecision(3));
    return {
      name: nameOf(bin),
      accepted: rounded(Math.min(load, machines)),
      late: rounded(Math.max(0, load - machines)),
    };
  });
  const series = shownTallies(story).map(({ name, style, tally }) => ({
    name,
    style,
    points: jobs.flatMap((count, bin) => {
      const y = tally.byBin[bin] / count;
      return count === 0
        ? []
        : { x: (bin + 0.5) / jobs.length, y, title: `${nameOf(bin)}: ${percent(y)}` };
    }),
  }));
  const axis = `by arrival${terms && ` (${terms})`}`;
  return markup`<h2>Load over time</h2>
    <p class="note">The workers that it would take to keep up, ${axis}.</p>
    ${
    barChart("Load over time", bars, labels, machines, {
      accepted: "within the fleet",
      late: "beyond it",
    })
  }
    <h2>On time over time</h2>
    <p class="note">The share of the ${story.noun}s that is on time, ${axis}.</p>
    ${lineChart("On time over time", 190, series, labels)}`;
}

function responseChart(story: Story): Html {
  const tallies = shownTallies(story);
  const longest = Math.max(
    story.limit ?? 0,
    ...tallies.map(({ tally }) => tally.responses.percentiles[99] ?? 0),
  ) || 1;
  const spacing = roundUp(longest / 4);
  const end = spacing * Math.ceil(longest / spacing);
  const series = tallies.map(({ name, style, tally: { responses, onTime, late } }) => ({
    name,
    style,
    points: responses.percentiles.flatMap((time, rank) => {
      const y = rank / 100 * responses.count / (onTime.count + late.count);
      return time > end
        ? []
        : { x: time / end, y, title: `within ${story.time(time)}: ${percent(y)}` };
    }),
  }));
  return markup`<h2>Response times</h2>
    <p class="note">The share of all ${story.noun}s that was answered within each time. A curve ends short of 100% by those that were refused.</p>
    ${
    lineChart("Response times", 190, series, labelsOf(0, end, spacing, (time) => story.time(time)))
  }`;
}

function kindsTable(story: Story): Html {
  const { before, findings: { use } } = story;
  if (story.kinds().length === 0) return markup``;
  const bar = (kind: string, share: number) =>
    markup`<div class="track"><div class="${kind}" style="width:${percentOf(share)}"></div></div>`;
  const rows = story.kinds().map(({ kind, jobs, observed, accepted }) =>
    markup`<tr><td>${kindName(kind)}<td>${grouped(jobs)}<td>${bar("before", observed / jobs)}${
      bar("accepted", accepted / jobs)
    }
      <td>${percent(observed / jobs)}<br>${percent(accepted / jobs)}`
  );
  return markup`<h2>Who gains, and who pays</h2>
    <p class="legend"><span><i class="before"></i>${before.name}</span><span><i class="accepted"></i>${use.policy}, replayed</span></p>
    <table class="kinds"><tr><th>kind<th>${story.noun}s<th><th>on time${rows}</table>
    <p>${story.kindNote()}</p>`;
}
