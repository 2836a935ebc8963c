import assert from "node:assert/strict";
import { scheduleFeed, scheduleNdjson } from "../../mod.ts";
import { finish } from "../../src/base/task.ts";
import { startRun } from "../../src/run/library.ts";
import { byId, ndjson, parseLines, printed, randomModel, readAll } from "../support/feeds.js";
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
    const reader = startRun({ ...model, horizon });
    const run = reader.consumer;
    const slots = [];
    const accepted = [];
    run.show({
      accepted: (row) => accepted.push(run.held.jobOf(row)),
      placed: (row, { start, machine }) =>
        slots.push({ start, end: start + model.stages, machine, job: run.held.jobOf(row) }),
    });
    const eagerness = random();
    for (const job of jobs) {
      reader.addObject(job);
      if (random() < eagerness) run.settle();
    }
    finish(reader.close().close());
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
    const reader = startRun({ horizon: 16 });
    let most = 0;
    for (let id = 0; id < 20_000; id++) {
      const release = Math.floor(id * 0.8);
      reader.addObject({ release, deadline: release + 16, weight: weightOf(id) });
      most = Math.max(most, reader.consumer.held.table.size);
    }
    assert.ok(most < 3000, `${most} rows`);
  }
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
