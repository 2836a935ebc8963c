import assert from "node:assert/strict";
import { TextNumbers } from "../../src/base/collections/text_numbers.ts";
import { forSeeds } from "../support/random.js";

Deno.test("texts get the numbers that a map would give them", () =>
  forSeeds(5, (random) => {
    const numbers = new TextNumbers();
    const plain = new Map();
    for (let step = 0; step < 20_000; step++) {
      const text = random.list(random.below(9), () => random.pick(["a", "é", "😀"])).join("");
      assert.equal(numbers.find(new TextEncoder().encode(text)), plain.get(text) ?? -1);
      if (!plain.has(text)) plain.set(text, plain.size);
      assert.equal(numbers.add(text), plain.get(text));
    }
  }));
