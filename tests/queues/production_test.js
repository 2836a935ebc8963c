// What a limiter must get right when nobody watches it: recovery, failures, a cold start, and its limit.
import assert from "node:assert/strict";
import { Limiter } from "../../queue.ts";
import { withFakeClock } from "../support/fake_clock.js";
import { longTest, seeded } from "../support/random.js";
import { SCENARIOS, shareUnder } from "../support/scenarios.js";
import { drive, loadOf, processor, shareOnTime, workers } from "../support/services.js";

const test = (name, check) => Deno.test(name, () => withFakeClock(check));

for (const policy of ["adaptive", "shed", "densest"]) {
  test(`under ${policy}, a kind that has recovered is served again, though the overload goes on`, async (clock) => {
    const limiter = new Limiter({ concurrency: 8, within: "1s", policy });
    const answered = await drive(
      clock,
      loadOf(seeded(1), 8, [[50, 2]]),
      ({ kind, work, arrival }) =>
        limiter.run(() => clock.sleep(kind === "/search?q=" && arrival < 15_000 ? 3000 : work), {
          kind,
        }),
    );
    const later = answered.filter(({ kind, arrival }) => kind === "/search?q=" && arrival > 30_000);
    assert.ok(shareOnTime(later) > 0.9, `${shareOnTime(later)}`);
  });
}

test("a kind that fails quickly is not favoured over one that succeeds", async (clock) => {
  const limiter = new Limiter({ concurrency: 1, within: 300 });
  const handler = limiter.wrap(async ({ url }) => {
    const isBroken = url.endsWith("broken");
    await clock.sleep(isBroken ? 20 : 40);
    return new Response(null, { status: isBroken ? 500 : 200 });
  });
  const requests = seeded(1).list(
    1500,
    (at) => ({ arrival: 20 * at, url: at % 2 ? "broken" : "sound" }),
  );
  const answered = await drive(
    clock,
    requests,
    async ({ url }) => (await handler(new Request(`http://shop/${url}`))).status,
  );
  assert.ok(shareOnTime(answered.filter(({ url }) => url === "sound"), 300) > 0.8);
  const broken = limiter.stats().kinds.find(({ kind }) => kind === "/broken");
  assert.equal(broken.onTime, 0);
  assert.equal(broken.failed, answered.filter(({ status }) => status === 500).length);
});

test("a cold shed refuses none of a crowd of instant tasks", async () => {
  const limiter = new Limiter({ policy: "shed", within: 1000 });
  const crowd = Array.from({ length: 5000 }, (_, at) => at);
  assert.deepEqual(await Promise.all(crowd.map((at) => limiter.run(() => at))), crowd);
});

test("with observeOnly every task starts at once, none is stopped, and all are counted", async (clock) => {
  const limiter = new Limiter({ observeOnly: true, within: "0.1s", cancel: true, maxWaiting: 0 });
  const stopped = [50, 150, 250].map((length) =>
    limiter.run(({ signal }) => clock.sleep(length).then(() => signal.aborted), { kind: "k" })
  );
  assert.equal(limiter.stats().running, 3);
  await clock.passTo(1000);
  assert.deepEqual(await Promise.all(stopped), [false, false, false]);
  assert.deepEqual(limiter.stats().kinds, [
    { kind: "k", onTime: 1, late: 2, failed: 0, aborted: 0, refused: 0, meanLength: 150 },
  ]);
});

test("a request that is bypassed takes no worker, and has no outcome", async () => {
  const limiter = new Limiter();
  limiter.run(() => new Promise(() => {}));
  const handler = limiter.wrap(() => new Response("up"), { bypass: () => true });
  assert.equal(await (await handler(new Request("http://shop/health"))).text(), "up");
  assert.deepEqual(limiter.stats().kinds.map(({ kind, meanLength }) => [kind, meanLength]), [[
    null,
    null,
  ]]);
});

test("an automatic limit keeps to its range, and a number ends it", async (clock) => {
  const limiter = new Limiter({ concurrency: { min: 5, max: 9 }, within: 1000 });
  const limitsUnder = async (capacity) => {
    const service = workers(clock, capacity);
    const seen = new Set();
    const requests = loadOf(seeded(1), 20, [[8, 1.5]])
      .map((request) => ({ ...request, arrival: clock.now + request.arrival }));
    await drive(clock, requests, ({ work, kind }) => {
      seen.add(limiter.concurrency);
      return limiter.run(() => service.serve(work), { kind });
    });
    return [Math.min(...seen), Math.max(...seen)];
  };
  assert.deepEqual(await limitsUnder(100), [5, 9]);
  limiter.concurrency = 20;
  assert.deepEqual(await limitsUnder(1), [20, 20]);
});

for (const [name, scenario] of Object.entries(SCENARIOS)) {
  longTest(`an automatic limit is within 3 points of the best fixed one: ${name}`, async () => {
    for (const shape of [workers, processor]) {
      const shareAt = (concurrency) =>
        shareUnder(scenario, shape, 16, 1, () => new Limiter({ concurrency, within: 1000 }));
      const best = Math.max(
        await shareAt(8),
        await shareAt(12),
        await shareAt(16),
        await shareAt(20),
      );
      const auto = await shareAt("auto");
      assert.ok(auto > best - 0.03, `${shape.name}: ${auto} against ${best}`);
    }
  });
}
