import assert from "node:assert/strict";
import { schedule, Scheduler } from "../../mod.ts";
import { EqualLengthSearch, WorkLimit } from "../../src/solve/continuous/equal_length_search.ts";
import { timeSweep } from "../../src/solve/continuous/time_sweep.ts";
import { ndjson, printed } from "../support/feeds.js";
import { bestOffGrid, weightOf } from "../support/oracle.js";
import { forSeeds, longTest, seeded } from "../support/random.js";

function windows(random, count, span, width, length) {
  return random.list(count, (id) => {
    const release = random.below(span);
    return {
      id,
      release,
      deadline: release + length - 1 + random.below(width),
      weight: random.below(20),
    };
  });
}

function assertFeasible({ slots, summary }, length, stages = 1) {
  slots.forEach(({ start, end, job }, index) => {
    assert.ok(start >= job.release && end === start + stages * length && end <= job.deadline);
    assert.ok(index === 0 || start >= slots[index - 1].start + length);
  });
  assert.equal(new Set(slots.map(({ job }) => job)).size, slots.length);
  assert.equal(weightOf(slots.map(({ job }) => job)), summary.acceptedWeight);
}

Deno.test("off the grid, the weight is the best of all subsets and orders", () =>
  forSeeds(1500, (random) => {
    const slot = 1 + random.below(7);
    const stages = random.pick([1, 1, 1, 2]);
    const count = random.below(11);
    const jobs = windows(
      random,
      count,
      random.pick([1, 4, 10]) * slot,
      random.pick([2, 5, 30]) * slot,
      slot,
    );
    const result = schedule(jobs, { continuous: true, slot, stages });
    assertFeasible(result, slot, stages);
    assert.equal(result.summary.acceptedWeight, bestOffGrid(jobs, slot, stages));
    assert.equal(result.late.length + result.slots.length, count);
  }));

// Turning time around gives the programme a quite different problem with the same answer.
for (
  const [name, count, span, width, long = 0] of [
    ["a long chain of narrow windows", 3000, 24_000, 40],
    ["a chain with two long windows", 1000, 8000, 40, 2],
    ["forty jobs that all overlap", 40, 120, 300],
  ]
) {
  Deno.test(`off the grid, ${name} weighs the same backwards`, () =>
    forSeeds(3, (random) => {
      const jobs = [
        ...windows(random, count, span, width, 10),
        ...windows(random, long, 100, span, 10),
      ];
      const mirrored = jobs.map((job) => ({
        ...job,
        release: 1e5 - job.deadline,
        deadline: 1e5 - job.release,
      }));
      const results = [jobs, mirrored].map((feed) =>
        schedule(feed, { continuous: true, slot: 10 })
      );
      for (const result of results) assertFeasible(result, 10);
      assert.equal(results[0].summary.acceptedWeight, results[1].summary.acceptedWeight);
    }));
}

Deno.test("off the grid, the sweep and the planner agree", () =>
  forSeeds(200, (random) => {
    const tasks = windows(random, 30, 150, 25, 6).map(({ id, release, deadline, weight }) => ({
      id,
      release,
      deadline: deadline + 1 + (id < 2 ? 100 : 0),
      value: BigInt(weight + 1),
    }));
    const valueOf = (plan) => [...plan].reduce((sum, [job]) => sum + job.value, 0n);
    assert.equal(
      valueOf(timeSweep(tasks, 6)),
      valueOf(new EqualLengthSearch(tasks, 6, new WorkLimit()).solve()),
    );
  }));

Deno.test("off the grid, starts are exact and in the feed's terms", async () => {
  const options = { continuous: true, slot: 0.1 };
  const decimals = await printed([
    ndjson([0.07, 0.1].map((release) => ({ release, deadline: 0.27, weight: 0 }))),
  ], options);
  assert.match(decimals, /^{"start":0.07,"end":0.17,.*\n{"start":0.17,"end":0.27,/);
  const { slots } = schedule([{ release: "2026-03-01 09:00:00.25", weight: 1 }], {
    ...options,
    slot: "1s",
    within: "1s",
  });
  assert.equal(slots[0].end, "2026-03-01T09:00:01.250Z");
});

Deno.test("off the grid, a job that looked late can come back", () => {
  const scheduler = new Scheduler({ continuous: true, slot: 4 });
  scheduler.add({ id: "a", release: 0, deadline: 4, weight: 3 });
  scheduler.add({ id: "b", release: 2, deadline: 6, weight: 5 });
  assert.equal(scheduler.summary().acceptedWeight, 5);
  scheduler.add({ id: "c", release: 4, deadline: 8, weight: 3 });
  assert.deepEqual(scheduler.slots().map(({ job }) => job.id), ["a", "c"]);
});

longTest("off the grid, an interval past the limit is refused by name", () => {
  const jobs = windows(seeded(1), 3000, 1e6, 1e6, 1000);
  assert.throws(() => schedule(jobs, { continuous: true, slot: 1000 }), {
    name: "FeedError",
    message: /jobs crowd the stretch from \d+ to \d+.*on the grid/,
  });
});
