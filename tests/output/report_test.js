// Reads the plotted values back from a report's markup, and checks them against the jobs.
import assert from "node:assert/strict";
import { ndjson, startPrinting } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";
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

async function pageOf(jobs, options) {
  const { intake, output } = await startPrinting("report", options);
  for (const job of jobs) intake.admit(intake.reader.readObjects([job]));
  const run = intake.close();
  Array.from(run.close());
  Array.from(run.results());
  return new TextDecoder().decode(output.take());
}

Deno.test("a timetable of any span, from a millisecond to centuries, has every job in a few strips", () =>
  forSeeds(100, async (random) => {
    const span = 10 ** (13 * random());
    const isDated = random() < 0.7;
    const timeAt = (time) => isDated ? new Date(1.8e12 + time) : time;
    const jobs = random.list(random.pick([1, 5, 500]), (index) => {
      const release = Math.floor(span * random());
      const length = Math.ceil(span ** random() / 500);
      const times = { release: timeAt(release), deadline: timeAt(release + 2 * length) };
      return { id: `job-${index}`, ...times, length: isDated ? `${length}ms` : length, weight: 1 };
    });
    const page = await pageOf(jobs, { length: "length", machines: jobs.length });
    assert.doesNotMatch(page, /NaN|undefined/);
    assert.ok(page.match(/class="strip"/g).length <= 400);
    assert.equal(new Set(page.match(/(?<=title=")job-\d+/g)).size, jobs.length);
  }));

const WEEK = { start: "2027-01-04", hours: "Mon-Fri 08:00-16:00", length: "hours:h", pause: true };

Deno.test("a job that pauses has a bar in each shift, and none over closed time", async () => {
  const page = await pageOf([{ id: "a", deadline: "2027-02-01", hours: 20, weight: 1 }], WEEK);
  const stretchesOf = (kind) =>
    Array.from(
      page.matchAll(
        new RegExp(`class="${kind}[^"]*" style="left:([\\d.]+)%;width:([\\d.]+)%`, "g"),
      ),
      ([, left, width]) => [Number(left), Number(left) + Number(width)],
    );
  assert.equal(stretchesOf("job").length, 3);
  for (const [from, to] of stretchesOf("job")) {
    assert.ok(
      stretchesOf("closed").every(([opens, ends]) =>
        Math.min(to, ends) - Math.max(from, opens) < 0.05
      ),
    );
  }
});

Deno.test("a plan begins with what did not fit, and shows every value of a wide job", async () => {
  const values = Array.from({ length: 20 }, (_, at) => [`column${at}`, `value number ${at}.`]);
  const job = {
    id: "a",
    deadline: "2027-01-03",
    hours: 1,
    weight: 1,
    ...Object.fromEntries(values),
  };
  const page = await pageOf([job, { ...job, deadline: "2027-01-08" }], WEEK);
  const headings = Array.from(page.matchAll(/<h2>([^<]*)/g), ([, text]) => text.trim());
  assert.deepEqual(headings, [
    "What did not fit, and why",
    "The timetable",
    "Jobs for machine 1",
  ]);
  for (const [, value] of values) assert.equal(page.split(value).length - 1, 2, value);
});
