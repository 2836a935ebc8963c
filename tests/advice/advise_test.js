import assert from "node:assert/strict";
import { advise, schedule } from "../../mod.ts";
import { LONG_LOG } from "../../src/advice/service.ts";
import { ndjson } from "../support/feeds.js";
import { DIALECTS, EPOCH, logOf, servedRequests } from "../support/logs.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const OPTIONS = { within: 1000, length: "length", unweighted: true, by: "url:route" };
const jobsOf = (requests) =>
  requests.map(({ url, arrival, length }) => ({ url, release: arrival - EPOCH, length }));
const replay = (jobs, options) =>
  schedule(jobs, { ...OPTIONS, blind: true, ...options }).summary.accepted;
const goalFor = (jobs, share = 0.99) => share * jobs.filter(({ length }) => length <= 1000).length;

Deno.test("each figure of the advice is that of a replay, and each fleet is just enough", () =>
  forSeeds(4, async (random, seed) => {
    const jobs = jobsOf(servedRequests(random, 500, 4));
    const cancel = seed % 2 === 1;
    const { queues, kinds, use } = await advise(jobs, {
      ...OPTIONS,
      machines: 4,
      servedBy: "none",
      cancel,
    });
    for (const { policy, accepted, needs } of queues.slice(1)) {
      const on = (machines) => replay(jobs, { policy, machines, cancel });
      assert.equal(accepted, on(4));
      assert.ok(on(needs) >= goalFor(jobs) && on(needs - 1) < goalFor(jobs), policy);
      assert.ok(accepted <= queues[0].accepted && queues[0].needs <= needs);
    }
    const underUse = kinds.reduce((sum, kind) => sum + kind.accepted, 0);
    assert.equal(underUse, queues.find(({ policy }) => policy === use).accepted);
  }));

Deno.test("from a server's log alone, it finds the workers and what was observed", async () => {
  const requests = servedRequests(seeded(1), 1200, 4);
  const advice = await advise([logOf(DIALECTS.haproxy, requests)], { within: "1s" });
  const observed = requests.filter(({ took }) => took <= 1000).length;
  assert.deepEqual(
    [advice.format, advice.servedBy, advice.machines, advice.observed, advice.queues[1].accepted],
    ["haproxy", 4, 4, observed, observed],
  );
  assert.deepEqual(advice.kinds.map(({ kind }) => kind).sort(), [
    "/export/:id",
    "/items/:id",
    "/search",
  ]);
});

Deno.test("twice the load is the same jobs in half the time", async () => {
  const jobs = jobsOf(servedRequests(seeded(2), 400, 4, { burst: 0.5 })).map((job) => ({
    ...job,
    release: 2 * job.release,
  }));
  const halved = jobs.map((job) => ({ ...job, release: job.release / 2 }));
  const options = { ...OPTIONS, machines: 2, servedBy: "none" };
  const figures = ({ queues }) => queues.slice(1).map(({ accepted, needs }) => [accepted, needs]);
  assert.deepEqual(
    figures(await advise(jobs, { ...options, load: 2 })),
    figures(await advise(halved, options)),
  );
});

longTest(
  "in a long log, looking only at the crowded times gives true fleets and a true bound",
  async () => {
    const random = seeded(3);
    const day = jobsOf(servedRequests(random, 1000, 4));
    const span = day.at(-1).release + 60_000;
    const quiet = random.list(
      LONG_LOG,
      (at) => ({ url: "/", release: span + 100 * at, length: 5 }),
    );
    const jobs = [...day, ...quiet];
    const { queues, use } = await advise(jobs, {
      ...OPTIONS,
      machines: 4,
      servedBy: "none",
      goal: "99.99%",
    });
    const alone = schedule(day, { ...OPTIONS, by: undefined, machines: 4 }).summary;
    assert.ok(
      queues[0].bound - LONG_LOG >= alone.accepted && queues[0].accepted - LONG_LOG <= alone.bound,
    );
    assert.ok(queues[0].accepted - LONG_LOG > 0.99 * alone.accepted);
    for (
      const { policy, needs } of queues.filter(({ policy }) => policy === use || policy === "fifo")
    ) {
      assert.ok(replay(jobs, { policy, machines: needs }) >= goalFor(jobs, 0.9999), policy);
    }
  },
);

Deno.test("a calm service is told to keep its queue, and how much more it would bear", () => {
  // One job of 1 in every 10: the queue grows without end from ten times the traffic.
  const jobs = Array.from({ length: 2000 }, (_, at) => ({ release: 10 * at, length: 1 }));
  return inFolder({ jobs: ndjson(jobs) }, async (sh) => {
    const page = await sh.ok(
      "punctual advise jobs --length length --within 2 --unweighted -m 1 | tr -s ' \\n' ' '",
    );
    assert.match(page, /Keep the service as it is/);
    const factor = Number(/bear (?:about )?([\d.]+) times/.exec(page)[1]);
    assert.ok(factor >= 9 && factor <= 10, page);
  });
});

Deno.test("the report's bars for each kind are its shares on time", () =>
  inFolder({ log: logOf(DIALECTS.haproxy, servedRequests(seeded(1), 600, 4)) }, async (sh) => {
    const { kinds } = JSON.parse(
      await sh.ok("punctual advise log --within 1s --for js --emit summary --report r"),
    );
    const widths = [
      ...(await sh.ok("cat r")).split('<table class="kinds">')[1].matchAll(/width:([\d.]+)%/g),
    ];
    assert.deepEqual(
      widths.map(([, width]) => Number(width)),
      kinds.flatMap(({ jobs, observed, accepted }) =>
        [observed, accepted].map((count) => Number((100 * count / jobs).toFixed(2)))
      ),
    );
  }));
