import assert from "node:assert/strict";
import { comparePolicies, DeadlineQueue, schedule } from "../../mod.ts";
import { routeOf } from "../../src/base/kinds.ts";
import { POLICY_NAMES } from "../../src/queues/policies.ts";
import { ndjson, printed } from "../support/feeds.js";
import { EPOCH, servedRequests } from "../support/logs.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import { sizedJobs } from "../support/real_time.js";

const IS_BEFORE = {
  "fifo": (a, b) => a.release < b.release,
  "fifo-drop": (a, b) => a.release < b.release,
  "lifo": (a, b) => a.release >= b.release,
  "edf": (a, b) => a.deadline < b.deadline,
};

/** What a queue that looks at no length does, moment by moment. */
function simulateBlind(jobs, { policy, machines, cancel }) {
  const free = new Array(machines).fill(0);
  const slots = [];
  const drops = cancel || policy !== "fifo";
  let left = jobs;
  for (let now = 0; left.length > 0; now++) {
    left = left.filter((job) => !drops || now < job.deadline);
    for (;;) {
      const machine = free.findIndex((time) => time <= now);
      const waiting = left.filter((job) => job.release <= now);
      if (machine < 0 || waiting.length === 0) break;
      const job = waiting.reduce((best, other) => IS_BEFORE[policy](other, best) ? other : best);
      left = left.filter((other) => other !== job);
      const end = now + job.length;
      free[machine] = cancel ? Math.min(end, job.deadline) : end;
      if (end <= job.deadline) slots.push({ start: now, end, machine: machine + 1, job });
    }
  }
  return slots;
}

const requests = (random, count) =>
  servedRequests(random, count, 4).map(({ url, arrival, length }, id) => ({
    id,
    url,
    release: arrival - EPOCH,
    length,
  }));
const SERVICE = {
  machines: 4,
  within: 1000,
  length: "length",
  unweighted: true,
  blind: true,
  by: "url:route",
};

for (const policy of Object.keys(IS_BEFORE)) {
  Deno.test(`blind ${policy} does what a plain simulation does, with and without cancelling`, () =>
    forSeeds(200, (random) => {
      const options = { policy, machines: random.pick([1, 2, 5]), cancel: random() < 0.5 };
      const jobs = sizedJobs(random, random.below(70), options);
      assert.deepEqual(
        schedule(jobs, { ...options, length: "length", blind: true }).slots,
        simulateBlind(jobs, options),
      );
    }));
}

for (const policy of ["densest", "shed", "adaptive"]) {
  Deno.test(`blind ${policy} cannot peek: a job's length changes nothing before it ends`, () =>
    forSeeds(10, (random) => {
      const jobs = requests(random, 600);
      const { slots } = schedule(jobs, { ...SERVICE, policy });
      const { start: moment } = slots[250];
      const ended = new Set(slots.filter(({ start }) => start <= moment).map(({ job }) => job));
      // These jobs were on time, and began after the moment.
      const later = new Set(slots.map(({ job }) => job).filter((job) => !ended.has(job)));
      const changed = jobs.map((job) => later.has(job) ? { ...job, length: 5000 } : job);
      const early = (list) => list.filter(({ start }) => start < moment);
      assert.deepEqual(early(schedule(changed, { ...SERVICE, policy }).slots), early(slots));
    }));
}

Deno.test("a horizon changes nothing for a blind queue", async () => {
  const feed = [ndjson(requests(seeded(1), 5000))];
  for (const policy of POLICY_NAMES) {
    const options = { ...SERVICE, policy, cancel: policy.length % 2 === 0 };
    assert.equal(await printed(feed, { ...options, horizon: 1000 }), await printed(feed, options));
  }
});

longTest(
  "under overload adaptive beats every queue that does not learn, and best beats all",
  () =>
    forSeeds(4, (random) => {
      const lines = comparePolicies(requests(random, 1500), SERVICE);
      const accepted = Object.fromEntries(lines.map((line) => [line.policy, line.accepted]));
      assert.deepEqual(Object.keys(accepted), ["best", ...POLICY_NAMES]);
      for (const policy of Object.keys(IS_BEFORE)) {
        assert.ok(accepted.adaptive > accepted[policy] + 15);
      }
      assert.equal(accepted.best, Math.max(...Object.values(accepted)));
    }),
);

Deno.test("while there is time for all, adaptive goes by deadline", () => {
  const jobs = seeded(2).shuffle(
    Array.from(
      { length: 50 },
      (_, id) => ({ deadline: 1e6 + id, length: 1 + id % 7, weight: 1 + id % 3 }),
    ),
  );
  const warmUp = { deadline: 5, length: 5, weight: 1, release: -5 };
  const { slots } = schedule([warmUp, ...jobs.map((job) => ({ ...job, release: 0 }))], {
    policy: "adaptive",
    length: "length",
    start: -5,
  });
  assert.deepEqual(
    slots.slice(1).map(({ job }) => job.deadline),
    jobs.map((job) => job.deadline).sort(),
  );
});

Deno.test("a DeadlineQueue withdraws jobs, and learns kinds from finish", () => {
  const queue = new DeadlineQueue({
    policy: "adaptive",
    kind: "kind",
    onLate: () => assert.fail(),
  });
  const lengths = { slow: 90, quick: 1 };
  let now = 0;
  for (let round = 0; round < 40; round++) {
    queue.push({ kind: round % 2 ? "slow" : "quick", deadline: now + 100 }, now);
    const job = queue.pop(now);
    now += lengths[job.kind];
    queue.finish(job, now);
  }
  const [slow, gone, quick] = ["slow", "quick", "quick"].map((kind, id) => ({
    kind,
    deadline: now + 100 + id,
  }));
  for (const job of [slow, gone, quick]) queue.push(job, now);
  assert.deepEqual([queue.remove(gone), queue.remove(gone), queue.size], [true, false, 2]);
  assert.deepEqual([queue.pop(now), queue.remove(quick), queue.pop(now)], [quick, false, slow]);
});

Deno.test("a route has no query, and :id for what names one thing of many", () => {
  const routes = {
    "/items/42?page=2": "/items/:id",
    "GET https://shop.example/u/123e4567-e89b-12d3-a456-426614174000/cart HTTP/1.1": "/u/:id/cart",
    "/blob/0123456789abcdef0123": "/blob/:id",
    "/v2/cafe/42a": "/v2/cafe/42a",
  };
  for (const [url, route] of Object.entries(routes)) assert.equal(routeOf(url), route);
});
