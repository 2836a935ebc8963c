import assert from "node:assert/strict";
import { leastSize } from "../../src/base/least_size.ts";

Deno.test("the least size that passes is found from any guess, and none above the most", () => {
  for (let wanted = 1; wanted <= 21; wanted++) {
    for (let guess = 1; guess <= 20; guess++) {
      const search = leastSize(
        function* (size) {
          yield 0;
          return size >= wanted;
        },
        guess,
        20,
      );
      let step = search.next();
      while (!step.done) step = search.next();
      assert.equal(step.value, wanted <= 20 ? wanted : undefined);
    }
  }
});
