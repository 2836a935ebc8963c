// Calendars, zones and required jobs on the grid.
import assert from "node:assert/strict";
import { capacity, schedule, scheduleNdjson, Scheduler, verify } from "../../mod.ts";
import { bestMatching, randomCalendar, range } from "../support/calendars.js";
import { forSeeds } from "../support/random.js";

const HOUR = 3_600_000;
const textOf = async (chunks) => await new Blob(await Array.fromAsync(chunks)).text();
const idsOf = (jobs) => [...jobs].map(({ id }) => id).sort();
const acceptedIn = ({ slots }) => idsOf(slots.map(({ job }) => job));

function randomProblem(random, { count = 40, span = 30, share = random.pick([0, 0.1, 0.3]) } = {}) {
  const machines = 1 + random.below(3);
  const released = random.below(3) > 0;
  const jobs = random.list(1 + random.below(count), (id) => {
    const release = released ? random.below(span) : 0;
    const deadline = release + random.below(released ? 9 : span);
    return { id, release, deadline, weight: random.below(9), must: Number(random() < share) };
  });
  const { calendar, machinesAt } = randomCalendar(random, span, machines);
  const best = bestMatching(jobs, (job) => range(job.release, job.deadline), machinesAt);
  const isPossible = jobs.every((job) => !job.must || best.has(job));
  return {
    jobs,
    options: { machines, calendar, required: "must=1" },
    machinesAt,
    best,
    isPossible,
    released,
  };
}

function assertPossible(slots, machinesAt) {
  for (const { start, end, machine, job } of slots) {
    assert.ok(job.release <= start && end === start + 1 && end <= job.deadline);
    assert.ok(machine >= 1 && machine <= machinesAt(start));
  }
  assert.equal(
    new Set(slots.map(({ start, machine }) => `${start} ${machine}`)).size,
    slots.length,
  );
}

Deno.test("with a calendar and required jobs, the set is the optimum, and its prices prove it", () =>
  forSeeds(1000, async (random) => {
    const { jobs, options, machinesAt, best, isPossible } = randomProblem(random);
    if (!isPossible) return;
    const result = schedule(jobs, options);
    assert.deepEqual(acceptedIn(result), idsOf(best));
    assertPossible(result.slots, machinesAt);
    assert.equal(
      result.summary.acceptedWeight,
      [...best].reduce((sum, job) => sum + job.weight, 0),
    );
    assert.equal(result.summary.required, jobs.filter((job) => job.must).length);
    const prices = await textOf(scheduleNdjson(jobs, { ...options, emit: "prices" }));
    for (const { from, to } of prices.split("\n").filter(Boolean).map(JSON.parse)) {
      assert.ok(range(from, to).every(machinesAt));
    }
    assert.ok((await verify(jobs, { ...options, schedule: result.slots, prices })).optimal);
  }));

Deno.test("required jobs that do not fit are named, with a span that is too small for them", () =>
  forSeeds(500, (random) => {
    const { jobs, options, machinesAt, isPossible } = randomProblem(random, { share: 0.8 });
    if (isPossible) return;
    const placesIn = (from, to) => range(from, to).reduce((sum, slot) => sum + machinesAt(slot), 0);
    assert.throws(() => schedule(jobs, options), ({ name, message }) => {
      const alone = /job (\d+) cannot be on time: .*slot in which a machine works/.exec(message)
        ?.[1];
      if (alone) {
        return jobs[alone].must === 1 && placesIn(jobs[alone].release, jobs[alone].deadline) === 0;
      }
      const [from, to, count, places, first] =
        /from (\d+) to (\d+), (\d+) of them need (\d+) places?: (\d+)/
          .exec(message).slice(1).map(Number);
      const isConfined = (job) =>
        job.must && placesIn(job.release, from) + placesIn(to, job.deadline) === 0;
      return name === "FeedError" && places === placesIn(from, to) && count > places &&
        count <= jobs.filter(isConfined).length && isConfined(jobs[first]);
    });
  }));

Deno.test("a horizon, a Scheduler, shards and a scanned feed all give the same set", () =>
  forSeeds(300, async (random) => {
    const { jobs, options, best, isPossible, released } = randomProblem(random, { share: 0.05 });
    if (!isPossible) return;
    const scheduler = new Scheduler(options);
    for (const job of jobs) scheduler.add(job);
    assert.deepEqual(acceptedIn({ slots: scheduler.slots() }), idsOf(best));
    const shards = [jobs.slice(0, 20), jobs.slice(20)]
      .flatMap((shard) => schedule(shard, options).slots.map(({ job }) => job));
    assert.deepEqual(
      acceptedIn(schedule(shards.sort((a, b) => a.id - b.id), options)),
      idsOf(best),
    );
    const lines = jobs.map((job) => `${JSON.stringify(job)}\n`).join("");
    const accepted = await textOf(scheduleNdjson(lines, { ...options, emit: "accepted" }));
    assert.deepEqual(idsOf(accepted.split("\n").filter(Boolean).map(JSON.parse)), idsOf(best));
    const sorted = jobs.toSorted((a, b) => a.deadline - b.deadline);
    if (released) {
      assert.deepEqual(
        schedule(sorted, { ...options, horizon: 9 }).slots,
        schedule(sorted, options).slots,
      );
    }
  }));

Deno.test("a long feed has the same timetable under a horizon, in which jobs are forgotten", () =>
  forSeeds(10, (random) => {
    const jobs = random.list(9000, (id) => {
      const release = HOUR * Math.floor(id / 4);
      return { id, release, deadline: release + HOUR * random.below(30), weight: random.below(50) };
    });
    const options = {
      timeUnit: "ms",
      slot: random.pick(["1h", "2h"]),
      zone: "America/Havana",
      hours: ["Mon-Sat 06:00-20:00", `Sun 22:00-03:00=${random.below(4)}`],
      machines: 2,
      required: (job) =>
        job.id % 97 === 0 && job.deadline - job.release > 28 * HOUR && job.id % 672 < 200,
    };
    assert.deepEqual(
      schedule(jobs, { ...options, horizon: "30h" }).slots,
      schedule(jobs, options).slots,
    );
  }));

Deno.test("a Scheduler refuses a required job that does not fit, and goes on", () => {
  const scheduler = new Scheduler({ required: "must=1" });
  scheduler.add({ id: "a", deadline: 1, weight: 1, must: 1 });
  assert.throws(
    () => scheduler.add({ id: "b", deadline: 1, weight: 2, must: 1 }),
    /need 1 place: a, b/,
  );
  assert.equal(scheduler.add({ id: "c", deadline: 1, weight: 9 }).id, "c");
  const totals = {
    jobs: 2,
    accepted: 1,
    late: 1,
    invalid: 0,
    acceptedWeight: 1,
    lateWeight: 9,
    required: 1,
  };
  assert.deepEqual(scheduler.summary(), totals);
});

Deno.test("weekly hours give each slot the fewest machines of any minute in it, by the zone's clocks", () =>
  forSeeds(60, async (random) => {
    const zone = random.pick([
      "Europe/Berlin",
      "Australia/Lord_Howe",
      "America/Santiago",
      "Asia/Kathmandu",
    ]);
    const start = Date.UTC(
      2027,
      ...random.pick([[2, 26], [3, 1], [8, 2], [9, 1], [9, 28]]),
      random.below(24),
    );
    const minutes = random.pick([15, 45, 60, 105]);
    // Edges in the night's first hours could be skipped or repeated, which has a test of its own.
    const spans = random.list(1 + random.below(3), () => ({
      day: random.below(7),
      days: 1 + random.below(7),
      opens: 4 * 60 + 15 * random.below(72),
      closes: 4 * 60 + 15 * random.below(72),
      machines: random.below(4),
    }));
    const days = "Mon Tue Wed Thu Fri Sat Sun".split(" ");
    const clock = (minute) => new Date(60_000 * minute).toISOString().slice(11, 16);
    const hours = spans.map((span) =>
      `${days[span.day]}-${days[(span.day + span.days - 1) % 7]} ${clock(span.opens)}-${
        clock(span.closes)
      }=${span.machines}`
    );
    const format = new Intl.DateTimeFormat("en-GB", {
      timeZone: zone,
      weekday: "short",
      hour: "2-digit",
      minute: "2-digit",
    });
    const machinesAt = (time) => {
      const [day, hour, minute] = format.format(time).split(/[ ,:]+/);
      const now = 1440 * days.indexOf(day) + 60 * Number(hour) + Number(minute);
      const covers = ({ day, days, opens, closes }) =>
        range(day, day + days).some((each) =>
          (now - 1440 * each - opens + 30_240) % 10_080 <
            (closes > opens ? closes - opens : closes - opens + 1440)
        );
      return spans.findLast(covers)?.machines ?? 0;
    };
    const count = Math.floor(5 * 1440 / minutes);
    const expected = range(0, count).flatMap((slot) => {
      const from = start + slot * minutes * 60_000;
      const fewest = Math.min(
        ...range(0, minutes / 15).map((part) => machinesAt(from + part * 900_000)),
      );
      return range(1, fewest + 1).map((machine) => [from, machine]);
    });
    const jobs = random.list(
      3 * count,
      (id) => ({ id, deadline: new Date(start + count * minutes * 60_000), weight: 1 }),
    );
    const options = { start: new Date(start), slot: `${minutes}m`, hours, zone };
    const { slots } = schedule(jobs, options);
    assert.deepEqual(slots.map(({ start, machine }) => [Date.parse(start), machine]), expected);
    const lines = slots.map((slot) => `${JSON.stringify(slot)}\n`).join("");
    assert.equal(await textOf(scheduleNdjson(jobs, options)), lines);
  }));

Deno.test("a slot of several hours keeps to the clock, and verify knows that", async () => {
  const jobs = range(0, 9).map((id) => ({ id, deadline: "2027-10-31 22:00", weight: 9 - id }));
  for (const stages of [1, 2]) {
    const options = { start: "2027-10-30 14:00", slot: "8h", zone: "Europe/Berlin", stages };
    const { slots } = schedule(jobs, options);
    const edges = [
      "30T14:00:00+02",
      "30T22:00:00+02",
      "31T06:00:00+01",
      "31T14:00:00+01",
      "31T22:00:00+01",
    ]
      .map((edge) => `2027-10-${edge}:00`);
    assert.deepEqual(
      slots.map(({ start, end }) => [start, end]),
      edges.slice(stages).map((end, at) => [edges[at], end]),
    );
    const prices = await textOf(scheduleNdjson(jobs, { ...options, emit: "prices" }));
    assert.ok((await verify(jobs, { ...options, schedule: slots, prices })).optimal);
  }
});

Deno.test("places are counted exactly over thousands of years", () => {
  // 2400-01-03 and 9999-01-04 are Mondays.
  const options = {
    start: "2027-01-04",
    slot: "1h",
    zone: "Europe/Berlin",
    hours: "Mon 09:00-11:00",
  };
  for (
    const [monday, offset] of [["2400-01-03", "+01:00"], ["9999-01-04", "+01:00"], [
      "9999-07-05",
      "+02:00",
    ]]
  ) {
    const jobs = range(0, 3).map(() => ({
      release: monday,
      deadline: `${monday} 23:00`,
      weight: 1,
    }));
    const starts = schedule(jobs, options).slots.map(({ start }) => start);
    assert.deepEqual(starts, [`${monday}T09:00:00${offset}`, `${monday}T10:00:00${offset}`]);
  }
  const far = [1e15, 1e30].map((deadline) => ({ deadline, weight: 1 }));
  const calendar = [{ from: 0, to: 1e12, machines: 0 }];
  assert.deepEqual(schedule(far, { calendar }).slots.map(({ start }) => start), [1e12, 1e12 + 1]);
  assert.equal(schedule(far, { timeUnit: "s", hours: "Mon 09:00-11:00" }).summary.accepted, 2);
});

Deno.test("capacity is the optimum for each number of machines that the calendar leaves open", () =>
  forSeeds(100, (random) => {
    const { jobs } = randomProblem(random);
    const { calendar } = randomCalendar(random, 30, 1, [0, 0, null]);
    const each = [1, 2, 3].map((machines) => ({
      machines,
      ...schedule(jobs, { calendar, machines }).summary,
    }));
    assert.deepEqual(capacity(jobs, { calendar, upTo: 3 }), each);
  }));

Deno.test("verify refuses a run in closed time, on a machine that rests, and a missing required job", async () => {
  const jobs = [{ id: "a", deadline: 9, weight: 1 }, { id: "b", deadline: 9, weight: 1 }];
  const calendar = [{ from: 1, to: 2, machines: 0 }, { from: 2, to: 3, machines: 1 }];
  const run = (start, machine, end = start + 1) => [{ start, end, machine, job: jobs[0] }];
  for (const length of [undefined, 1]) {
    const check = (schedule, required) =>
      verify(jobs, { machines: 2, calendar, length, required, schedule });
    assert.equal((await check(run(2, 1), "id=a")).accepted, 1);
    await assert.rejects(check(run(1, 1)), /while machine 1 does not work/);
    await assert.rejects(check(run(0, 1, 3)), /while machine 1 does not work/);
    await assert.rejects(check(run(2, 2)), /while machine 2 does not work/);
    await assert.rejects(check(run(0, 1), "id=b"), /lacks a required job: .*"b"/);
  }
});

Deno.test("required jobs are named after megabytes of others, in a feed and in a table", async () => {
  const note = "x".repeat(400);
  const jobs = range(0, 4000).map((at) => ({ id: `n${at}`, deadline: at + 1, weight: 1, note }));
  jobs[3998].release = 3998;
  Object.assign(jobs[3999], { release: 3998, deadline: 3999 });
  const lines = jobs.map((job) => JSON.stringify(job));
  const rows = jobs.map(({ id, release = 0, deadline }) => [id, release, deadline, 1, note]);
  for (const feed of [lines, ["id,release,deadline,weight,note", ...rows]]) {
    await assert.rejects(
      textOf(scheduleNdjson([feed.join("\n")], { required: "weight=1", emit: "summary" })),
      /2 of them need 1 place: n3998, n3999\./,
    );
  }
});
