import assert from "node:assert/strict";
import { RecordStore } from "../../src/base/collections/record_store.ts";
import { bytesIn, viewOf } from "../../src/base/text/ascii.ts";
import { forSeeds } from "../support/random.js";

Deno.test("the record store keeps what a map would, while sizes drift", () =>
  forSeeds(3, (random, seed) => {
    const store = new RecordStore();
    store.reusesHoles = seed !== 1;
    const plain = new Map();
    const noise = Uint8Array.from(random.list(60_000, () => random.below(256)));
    const view = viewOf(noise);
    let tidied = 0;
    for (let step = 0; step < 40_000; step++) {
      const row = step < 2000 ? step : random.below(2000);
      const start = random.below(9000);
      const length = random() < 0.002
        ? 32_750 + random.below(40)
        : 2 + (step >> 12) * 400 + random.below(20);
      if (plain.has(row)) store.free(row);
      store.put(row, view, start, start + length);
      plain.set(row, noise.subarray(start, start + length));
      if (!store.isWasteful) continue;
      store.tidy(new Int32Array(plain.size));
      assert.ok(!store.isWasteful);
      tidied++;
    }
    assert.ok(tidied > 1);
    for (const [row, bytes] of plain) {
      const start = store.offsetOf(row);
      assert.deepEqual(bytesIn(store.pageOf(row), start, start + store.lengthOf(row)), bytes);
    }
  }));
