// The answer and the bound against an integer programme, on cases too large for brute force.
import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { ndjson } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";
import { assertSound, sizedJobs } from "../support/real_time.js";
import { inFolder, PYTHON } from "../support/shell.js";

Deno.test("HiGHS finds nothing above the bound, and proves the answer near the best", () =>
  forSeeds(24, (random, seed) => {
    const machines = random.pick([1, 2, 5]);
    const jobs = sizedJobs(random, 30 + random.below(60), {
      machines,
      releases: seed % 6 > 0 || machines === 1,
    });
    return inFolder({ jobs: ndjson(jobs) }, async (sh) => {
      const theirs = JSON.parse(
        await sh.ok(`${PYTHON} "$ROOT/bench/highs.py" ${machines} 10 <jobs`),
      );
      const result = schedule(jobs, { length: "length", machines });
      const ours = result.summary;
      assertSound(result, jobs, machines);
      const both = JSON.stringify({ theirs, ours });
      assert.ok(theirs.weight <= ours.bound && ours.acceptedWeight <= theirs.bound, both);
      assert.ok(ours.acceptedWeight >= 0.99 * theirs.weight, both);
    });
  }));
