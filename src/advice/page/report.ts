// The advice as a page for a browser, with charts.

import { grouped, percent } from "../../base/text/numbers.ts";
import { labelsOf, roundUp, timeAxis, timeText } from "../../output/report/axes.ts";
import { type Html, markup } from "../../output/report/html.ts";
import { lineChart } from "../../output/report/line_chart.ts";
import { page } from "../../output/report/page.ts";
import { barChart, percentOf } from "../../output/report/svg.ts";
import { curvesChart, figures, styleOf } from "../../output/report/totals_charts.ts";
import type { Study } from "../findings.ts";
import type { Tally } from "../tally.ts";
import { adviceText, codeText, doubtText, warningsText } from "./advice_text.ts";
import { happenedText, readingText } from "./log_text.ts";
import {
  kindName,
  kindNote,
  listedKinds,
  possibleHeading,
  queueNote,
  queueRows,
} from "./queue_text.ts";
import { Wording } from "./wording.ts";

export function adviceReport(study: Study): string {
  const { findings } = study;
  if (findings === undefined) return page("There are no requests.", []);
  const words = new Wording(study, findings);
  const warnings = warningsText(words).map((warning) => markup`<p class="warning">${warning}</p>`);
  const logParts = markup`<h2>How the log was read</h2><p class="note">${
    readingText(words).join(" ")
  }</p>
<h2>What happened</h2><p>${happenedText(words)}</p>`;
  if (findings.verdict === "unknown") {
    const [reason, step] = doubtText(words);
    const parts = codeText(words);
    return page("This log cannot show what to change.", [
      markup`<p>${reason}</p><p>${step}</p>${
        parts && markup`<pre><code>${parts}</code></pre>`
      }${warnings}${logParts}`,
      onTimeChart(words),
      responseChart(words),
    ]);
  }
  const [headline, ...rest] = adviceText(words);
  const code = codeText(words)?.split("\n").map((line) => markup`${line}<br>`);
  return page(headline, [
    markup`<p>${rest.join(" ")}</p>${warnings}${
      code ? markup`<pre><code>${code}</code></pre>` : ""
    }${logParts}`,
    loadChart(words),
    onTimeChart(words),
    markup`<h2>${possibleHeading(words)}</h2>${figures(queueRows(words, true))}<p class="note">${
      queueNote(words)
    }</p>`,
    curvesChart(findings.curves, "worker"),
    responseChart(words),
    kindsTable(words),
  ]);
}

/** What was observed, its replay, and the queue to use. */
function shownTallies(words: Wording): { name: string; style: number; tally: Tally }[] {
  const { verdict, observed, use, queues: [fifo] } = words.findings;
  const results = [...new Set(verdict === "unknown" ? [] : [use, fifo])].map((
    { policy, tally },
  ) => ({
    name: `${policy}, replayed`,
    style: styleOf(policy),
    tally,
  }));
  return words.hasObserved || verdict === "unknown"
    ? [...results, { name: "observed", style: 0, tally: observed }]
    : results;
}

/** The axis of both charts over time. */
function arrivalAxis({ findings, trace: { timeline, settings: { unitPlaces } } }: Wording) {
  const { first, binSteps, jobs } = findings.demand;
  const unit = unitPlaces === undefined ? "" : ["s", "ms", "µs", "ns"][unitPlaces / 3];
  const { labels, terms } = timeAxis(timeline, first, first + jobs.length * binSteps, unit);
  const nameOf = (bin: number) => `from ${timeText(timeline, first + bin * binSteps)}`;
  return { labels, nameOf, caption: `by arrival${terms && ` (${terms})`}` };
}

function loadChart(words: Wording): Html {
  const { demand: { binSteps, work }, fleet: { capacity } } = words.findings;
  const { labels, nameOf, caption } = arrivalAxis(words);
  const rounded = (workers: number) => Number(workers.toPrecision(3));
  const bars = work.map((steps, bin) => ({
    name: nameOf(bin),
    accepted: rounded(Math.min(steps / binSteps, capacity)),
    late: rounded(Math.max(0, steps / binSteps - capacity)),
  }));
  const chart = barChart("Load over time", bars, labels, capacity, {
    accepted: "within the fleet",
    late: "beyond it",
  });
  return markup`<h2>Load over time</h2>
<p class="note">The workers that it would take to keep up, ${caption}.</p>
${chart}`;
}

function onTimeChart(words: Wording): Html {
  const { jobs } = words.findings.demand;
  const { labels, nameOf, caption } = arrivalAxis(words);
  const series = shownTallies(words).map(({ name, style, tally }) => ({
    name,
    style,
    points: jobs.flatMap((count, bin) => {
      const y = tally.byBin[bin] / count;
      return count === 0
        ? []
        : { x: (bin + 0.5) / jobs.length, y, title: `${nameOf(bin)}: ${percent(y)}` };
    }),
  }));
  return markup`<h2>On time over time</h2>
<p class="note">The share of the ${words.noun}s that is on time, ${caption}.</p>
${lineChart("On time over time", 190, series, labels)}`;
}

function responseChart(words: Wording): Html {
  const tallies = shownTallies(words);
  const longest = Math.max(
    words.limit ?? 0,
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
        : { x: time / end, y, title: `within ${words.time(time)}: ${percent(y)}` };
    }),
  }));
  return markup`<h2>Response times</h2>
    <p class="note">The share of all ${words.noun}s that was answered within each time. A curve ends short of 100% by those that failed or were refused.</p>
    ${
    lineChart("Response times", 190, series, labelsOf(0, end, spacing, (time) => words.time(time)))
  }`;
}

function kindsTable(words: Wording): Html {
  const { before, after } = words;
  if (listedKinds(words).length === 0) return markup``;
  const bar = (kind: string, share: number) =>
    markup`<div class="track"><div class="${kind}" style="width:${percentOf(share)}"></div></div>`;
  const rows = listedKinds(words).map(({ kind, jobs, observed, accepted }) =>
    markup`<tr><td>${kindName(kind)}<td>${grouped(jobs)}<td>${bar("before", observed / jobs)}${
      bar("accepted", accepted / jobs)
    }
      <td>${percent(observed / jobs)}<br>${percent(accepted / jobs)}`
  );
  return markup`<h2>Who gains, and who pays</h2>
    <p class="legend"><span><i class="before"></i>${before.name}</span><span><i class="accepted"></i>${after.name}, replayed</span></p>
    <table class="kinds"><tr><th>kind<th>${words.noun}s<th><th>on time${rows}</table>
    <p>${kindNote(words)}</p>`;
}
