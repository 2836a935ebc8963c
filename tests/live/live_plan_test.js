import assert from "node:assert/strict";
import { LivePlan } from "../../live.ts";
import { schedule } from "../../mod.ts";
import { withEntry, withoutEntry } from "../../src/live/avl_tree.ts";
import { Entry } from "../../src/live/entry.ts";
import { randomCalendar, range } from "../support/calendars.js";
import { callBoth, FreshPlan, LAST_SLOT } from "../support/fresh_plan.js";
import { forSeeds, seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

Deno.test("after every call, a live plan says what a fresh solve does", () =>
  forSeeds(150, (random, seed) => {
    const machines = 1 + random.below(2);
    const { calendar, machinesAt } = seed % 2
      ? randomCalendar(random, 16, machines)
      : { machinesAt: () => machines };
    const plan = new LivePlan({ machines, calendar, required: (job) => job.must });
    const fresh = new FreshPlan(machinesAt);
    let now = 0;
    for (let id = 0; id < 50; id++) {
      const deadline = Math.min(LAST_SLOT, Math.floor(now) + random.below(7));
      const job = { id, deadline, weight: random.below(5), must: Number(random() < 0.15) };
      const [name, argument] = random.pick([
        ...range(0, 6).map(() => ["add", job]),
        ["remove", random.pick([...fresh.jobs, job])],
        ["remove", random.pick(fresh.accepted())],
        ["needs", deadline],
        ["take"],
        ["advance", now + random.pick([-1, 0.5, 1, 2])],
      ]);
      if (name === "advance") now = Math.max(now, argument);
      callBoth(plan, fresh, name, argument);
    }
  }));

Deno.test("a live plan has the timetable of schedule, also with decimals and calendars", () =>
  forSeeds(50, (random) => {
    const tenths = (most) => random.below(most) / 10;
    const calendar = [{ from: tenths(20), to: 2.5, machines: random.below(4) }];
    const options = { machines: 2, slot: random.pick([0.1, 0.3, 0.25]), start: 0.2, calendar };
    const jobs = random.list(80, (id) => ({ id, deadline: tenths(40), weight: random.below(9) }));
    const plan = new LivePlan(options);
    for (const job of jobs) plan.add(job);
    assert.deepEqual([...plan.slots()], schedule(jobs, options).slots);
  }));

Deno.test("dates are read, and a deadline may be 10^15 slots away", () => {
  const hourly = new LivePlan({ slot: 3_600_000, start: new Date(1000) });
  const job = { deadline: new Date(3_601_000), weight: 1 };
  hourly.add(job);
  assert.deepEqual(hourly.take(), { start: 1000, end: 3_601_000, machine: 1, job });

  const plan = new LivePlan();
  const far = [2, 1].map((weight) => ({ deadline: 1e15, weight }));
  for (const job of far) plan.add(job);
  assert.deepEqual(plan.advance(1e15 - 1), []);
  assert.deepEqual([...plan.slots()], [{ start: 1e15 - 1, end: 1e15, machine: 1, job: far[0] }]);
});

Deno.test("a call that throws changes nothing", () => {
  const plan = new LivePlan();
  const job = { deadline: 2, weight: 1 };
  plan.add(job);
  assert.throws(() => plan.add(job), TypeError);
  assert.throws(() => plan.add({ deadline: "2", weight: 1 }), TypeError);
  assert.throws(() => plan.add({ deadline: new Date(NaN), weight: 1 }), RangeError);
  assert.throws(() => plan.add({ deadline: 2, weight: -1 }), RangeError);
  assert.throws(() => plan.advance(NaN), RangeError);
  assert.throws(() => plan.advance(1e300), RangeError);
  assert.deepEqual([plan.size, ...plan.slots()], [1, { start: 0, end: 1, machine: 1, job }]);
  for (const options of [{ machine: 2 }, { deadline: "due" }, { slot: "1h" }]) {
    assert.throws(() => new LivePlan(options), TypeError);
  }
  for (const options of [{ machines: 0 }, { calendar: [{ from: 2, to: 1, machines: 0 }] }]) {
    assert.throws(() => new LivePlan(options), RangeError);
  }
});

Deno.test("the tree stays shallow, whatever the deadlines", () => {
  const random = seeded(1);
  for (const dueOf of [(turn) => turn, (turn) => -turn, () => 7, () => random.below(1e15)]) {
    const entries = random.list(4096, (turn) => new Entry(turn, dueOf(turn), 1, false, turn));
    const depthOf = (tree) => tree ? 1 + Math.max(depthOf(tree.left), depthOf(tree.right)) : 0;
    const full = entries.reduce(withEntry, undefined);
    assert.ok(depthOf(full) <= 1.45 * 12);
    const thinned = entries.filter((_, turn) => turn % 64 > 0).reduce(withoutEntry, full);
    assert.ok(depthOf(thinned) <= 1.45 * 6);
  }
});

Deno.test("the example's worker quotes, drops and takes back orders", () =>
  inFolder({}, async (sh) => {
    const lines = await sh.ok('deno run "$ROOT/examples/live_worker.ts"');
    assert.match(lines, /more than 30 would get in\n.*cards is out/);
    assert.match(lines, /cancelled.*cards is back in/);
    assert.match(lines, /Earned 235\n$/);
  }));

Deno.test("the late jobs are listed, and dates are not planned from 1970", () => {
  const jobs = [1, 3, 2].map((weight) => ({ deadline: new Date(7_200_000), weight }));
  const plan = new LivePlan({ slot: 3_600_000 });
  for (const job of jobs) plan.add(job);
  assert.deepEqual([...plan.late()], [jobs[0]]);
  assert.throws(() => plan.take(), /1970/);
  assert.throws(() => plan.slots(), /1970/);
  plan.advance(new Date(3_600_000));
  assert.deepEqual([...plan.late()], [jobs[0], jobs[2]]);
  assert.equal(plan.take().job, jobs[1]);
});
