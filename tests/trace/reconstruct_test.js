import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { parseLines, printed, readAll } from "../support/feeds.js";
import { servedRequests } from "../support/logs.js";
import { forSeeds, seeded } from "../support/random.js";

const LOGGED = {
  release: "arrival",
  length: "took",
  within: 1e9,
  unweighted: true,
  policy: "fifo",
  machines: 5000,
};

function served(requests, options) {
  const said = [];
  const { slots } = schedule(requests, {
    ...LOGGED,
    ...options,
    onWarning: (text) => said.push(text),
  });
  return { slots, said: said.join("\n") };
}

Deno.test("jobs that share a time are spread over it in input order, by every model", () =>
  forSeeds(60, (random) => {
    const jobs = random.list(40, (at) => ({ t: 10 + (at >> 3) + random.below(2), p: 0.25 }));
    const stampsEnd = random() < 0.5;
    const wanted = jobs.map((job) => {
      const group = jobs.filter(({ t }) => t === job.t);
      return Math.round(1e9 * (group.indexOf(job) + 0.5) / group.length) +
        1e9 * (job.t - (stampsEnd ? job.p : 0));
    });
    const timed = { [stampsEnd ? "end" : "release"]: "t", length: "p" };
    for (
      const model of [
        timed,
        { ...timed, policy: "edf", horizon: 9 },
        ...stampsEnd ? [] : [{ release: "t", slot: 1e-9 }],
      ]
    ) {
      const { slots } = schedule(jobs, {
        ...model,
        spread: 1,
        within: 2,
        machines: 40,
        unweighted: true,
      });
      assert.deepEqual(
        jobs.map((job) => Math.round(1e9 * slots.find((slot) => slot.job === job).start)),
        wanted,
      );
    }
  }));

Deno.test("with the right number of workers, every true length comes back", () =>
  forSeeds(20, (random) => {
    const workers = 1 + random.below(6);
    const requests = servedRequests(random, 400, workers);
    for (const more of [{}, { horizon: 2e9 }]) {
      const { slots, said } = served(requests, { servedBy: workers, ...more });
      assert.ok(
        slots.length === 400 && slots.every(({ start, end, job }) => end - start === job.length),
      );
      assert.equal(said, "");
    }
  }));

const SHAPES = {
  routes: undefined,
  exponential: (random) => -134 * Math.log(1 - random()),
  narrow: (random) => 120 + 28 * random(),
};

Deno.test("the number of workers is found, whatever the lengths are like", () => {
  for (const [shape, lengthOf] of Object.entries(SHAPES)) {
    for (const workers of [1, 2, 4, 8, 16, 50]) {
      const { said } = served(servedRequests(seeded(workers), 6000, workers, { lengthOf }), {
        servedBy: "auto",
      });
      const found = Number(/fits (\d+) worker/.exec(said)?.[1]);
      assert.ok(Math.abs(found - workers) <= workers / 20, `${shape}, ${workers}: ${said}`);
    }
  }
});

Deno.test("a log in which nobody waited keeps its lengths, and draws no warning", () => {
  for (const lengthOf of [...Object.values(SHAPES), () => 134]) {
    for (const workers of [2, 8, 100]) {
      const requests = servedRequests(seeded(workers), 4000, workers, { lengthOf }).map((job) => ({
        ...job,
        took: job.length,
      }));
      assert.match(served(requests, { servedBy: "auto" }).said, /^the log shows no queue[^\n]*$/);
      assert.equal(served(requests).said, "");
    }
  }
});

Deno.test("waiting that is left in, and a wrong number of workers, draw warnings", () => {
  const requests = servedRequests(seeded(1), 3000, 6, { burst: 2 });
  for (const more of [{}, { horizon: 2e9 }]) {
    assert.match(served(requests, more).said, /include waiting.*`servedBy`/);
    assert.match(served(requests, { servedBy: 3, ...more }).said, /`servedBy` 3 does not fit/);
  }
  assert.match(served(requests, { servedBy: 60 }).said, /`servedBy` 60, which does not fit/);
  assert.equal(served(requests, { servedBy: "none" }).said, "");
});

/** The best weight on one machine, in exact arithmetic, by trying every order. */
function bestOf(jobs, now = 0n) {
  return Math.max(
    0,
    ...jobs.map((job) => {
      const end = (job.release > now ? job.release : now) + job.length;
      return end > job.deadline
        ? 0
        : job.weight + bestOf(jobs.filter((other) => other !== job), end);
    }),
  );
}

Deno.test("with more digits than fit, the timetable holds and the bound is true of the exact times", () =>
  forSeeds(200, async (random) => {
    const ONE = 10n ** 18n;
    const near = (whole) => BigInt(whole) * ONE + BigInt(random.pick([0, 0, 1, 2, 500, 10 ** 9]));
    const jobs = random.list(6, (id) => {
      const release = random.below(4) + (id === 4 ? random.pick([0, 1e6]) : 0);
      return {
        id,
        release: near(release),
        deadline: near(release + 1 + random.below(3)),
        length: near(1),
        weight: 1 + random.below(9),
      };
    });
    const decimal = (time) => `${time / ONE}.${String(time % ONE).padStart(18, "0")}`;
    const feed = jobs.map((job) =>
      `${JSON.stringify(job, (_, value) => typeof value === "bigint" ? decimal(value) : value)}\n`
    ).join("");
    const { bound, optimal, acceptedWeight } = JSON.parse(
      await printed([feed], { length: "length", emit: "summary" }),
    );
    assert.ok(bound >= bestOf(jobs) && (!optimal || acceptedWeight === bestOf(jobs)));
    const exact = (text) =>
      BigInt(text.replace(/^(\d+)\.?(\d*)$/, (_, whole, part) => whole + part.padEnd(18, "0")));
    let free = 0n;
    const { text } = await readAll([feed], { length: "length", emit: "schedule" });
    for (const [, from, id] of text.matchAll(/"start":([\d.]+).*"id":(\d)/g)) {
      assert.ok(exact(from) >= free && exact(from) >= jobs[id].release);
      free = exact(from) + jobs[id].length;
      assert.ok(free <= jobs[id].deadline);
    }
  }));

Deno.test("an endless feed outlasts the reach of its nanoseconds", async () => {
  const days = Array.from(
    { length: 2000 },
    (_, day) => ({
      t: new Date(day * 864e5).toISOString().replace("Z", "000007Z"),
      p: "1.000000001s",
    }),
  );
  const options = {
    release: "t",
    length: "p",
    within: "2s",
    unweighted: true,
    policy: "fifo",
    horizon: "5s",
    emit: "schedule",
  };
  const { text, warnings } = await readAll(days, options);
  assert.equal(parseLines(text).length, 2000);
  assert.match(warnings.join(), /rounded to 100ns/);
});
