import assert from "node:assert/strict";
import fc from "fast-check";
import { bundleOf } from "../../bench/sizes.js";
import { LivePlan } from "../../live.ts";
import { callBoth, FreshPlan } from "../support/fresh_plan.js";
import { inFolder } from "../support/shell.js";

/** A call as fast-check's command. Its argument may depend on the model. */
const call = (name, values, argumentOf = (value) => value) =>
  values.map((value) => ({
    check: () => true,
    run: (fresh, plan) => callBoth(plan, fresh, name, argumentOf(value, fresh)),
    toString: () => `${name}(${JSON.stringify(value) ?? ""})`,
  }));

Deno.test("a live plan agrees with a fresh solve, under fast-check's sequences of calls", () => {
  const time = fc.nat(10);
  const job = fc.record({ deadline: time, weight: fc.nat(4), must: fc.constantFrom(0, 0, 0, 1) });
  const add = call("add", job, (job, fresh) => ({ ...job, id: fresh.jobs.length }));
  const calls = fc.commands([
    add,
    add,
    add,
    call("remove", fc.nat(12), (index, fresh) => fresh.jobs[index]),
    call("take", fc.constant()),
    call("advance", fc.nat(4)),
    call("needs", time),
  ], { size: "large", maxCommands: 60 });
  const property = fc.property(fc.array(fc.nat(2), { maxLength: 8 }), calls, (counts, calls) => {
    const calendar = counts.map((machines, from) => ({ from, to: from + 1, machines }));
    const real = new LivePlan({ calendar, required: (job) => job.must });
    fc.modelRun(() => ({ model: new FreshPlan((slot) => counts[slot] ?? 1), real }), calls);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

Deno.test("memory is flat over ten million jobs that come and go", () =>
  inFolder({}, async (sh) => {
    const sizes = await sh.ok(`deno eval --v8-flags=--expose-gc "
      import { LivePlan } from '$ROOT/live.ts';
      const plan = new LivePlan();
      for (let id = 1; id <= 1e7; id++) {
        plan.add({ deadline: (id >> 1) + id * 7919 % 200, weight: id * 31 % 97 });
        if (id % 2 === 0) plan.advance(id >> 1), plan.take();
        if (id === 1e6 || id === 1e7) gc(), console.log(Deno.memoryUsage().heapUsed);
      }"`);
    const [early, late] = sizes.split("\n").map(Number);
    assert.ok(late < early + 500_000, sizes);
  }));

Deno.test("a bundle has only what its import needs", () =>
  inFolder({}, async (sh) => {
    await sh.ok('cd "$ROOT"; npx tsc -p tsconfig.npm.json');
    for (const entry of ["live", "mod"]) {
      const { bytes, files } = await bundleOf("LivePlan", entry);
      assert.ok(bytes < 5000);
      assert.deepEqual(files.filter((file) => !file.includes("/live")), []);
    }
    assert.ok((await bundleOf("Limiter", "queue")).bytes < 13_500);
    const { files } = await bundleOf("schedule", "mod");
    assert.deepEqual(files.filter((file) => /advice|verify|limiter\/|report\//.test(file)), []);
  }));
