// Calendars and required jobs where jobs have lengths.
import assert from "node:assert/strict";
import { capacity, schedule, scheduleNdjson, verify } from "../../mod.ts";
import { bestAround, endFrom, randomCalendar, range } from "../support/calendars.js";
import { forSeeds, longTest, seeded } from "../support/random.js";

const textOf = async (chunks) => await new Blob(await Array.fromAsync(chunks)).text();

function randomProblem(random, count, span) {
  const machines = 1 + random.below(2);
  const pause = random.below(3) === 0;
  const share = random.pick([0, 0.2, 0.5]);
  const jobs = random.list(1 + random.below(count), (id) => {
    const release = random.below(2) * random.below(span);
    const deadline = release + 1 + random.below(span / 2);
    return {
      id,
      release,
      deadline,
      length: 1 + random.below(5),
      weight: random.below(20),
      must: Number(random() < share),
    };
  });
  const { calendar, machinesAt } = randomCalendar(
    random,
    span,
    machines,
    pause ? [0, 0, null] : undefined,
  );
  return {
    jobs,
    machinesAt,
    options: { length: "length", machines, calendar, pause, required: "must=1" },
  };
}

function assertPossible(slots, machinesAt, pauses) {
  const free = [];
  for (const { start, end, machine, job } of slots) {
    assert.ok(start >= Math.max(job.release, free[machine] ?? 0) && end <= job.deadline);
    assert.equal(end, endFrom(start, job.length, machine, machinesAt, pauses));
    free[machine] = end;
  }
}

Deno.test("the timetable is possible, and the bound and every claim hold against brute force", () =>
  forSeeds(600, async (random) => {
    const { jobs, machinesAt, options } = randomProblem(random, 7, 24);
    const best = bestAround(jobs, machinesAt, 3, options.pause);
    let result;
    try {
      result = schedule(jobs, options);
    } catch (error) {
      assert.match(error.message, best < 0 ? /required/ : /no timetable was found/);
      return;
    }
    const { slots, summary, late } = result;
    assertPossible(slots, machinesAt, options.pause);
    assert.ok(late.every((job) => !job.must));
    assert.equal(summary.acceptedWeight, slots.reduce((sum, { job }) => sum + job.weight, 0));
    assert.ok(summary.acceptedWeight <= best && best <= summary.bound);
    assert.equal(summary.optimal, summary.bound === summary.acceptedWeight);
    // Where all machines stop together, they are alike, and so few jobs are solved exactly.
    if (options.pause) assert.ok(summary.optimal);
    const prices = await textOf(scheduleNdjson(jobs, { ...options, emit: "prices" }));
    assert.ok((await verify(jobs, { ...options, schedule: slots, prices })).bound >= best);
  }));

Deno.test("times with more digits than can be counted still give a possible timetable", () =>
  forSeeds(50, async (random) => {
    const jobs = random.list(
      12,
      (id) => ({
        id,
        deadline: 1e3 * random(),
        length: 200 * random(),
        weight: random(),
      }),
    );
    const calendar = [{ from: 100 + random(), to: 300 + random(), machines: 0 }];
    const options = {
      length: "length",
      calendar,
      pause: random.below(2) === 0,
      required: (job) => job.deadline > 990,
    };
    const { summary } = schedule(jobs, options);
    const lines = await textOf(scheduleNdjson(jobs, options));
    assert.equal((await verify(jobs, { ...options, schedule: lines })).accepted, summary.accepted);
    assert.ok(summary.bound >= summary.acceptedWeight);
  }));

Deno.test("each late job has its reason", () =>
  forSeeds(100, async (random) => {
    const { jobs, machinesAt, options } = randomProblem(random, 12, 24);
    const why = await textOf(
      scheduleNdjson(jobs, { ...options, required: undefined, emit: "why" }),
    );
    for (const { reason, job } of why.split("\n").filter(Boolean).map(JSON.parse)) {
      const hasTime = range(job.release, job.deadline)
        .some((start) => endFrom(start, job.length, 1, machinesAt, options.pause) <= job.deadline);
      assert.equal(
        reason,
        job.length > job.deadline - job.release ? "window" : hasTime ? "crowded" : "closed",
      );
    }
  }));

Deno.test("a capacity curve keeps to the calendar, and never falls", () =>
  forSeeds(50, (random) => {
    const { jobs } = randomProblem(random, 6, 24);
    const { calendar } = randomCalendar(random, 24, 1, [0]);
    const optional = jobs.map((job) => ({ ...job, must: 0 }));
    for (
      const { machines, acceptedWeight, bound } of capacity(jobs, {
        length: "length",
        calendar,
        upTo: 3,
      })
    ) {
      const machinesAt = (time) =>
        calendar.some(({ from, to }) => from <= time && time < to) ? 0 : machines;
      const best = bestAround(optional, machinesAt, machines, false);
      assert.ok(acceptedWeight === best && best <= bound);
    }
  }));

Deno.test("work begins at once, and a deadline in the year 9999 is no trouble", () => {
  const options = {
    start: "2027-03-26",
    zone: "Europe/Berlin",
    hours: "Mon-Fri 09:00-17:00",
    length: "hours:h",
  };
  const jobs = [5, 5, 9, 0].map((hours, id) => ({ id, deadline: "9999-12-31", hours, weight: 1 }));
  const runsOf = ({ slots }) =>
    slots.map(({ start, end }) => `${start.slice(8, 13)} ${end.slice(8)}`);
  assert.deepEqual(runsOf(schedule(jobs, options)), [
    "26T09 26T09:00:00+01:00",
    "26T09 26T14:00:00+01:00",
    "29T09 29T14:00:00+02:00",
  ]);
  const paused = schedule(jobs, { ...options, pause: true });
  assert.deepEqual([paused.late, paused.slots.at(-1).end], [[], "2027-03-30T12:00:00+02:00"]);
});

Deno.test("required jobs that cannot fit are proved so, and named", () => {
  const jobs = range(0, 40).map((id) => ({ id: `job-${id}`, deadline: 100, length: 3, weight: 1 }));
  assert.throws(() => schedule(jobs, { length: "length", required: "weight=1" }), {
    name: "FeedError",
    message: /proved impossible.* leaves out job-\d+/,
  });
});

longTest("a month of orders comes within half a percent of its bound", () => {
  const random = seeded(1);
  const jobs = random.list(3000, (id) => {
    const minutes = random.pick([15, 20, 30, 45, 60, 90, 135, 240]);
    const deadline = new Date(Date.UTC(2027, 2, 15 + 7 * random.below(4) + random.below(5), 16));
    return { id, deadline, minutes, weight: minutes * (50 + random.below(350)) };
  });
  const { summary, late } = schedule(jobs, {
    start: "2027-03-15",
    zone: "Europe/Berlin",
    hours: "Mon-Fri 06:00-22:00",
    calendar: [{ from: "2027-04-01 06:00", to: "2027-04-02 22:00", machines: 2 }],
    machines: 3,
    length: "minutes:m",
    required: (job) => job.id % 33 === 0,
  });
  assert.ok(
    late.every(({ id }) => id % 33 !== 0) && summary.acceptedWeight > 0.995 * summary.bound,
  );
});
