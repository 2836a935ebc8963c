// The advice as a page for a browser, with charts.

import { grouped, percent } from "../../base/text/numbers.ts";
import type { Feed } from "../../jobs/feed.ts";
import { labelsOf, roundUp, timeAxis, timeText } from "../../output/report/axes.ts";
import { type Html, markup } from "../../output/report/html.ts";
import { lineChart } from "../../output/report/line_chart.ts";
import { page } from "../../output/report/page.ts";
import { barChart, percentOf } from "../../output/report/svg.ts";
import { curvesChart, figures, styleOf } from "../../output/report/totals_charts.ts";
import type { Study } from "../findings.ts";
import type { Tally } from "../tally.ts";
import { AdviceText, kindName } from "./advice_text.ts";

export function adviceReport(study: Study): string {
  const { findings } = study;
  if (findings === undefined) return page("There are no requests.", []);
  const advice = new AdviceText(study, findings);
  const [headline, ...rest] = advice.advice();
  return page(headline, [
    markup`<p>${rest.join(" ")}</p>
      ${advice.warnings().map((warning) => markup`<p class="warning">${warning}</p>`)}
      <pre><code>${advice.code().split("\n").map((line) => markup`${line}<br>`)}</code></pre>
      <h2>How the log was read</h2><p class="note">${advice.reading().join(" ")}</p>
      <h2>What happened</h2><p>${advice.happened()}</p>`,
    overTime(advice, study.trace),
    markup`<h2>${advice.possibleHeading}</h2>${
      figures(advice.queueRows())
    }<p class="note">${advice.queueNote()}</p>`,
    curvesChart(findings.curves, "worker"),
    responseChart(advice),
    kindsTable(advice),
  ]);
}

/** What was observed, its replay, and the queue to use. */
function shownTallies(advice: AdviceText): { name: string; style: number; tally: Tally }[] {
  const { observed, use, queues: [fifo] } = advice.findings;
  const results = [...new Set([use, fifo])].map(({ policy, tally }) => ({
    name: `${policy}, replayed`,
    style: styleOf(policy),
    tally,
  }));
  return advice.hasObserved
    ? [...results, { name: "observed", style: 0, tally: observed }]
    : results;
}

function overTime(advice: AdviceText, { timeline, settings }: Feed): Html {
  const { demand: { first, binSteps, jobs, work }, machines } = advice.findings;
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
  const series = shownTallies(advice).map(({ name, style, tally }) => ({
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
    <p class="note">The share of the ${advice.noun}s that is on time, ${axis}.</p>
    ${lineChart("On time over time", 190, series, labels)}`;
}

function responseChart(advice: AdviceText): Html {
  const tallies = shownTallies(advice);
  const longest = Math.max(
    advice.limit ?? 0,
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
        : { x: time / end, y, title: `within ${advice.time(time)}: ${percent(y)}` };
    }),
  }));
  return markup`<h2>Response times</h2>
    <p class="note">The share of all ${advice.noun}s that was answered within each time. A curve ends short of 100% by those that were refused.</p>
    ${
    lineChart("Response times", 190, series, labelsOf(0, end, spacing, (time) => advice.time(time)))
  }`;
}

function kindsTable(advice: AdviceText): Html {
  const { before, findings: { use } } = advice;
  if (advice.kinds().length === 0) return markup``;
  const bar = (kind: string, share: number) =>
    markup`<div class="track"><div class="${kind}" style="width:${percentOf(share)}"></div></div>`;
  const rows = advice.kinds().map(({ kind, jobs, observed, accepted }) =>
    markup`<tr><td>${kindName(kind)}<td>${grouped(jobs)}<td>${bar("before", observed / jobs)}${
      bar("accepted", accepted / jobs)
    }
      <td>${percent(observed / jobs)}<br>${percent(accepted / jobs)}`
  );
  return markup`<h2>Who gains, and who pays</h2>
    <p class="legend"><span><i class="before"></i>${before.name}</span><span><i class="accepted"></i>${use.policy}, replayed</span></p>
    <table class="kinds"><tr><th>kind<th>${advice.noun}s<th><th>on time${rows}</table>
    <p>${advice.kindNote()}</p>`;
}
