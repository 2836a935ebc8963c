import assert from "node:assert/strict";
import { MinBitSet } from "../../src/base/collections/min_bit_set.ts";
import { forSeeds } from "../support/random.js";

Deno.test("it gives up its numbers least first", () =>
  forSeeds(30, (random) => {
    const limit = random.pick([40, 3000, 200_000]);
    const set = new MinBitSet();
    const twin = new Set();
    for (let step = 0; step < 400; step++) {
      const number = random.below(limit);
      if (random() < 0.4 && twin.size > 0) {
        const least = Math.min(...twin);
        assert.equal(set.pop(), least);
        twin.delete(least);
      } else if (!twin.has(number)) {
        twin.add(number);
        set.add(number);
      }
      assert.equal(set.size, twin.size);
    }
  }));
