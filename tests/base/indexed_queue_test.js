import assert from "node:assert/strict";
import { IndexedQueue } from "../../src/base/collections/indexed_queue.ts";
import { forSeeds } from "../support/random.js";

Deno.test("the top is the least entry, whatever order entries come and go in", () =>
  forSeeds(50, (random) => {
    const queue = new IndexedQueue();
    const plain = new Map();
    const drift = random.pick([-1, 0, 1]);
    for (let step = 0; step < 400; step++) {
      const id = random.below(60);
      if (plain.delete(id)) queue.remove(id);
      else {
        plain.set(id, drift * step + random.below(9));
        queue.push(id, plain.get(id), id);
      }
      const [least] = [...plain].sort((a, b) => a[1] - b[1] || a[0] - b[0]);
      assert.deepEqual([queue.top, queue.topKey, queue.size], [
        ...least ?? [-1, Infinity],
        plain.size,
      ]);
    }
  }));
