import assert from "node:assert/strict";
import { FeedError, schedule, verify } from "../../mod.ts";
import { Matching } from "../../src/verify/matching.ts";
import { linesOf, ndjson, printed, randomJobs, randomModel } from "../support/feeds.js";
import { forSeeds, longTest } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const JOB = { id: "a", deadline: 2, weight: 3 };
const run = (start, job = JOB, machine = 1) => ({ start, end: start + 1, machine, job });

Deno.test("a schedule with one line changed is refused exactly when it has become impossible", () =>
  forSeeds(500, async (random) => {
    const model = randomModel(random);
    const jobs = randomJobs(random, 2 + random.below(14), { ...model, releases: 1 });
    const slots = schedule(jobs, model).slots.filter(() => random() < 0.8);
    if (slots.length === 0) return;
    const at = random.below(slots.length);
    const start = slots[at].start + random.pick([-1, 0, 1]);
    const changed = {
      start,
      end: start + model.stages,
      machine: 1 + random.below(model.machines + 1),
      job: random.pick([slots[at].job, random.pick(jobs)]),
    };
    const clashes = slots.some((slot, index) =>
      index !== at &&
      (slot.job === changed.job || (slot.start === start && slot.machine === changed.machine))
    );
    const isPossible = !clashes && changed.machine <= model.machines &&
      start >= Math.max(0, changed.job.release) && changed.end <= changed.job.deadline;
    const checked = verify(jobs, { ...model, schedule: slots.with(at, changed) });
    if (isPossible) assert.equal((await checked).accepted, slots.length);
    else await assert.rejects(checked, FeedError);
  }));

Deno.test("each flaw is named, with its line", async () => {
  const price = { from: 0, to: 2, price: 1 };
  for (
    const [claims, message] of [
      [{ schedule: [run(0), run(1)] }, /schedule, line 2: .*more often/],
      [{ schedule: [run(0, { ...JOB, weight: 4 })] }, /line 1: .*not in the feed/],
      [{ schedule: [run(2)] }, /after its deadline/],
      [{ schedule: [run(-1)] }, /before its release/],
      [{ schedule: [run(0.5)] }, /with a slot/],
      [{ schedule: [{ ...run(0), end: 0 }] }, /takes longer/],
      [{ schedule: [run(0, JOB, 0)] }, /no machine 0/],
      [{ schedule: ['\n{"start":0}\n'] }, /line 2: no "end"/],
      [{ schedule: [], prices: [{ ...price, price: -1 }] }, /prices, line 1: .*negative/],
      [{ schedule: [], prices: [price, { ...price, from: 1 }] }, /line 2: .*overlap/],
      [{ schedule: [], prices: [{ ...price, to: 1.5 }] }, /whole slots/],
    ]
  ) await assert.rejects(verify([JOB], claims), message);
});

Deno.test("a record is known however it is written, but by all of a long number's digits", async () => {
  const feed = ['{"id":9007199254740993,"tag":"é","deadline":1.0,"weight":3}\n'];
  const line = (
    id,
  ) => [
    `{"job": {"weight": 3e0, "deadline": 1, "tag": "\\u00e9", "id": ${id}}, "start": 0, "end": 1, "machine": 1}\n`,
  ];
  assert.equal((await verify(feed, { schedule: line("9007199254740993") })).acceptedWeight, 3);
  await assert.rejects(verify(feed, { schedule: line("9007199254740992") }), /not in the feed/);
  assert.equal((await verify([JOB, JOB], { schedule: [run(1), run(0)] })).acceptedWeight, 6);
});

longTest("the command verifies its own answers for every model", () =>
  inFolder({
    far: '{"deadline":1e30,"weight":1}\n{"release":9007199254740.5,"deadline":1e30,"weight":2}\n',
    digits: ndjson(
      [1, 2, 3, 4].map((at) => ({
        release: 1e6 * at / 7,
        deadline: 1e6 * at / 7 + 2e5,
        length: 1e6 / 5.3,
        weight: at,
      })),
    ),
  }, async (sh) => {
    const requests =
      '"$ROOT/examples/requests.ndjson" --release time --within 3s --weight http.bytes';
    const log = '"$ROOT/examples/access.log.gz" --format auto --within 1s -m 8 -q';
    for (
      const [feed, hasPrices, optimal] of [
        [`${requests} --slot 500ms --stages 2`, true, true],
        [`${requests} --slot 500ms --spread 1s`, true, true],
        [`${requests} --slot 500ms --within 1s --continuous`, false, false],
        [`${requests} --length took_ms:ms -m 2`, true, false],
        [`${log} --served-by 4`, true, true],
        ["far", true, true],
        ["digits --length length", true, false],
        ["/dev/null -q", true, true],
      ]
    ) {
      const prices = hasPrices ? "--prices p" : "";
      const [summary, verified] = (await sh.ok(`
        punctual ${feed} ${prices} --summary t | gzip >s; cat t
        punctual verify ${feed} ${prices} --schedule s`)).trim().split("\n").map((line) =>
        JSON.parse(line)
      );
      assert.deepEqual([verified.jobs, verified.acceptedWeight, verified.optimal], [
        summary.jobs,
        summary.acceptedWeight,
        optimal,
      ], feed);
    }
  }));

Deno.test("the command gives status 1 for an impossible schedule, and 2 for what has no prices", () =>
  inFolder({ f: ndjson([JOB]), s: ndjson([run(2)]) }, async (sh) => {
    const { code, out, err } = await sh("punctual verify f --schedule - <s");
    assert.deepEqual([code, out, err.split("\n")[0]], [
      1,
      "",
      "punctual: (stdin):1: the job ends after its deadline",
    ]);
    for (
      const args of [
        "verify f",
        "verify --schedule -",
        "verify f --schedule s --late l",
        "f --schedule s",
        "f --emit why --length 1 --policy fifo",
        "f --prices p --horizon 5",
        "f --emit prices --continuous",
        "f --prices p --compare",
        "capacity --up-to 2 f --prices p",
      ]
    ) assert.equal((await sh(`punctual ${args}`)).code, 2, args);
  }));

Deno.test("whatever is printed is accepted, under every option", () =>
  forSeeds(400, async (random) => {
    const maybe = (options) => random() < 0.35 ? options : {};
    const isStamped = random() < 0.3;
    const digits = random.pick([1, 1, 10, 1000, 3e15]);
    const number = (most) => Math.round(random() * most * digits) / digits;
    const time = (at) => isStamped ? new Date(1772359200000 + 1000 * at).toISOString() : at;
    const amount = (value) => isStamped ? `${value}s` : value;
    const kinds = random.list(1 + random.below(6), () => {
      const at = number(6);
      return { at: time(at), due: time(at + number(8)), took: number(4), weight: 1 + number(5) };
    });
    const feed = [ndjson(random.list(1 + random.below(11), () => random.pick(kinds)))];
    const model = random.pick([
      { slot: amount(random.pick([1, 0.3])), ...maybe({ stages: 2 }), ...maybe({ machines: 2 }) },
      { slot: amount(1), continuous: true },
      ...random.list(4, () => ({
        length: isStamped ? "took:s" : "took",
        machines: 1 + random.below(3),
        ...maybe({ servedBy: 1 + random.below(2) }),
        ...maybe({ release: undefined, end: "at" }),
      })),
    ]);
    const options = {
      release: "at",
      ...random.pick([{ deadline: "due" }, { within: amount(1 + random.below(5)) }]),
      ...maybe({ spread: amount(1) }),
      ...maybe({ start: time(1.5) }),
      ...maybe({ where: "weight>2" }),
      ...model,
    };
    const isQueue = !model.continuous && !model.stages && random() < 0.3;
    const how = {
      ...isQueue && { policy: random.pick(["fifo", "edf", "shed"]) },
      ...!model.continuous && !model.servedBy && maybe({ horizon: amount(100) }),
    };
    const lines = await printed(feed, { ...options, ...how });
    const hasPrices = !model.continuous && !isQueue && !how.horizon;
    const prices = hasPrices ? [await printed(feed, { ...options, emit: "prices" })] : undefined;
    const { accepted, acceptedWeight, bound } = await verify(feed, {
      ...options,
      schedule: [lines],
      prices,
    });
    assert.equal(accepted, linesOf(lines).length);
    assert.ok(bound === null || bound >= acceptedWeight);
  }));

Deno.test("times with more digits than a tick holds are checked exactly", async () => {
  const job = '{"release":0.30000000000000004,"deadline":5,"length":1,"weight":1}';
  const from = (start) =>
    verify([job], {
      length: "length",
      schedule: [`{"start":${start},"end":1.4,"machine":1,"job":${job}}`],
    });
  assert.equal((await from("0.30000000000000004")).accepted, 1);
  await assert.rejects(from("0.30000000000000003"), /before its release/);
});

Deno.test("equal records with different lengths each find their own line", async () => {
  // Behind one worker, the first did all the work, and the second none.
  const job = { release: 0, deadline: 9, took: 4, weight: 1 };
  const schedule = [[0, 4], [5, 5]].map(([start, end]) => ({ start, end, machine: 1, job }));
  const lateFirst = [[0, 0], [1, 5]].map(([start, end]) => ({ start, end, machine: 1, job }));
  const options = { length: "took", servedBy: 1 };
  for (const lines of [schedule, lateFirst]) {
    assert.equal((await verify([job, job], { ...options, schedule: lines })).accepted, 2);
  }
  const bothShort = [schedule[1], lateFirst[0]];
  await assert.rejects(verify([job, job], { ...options, schedule: bothShort }), /more often/);
});

Deno.test("a matching is refused exactly when no order of the jobs would do", () =>
  forSeeds(400, (random) => {
    const jobs = random.list(5, (job) => job);
    const runs = random.list(1 + random.below(5), () => jobs.filter(() => random() < 0.4));
    const canMatch = ([run, ...rest], free) =>
      !run ||
      run.some((job) =>
        free.includes(job) && canMatch(rest, free.filter((other) => other !== job))
      );
    const matching = new Matching(jobs, (run, job) => run.includes(job));
    assert.equal(runs.every((run) => matching.add(run) !== undefined), canMatch(runs, jobs));
  }));
