import assert from "node:assert/strict";
import { SortedSet, SortedSets } from "../../src/base/collections/sorted_sets.ts";
import { forSeeds } from "../support/random.js";

Deno.test("sorted sets agree with sorted arrays", () =>
  forSeeds(50, (random) => {
    const keys = random.list(60, () => random());
    const sets = new SortedSets((a, b) => keys[a] < keys[b]);
    const twins = random.list(2, () => ({ set: new SortedSet(), ids: new Set() }));
    for (let step = 0; step < 400; step++) {
      const id = random.below(keys.length);
      const { set, ids } = twins[id % 2];
      if (ids.delete(id)) sets.remove(set, id);
      else {
        ids.add(id);
        sets.add(set, id);
      }
      const sorted = [...ids].sort((a, b) => keys[a] - keys[b]);
      const least = random();
      const passes = (other) => keys[other] >= least;
      assert.deepEqual(
        [set.first, set.last, sets.firstThat(set, passes)],
        [sorted[0] ?? -1, sorted.at(-1) ?? -1, sorted.find(passes) ?? sorted.at(-1) ?? -1],
      );
    }
  }));
