import assert from "node:assert/strict";
import { capacity, comparePolicies, schedule, scheduleFeed, Scheduler } from "../../mod.ts";
import { sortRows } from "../../src/base/collections/sort_rows.ts";
import { decimalOf } from "../../src/base/decimal.ts";
import { FeedTable } from "../../src/jobs/feed_table.ts";
import { Plan } from "../../src/jobs/plan.ts";
import { gapWarning } from "../../src/jobs/totals.ts";
import { Component } from "../../src/solve/lengths/component.ts";
import { serveWholeJobs } from "../../src/solve/lengths/search/earliest_first.ts";
import { regainHeavyJobs } from "../../src/solve/lengths/search/heavy_jobs.ts";
import { solveComponent } from "../../src/solve/lengths/solve_component.ts";
import { linesOf, ndjson, parseLines, printed, readAll } from "../support/feeds.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import {
  assertSound,
  bestByTable,
  bestWithLengths,
  sizedJobs,
  spreadJobs,
} from "../support/real_time.js";

const solve = (jobs, machines = 1) => {
  const result = schedule(jobs, { length: "length", machines });
  assertSound(result, jobs, machines);
  return result;
};

/** Weights that doubles cannot add up, each with its exact value in some unit. */
const AWKWARD = [
  (random) => ((units) => [Number(units), units])(random.pick([1n, 3n, 2n ** 62n, 2n ** 61n])),
  (random) => random.pick([[1e300, 10n ** 600n], [1e-300, 1n], [2, 2n * 10n ** 300n], [0, 0n]]),
  (random) => ((units) => [units / 1e14, BigInt(units)])(1 + random.below(1e14)),
  (random) => ((units) => [Number(`${units}e-20`), BigInt(units)])(random.below(9)),
];
const reweighed = (random, jobs, weigh = random.pick(AWKWARD)) =>
  jobs.map((job) => (([weight, exact]) => ({ ...job, weight, exact }))(weigh(random)));
const exactSum = (slots) => slots.reduce((sum, { job }) => sum + job.exact, 0n);

Deno.test("up to 12 jobs, the answer is the best of all orders, and says so", () =>
  forSeeds(1500, (random, seed) => {
    const machines = random.pick([1, 1, 2, 3, 1000]);
    const jobs = sizedJobs(random, seed % 50 ? random.below(9) : 12, {
      machines: seed % 50 ? machines : 20,
    });
    const { summary } = solve(jobs, Math.min(machines, seed % 50 ? Infinity : 2));
    const best = bestWithLengths(jobs, Math.min(machines, seed % 50 ? Infinity : 2));
    assert.deepEqual([summary.acceptedWeight, summary.optimal], [best, true]);
  }));

Deno.test("huge and tiny weights are compared exactly", () =>
  forSeeds(300, (random) => {
    const machines = random.pick([1, 2]);
    const jobs = reweighed(random, sizedJobs(random, 7, { machines }));
    const { slots, summary } = solve(jobs, machines);
    assert.ok(summary.optimal);
    assert.equal(exactSum(slots), bestWithLengths(jobs, machines, (job) => job.exact, 0n));
  }));

/**
 * Several small groups, and light jobs that fit at their very ends and tie them into one component.
 * So the search and the bounds are at work, while brute force can still solve each group.
 */
function tiedGroups(random, machines) {
  const groups = random.list(2 + random.below(3), () => sizedJobs(random, 7, { machines }));
  const jobs = groups.flatMap((group, at) =>
    group.map((job) => ({
      ...job,
      release: job.release + 1000 * at,
      deadline: job.deadline + 1000 * at,
    }))
  );
  return {
    groups,
    jobs: [...jobs, { release: 0, deadline: 9000, length: 1, weight: 0, exact: 0n }],
  };
}

Deno.test("tens of jobs in one component are proved, and the optimum is that of brute force", () =>
  forSeeds(1500, (random) => {
    const machines = random.pick([1, 2, 3]);
    const { groups, jobs } = tiedGroups(random, machines);
    const best = groups.reduce((sum, group) => sum + bestWithLengths(group, machines), 0);
    const { acceptedWeight, bound, optimal } = solve(jobs, machines).summary;
    assert.deepEqual([acceptedWeight, bound, optimal], [best, best, true]);
  }));

Deno.test("the bound holds for awkward weights, and for times that need all of a double", () =>
  forSeeds(200, async (random) => {
    const machines = random.pick([1, 2]);
    const weigh = random.pick(AWKWARD);
    const { jobs } = tiedGroups(random, machines);
    const weighed = reweighed(random, jobs, weigh);
    const tie = weighed.pop();
    const best = random.list(4, (at) => weighed.slice(7 * at, 7 * at + 7))
      .reduce(
        (sum, group) => sum + bestWithLengths(group, machines, (job) => job.exact, 0n),
        tie.exact,
      );
    // Nanosecond epochs, with each unit of time stretched to most of a minute.
    const nanos = (time) => 1772355600000000001n + BigInt(time) * 400_000_000_007n;
    const lines = [...weighed, tie].map(({ release, deadline, length, weight }) =>
      `{"release":${nanos(release)},"deadline":${nanos(deadline)},"length":${
        nanos(length) - nanos(0)
      },"weight":${weight > 2 ** 53 && weight < 1e30 ? BigInt(weight) : weight}}`
    );
    const text = await printed(lines, { length: "length", machines, emit: "summary" });
    const [, weight, optimal, whole, fraction = ""] =
      /"acceptedWeight":([^,]+).*"optimal":(\w+),"bound":(\d+)\.?(\d+)?/.exec(text);
    const places = [0, 300, 14, 20][AWKWARD.indexOf(weigh)];
    const bound = BigInt(whole + fraction.padEnd(places, "0").slice(0, places));
    if (optimal === "true") assert.ok(text.endsWith(`"bound":${weight}}\n`));
    // A proved total of long fractions is printed to a double's precision.
    assert.ok(bound + (optimal === "true" && places > 0 ? 1n + (bound >> 50n) : 0n) >= best, text);
  }));

Deno.test("one machine without releases is solved exactly, knapsacks included", () =>
  forSeeds(300, (random, seed) => {
    let jobs = sizedJobs(random, 13 + random.below(100), { releases: false, zeros: false });
    if (seed % 3 === 0) jobs = jobs.map((job) => ({ ...job, deadline: 2 * jobs.length }));
    const { summary } = solve(jobs);
    assert.deepEqual([summary.acceptedWeight, summary.optimal], [bestByTable(jobs), true]);
    if (seed % 4 > 0) return;
    const awkward = reweighed(random, jobs);
    const result = solve(awkward);
    assert.ok(result.summary.optimal);
    assert.equal(exactSum(result.slots), bestByTable(awkward, (job) => job.exact, 0n));
  }));

Deno.test("so it is where weight follows length, and the search must also go from the back", () =>
  forSeeds(30, (random) => {
    const jobs = random.list(120, (id) => {
      const length = 1 + random.below(200);
      const deadline = 1200 + random.below(4000);
      return { id, release: 0, deadline, length, weight: length + random.below(8) };
    });
    const { summary } = solve(jobs);
    assert.deepEqual([summary.acceptedWeight, summary.optimal], [bestByTable(jobs), true]);
  }));

Deno.test("a long feed has a sound timetable near its bound, on few machines or a thousand", () =>
  forSeeds(8, (random, seed) => {
    const machines = [1, 3, 20, 1000][seed % 4];
    const { summary } = solve(sizedJobs(random, 3000, { machines, releases: seed < 4 }), machines);
    assert.ok(summary.acceptedWeight >= 0.9 * summary.bound, JSON.stringify(summary));
  }));

// Without the local search, the gaps are 10%, 6% and 1.4%.
longTest("the local search closes most of a long overload's gap", () => {
  for (const [machines, gap] of [[1, 0.05], [3, 0.02], [20, 0.006]]) {
    const random = seeded(machines);
    const jobs = spreadJobs(random, 3000, {
      span: 21_000 / machines,
      lengthOf: () => 1 + random.below(20),
      slack: 40,
      weights: 1000,
    });
    const { acceptedWeight, bound } = solve(jobs, machines).summary;
    assert.ok(acceptedWeight >= (1 - gap) * bound, `${acceptedWeight} of ${bound}`);
  }
});

longTest(
  "the best is never below a policy, and a curve never below a single run or its last row",
  () =>
    forSeeds(60, (random) => {
      const jobs = sizedJobs(random, random.below(60), { machines: 2 });
      const options = { length: "length" };
      const curve = capacity(jobs, { ...options, upTo: 4 });
      const lines = comparePolicies(jobs, { ...options, upTo: 4 });
      for (const { machines, acceptedWeight, bound } of curve) {
        const single = solve(jobs, machines).summary;
        const rivals = lines.filter((line) => line.machines === machines);
        assert.ok(
          acceptedWeight >=
            Math.max(single.acceptedWeight, curve[machines - 2]?.acceptedWeight ?? 0),
        );
        assert.ok(bound >= acceptedWeight && rivals[0].acceptedWeight === acceptedWeight);
        assert.ok(rivals.slice(1).every((line) => line.acceptedWeight <= single.acceptedWeight));
      }
    }),
);

Deno.test("times are exact in any unit, however late their finest decimal comes", () =>
  forSeeds(150, async (random) => {
    const scaled = (job, factor) => ({
      ...job,
      release: job.release * factor,
      deadline: job.deadline * factor,
      length: job.length * factor,
    });
    const jobs = sizedJobs(random, 9).map((job) => scaled(job, random.pick([1, 10, 1000])));
    const { slots } = solve(jobs, 2);
    const [write, options] = random.pick([
      [(time) => time / 1000, { length: "length:0.001" }],
      [(time) => new Date(1772355600000 + time).toISOString().replace(".000", ""), {
        length: "length:ms",
      }],
      [(time) => 1772355600 + time / 1000, { length: "length:ms", timeUnit: "s" }],
    ]);
    const feed = ndjson(
      jobs.map((job) => ({ ...job, release: write(job.release), deadline: write(job.deadline) })),
    );
    const shown = ({ start, end, machine, job }) => [start, end, machine, job.id];
    const expected = slots.map((slot) =>
      shown({ ...slot, start: write(slot.start), end: write(slot.end) })
    );
    assert.deepEqual(
      parseLines(await printed([feed], { ...options, machines: 2 })).map(shown),
      expected,
    );
    assert.deepEqual(
      (await Array.fromAsync(scheduleFeed([feed], { ...options, machines: 2 }))).map(shown),
      expected,
    );
  }));

Deno.test("among timestamps a length is rounded up to the nanosecond, and the start is kept to", async () => {
  const feed = new Array(3).fill('{"t":"2026-03-01T08:00:00Z","took":0.0012345678901234567}');
  const options = {
    release: "t",
    within: "2h",
    start: "2026-03-01T09:00Z",
    length: "took:ms",
    unweighted: true,
  };
  assert.deepEqual(parseLines(await printed(feed, options)).map(({ end }) => end.slice(19)), [
    ".000001235Z",
    ".000002470Z",
    ".000003705Z",
  ]);
});

Deno.test("a far deadline is fine, and only times that no tick can reach are refused", async () => {
  const job = (more) => ({ release: 0, deadline: 1e300, length: 1, weight: 1, ...more });
  assert.equal(schedule([job(), job({ release: 0.5 })], { length: "length" }).summary.accepted, 2);
  await assert.rejects(readAll([job(), job({ length: 1e300 })], { length: "length" }), {
    line: 2,
    message: /15 digits/,
  });
  const feeds = [
    [job(), job({ length: 1e-17 })],
    [job(), job({ release: 1e17 })],
    new Array(9).fill(job({ length: 2 ** 51 })),
  ];
  for (const jobs of feeds) {
    const { text, warnings } = await readAll(jobs, { length: "length" });
    assert.equal(text.split("\n").length - 1, jobs.length);
    assert.match(warnings.join(), /rounded to/);
  }
});

Deno.test("a Scheduler solves afresh, and a long solve obeys its signal", async () => {
  const jobs = sizedJobs(seeded(3), 30);
  const scheduler = new Scheduler({ length: "length" });
  for (const job of jobs) assert.equal(scheduler.add(job), undefined);
  const { slots, summary } = solve(jobs);
  assert.deepEqual([scheduler.slots(), scheduler.summary()], [slots, summary]);

  const stopper = new AbortController();
  function* thenAbort() {
    yield* sizedJobs(seeded(4), 100_000);
    setTimeout(() => stopper.abort());
  }
  await assert.rejects(
    scheduleFeed(thenAbort(), { length: "length", signal: stopper.signal }).summary,
    { name: "AbortError" },
  );
});

Deno.test("a grid that loses much of the windows gets a warning, with the way off it", async () => {
  const feed = [ndjson([130, 3130, 6130].map((release) => ({ release, weight: 1 })))];
  const { text, warnings } = await readAll(feed, { within: 250, slot: 200 });
  assert.match(text + warnings.join(), /^jobs start only at whole slots.*`length` 200$/);
  assert.equal(linesOf((await readAll(feed, { within: 250, length: 200 })).text).length, 3);
  assert.deepEqual((await readAll(feed, { within: 250, slot: 10 })).warnings, []);
});

/** Light jobs everywhere, and on each machine a chain of heavy ones that fit together. */
function withHeavyChains(random, machines, slack) {
  const span = Math.round(280 / machines);
  const jobs = random.list(200, () => ({
    release: 0,
    deadline: 3 + random.below(span),
    length: 1 + random.below(3),
    weight: 1 + random.below(100),
  }));
  for (let machine = 0; machine < machines; machine++) {
    let time = random.below(9);
    while (time < span) {
      const length = 2 + random.below(30);
      const release = Math.max(0, time - random.below(slack + 1));
      jobs.push({
        release,
        deadline: time + length + random.below(slack + 1),
        length,
        weight: 1e6,
      });
      time += length + random.below(9);
    }
  }
  return random.shuffle(jobs);
}

Deno.test("heavy jobs that fit together are all won back, from a plan that has none of them", () =>
  forSeeds(24, (random, seed) => {
    const machines = 1 + seed % 4;
    const jobs = withHeavyChains(random, machines, seed < 12 ? 0 : 8);
    const table = new FeedTable();
    for (const { release, deadline, weight } of jobs) table.add(release, deadline, weight);
    table.optional.length = Float64Array.from(jobs, (job) => job.length);
    const rows = sortRows(table.rows(), table.release);
    const component = new Component(table, rows, machines);
    const isLight = Float64Array.from(rows, (row) => Number(jobs[row].weight < 1e6));
    const all = () => true;
    const solvePart = (part) => solveComponent(part, new Plan(part.count), part.count, 0.1);
    const task = regainHeavyJobs(
      component,
      serveWholeJobs(component, isLight),
      all,
      () => [],
      solvePart,
    );
    let step = task.next();
    while (!step.done) step = task.next();

    const plan = step.value;
    const slots = Array.from(rows, (row, at) => ({
      start: plan.start[at],
      machine: plan.machine[at],
      job: jobs[row],
    }));
    assert.deepEqual(
      slots.filter(({ start, job }) => Number.isNaN(start) && job.weight === 1e6),
      [],
    );
    const free = [];
    const placed = slots.filter(({ start }) => start >= 0).sort((a, b) => a.start - b.start);
    for (const { start, machine, job } of placed) {
      assert.ok(machine >= 1 && machine <= machines && start >= (free[machine] ?? 0));
      free[machine] = start + job.length;
      assert.ok(start >= job.release && free[machine] <= job.deadline);
    }
  }));

Deno.test("a gap of over 1% draws a warning, and a narrower one none", () => {
  const line = (acceptedWeight, bound) => ({
    acceptedWeight: decimalOf(acceptedWeight),
    bound: decimalOf(bound),
  });
  assert.equal(gapWarning([line(990.5, 1000), line(0, 0)]), undefined);
  assert.match(gapWarning([line(999, 1000), line(975, 1000)]), /up to 2\.5% below.* 975,.* 1000$/);
});

longTest("a whole run keeps sixty heavy jobs with no slack, among a thousand light ones", () => {
  const light = Array.from(
    { length: 1000 },
    (_, at) => ({
      release: 0,
      deadline: 24 * (at % 20) + 16,
      length: 1 + at % 3,
      weight: 1 + at * 37 % 100,
    }),
  );
  const heavy = Array.from({ length: 60 }, (_, at) => {
    const [deadline, length] = [24 * (1 + Math.floor(at / 3)), at % 3 === 2 ? 16 : 8];
    return { release: deadline - length, deadline, length, weight: 1e6 };
  });
  assert.deepEqual(solve([...light, ...heavy], 3).late.filter(({ weight }) => weight === 1e6), []);
});

Deno.test("a run warns if a wide gap is left", () => {
  // Two of these fit on a machine, where a bound that cuts jobs has two and a half.
  const jobs = Array.from(
    { length: 300 },
    (_, at) => ({ release: at % 3, deadline: 50 + at % 3, length: 20, weight: 1 }),
  );
  for (const horizon of [undefined, 60]) {
    const warnings = [];
    schedule(jobs, {
      length: "length",
      machines: 50,
      horizon,
      onWarning: (text) => warnings.push(text),
    });
    assert.match(warnings.join(), /may be up to .*% below the best: it has a weight of 100,/);
  }
});
