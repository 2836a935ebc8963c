import assert from "node:assert/strict";
import { SharedReplay } from "../../src/simulate/shared_replay.ts";
import { withFakeClock } from "../support/fake_clock.js";
import { forSeeds, seeded } from "../support/random.js";
import { drive, loadOf, processor } from "../support/services.js";

/** How long each request takes on a shared processor with no limit in front. */
function latenciesOf(requests, capacity) {
  const latencies = [];
  const replay = new SharedReplay(
    { policy: "fifo", machines: requests.length },
    { capacity, thrashing: 0 },
    {
      onTime() {},
      late() {},
      ran(row, end) {
        latencies[row] = end - requests[row].arrival;
      },
    },
  );
  const column = (valueOf) => Float64Array.from(requests, valueOf);
  replay.releaseRows({
    release: column(({ arrival }) => arrival),
    deadline: column(({ arrival }) => arrival + 1e9),
    weight: column(() => 1),
    length: column(({ work }) => work),
  }, Int32Array.from(requests.keys()));
  replay.runUntil(Infinity);
  return latencies;
}

Deno.test("in M/G/1 with processor sharing, work p takes p / (1 - load), whatever the other lengths", () => {
  for (const load of [0.3, 0.7]) {
    const requests = loadOf(seeded(1), 1, [[20_000, load]]);
    const latencies = latenciesOf(requests, 1);
    for (const kind of ["/items/", "/export/"]) {
      const sum = (valueOf) =>
        requests.reduce((all, one, at) => one.kind === kind ? all + valueOf(one, at) : all, 0);
      const slowdown = sum((_, at) => latencies[at]) / sum(({ work }) => work);
      assert.ok(Math.abs(slowdown * (1 - load) - 1) < 0.05, `${kind} at ${load}: ${slowdown}`);
    }
  }
});

Deno.test("each request ends when it does on a plainly simulated processor", () =>
  forSeeds(10, async (random) => {
    const capacity = 1 + 3 * random();
    const requests = loadOf(random, capacity, [[3, 0.5], [3, 1.5]]);
    const latencies = latenciesOf(requests, capacity);
    const answered = await withFakeClock((clock) => {
      const service = processor(clock, capacity);
      return drive(clock, requests, ({ work }) => service.serve(work));
    });
    answered.sort((a, b) => a.arrival - b.arrival);
    answered.forEach(({ took }, at) => assert.ok(Math.abs(took - latencies[at]) < 1e-3));
  }));
