// Reads the plotted values back from a report's markup, and checks them against the jobs.
import assert from "node:assert/strict";
import { ndjson } from "../support/feeds.js";
import { inFolder } from "../support/shell.js";

const reportOf = (jobs, flags = "") =>
  inFolder(
    { jobs: ndjson(jobs) },
    (sh) => sh.ok(`punctual jobs ${flags} --report r >/dev/null; cat r`),
  );

function chartOf(page, label) {
  return new RegExp(`<svg role="img" aria-label="${label}".*?</svg></div>`, "s").exec(page)[0];
}

/** The heights of each bar's two parts, in the units of the chart's own axis. */
function barsOf(chart) {
  const top = Number(/<text x="-6" y="0%"[^>]*>([\d.]+)/.exec(chart)[1]);
  const height = (bar, kind) =>
    Math.round(
      top * (new RegExp(`class="${kind}"[^>]*height="([\\d.]+)%`).exec(bar)?.[1] ?? 0) / 100,
    );
  return chart.match(/<g>.*?<\/g>/gs).map((bar) => [height(bar, "accepted"), height(bar, "late")]);
}

// Three jobs want slot 0, one wants slot 1, and two want slot 3.
const JOBS = [[1, 1], [1, 2], [1, 3], [2, 1], [4, 3], [4, 3]]
  .map(([deadline, weight]) => ({ release: deadline - 1, deadline, weight }));

Deno.test("the bars are as high as their jobs are many", async () => {
  const page = await reportOf(JOBS);
  assert.deepEqual(barsOf(chartOf(page, "Jobs over time")), [[1, 2], [1, 0], [0, 0], [1, 1]]);
  assert.deepEqual(barsOf(chartOf(page, "Jobs by weight")), [[1, 1], [0, 1], [2, 1]]);
});

Deno.test("the queues' bars and the capacity curve are at their shares of the weight", async () => {
  const share = (weight) => Number((100 * weight / 13).toFixed(2));
  const widths = [...(await reportOf(JOBS, "--compare")).matchAll(/style="width:([\d.]+)%/g)];
  assert.deepEqual(widths.slice(0, 2).map(([, width]) => Number(width)), [share(7), share(1)]);

  const page = await inFolder(
    { jobs: ndjson(JOBS) },
    (sh) => sh.ok("punctual capacity --up-to 3 jobs --report r >/dev/null; cat r"),
  );
  const points = [
    ...chartOf(page, "Weight on time by machines").matchAll(/<svg x[^>]*y="([\d.]+)%/g),
  ];
  assert.deepEqual(points.map(([, y]) => Number(y)), [share(6), share(1), 0]);
});

Deno.test("a chart of no work at all has no NaN", async () => {
  assert.doesNotMatch(await reportOf([{ deadline: 5, p: 0, weight: 8 }], "--length p"), /NaN/);
});

Deno.test("the price chart's bars are as high as the prices", async () => {
  // Slots 0 and 3 are worth 3, slot 1 is worth 1, and slot 2 is free.
  const bars = chartOf(await reportOf(JOBS), "Price over time").matchAll(
    /<rect[^>]*x="([\d.]+)%[^>]*height="([\d.]+)%/g,
  );
  assert.deepEqual(Array.from(bars, ([, x, height]) => [Number(x), Number(height)]), [[0, 100], [
    25,
    33.33,
  ], [75, 100]]);
});
