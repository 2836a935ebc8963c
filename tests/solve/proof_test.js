import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { Random } from "../../src/base/random.ts";
import { FeedTable } from "../../src/jobs/feed_table.ts";
import { Plan } from "../../src/jobs/plan.ts";
import { Component } from "../../src/solve/lengths/component.ts";
import { prove } from "../../src/solve/lengths/proof/prove.ts";
import { forSeeds } from "../support/random.js";
import { assertSound, bestWithLengths, sizedJobs, spreadJobs } from "../support/real_time.js";

/** Runs the proof alone, from no timetable and any multipliers, so that nothing else can hide a fault in it. */
function proveAlone(jobs, machines, steps, random) {
  const table = new FeedTable();
  for (const { release, deadline, weight } of jobs) table.add(release, deadline, weight);
  table.optional.length = Float64Array.from(jobs, (job) => job.length);
  const component = new Component(table, table.rows(), machines);
  const known = { plan: new Plan(jobs.length), bound: 1e9 };
  const task = prove(
    component,
    known,
    component.value.map((value) => value * random()),
    steps,
    new Random(),
  );
  let step;
  do step = task.next(); while (!step.done);
  const { plan, bound } = step.value;
  const free = [];
  const onTime = [...jobs.keys()].filter((job) => plan.isOnTime(job));
  for (const job of onTime.sort((a, b) => plan.start[a] - plan.start[b])) {
    const start = component.origin + plan.start[job];
    assert.ok(start >= Math.max(jobs[job].release, free[plan.machine[job]] ?? 0));
    assert.ok(start + jobs[job].length <= jobs[job].deadline && plan.machine[job] <= machines);
    free[plan.machine[job]] = start + jobs[job].length;
  }
  const unit = Number(component.unit.units) / 10 ** component.unit.scale;
  return {
    weight: onTime.reduce((sum, job) => sum + jobs[job].weight, 0),
    bound: bound && bound * unit,
  };
}

function crowd(random, machines) {
  // Fine times make the cells of the bound coarse.
  const fineness = random.pick([1, 1, 1000]);
  const blur = (time) => time * fineness + random.below(fineness);
  return sizedJobs(random, 5 + random.below(7), {
    machines,
    zeros: false,
    releases: random() < 0.9,
  })
    .map((job) => ({
      release: blur(job.release),
      deadline: blur(job.deadline),
      length: blur(job.length),
      weight: job.weight + 1,
    }))
    .filter((job) => job.release + job.length <= job.deadline)
    .sort((a, b) => a.release - b.release);
}

Deno.test("the proof finds the optimum of brute force, and with too little work claims nothing false", () =>
  forSeeds(600, (random) => {
    const machines = random.pick([1, 1, 2, 3]);
    const jobs = crowd(random, machines);
    if (jobs.length === 0) return;
    const best = bestWithLengths(jobs, machines);
    assert.deepEqual(proveAlone(jobs, machines, 1e7, random), { weight: best, bound: undefined });
    const { weight, bound = weight } = proveAlone(
      jobs,
      machines,
      2 ** (10 + random.below(8)),
      random,
    );
    assert.ok(weight <= best && best <= bound);
  }));

Deno.test("with long fractions, the proof leaves only a gap for rounding", () =>
  forSeeds(100, (random) => {
    const machines = random.pick([1, 2]);
    const jobs = crowd(random, machines).map((job) => ({
      ...job,
      weight: job.weight / 3 + random(),
    }));
    if (jobs.length === 0) return;
    const best = bestWithLengths(jobs, machines);
    const { weight, bound } = proveAlone(jobs, machines, 1e7, random);
    assert.ok(Math.abs(weight / best - 1) < 1e-12 && bound >= best && bound < best * (1 + 1e-8));
  }));

Deno.test("hundreds of jobs with a log's narrow windows are proved, on one machine", () =>
  forSeeds(3, (random) => {
    const jobs = spreadJobs(random, 300, {
      span: 10_000,
      lengthOf: () => random.below(101),
      slack: 200,
      weights: 10,
    });
    const result = schedule(jobs, { length: "length" });
    assertSound(result, jobs, 1);
    assert.ok(result.summary.optimal);
    // The same jobs with time running backwards have the same optimum, by quite other turns.
    const mirrored = jobs.map((job) => ({
      ...job,
      release: 11_000 - job.deadline,
      deadline: 11_000 - job.release,
    }));
    assert.deepEqual(schedule(mirrored, { length: "length" }).summary.bound, result.summary.bound);
  }));
