import assert from "node:assert/strict";
import {
  capacity,
  comparePolicies,
  comparePoliciesFeed,
  DeadlineQueue,
  FeedError,
  schedule,
  Scheduler,
} from "../../mod.ts";
import { startRun } from "../../src/run/library.ts";
import { byId, ndjson, parseLines, printed, randomJobs } from "../support/feeds.js";
import { forSeeds, seeded } from "../support/random.js";
import { simulate, sizedJobs } from "../support/real_time.js";

const first = (isBefore) => (waiting) => ({
  job: waiting.reduce((best, job) => isBefore(job, best) ? job : best),
});
const edf = first((a, b) => a.deadline < b.deadline);
const CHOICES = {
  "fifo": first((a, b) => a.release < b.release),
  "fifo-drop": first((a, b) => a.release < b.release),
  "lifo": first((a, b) => a.release >= b.release),
  "edf": edf,
  "densest": first((a, b) =>
    b.length > 0 && (a.length === 0 || a.weight * b.length > b.weight * a.length)
  ),
};
/** On the grid: each job in rank order stays if the places up to every deadline still suffice. */
const shedOn = (machines) => (waiting, now, free) => {
  const kept = [];
  const fits = ({ deadline }) =>
    kept.filter((job) => job.deadline <= deadline).length <=
      free + machines * (deadline - now - 1);
  for (const job of waiting.toSorted((a, b) => b.weight - a.weight)) {
    if (kept.push(job) && !kept.every(fits)) kept.pop();
  }
  return {
    ...edf(waiting.filter((job) => kept.includes(job))),
    dropped: waiting.filter((job) => !kept.includes(job)),
  };
};
const POLICIES = [...Object.keys(CHOICES), "shed"];
const gridJobs = (random, count, machines) =>
  randomJobs(random, count, { releases: 1, machines }).map((job) => ({
    ...job,
    release: job.release + 1,
    deadline: job.deadline + 1,
    length: 1,
  }));

/**
 * What a program's workers would serve with a `DeadlineQueue`, where a unit of time is
 * `1 / perUnit`.
 */
function serve(jobs, options, perUnit = 1) {
  const late = [];
  const slots = [];
  const free = new Array(options.machines).fill(0);
  const queue = new DeadlineQueue({
    ...options,
    deadline: (job) => job.deadline / perUnit,
    onLate: (job) => late.push(job),
  });
  for (let now = 0; slots.length + late.length < jobs.length; now++) {
    for (const job of jobs) if (job.release === now) queue.push(job, now / perUnit);
    for (;;) {
      const machine = free.findIndex((time) => time <= now);
      const job = machine >= 0 && queue.pop(now / perUnit);
      if (!job) break;
      const end = now + job.length;
      free[machine] = end;
      if (end <= job.deadline) slots.push({ start: now, end, machine: machine + 1, job });
      else late.push(job);
    }
  }
  assert.equal(new Set([...late, ...slots.map(({ job }) => job)]).size + queue.size, jobs.length);
  return slots;
}

for (const policy of POLICIES) {
  Deno.test(`${policy}: on the grid, the replay and the queue do what a plain simulation does`, () =>
    forSeeds(150, (random) => {
      const machines = random.pick([1, 2, 5]);
      const jobs = gridJobs(random, random.below(90), machines);
      const expected = simulate(
        jobs,
        machines,
        CHOICES[policy] ?? shedOn(machines),
        policy !== "fifo",
      );
      assert.deepEqual(schedule(jobs, { policy, machines }).slots, expected);
      assert.deepEqual(schedule(jobs, { policy, machines, length: 1 }).slots, expected);
      const sorted = jobs.toSorted((a, b) => a.release - b.release);
      const perUnit = random.pick([1, 10, 0.25]);
      assert.deepEqual(
        serve(sorted, { policy, machines, length: 1 / perUnit }, perUnit),
        schedule(sorted, { policy, machines }).slots,
      );
    }));

  Deno.test(`${policy}: with lengths, the replay does what the queue and a plain simulation do`, () =>
    forSeeds(150, (random) => {
      const machines = random.pick([1, 2, 5]);
      const jobs = sizedJobs(random, random.below(70), { machines });
      const options = { policy, machines, length: "length" };
      const sorted = jobs.toSorted((a, b) => a.release - b.release);
      assert.deepEqual(serve(sorted, options), schedule(sorted, options).slots);
      if (policy === "shed") return;
      const tenths = { ...options, weight: (job) => job.weight / 10 };
      assert.deepEqual(
        schedule(jobs, tenths).slots,
        simulate(jobs, machines, CHOICES[policy], policy !== "fifo"),
      );
    }));

  Deno.test(`${policy}: a horizon changes nothing, also when the times get finer on the way`, () =>
    forSeeds(4, async (random, seed) => {
      const jobs = random.list(6000, (id) => {
        const finer = seed > 1 && id > 3000 ? 0.25 : 0;
        const release = Math.floor(id * 0.7) + random.below(4) + finer;
        return {
          id,
          release,
          deadline: release + random.below(12),
          length: random.below(5) + finer,
          weight: random.below(9),
        };
      });
      const options = { policy, ...seed > 0 && { length: "length", machines: 2 } };
      const feed = random.cut(ndjson(jobs), 9000);
      assert.equal(await printed(feed, { ...options, horizon: 16 }), await printed(feed, options));
      const late = async (horizon) =>
        byId(parseLines(await printed(feed, { ...options, emit: "late", horizon })));
      assert.deepEqual(await late(16), await late(undefined));
    }));
}

Deno.test("under a horizon, a policy holds no more jobs as the feed goes on", () => {
  for (const policy of POLICIES.slice(1)) {
    const intake = startRun({ policy, horizon: 16, length: 2 });
    const random = seeded(1);
    let most = 0;
    for (let release = 0; release < 20_000; release++) {
      intake.admit(
        intake.reader.readObjects([{ release, deadline: release + 16, weight: random.below(9) }]),
      );
      most = Math.max(most, intake.start().table.size);
    }
    assert.ok(most < 3000, `${policy}: ${most} rows`);
  }
});

Deno.test("a comparison has each single run's totals, with the best first and never below", () =>
  forSeeds(60, async (random) => {
    const jobs = gridJobs(random, random.below(60), 3);
    const upTo = 1 + random.below(12);
    const expected = random.list(upTo, (index) => index + 1).flatMap((machines) =>
      [undefined, ...POLICIES].map((policy) => ({
        machines,
        policy: policy ?? "best",
        ...schedule(jobs, { machines, policy }).summary,
      }))
    );
    assert.deepEqual(comparePolicies(jobs, { upTo }), expected);
    assert.deepEqual(
      parseLines(await printed([ndjson(jobs)], { compare: true })),
      await comparePoliciesFeed(jobs),
    );
    assert.deepEqual(
      capacity(jobs, { upTo, policy: "lifo" }).map((line) => ({ ...line, policy: "lifo" })),
      expected.filter(({ policy }) => policy === "lifo"),
    );
    assert.ok(
      expected.every((line, at) => line.acceptedWeight <= expected[at - at % 7].acceptedWeight),
    );
  }));

Deno.test("options that do not go with a policy are refused", () => {
  for (
    const options of [
      { policy: "best" },
      { policy: "edf", stages: 2 },
      { policy: "edf", continuous: true },

      { length: 1, slot: 1 },
    ]
  ) {
    assert.throws(() => schedule([], options), RangeError);
  }
  assert.throws(() => new Scheduler({ policy: "edf" }), /DeadlineQueue/);
  assert.throws(() => comparePolicies([], { policy: "edf" }), RangeError);
  for (const options of [{ policy: "best" }, { machines: 0 }, { length: 0 }, { length: "-5ms" }]) {
    assert.throws(() => new DeadlineQueue(options), RangeError);
  }
  assert.throws(() => new DeadlineQueue({ workers: 2 }), TypeError);
});

Deno.test("a bad job changes nothing, and a time may be a Date or go backwards", () => {
  const queue = new DeadlineQueue({ length: "cost" });
  const job = { deadline: new Date(Date.now() + 1e6), cost: 5 };
  for (
    const bad of [null, {}, { ...job, deadline: NaN }, { ...job, cost: -1 }, {
      ...job,
      weight: "heavy",
    }]
  ) {
    assert.throws(() => queue.push(bad), FeedError);
  }
  assert.throws(() => queue.push(job, NaN), RangeError);
  queue.push(job);
  assert.deepEqual([queue.size, queue.pop(), queue.pop()], [1, job, undefined]);
  queue.push({ deadline: 20, cost: 5 }, 10);
  assert.equal(queue.pop(3).deadline, 20);
});

Deno.test("each job is popped once or handed over once, though onLate pushes, pops and throws", () =>
  forSeeds(300, (random) => {
    const pushed = [];
    const ended = [];
    const failure = new Error("in onLate");
    let now = 0;
    let throws = 0;
    let caught = 0;
    const push = () => {
      pushed.push({ id: pushed.length, deadline: now + random.below(9), weight: random.below(5) });
      queue.push(pushed.at(-1), now);
    };
    const pop = () => ended.push(...[queue.pop(now)].filter(Boolean));
    const queue = new DeadlineQueue({
      policy: random.pick(POLICIES),
      machines: 2,
      length: () => random.below(4),
      onLate(job) {
        ended.push(job);
        if (now < 60) random.pick([push, pop, () => {}, () => {}, () => {}])();
        if (random() >= 0.2) return;
        throws++;
        throw failure;
      },
    });
    for (let step = 0; now < 99; step++) {
      now = step > 150 ? 99 : Math.max(0, now + random.pick([0, 0, 1, 1, -1]));
      const before = throws;
      try {
        now === 99 ? queue.clear() : random.pick([push, push, pop])();
        assert.equal(throws, before);
      } catch (error) {
        assert.equal(error, failure);
        caught++;
      }
      assert.equal(ended.length + queue.size, pushed.length);
    }
    assert.deepEqual([byId(ended), caught > 0], [pushed, throws > 0]);
  }));

Deno.test("deadlines keep their order when a finer tick makes them far", () => {
  const jobs = [[2e10, 1], [1e10, 1], [5, 1e-6]].map(([deadline, length], id) => ({
    id,
    deadline,
    length,
  }));
  const { slots } = schedule(jobs, { length: "length", unweighted: true, policy: "edf" });
  assert.deepEqual(slots.map(({ job }) => job.id), [2, 1, 0]);
});

Deno.test("after the clock is set back, idle workers are used", () => {
  const queue = new DeadlineQueue({ machines: 4, length: 100, onLate: () => assert.fail() });
  for (const now of [1e6, 0, 200, 400]) {
    for (let count = 0; count < 4; count++) queue.push({ deadline: now + 150 }, now);
    for (let count = 0; count < 4; count++) assert.ok(queue.pop(now));
  }
});

Deno.test("a queue reads lengths as every other entry does, in milliseconds", () => {
  for (
    const [length, fields] of [["took:s", { took: 2 }], ["took", { took: "2s" }], ["2s", {}], [
      "a:s",
      { "a:s": 2000 },
    ]]
  ) {
    const queue = new DeadlineQueue({ length, policy: "fifo-drop" });
    for (const deadline of [1999, 2000]) queue.push({ deadline, ...fields }, 0);
    assert.equal(queue.pop(0).deadline, 2000, length);
  }
});

Deno.test("far deadlines keep their order under a horizon too", async () => {
  const feed = ["9007199254740993", "9007199254740992", "5"].map((deadline, id) =>
    `{"id":${id},"deadline":${deadline},"weight":1}`
  );
  const text = await printed(feed, { policy: "edf", horizon: 1e17 });
  assert.deepEqual(parseLines(text).map(({ job }) => job.id), [2, 1, 0]);
});
