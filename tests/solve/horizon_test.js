import assert from "node:assert/strict";
import { scheduleFeed, scheduleNdjson } from "../../mod.ts";
import { finish } from "../../src/base/task.ts";
import { startRun } from "../../src/run/library.ts";
import {
  byId,
  ndjson,
  parseLines,
  printed,
  randomModel,
  readAll,
  startPrinting,
} from "../support/feeds.js";
import { acceptedByMatching, timetableOf } from "../support/oracle.js";
import { forSeeds, seeded } from "../support/random.js";

/** Jobs a little out of order, and the least horizon that they keep to. */
function nearlySorted(random, count, machines) {
  const load = machines * random.pick([0.8, 1.25, 3]);
  const width = 1 + random.below(12);
  const jitter = random.pick([1, 5]);
  const weights = random.pick([1, 3, 1000]);
  const isFixed = random() < 0.3;
  let latest = 0;
  let horizon = 1;
  const jobs = random.list(count, (id) => {
    const release = Math.floor(id / load) + random.below(jitter);
    const deadline = release + (isFixed ? width : random.below(width + 1));
    latest = Math.max(latest, deadline);
    horizon = Math.max(horizon, latest - release);
    return { id, release, deadline, weight: random.below(weights) };
  });
  return { jobs, horizon };
}

Deno.test("what a horizon calls certain is in the offline optimum, whenever it is asked", () =>
  forSeeds(300, (random) => {
    const model = randomModel(random);
    const { jobs, horizon } = nearlySorted(random, 120, model.machines);
    const intake = startRun({ ...model, horizon });
    const run = intake.start();
    const slots = [];
    const accepted = [];
    run.show({
      accepted: (row) => accepted.push(run.held.jobOf(row)),
      placed: (row, { start, machine }) =>
        slots.push({ start, end: start + model.stages, machine, job: run.held.jobOf(row) }),
    });
    const eagerness = random();
    for (const job of jobs) {
      intake.admit(intake.reader.readObjects([job]));
      if (random() < eagerness) run.settle();
      finish(run.news());
    }
    finish(intake.close().close());
    const expected = acceptedByMatching(jobs, model);
    assert.deepEqual(byId(accepted), expected);
    assert.deepEqual(slots, timetableOf(expected, model));
  }));

Deno.test("a horizon changes no answer on a long feed", () =>
  forSeeds(10, async (random) => {
    const model = randomModel(random);
    const { jobs, horizon } = nearlySorted(random, 8000, model.machines);
    const feed = random.cut(ndjson(jobs), 30_000);
    for (const emit of ["schedule", "summary", "accepted", "late"]) {
      const [plain, early] = [
        await printed(feed, { ...model, emit }),
        await printed(feed, { ...model, emit, horizon }),
      ];
      if (emit === "schedule" || emit === "summary") assert.equal(early, plain);
      else assert.deepEqual(byId(parseLines(early)), byId(parseLines(plain)));
    }
  }));

Deno.test("under a horizon the jobs held do not grow with the feed, whatever the weights", () => {
  const random = seeded(1);
  for (const weightOf of [() => 1, (id) => id, (id) => 1e6 - id, () => random.below(3)]) {
    const intake = startRun({ horizon: 16 });
    let most = 0;
    for (let id = 0; id < 20_000; id++) {
      const release = Math.floor(id * 0.8);
      intake.admit(
        intake.reader.readObjects([{ release, deadline: release + 16, weight: weightOf(id) }]),
      );
      finish(intake.start().news());
      most = Math.max(most, intake.start().held.table.size);
    }
    assert.ok(most < 3000, `${most} rows`);
  }
});

/** An unbroken overload, in which the first job stays in doubt. After `calmFrom` slots, it ends. */
function stalledFeed(slots, calmFrom = Infinity) {
  const jobs = [{ release: 0, deadline: 2, weight: 1 }];
  for (let release = 0; release < slots; release++) {
    const count = release >= calmFrom ? 5 : release === 0 ? 19 : 10;
    for (let at = 0; at < count; at++) jobs.push({ release, deadline: release + 2, weight: 5 });
  }
  return jobs;
}

Deno.test("a schedule that stalls says so once, and comes out in steps when the overload ends", async () => {
  const feed = seeded(1).cut(ndjson(stalledFeed(9000, 8000)), 30_000);
  const warnings = [];
  const options = { machines: 10, onWarning: (warning) => warnings.push(warning) };
  const blocks = await Array.fromAsync(scheduleNdjson(feed, { ...options, horizon: 2 }));
  assert.equal(await new Blob(blocks).text(), await printed(feed, options));
  assert.ok(blocks.every(({ length }) => length < 300_000));
  assert.match(warnings.join("\n"), /^the schedule has stalled.*`emit` accepted.*$/);
});

Deno.test("a report holds no backlog for a stalled schedule, and shows the same timetable", async () => {
  const pageWith = async (options) => {
    const { intake, output } = await startPrinting("report", { machines: 10, ...options });
    let most = 0;
    for (const job of stalledFeed(6000)) {
      intake.admit(intake.reader.readObjects([job]));
      finish(intake.start().news());
      most = Math.max(most, intake.start().table.held);
    }
    finish(intake.close().close());
    finish(intake.start().results());
    return [most, new TextDecoder().decode(output.take()).split("<h2").at(-1)];
  };
  const [[most, early], [, plain]] = [await pageWith({ horizon: 2 }), await pageWith({})];
  assert.ok(most < 20_000, `${most} rows`);
  assert.equal(early, plain);
});

Deno.test("results leave while the source is still open", async () => {
  const jobs = [0, 0, 1, 9].map((release, id) => ({
    id,
    release,
    deadline: release + 1,
    weight: id,
  }));
  const open = () =>
    new ReadableStream({ start: (controller) => controller.enqueue(ndjson(jobs)) });
  for (const [emit, id] of [["accepted", 1], ["late", 0]]) {
    const blocks = scheduleNdjson(open(), { horizon: 2, emit });
    assert.equal(parseLines(new TextDecoder().decode((await blocks.next()).value))[0].id, id);
    await blocks.return();
  }
  const starts = [];
  for await (const { start } of scheduleFeed(open(), { horizon: 2 })) {
    if (starts.push(start) === 2) break;
  }
  assert.deepEqual(starts, [0, 1]);
});

Deno.test("a broken promise names the horizon that would have served", async () => {
  const feed = (
    ...windows
  ) => [ndjson(windows.map(([release, deadline]) => ({ release, deadline, weight: 1 })))];
  await assert.rejects(printed(feed([8, 10], [3, 11]), { horizon: 2 }), {
    line: 2,
    message: /`horizon` 8;/,
  });
  await assert.rejects(printed(feed([7, 9], [8.5, 10.5], [8.2, 9]), { horizon: 2 }), {
    line: 3,
    message: /`horizon` 2.3;/,
  });
  await assert.rejects(
    printed(feed([9000, 9500], [1500, 2000]), { horizon: "2s", timeUnit: "ms" }),
    /`horizon` 8s;/,
  );
  assert.deepEqual((await readAll(feed([8, 10], [3, 99], [8, 10]), { horizon: 2 })).lines, [2]);
});
