// The core's stages, against a matching from first principles and against `schedule`.
import assert from "node:assert/strict";
import { FeedError, parseNdjson, select, selectSync, timetable } from "../../core.ts";
import { schedule } from "../../mod.ts";
import { bestMatching, range } from "../support/calendars.js";
import { byId, encode, ndjson, randomJobs } from "../support/feeds.js";
import { forSeeds, longTest } from "../support/random.js";

const isErrorAt = (line) => (error) => error instanceof FeedError && error.line === line;

Deno.test("the accepted jobs are the greedy matching's, and every other is told to be late", () =>
  forSeeds(500, (random) => {
    const machines = 1 + random.below(3);
    const jobs = randomJobs(random, random.below(60), {
      releases: random.pick([0, 0.5]),
      machines,
    });
    const slotsOf = ({ release = 0, deadline }) => range(Math.max(0, release), deadline);
    const best = bestMatching(jobs, slotsOf, () => machines);
    const late = [];
    const accepted = selectSync(jobs, { machines, onLate: (job) => late.push(job) });
    assert.deepEqual(accepted, byId([...best]));
    assert.deepEqual(byId(late), jobs.filter((job) => !best.has(job)));
  }));

Deno.test("text that is cut anywhere gives the timetable of schedule, also past a batch", () =>
  forSeeds(60, async (random, seed) => {
    const options = { machines: 1 + random.below(3) };
    const jobs = randomJobs(random, seed < 4 ? 20_000 : 50, { releases: seed % 2, ...options })
      .map((job) => ({ ...job, deadline: job.deadline + random.pick([0, 0.5]), note: "é😀" }));
    const text = `\ufeff${ndjson(jobs).replaceAll("\n", random.pick(["\n", "\r\n \r\n"])).trim()}`;
    const chunks = random.cut(random() < 0.5 ? text : encode(text), 3000);
    const source = random() < 0.5 ? chunks : ReadableStream.from(chunks);
    const accepted = await select(parseNdjson(source), options);
    assert.deepEqual([...timetable(accepted, options)], schedule(jobs, options).slots);
  }));

Deno.test("deadlines that are too far to count still run in their order", () => {
  const jobs = [1e300, 1e17, 1].map((deadline) => ({ deadline, weight: 1 }));
  assert.deepEqual([...timetable(selectSync(jobs))].map(({ job }) => job), jobs.toReversed());
});

Deno.test("a bad line or job says where it is, after the good ones, and cancels the source", async () => {
  const batches = parseNdjson('{"id":1}\n\n{"id":\n2}\n');
  assert.deepEqual((await batches.next()).value, [{ id: 1 }]);
  await assert.rejects(batches.next(), isErrorAt(3));
  for (
    const bad of [
      "null",
      '{"deadline":"1","weight":1}',
      '{"deadline":1,"weight":-1}',
      "{",
      "[1\n2]",
      "1,2",
    ]
  ) {
    let isCancelled = false;
    const source = new ReadableStream({
      start: (stream) => stream.enqueue(`{"deadline":1,"weight":1}\n${bad}\n`),
      cancel: () => {
        isCancelled = true;
      },
    });
    await assert.rejects(select(parseNdjson(source)), isErrorAt(2));
    assert.ok(isCancelled, bad);
  }
});

Deno.test("bad options, and jobs that cannot all be on time, are refused", () => {
  assert.throws(() => selectSync([], { machines: 1.5 }), RangeError);
  assert.throws(() => selectSync([], { deadline: "due" }), /must be a function/);
  assert.throws(() => selectSync([], { slot: 2 }), /unknown option/);
  const job = { deadline: 1, weight: 1 };
  assert.throws(() => timetable([job, job]).next(), RangeError);
});

longTest("a line may have 64 MiB, counted in bytes, and no more", async () => {
  const lineOf = (bytes) => `"${"é".repeat(bytes / 2 - 1)}"`;
  assert.equal((await Array.fromAsync(parseNdjson(lineOf(2 ** 26)))).length, 1);
  await assert.rejects(Array.fromAsync(parseNdjson(`1\n${lineOf(2 ** 26 + 2)}`)), isErrorAt(2));
});
