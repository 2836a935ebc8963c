import assert from "node:assert/strict";
import { capacity, capacityFeed, schedule, Scheduler } from "../../mod.ts";
import {
  byId,
  encode,
  ndjson,
  parseLines,
  printed,
  randomJobs,
  randomModel,
} from "../support/feeds.js";
import { acceptedByMatching, bestByBruteForce, timetableOf, weightOf } from "../support/oracle.js";
import { forSeeds } from "../support/random.js";

for (const [name, releases] of [["deadlines", 0], ["releases", 1], ["some releases", 0.1]]) {
  Deno.test(`${name}: the weight is the best of all subsets`, () =>
    forSeeds(200, (random) => {
      const model = randomModel(random);
      const jobs = randomJobs(random, random.below(10), { releases, ...model });
      assert.equal(schedule(jobs, model).summary.acceptedWeight, bestByBruteForce(jobs, model));
    }));

  Deno.test(`${name}: the set and the timetable follow the tie rules, however the bytes are cut`, () =>
    forSeeds(150, async (random) => {
      const model = randomModel(random);
      const jobs = randomJobs(random, random.below(150), { releases, ...model });
      const accepted = acceptedByMatching(jobs, model);
      const slots = timetableOf(accepted, model);
      const late = jobs.filter((job) => !accepted.includes(job));
      const result = schedule(jobs, model);
      assert.deepEqual(result.slots, slots);
      assert.deepEqual(byId(result.late), late);
      assert.equal(result.summary.lateWeight, weightOf(late));

      const chunks = random.cut(encode(ndjson(jobs)), random.pick([20, 5000]));
      assert.equal(await printed(chunks, model), ndjson(slots));
      assert.equal(await printed(chunks, { ...model, emit: "accepted" }), ndjson(accepted));
      assert.deepEqual(byId(parseLines(await printed(chunks, { ...model, emit: "late" }))), late);
    }));

  Deno.test(`${name}: each add returns the job that it makes late`, () =>
    forSeeds(100, (random) => {
      const model = randomModel(random);
      const scheduler = new Scheduler(model);
      let accepted = [];
      for (const job of randomJobs(random, 50, { releases, ...model })) {
        const before = [...accepted, job];
        accepted = acceptedByMatching(before, model);
        assert.equal(scheduler.add(job), before.find((other) => !accepted.includes(other)));
        if (random() < 0.1) assert.deepEqual(scheduler.slots(), timetableOf(accepted, model));
      }
      assert.equal(scheduler.summary().acceptedWeight, weightOf(accepted));
    }));

  // Large enough for batches, compaction and the reuse of records' space.
  Deno.test(`${name}: a long feed has one answer in batches, one by one and in shards`, () =>
    forSeeds(8, async (random) => {
      const model = randomModel(random);
      const jobs = randomJobs(random, 15_000, { releases, ...model });
      for (const job of jobs) job.note = "x".repeat(random.below(40));
      const text = await printed(random.cut(encode(ndjson(jobs)), 100_000), model);
      assert.equal(ndjson(schedule(jobs, model).slots), text);

      const scheduler = new Scheduler(model);
      const sorted = jobs.toSorted((a, b) => a.deadline - b.deadline);
      const added = releases
        ? sorted.map((job) => ({ ...job, weight: job.weight + 1 - job.id / 2 ** 20 }))
        : jobs;
      for (const job of added) scheduler.add(job);
      const ids = (slots) => slots.map(({ job }) => job.id).sort();
      assert.deepEqual(ids(scheduler.slots()), ids(parseLines(text)));

      const shards = random.cut(jobs, 8000).map((shard) =>
        printed(shard, { ...model, emit: "accepted" })
      );
      assert.equal(await printed(await Promise.all(shards), model), text);
    }));

  Deno.test(`${name}: a sweep gives each machine count's own optimum`, () =>
    forSeeds(40, async (random) => {
      const jobs = randomJobs(random, random.below(80), { releases, machines: 3 });
      const upTo = 1 + random.below(9);
      const expected = random.list(upTo, (index) => {
        const accepted = acceptedByMatching(jobs, { machines: index + 1 });
        return {
          machines: index + 1,
          jobs: jobs.length,
          accepted: accepted.length,
          late: jobs.length - accepted.length,
          invalid: 0,
          acceptedWeight: weightOf(accepted),
          lateWeight: weightOf(jobs) - weightOf(accepted),
        };
      });
      assert.deepEqual(capacity(jobs, { upTo }), expected);
      assert.deepEqual(await capacityFeed([ndjson(jobs)], { upTo }), expected);
    }));
}

Deno.test("a sweep over many machine counts agrees with a run for each", () =>
  forSeeds(30, (random) => {
    const upTo = random.pick([40, 300, 100_000]);
    const releases = random.pick([0, 0.5, 1]);
    const jobs = randomJobs(random, 1500, { releases, machines: random.pick([5, 30, 200]) });
    const curve = capacity(jobs, { upTo });
    for (const machines of random.list(8, () => 1 + random.below(Math.min(upTo, 400)))) {
      assert.deepEqual(curve[machines - 1], { machines, ...schedule(jobs, { machines }).summary });
    }
  }));

Deno.test("a large shuffled feed agrees with the greedy method that takes the latest free slot", () =>
  forSeeds(3, async (random) => {
    const jobs = random.list(
      40_000,
      (id) => ({ id, deadline: random.below(6000), weight: random.below(500) }),
    );
    const taken = new Uint8Array(6000).fill(1, 0, 1);
    const accepted = jobs.toSorted((a, b) => b.weight - a.weight).filter(({ deadline }) => {
      const slot = taken.lastIndexOf(0, deadline);
      if (slot > 0) taken[slot] = 1;
      return slot > 0;
    });
    assert.equal(await printed([ndjson(jobs)], { emit: "accepted" }), ndjson(byId(accepted)));
  }));

Deno.test("a feed that is sifted has the optimum of one that is not, whatever follows the shuffle", () =>
  forSeeds(16, async (random, seed) => {
    const machines = random.pick([1, 3]);
    const slots = random.pick([20, 2000, 20_000]);
    const weights = random.pick([2, 1e6]);
    const skew = random.pick([0.5, 1, 3]);
    const slope = random.pick([0, 0, 50]);
    const jobs = random.list(40_000, (id) => {
      const deadline = id === 0 ? slots : Math.ceil(slots * random() ** skew);
      return { id, deadline, weight: random.below(weights) + slope * deadline };
    });
    for (const [index, job] of jobs.slice(-5000).entries()) {
      if (seed % 4 === 1) job.deadline = slots + (index >> 3);
      if (seed % 4 === 2) job.release = job.deadline - 5;
    }
    // Whoever hears of late jobs gets them from the rule alone.
    const { slots: expected } = schedule(jobs, { machines });
    assert.equal(await printed([ndjson(jobs)], { machines }), ndjson(expected));
  }));

Deno.test("late jobs of a small feed come out in the order in which they become certain", () =>
  forSeeds(50, async (random) => {
    const jobs = randomJobs(random, 40, { releases: random.pick([0, 1]) });
    const scheduler = new Scheduler();
    const late = jobs.flatMap((job) => scheduler.add(job) ?? []);
    assert.equal(await printed([ndjson(jobs)], { emit: "late" }), ndjson(late));
  }));

Deno.test("releases far from zero are as exact as near ones, on any number of machines", () =>
  forSeeds(30, (random) => {
    const jobs = randomJobs(random, 90, { releases: 1, machines: 9, width: 2 }).filter((job) =>
      job.release >= 0
    );
    const far = jobs.map((job) => ({
      ...job,
      release: job.release + 8e15,
      deadline: job.deadline + 8e15,
    }));
    const { slots } = schedule([{ id: -1, release: 0, deadline: 1, weight: 1 }, ...far], {
      machines: 9,
    });
    const expected = timetableOf(acceptedByMatching(jobs, { machines: 9 }), { machines: 9 });
    assert.deepEqual(
      slots.slice(1).map(({ start, job }) => [start - 8e15, job.id]),
      expected.map(({ start, job }) => [start, job.id]),
    );
  }));

Deno.test("deadlines past 2^53 slots keep their order", async () => {
  const deadlines = ["1e300", "9007199254740993", "1e299", "9007199254740992", "5"];
  const text = await printed(
    deadlines.map((deadline, id) => `{"id":${id},"deadline":${deadline},"weight":1}`),
  );
  assert.deepEqual(parseLines(text).map(({ job }) => job.id), [4, 3, 1, 2, 0]);
});

Deno.test("weights add up exactly", async () => {
  const total = async (weights) => {
    const text = await printed(weights.map((weight) => ({ deadline: 1e6, weight })), {
      emit: "summary",
    });
    return /"acceptedWeight":([^,]+)/.exec(text)[1];
  };
  assert.equal(await total([0.1, 0.2]), "0.3");
  assert.equal(await total(new Array(10_000).fill(19.99)), "199900");
  assert.equal(await total([2 ** 53 - 1, 2 ** 53 - 1, 2 ** 53 - 1, 0.5]), "27021597764222973.5");
  assert.equal(await total([1e308, 1e308]), `2${"0".repeat(308)}`);
  assert.equal(await total(new Array(3000).fill(1 / 3)), "1000");
  const { summary } = schedule([{ deadline: 2, weight: 2 ** 53 - 1 }, { deadline: 2, weight: 2 }]);
  assert.equal(summary.acceptedWeight, 2n ** 53n + 1n);
});

Deno.test("a long fraction does not round the rest of a total", async () => {
  const jobs = [1e8, 7e-9, 1e-10].map((weight) => ({ deadline: 9, weight }));
  assert.match(await printed(jobs, { emit: "summary" }), /"acceptedWeight":100000000.0000000071,/);
});

Deno.test("looking ahead in a batch loses no job, with ties, lulls, stragglers and releases", () =>
  forSeeds(100, async (random) => {
    const model = { machines: 1 + random.below(3) };
    const [stragglers, firstReleased] = [random.pick([0, 0.05]), random.below(600)];
    const heaviest = random.pick([3, 1000]);
    let latest = 1;
    const jobs = Array.from({ length: 300 }, (_, id) => {
      if (random() < 0.1) latest += random.pick([1, 1, 1, 4]);
      const deadline = random() < stragglers ? random.below(latest + 1) : latest;
      const release = id >= firstReleased && random() < 0.8 ? deadline : 0;
      return { id, release, deadline, weight: random.below(heaviest) };
    });
    const chunks = random.cut(encode(ndjson(jobs)), random.pick([500, 5000]));
    assert.equal(
      await printed(chunks, { ...model, emit: "accepted" }),
      ndjson(acceptedByMatching(jobs, model)),
    );
  }));
