import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { FeedTable } from "../../src/jobs/feed_table.ts";
import { DivisibleArrivals } from "../../src/solve/lengths/bounds/divisible_arrivals.ts";
import { DivisibleRule } from "../../src/solve/lengths/bounds/divisible_rule.ts";
import { Component } from "../../src/solve/lengths/component.ts";
import { serveByReplay, serveWholeJobs } from "../../src/solve/lengths/search/earliest_first.ts";
import { ArrivalRule } from "../../src/solve/slots/arrival_rule.ts";
import { ReleaseRule } from "../../src/core/release_rule.ts";
import { acceptedByMatching, timetableOf } from "../support/oracle.js";
import { forSeeds } from "../support/random.js";

/** Jobs whose releases and deadlines both rise, in bursts and lulls, with drifting weights. */
function arrivals(random, count, machines) {
  const width = random.pick([1, 3, 10, 200]);
  const load = random.pick([0.9, 1.2, 3]);
  const weights = random.pick([1, 3, 1000]);
  const drift = random.pick([0, 0, 1, -1]);
  let time = 0;
  let deadline = 0;
  return random.list(count, (id) => {
    time += random() < 0.005 ? random.below(2 * width) : 2 * random() / (load * machines);
    const release = Math.floor(time);
    deadline = Math.max(deadline, release + 1 + random.below(width));
    return { id, release, deadline, weight: count + drift * id + random.below(weights) };
  });
}

Deno.test("jobs due in the order of their arrival get the optimum, also when a few are not", () =>
  forSeeds(200, (random) => {
    const machines = random.pick([1, 1, 2, 5]);
    const jobs = arrivals(random, 120, machines);
    const oddShare = random.pick([0, 0.02]);
    for (const job of jobs) {
      if (random() < oddShare) job[random.pick(["release", "deadline"])] -= random.below(9);
    }
    const expected = timetableOf(acceptedByMatching(jobs, { machines }), { machines });
    assert.deepEqual(schedule(jobs, { machines }).slots, expected);
  }));

Deno.test("on a long feed, each verdict of the arrival rule is that of the release rule", () =>
  forSeeds(100, (random) => {
    const machines = random.pick([1, 1, 2, 5]);
    const table = new FeedTable();
    const tuned = new ArrivalRule(table, machines);
    const plain = new ReleaseRule(table, machines);
    for (const { release, deadline, weight } of arrivals(random, 4000, machines)) {
      const isRejected = tuned.rejects(release, deadline, weight);
      const row = table.add(release, deadline, weight);
      assert.equal(isRejected ? row : tuned.offer(row), plain.offer(row));
    }
  }));

/** Such jobs with lengths that fit their windows. */
function stretchOfArrivals(random, machines) {
  const table = new FeedTable();
  const longest = random.pick([1, 4, 30]);
  const lengths = arrivals(random, 1500, 2 * machines / longest).map((job) => {
    table.add(job.release, job.deadline, job.weight);
    return Math.min(1 + random.below(longest), job.deadline - job.release);
  });
  table.optional.length = Int32Array.from(lengths);
  const component = new Component(table, table.rows(), machines);
  assert.ok(component.isInOrder);
  return component;
}

Deno.test("jobs that may be cut keep as much by the stack as by the tree", () =>
  forSeeds(100, (random) => {
    const { release, deadline, length, value, machines } = stretchOfArrivals(
      random,
      1 + random.below(4),
    );
    const amount = length.map((length) => random() < 0.02 ? 0 : length);
    const jobs = {
      release,
      deadline,
      amount,
      rank: value.map((value, job) => value / length[job]),
    };
    assert.deepEqual(
      new DivisibleArrivals().solve(jobs, machines),
      new DivisibleRule().solve(jobs, machines, Infinity),
    );
  }));

Deno.test("jobs in order are served as a replay of edf serves them", () =>
  forSeeds(100, (random) => {
    const component = stretchOfArrivals(random, random.pick([1, 2, 5, 40]));
    const share = component.value.map(() => random.pick([1, 1, 1, 0.5, 0]));
    assert.deepEqual(serveWholeJobs(component, share), serveByReplay(component, share));
  }));
