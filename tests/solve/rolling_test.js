import assert from "node:assert/strict";
import { comparePolicies, schedule, scheduleNdjson, verify } from "../../mod.ts";
import { finish } from "../../src/base/task.ts";
import { startRun } from "../../src/run/library.ts";
import { byId, ndjson, parseLines, printed } from "../support/feeds.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import { assertSound, bestWithLengths, sizedJobs } from "../support/real_time.js";

const HORIZON = 80;
/** Nearly in release order, with so much more work than one machine can do. */
const traffic = (random, count, load) =>
  random.list(count, (id) => {
    const release = Math.floor(id * 8 / load) + random.below(10);
    const length = random.below(17);
    return { id, release, deadline: release + random.below(60), length, weight: random.below(50) };
  });
const solve = (jobs, options) => {
  const result = schedule(jobs, { length: "length", horizon: HORIZON, ...options });
  return { ...result, late: byId(result.late) };
};

Deno.test("a component that ends is solved as without a horizon", () =>
  forSeeds(200, (random) => {
    const machines = random.pick([1, 2, 3]);
    const groups = random.list(3, () => sizedJobs(random, random.below(9), { machines }));
    const jobs = groups
      .flatMap((group, at) =>
        group.map((job) => ({
          ...job,
          release: job.release + 1000 * at,
          deadline: job.deadline + 1000 * at,
        }))
      )
      .map((job, id) => ({ ...job, id }));
    const result = solve(jobs, { machines, horizon: 500 });
    const best = groups.reduce((sum, group) => sum + bestWithLengths(group, machines), 0);
    assertSound(result, jobs, machines);
    assert.deepEqual([result.summary.acceptedWeight, result.summary.optimal], [best, true]);
  }));

longTest(
  "a component that goes on is cut, with a sound timetable, a true bound and little loss",
  () =>
    forSeeds(6, (random, seed) => {
      const machines = [1, 3, 8][seed % 3];
      const jobs = traffic(random, 3000, machines * [1.6, 0.9][seed % 2]);
      const result = solve(jobs, { machines });
      const whole = solve(jobs, { machines, horizon: undefined }).summary;
      const { acceptedWeight, bound } = result.summary;
      assertSound(result, jobs, machines);
      assert.ok(acceptedWeight <= whole.bound && whole.acceptedWeight <= bound);
      assert.ok(
        acceptedWeight > 0.99 * whole.acceptedWeight && bound < 1.06 * whole.bound,
        `${acceptedWeight} ${bound} ${JSON.stringify(whole)}`,
      );
    }),
);

longTest(
  "pauses in the input change nothing, and a finer or a coarser tick harms nothing",
  () =>
    forSeeds(3, async (random, seed) => {
      const options = { length: "length", machines: 3 };
      const odd = [0, 0.25, 1 / 3][seed];
      const jobs = traffic(random, 2500, 5).map((job) =>
        job.id < 1300 ? job : { ...job, length: job.length + odd }
      );
      // Late in the feed, a time this large no longer fits beside all those digits.
      const far = { id: -1, release: 1e9, deadline: 1e9 + 9, length: 1, weight: 1 };
      const feed = [ndjson([...jobs, far])];
      const text = await printed(feed, { ...options, horizon: HORIZON });
      const starts = parseLines(text).map(({ start }) => start);
      assert.deepEqual(starts, starts.toSorted((a, b) => a - b));
      const summary = JSON.parse(
        await printed(feed, { ...options, horizon: HORIZON, emit: "summary" }),
      );
      const whole = await verify(feed, { ...options, schedule: scheduleNdjson(feed, options) });
      assert.equal(
        (await verify(feed, { ...options, schedule: [text] })).acceptedWeight,
        summary.acceptedWeight,
      );
      assert.ok(summary.bound >= whole.acceptedWeight);
      if (odd > 0) return;

      const intake = startRun({ ...options, horizon: HORIZON });
      const placed = [];
      intake.start().show({ placed: (_, { start }) => placed.push(start) });
      for (const job of [...jobs, far]) {
        intake.admit(intake.reader.readObjects([job]));
        if (random() < 0.1) intake.start().settle();
      }
      finish(intake.close().close());
      assert.deepEqual(placed.map((start) => start + jobs[0].release), starts);
    }),
);

Deno.test("a comparison has the queues' own totals, below the best", () =>
  forSeeds(4, (random, seed) => {
    const options = { length: "length", machines: 2, blind: seed % 2 === 1, cancel: seed > 1 };
    const jobs = traffic(random, 700, 3).map((job) =>
      job.id < 500 ? job : { ...job, length: job.length + 0.5 }
    );
    const [best, ...queues] = comparePolicies(jobs, { ...options, horizon: HORIZON });
    for (const { policy, ...totals } of queues) {
      assert.deepEqual(totals, schedule(jobs, { ...options, policy, horizon: HORIZON }).summary);
      assert.ok(totals.acceptedWeight <= best.acceptedWeight);
    }
    assert.equal(queues.length, options.blind ? 7 : 6);
  }));

longTest("in an overload that never ends, results leave and no more jobs are held", () => {
  const intake = startRun({ length: "length", machines: 8, horizon: HORIZON }, { compare: true });
  let most = 0;
  for (const job of traffic(seeded(1), 40_000, 12)) {
    intake.admit(intake.reader.readObjects([job]));
    most = Math.max(most, intake.start().table.size);
  }
  assert.ok(most < 14_000 && intake.start().totals().jobs > 30_000, `${most} rows`);
});
