import assert from "node:assert/strict";
import { FreeTime } from "../../src/machines/free_time.ts";
import { forSeeds } from "../support/random.js";

const ALWAYS_OPEN = {
  earliestRun: (from, deadline, length) =>
    from + length <= deadline ? { from, to: from + length } : undefined,
};

Deno.test("among thousands of gaps, a job gets the first that a search tick by tick finds", () =>
  forSeeds(10, (random) => {
    const free = new FreeTime(() => ALWAYS_OPEN);
    const isBusy = new Uint8Array(100_000);
    for (let count = 0; count < 4000; count++) {
      const length = 1 + random.below(count < 2000 ? 3 : 25);
      const release = random.below(12_000);
      const deadline = release + random.pick([30, 1000, 80_000]);
      let from = release;
      for (let tick = from; tick < from + length; tick++) if (isBusy[tick]) from = tick + 1;
      const expected = from + length <= deadline
        ? { from, to: from + length, machine: 1 }
        : undefined;
      assert.deepEqual(free.bookEarliest({ release, deadline, length, machines: [1] }), expected);
      if (expected) isBusy.fill(1, from, from + length);
    }
  }));
