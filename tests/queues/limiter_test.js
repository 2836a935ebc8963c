import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import { advise, LateError, Limiter, schedule } from "../../mod.ts";
import { POLICY_NAMES } from "../../src/queues/policies.ts";
import { settled, withFakeClock } from "../support/fake_clock.js";
import { ndjson } from "../support/feeds.js";
import { EPOCH, servedRequests } from "../support/logs.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const test = (name, check) => Deno.test(name, () => withFakeClock(check));
const reasonOf = (run) =>
  run.then(() => "ran", (error) => error instanceof LateError ? error.reason : error);

/** An overloaded service's requests, in which no two events share a moment. */
const overload = (random, count) =>
  servedRequests(random, count, 4).map(({ url, arrival, length }, id) => ({
    id,
    kind: url.slice(0, 4),
    release: arrival - EPOCH + id / 1024,
    length: length + random.below(2 ** 10) / 2 ** 20,
  }));

/** Hands each job to a limiter at its release, and returns the outcomes. */
async function play(clock, jobs, options) {
  const outcomes = [];
  const limiter = new Limiter({ ...options, onOutcome: (outcome) => outcomes.push(outcome) });
  for (const job of jobs) {
    await clock.passTo(job.release);
    const task = () => {
      job.start = clock.now;
      return clock.sleep(job.length);
    };
    limiter.run(task, { kind: job.kind }).catch(() => {});
  }
  await clock.passTo(Infinity);
  return outcomes;
}

for (const policy of POLICY_NAMES) {
  test(`a limiter with ${policy} does what the blind replay says`, async (clock) => {
    const jobs = overload(seeded(3), 900);
    await play(clock, jobs, { policy, concurrency: 4, within: 1000 });
    const onTime = jobs.filter(({ release, start, length }) => start + length <= release + 1000);
    const options = { policy, machines: 4, within: 1000, length: "length", by: "kind" };
    const { slots } = schedule(jobs, { ...options, blind: true, unweighted: true });
    assert.ok(onTime.length < jobs.length - 5);
    assert.deepEqual(
      onTime.map(({ id }) => id),
      slots.map(({ job }) => job.id).sort((a, b) => a - b),
    );
  });
}

test("its outcomes are a log from which advise learns what happened", async (clock) => {
  const outcomes = await play(clock, overload(seeded(5), 1500), { concurrency: 4, within: 1000 });
  const onTime = outcomes.filter(({ result }) => result === "on-time").length;
  assert.ok(outcomes.some(({ start }) => start === null));
  const { format, jobs, observed, servedBy, kinds, queues } = await advise([ndjson(outcomes)]);
  assert.deepEqual([format, jobs, observed, servedBy, kinds.length], [
    "limiter",
    1500,
    onTime,
    4,
    3,
  ]);
  assert.ok(Math.abs(queues.at(-1).accepted - onTime) < 20);
});

Deno.test("each run settles once and leaves nothing behind, whatever is done to the limiter", () =>
  forSeeds(400, (random) =>
    withFakeClock(async (clock) => {
      const tasks = [];
      const callers = random.list(4, () => new AbortController());
      const allCallers = [...callers];
      const failure = new Error("in a task");
      let running = 0;
      let most = 2;

      function hand() {
        if (tasks.length >= 80) return;
        const task = {
          outcomes: [],
          calls: 0,
          how: random.pick(["gives", "throws", "rejects", "sleeps", "sleeps", "obeys"]),
        };
        const kind = tasks.push(task) - 1;
        const { signal } = random.pick([{}, random.pick(callers)]);
        const within = random.pick([undefined, 0, 3, 20, Infinity]);
        const work = async ({ signal }) => {
          try {
            if (task.how === "rejects") throw failure;
            const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
            await Promise.race([
              clock.sleep(random.below(12)),
              ...task.how === "obeys" ? [stopped] : [],
            ]);
            meddle();
            return kind;
          } finally {
            running--;
          }
        };
        limiter.run((context) => {
          task.calls++;
          task.overCapacity = running >= most;
          meddle();
          if (task.how === "gives") return kind;
          if (task.how === "throws") throw failure;
          running++;
          return work(context);
        }, { kind, signal, within, weight: random.below(4) }).then(
          (value) => Object.assign(task, { value }),
          (error) => Object.assign(task, { error }),
        );
      }
      function meddle() {
        const action = random.below(200);
        if (action < 50) hand();
        else if (action < 60) {
          const [caller] = callers.splice(random.below(4), 1, new AbortController());
          allCallers.push(...callers);
          caller.abort("gone");
        } else if (action < 70) {
          const count = 1 + random.below(3);
          most = Math.max(most, count);
          limiter.concurrency = count;
        } else if (action === 70) limiter.close();
      }
      const limiter = new Limiter({
        concurrency: 2,
        within: 10,
        policy: random.pick(POLICY_NAMES),
        cancel: random() < 0.5,
        maxWaiting: random.pick([0, 3, Infinity, Infinity]),
        onOutcome(outcome) {
          tasks[outcome.kind].outcomes.push(outcome);
          meddle();
        },
      });

      for (let step = 0; step < 100; step++) {
        random.pick([hand, meddle])();
        if (random() < 0.3) await clock.passTo(clock.now + random.below(4));
      }
      let isIdle = false;
      limiter.onIdle().then(() => {
        isIdle = true;
      });
      await clock.passTo(clock.now + 2000);
      assert.deepEqual([isIdle, limiter.size, limiter.pending, clock.timers.size], [true, 0, 0, 0]);
      for (const { signal } of allCallers) assert.deepEqual(getEventListeners(signal, "abort"), []);
      for (const [kind, { how, calls, outcomes, value, error, overCapacity }] of tasks.entries()) {
        assert.ok(outcomes.length === 1 && calls <= 1 && !overCapacity);
        const { result } = outcomes[0];
        if (calls === 0) assert.equal(error === "gone" ? "aborted" : error.reason, result);
        else if (how === "throws" || how === "rejects") assert.equal(error, failure);
        else assert.equal(value, kind);
      }
    })));

test("a waiting task is refused at its deadline though every worker is stuck, by one timer", async (clock) => {
  const limiter = new Limiter({ within: 100 });
  limiter.run(() => new Promise(() => {}));
  const refusedAt = [300, 100, 200].map((within) =>
    limiter.run(() => {}, { within }).catch(() => clock.now)
  );
  assert.equal(clock.timers.size, 1);
  clock.epoch += 3_600_000;
  await clock.passTo(1000);
  assert.deepEqual(await Promise.all(refusedAt), [300, 100, 200]);
});

test("an outcome has Unix times, and a deadline may be a Date", async (clock) => {
  const outcomes = [];
  const limiter = new Limiter({ cancel: true, onOutcome: (outcome) => outcomes.push(outcome) });
  const at = (ms) => clock.epoch + ms;
  limiter.run(() => clock.sleep(10));
  const untilStopped = ({ signal }) =>
    new Promise((resolve) => signal.addEventListener("abort", () => resolve(signal.reason.name)));
  const stopped = limiter.run(untilStopped, { kind: "k", weight: 2, deadline: new Date(at(50)) });
  await clock.passTo(100);
  assert.equal(await stopped, "TimeoutError");
  assert.deepEqual(outcomes, [
    {
      kind: null,
      weight: 1,
      release: at(0),
      deadline: null,
      start: at(0),
      end: at(10),
      result: "on-time",
    },
    {
      kind: "k",
      weight: 2,
      release: at(0),
      deadline: at(50),
      start: at(10),
      end: at(50),
      result: "late",
    },
  ]);
});

test("past maxWaiting the lightest goes, and tasks that are alike keep their order and context", async (clock) => {
  const limiter = new Limiter({ within: 5000, maxWaiting: 3 });
  const store = new AsyncLocalStorage();
  const seen = [];
  limiter.run(() => clock.sleep(50));
  const runs = [5, 1, 5, 5].map((weight, id) =>
    store.run(id, () => reasonOf(limiter.run(() => seen.push(store.getStore()), { weight })))
  );
  await clock.passTo(100);
  assert.deepEqual([await Promise.all(runs), seen], [["ran", "shed", "ran", "ran"], [0, 2, 3]]);
});

test("wrap answers 503 for a refusal or a client that has gone, and passes other errors on", async (clock) => {
  const kinds = [];
  const limiter = new Limiter({
    within: 100,
    onOutcome: ({ kind, result }) => kinds.push(`${kind} ${result}`),
  });
  const handler = limiter.wrap(async (request, extra) => {
    if (request.method === "PUT") throw new LateError("shed");
    await clock.sleep(500);
    return new Response(extra);
  });
  const client = new AbortController();
  const asked = [{}, {}, { signal: client.signal }].map((init) =>
    handler(new Request("http://host/items/7?q", init), "x")
  );
  client.abort();
  await clock.passTo(1000);
  const answers = (await Promise.all(asked)).map((
    { status, headers },
  ) => [status, headers.get("retry-after")]);
  assert.deepEqual(answers, [[200, null], [503, "1"], [503, "1"]]);
  assert.deepEqual(kinds, ["/items/:id aborted", "/items/:id expired", "/items/:id late"]);
  await assert.rejects(handler(new Request("http://host/", { method: "PUT" })), LateError);
});

test("what onOutcome throws is reported, and harms no task", async () => {
  const { error } = console;
  const reported = [];
  console.error = (_, thrown) => reported.push(thrown.message);
  try {
    assert.equal(await new Limiter({ onOutcome: () => assert.fail("oops") }).run(() => 7), 7);
    await settled();
  } finally {
    console.error = error;
  }
  assert.deepEqual(reported, ["oops"]);
});

Deno.test("a bad option is refused by name", async () => {
  for (
    const options of [
      { concurrency: 0 },
      { concurrency: 1.5 },
      { within: NaN },
      { policy: "best" },
      { timeout: 5 },
    ]
  ) {
    assert.throws(() => new Limiter(options), new RegExp(Object.keys(options)[0]));
  }
  for (
    const options of [{ weight: -1 }, { within: "soon" }, { within: 1, deadline: 2 }, {
      signal: {},
    }]
  ) {
    await assert.rejects(new Limiter().run(() => {}, options), new RegExp(Object.keys(options)[0]));
  }
});

longTest(
  "the example server answers every request of a burst, and sheds some",
  () =>
    inFolder({}, async (sh) => {
      const client = `
      const ask = async () => (await fetch(Deno.args[0] + "reports/1")).status;
      console.log(String([...new Set(await Promise.all(Array.from({ length: 60 }, ask)))].sort()));
      Deno.exit();`;
      const out = await sh.ok(`
      coproc { exec deno run -N --unstable-no-legacy-abort "$ROOT/examples/shedding_server.ts" 0 2>&1; }
      trap 'kill $COPROC_PID' EXIT
      read -r _ _ url _ <&"$COPROC"
      deno eval '${client}' "$url"`);
      assert.equal(out, "200,503\n");
    }),
);
