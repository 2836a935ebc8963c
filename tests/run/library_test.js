import assert from "node:assert/strict";
import { PassThrough, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import * as punctual from "../../mod.ts";
import { encode, linesOf, ndjson, printed, readAll } from "../support/feeds.js";
import { forSeeds, longTest } from "../support/random.js";

const { FeedError, schedule, scheduleFeed, scheduleNdjson, Scheduler, ScheduleStream } = punctual;
const JOBS = [{ id: "a", deadline: 1, weight: 3 }, { id: "b😀", deadline: 1, weight: 7, x: {} }, {
  id: "c",
  deadline: 2,
  weight: 1,
}];
const TEXT = ndjson(JOBS);
const SLOTS = [{ start: 0, end: 1, machine: 1, job: JOBS[1] }, {
  start: 1,
  end: 2,
  machine: 1,
  job: JOBS[2],
}];
const SUMMARY = { jobs: 3, accepted: 2, late: 1, invalid: 0, acceptedWeight: 8, lateWeight: 3 };

/** A stream that gives `chunks` and then stays open, and tells how it was used. */
function watched(chunks) {
  const iterator = chunks[Symbol.iterator]();
  const { promise, resolve } = Promise.withResolvers();
  const seen = { pulls: 0, cancelled: false, whenCancelled: promise };
  seen.stream = new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (!done) controller.enqueue(value);
      seen.pulls++;
    },
    cancel() {
      seen.cancelled = true;
      resolve();
    },
  }, { highWaterMark: 0 });
  return seen;
}

function* endless() {
  for (let release = 0;; release++) yield { release, deadline: release + 1, weight: 1 };
}

Deno.test("the exports are the documented ones", () => {
  assert.deepEqual(Object.keys(punctual), [
    "DeadlineQueue",
    "FeedError",
    "LateError",
    "Limiter",
    "LivePlan",
    "ScheduleStream",
    "Scheduler",
    "advise",
    "capacity",
    "capacityFeed",
    "comparePolicies",
    "comparePoliciesFeed",
    "schedule",
    "scheduleFeed",
    "scheduleNdjson",
    "verify",
  ]);
});

for (
  const [name, source] of Object.entries({
    "objects": () => JOBS,
    "an async iterable of objects": async function* () {
      yield* JOBS;
    },
    "a stream of objects": () => ReadableStream.from(JOBS),
    "a fetch body": () => new Response(TEXT).body,
    "a byte stream": () => new Blob([TEXT]).stream(),
    "a Node stream": () => Readable.from([encode(TEXT)]),
    "decoded text": () => new Response(TEXT).body.pipeThrough(new TextDecoderStream()),
    "whole lines": () => linesOf(TEXT),
    "the lines of indented JSON": () => JSON.stringify(JOBS, null, 2).split("\n"),
    "one character at a time": () => TEXT.split(""),
    "one string": () => TEXT,
    "one buffer, used over and over": function* () {
      const buffer = new Uint8Array(1);
      for (const byte of encode(TEXT)) yield buffer.fill(byte);
    },
  })
) {
  Deno.test(`source: ${name}`, async () => {
    const late = [];
    const run = scheduleFeed(source(), { onLate: (job) => late.push(job) });
    assert.deepEqual(await Array.fromAsync(run), SLOTS);
    assert.deepEqual([await run.summary, late], [SUMMARY, [JOBS[0]]]);
  });
}

Deno.test("text may be cut anywhere", () =>
  forSeeds(200, async (random) => {
    const text = random.pick([
      TEXT,
      TEXT.trimEnd(),
      TEXT.replaceAll("\n", "\r\n"),
      JSON.stringify(JOBS),
    ]);
    assert.equal(
      await printed(random.cut(text, random.pick([4, 60])), { emit: "accepted" }),
      ndjson(JOBS.slice(1)),
    );
  }));

Deno.test("whole lines keep their numbers, and a broken one costs no neighbour", async () => {
  const lines = linesOf(TEXT);
  for (const first of ["starting", '{"id":"cut', '{"x":']) {
    const result = await readAll([first, "", lines[0], lines[1], '{"id":', lines[2]]);
    assert.deepEqual([result.text, result.lines], [ndjson(JOBS.slice(1)), [1, 5]]);
  }
});

Deno.test("the caller's own objects come back, of whatever type", async () => {
  assert.equal((await Array.fromAsync(scheduleFeed(JOBS)))[0].job, JOBS[1]);
  assert.equal(schedule(new Set(JOBS)).late[0], JOBS[0]);
  const pairs = [[1, 3], [1, 7]];
  assert.equal(
    schedule(pairs, { deadline: (pair) => pair[0], weight: (pair) => pair[1] }).late[0],
    pairs[0],
  );
  class Order {
    get deadline() {
      return 1;
    }
  }
  assert.equal(schedule([new Order()], { unweighted: true }).summary.accepted, 1);
  assert.equal(
    await printed([{ deadline: 2n ** 64n, weight: 1 }], { emit: "accepted" }),
    '{"deadline":18446744073709551616,"weight":1}\n',
  );
  assert.equal(
    await printed([TEXT], { emit: "late", weight: (job) => 10 - job.weight }),
    ndjson([JOBS[1]]),
  );
});

Deno.test("the summary may be awaited before, during or without the timetable", async () => {
  const before = scheduleFeed([TEXT]);
  assert.deepEqual([await before.summary, await Array.fromAsync(before)], [SUMMARY, SLOTS]);
  for (const options of [{}, { horizon: 5 }]) {
    const during = scheduleFeed([TEXT], options);
    const slots = [];
    for await (const slot of during) slots.push([slot, await during.summary]);
    assert.deepEqual(slots, SLOTS.map((slot) => [slot, SUMMARY]));
  }

  await assert.rejects(scheduleFeed(["oops"]).summary, FeedError);
});

Deno.test("a source is pulled only as fast as results are taken, and is cancelled on break", async () => {
  for (const start of [scheduleFeed, scheduleNdjson]) {
    const source = watched(endless());
    for await (const _ of start(source.stream, { horizon: 1 })) {
      const { pulls } = source;
      await nextTurn();
      assert.equal(source.pulls, pulls);
      break;
    }
    assert.ok(source.cancelled && !source.stream.locked);
  }
});

Deno.test("a source is cancelled on an error", async () => {
  const source = watched([TEXT, "oops\n"]);
  const run = scheduleFeed(source.stream);
  await assert.rejects(
    Array.fromAsync(run),
    (error) => error instanceof FeedError && error.line === 4,
  );
  await assert.rejects(run.summary, FeedError);
  assert.ok(source.cancelled);
});

Deno.test("an abort cancels a source that is idle, endless or not yet read", async () => {
  for (const start of [scheduleFeed, scheduleNdjson]) {
    const [idle, unread, node] = [watched([TEXT]), watched([TEXT]), new PassThrough()];
    const reason = new Error("enough");
    await assert.rejects(
      Array.fromAsync(start(unread.stream, { signal: AbortSignal.abort(reason) })),
      reason,
    );
    for (const source of [idle.stream, node, endless()]) {
      await assert.rejects(Array.fromAsync(start(source, { signal: AbortSignal.timeout(0) })), {
        name: "TimeoutError",
      });
    }
    assert.deepEqual([idle.cancelled, unread.cancelled, unread.pulls, node.destroyed], [
      true,
      true,
      0,
      true,
    ]);
  }
});

Deno.test("a source's own error comes through as it is", async () => {
  const failure = new Error("the network");
  const source = new ReadableStream({ pull: (controller) => controller.error(failure) });
  await assert.rejects(Array.fromAsync(scheduleFeed(source)), failure);
});

longTest("ScheduleStream passes errors down and cancellation up", async () => {
  assert.deepEqual(
    await Array.fromAsync(ReadableStream.from(JOBS).pipeThrough(new ScheduleStream())),
    SLOTS,
  );
  const [broken, unwanted] = [watched(["oops\n"]), watched([TEXT])];
  await assert.rejects(Array.fromAsync(broken.stream.pipeThrough(new ScheduleStream())), FeedError);
  await unwanted.stream.pipeThrough(new ScheduleStream()).cancel();
  await Promise.all([broken.whenCancelled, unwanted.whenCancelled]);
  assert.deepEqual([broken.cancelled, unwanted.cancelled], [true, true]);
});

Deno.test("a bad option throws before anything is read", () => {
  const source = watched([TEXT]);
  for (
    const [options, kind] of [
      [{ machines: 0 }, RangeError],
      [{ machines: 1.5 }, RangeError],
      [{ machines: "2" }, TypeError],
      [{ machine: 2 }, TypeError],
      [{ slot: "5 parsecs" }, RangeError],
      [{ start: new Date(NaN) }, RangeError],
      [{ start: "2026-03-01", slot: 5 }, RangeError],
      [{ defaultWeight: -1 }, RangeError],
      [{ timeUnit: "h" }, RangeError],
      [{ maxRecord: "lots" }, RangeError],
      [{ weight: "w", unweighted: true }, RangeError],
      [{ within: 5, horizon: 4 }, RangeError],
      [{ continuous: true, horizon: 4 }, RangeError],
    ]
  ) {
    assert.throws(() => scheduleFeed(source.stream, options), kind);
    assert.throws(() => new Scheduler(options), kind);
    assert.throws(() => new ScheduleStream(options), kind);
  }
  assert.throws(() => scheduleNdjson(source.stream, { emit: "all" }), RangeError);
  assert.throws(() => scheduleFeed(42), TypeError);
  assert.equal(source.pulls, 0);
});

Deno.test("a bad job leaves a Scheduler as it was", () => {
  const scheduler = new Scheduler();
  for (const job of JOBS) {
    assert.throws(() => scheduler.add({ deadline: 1, weight: NaN }), FeedError);
    scheduler.add(job);
  }
  assert.deepEqual([scheduler.slots(), scheduler.summary()], [SLOTS, SUMMARY]);
});

Deno.test("a message names options as the library does, and quotes a value as it was", async () => {
  assert.throws(
    () => schedule([], { policy: "--dry-run" }),
    /^RangeError: `policy` .*"--dry-run"$/,
  );
  const { invalid } = await readAll(['{"deadline":"--x","weight":1}']);
  assert.match(invalid[0].message, /"--x".*`skipInvalid`/);
  assert.throws(
    () =>
      schedule([{ deadline: "2026-03-01" }], {
        within: "deadline",
        release: "deadline",
        unweighted: true,
      }),
    (error) => !error.message.includes("--"),
  );
});

Deno.test("a short array, which skips the pipeline, gets what an iterator does", () =>
  forSeeds(2000, (random) => {
    const oddity = random.pick([{}, {}, {}, { release: 1 }, { weight: 0.5 }, { deadline: -1 }]);
    const jobs = random.list(random.below(70), (id) => ({
      id,
      deadline: random.below(12),
      weight: random.below(6),
      ...id === 3 && oddity,
    }));
    const options = random.pick([undefined, { machines: 3 }, { start: 2 }]);
    assert.deepEqual(schedule(jobs, options), schedule(jobs.values(), options));
  }));

Deno.test("servedBy must be a whole number of workers", () => {
  for (const servedBy of [0, 1.5, "many"]) {
    assert.throws(() => schedule([], { length: 1, servedBy }), /a number of workers/);
  }
});

Deno.test("a bad job among many good objects is named by its place, and the others count", () => {
  const jobs = Array.from({ length: 200 }, (_, id) => ({ deadline: id + 1, weight: 1 }));
  for (const at of [1, 64, 65, 66, 130, 199]) {
    const spoilt = jobs.with(at, { deadline: at + 1, weight: -1 });
    assert.throws(() => schedule(spoilt), { name: "FeedError", line: at + 1 });
    const { slots } = schedule(spoilt, { skipInvalid: true });
    assert.deepEqual(slots.map(({ job }) => job), jobs.toSpliced(at, 1));
  }
});
