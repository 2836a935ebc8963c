import assert from "node:assert/strict";
import { schedule, scheduleNdjson, verify } from "../../mod.ts";
import { ndjson, parseLines, printed, randomJobs, randomModel } from "../support/feeds.js";
import { forSeeds, longTest } from "../support/random.js";
import { bestWithLengths, sizedJobs } from "../support/real_time.js";

/** The optimum by augmenting paths, where the slot `short` has one machine fewer. */
function optimum(jobs, machines, short) {
  const holders = new Map();
  function place(job, seen) {
    for (let slot = Math.max(0, job.release ?? 0); slot < job.deadline; slot++) {
      for (let machine = slot === short ? 1 : 0; machine < machines; machine++) {
        const spot = slot * machines + machine;
        if (seen.has(spot) || (holders.has(spot) && !place(holders.get(spot), seen.add(spot)))) {
          continue;
        }
        holders.set(spot, job);
        return true;
      }
    }
    return false;
  }
  const heaviestFirst = jobs.toSorted((a, b) => b.weight - a.weight);
  return heaviestFirst.reduce((sum, job) => sum + (place(job, new Set()) ? job.weight : 0), 0);
}

/** Solves a feed, and checks the answer by its own prices. */
function solveAndVerify(jobs, options) {
  const feed = [ndjson(jobs)];
  const prices = scheduleNdjson(feed, { ...options, emit: "prices" });
  return verify(feed, { ...options, schedule: scheduleNdjson(feed, options), prices });
}

Deno.test("a slot's price is what the optimum loses with one machine fewer there", () =>
  forSeeds(300, async (random) => {
    const machines = random.pick([1, 1, 2, 3]);
    const jobs = randomJobs(random, random.below(40), {
      machines,
      releases: random.pick([0, 0.7, 1, 1]),
    });
    const lines = parseLines(await printed(jobs, { machines, emit: "prices" }));
    const best = optimum(jobs, machines);
    for (let slot = 0; slot < 70; slot++) {
      const price = lines.find(({ from, to }) => from <= slot && slot < to)?.price ?? 0;
      assert.equal(price, best - optimum(jobs, machines, slot));
    }
    lines.slice(1).forEach(({ from, price }, at) =>
      assert.ok(from > lines[at].to || (from === lines[at].to && price !== lines[at].price))
    );
  }));

Deno.test("a late job gets in with any weight above what it needs, and with none below", () =>
  forSeeds(150, async (random) => {
    const model = randomModel(random);
    const jobs = randomJobs(random, random.below(40), { ...model, releases: random.pick([0, 1]) });
    const lines = parseLines(await printed([ndjson(jobs)], { ...model, emit: "why" }));
    assert.deepEqual(
      lines.map(({ job }) => job),
      schedule(jobs, model).late.toSorted((a, b) => a.id - b.id),
    );
    for (const { needs, job } of lines) {
      const getsIn = (weight) =>
        schedule(jobs.with(job.id, { ...job, weight }), model).slots.some((slot) =>
          slot.job.id === job.id
        );
      assert.equal(getsIn(needs === null ? 1e9 : needs + 0.5), needs !== null);
      if (needs > 0) assert.ok(!getsIn(needs - 0.5));
    }
  }));

longTest(
  "the prices prove the optimum of thousands of jobs, in any order and with any weights",
  () =>
    forSeeds(40, async (random) => {
      const model = randomModel(random);
      const width = random.pick([3, 40, 2000]);
      const weigh = random.pick([
        (weight) => weight,
        (weight) => weight / 10,
        () => random() * 1e-7,
        (weight) => weight * 1e17,
      ]);
      const jobs = randomJobs(random, 6000, { ...model, width, releases: random.pick([0, 0.5, 1]) })
        .map((job) => ({ ...job, weight: weigh(job.weight) }));
      const grid = random.pick([{}, { slot: 0.7, start: -3 }]);
      const { optimal, jobs: count } = await solveAndVerify(jobs, { ...model, ...grid });
      assert.deepEqual([optimal, count], [true, 6000]);
    }),
);

longTest("with lengths, any prices prove a true bound, and ours a close one", async () => {
  await forSeeds(200, async (random) => {
    const machines = random.pick([1, 2]);
    const jobs = sizedJobs(random, random.below(10), { machines });
    const options = { machines, length: "length" };
    const best = bestWithLengths(jobs, machines);
    const ours = await solveAndVerify(jobs, options);
    assert.ok(ours.acceptedWeight === best && ours.bound >= best);

    // With prices that change only at whole times, the cheapest run begins at one.
    const price = random.list(80, () => random.below(3) * random.below(9));
    const sum = (from, to) => price.slice(from, to).reduce((sum, each) => sum + each, 0);
    const gain = ({ release, deadline, length, weight }) =>
      Math.max(
        0,
        ...random.list(Math.max(0, deadline - length - release + 1), (wait) =>
          weight - sum(release + wait, release + wait + length)),
      );
    const prices = price.map((price, from) => ({ from, to: from + 1, price })).filter(({ price }) =>
      price > 0
    );
    const { bound } = await verify(jobs, {
      ...options,
      schedule: [],
      prices: random.shuffle(prices),
    });
    assert.equal(bound, jobs.reduce((total, job) => total + gain(job), machines * sum(0, 80)));
    assert.ok(bound >= best);
  });
  await forSeeds(3, async (random) => {
    const jobs = random.list(
      3000,
      (at) => ({ release: at, length: 1 + random.below(24), weight: 1 + random.below(99) }),
    );
    const { bound, acceptedWeight } = await solveAndVerify(jobs, {
      machines: 8,
      within: 200,
      length: "length",
    });
    assert.ok(bound >= acceptedWeight && bound < 1.01 * acceptedWeight);
  });
});
