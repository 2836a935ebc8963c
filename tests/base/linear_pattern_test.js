import assert from "node:assert/strict";
import { LinearPattern } from "../../src/base/text/linear_pattern.ts";
import { forSeeds } from "../support/random.js";

function randomPattern(random, depth) {
  const atom = () =>
    depth > 0 && random() < 0.3
      ? `${random.pick(["(", "(?:"])}${randomPattern(random, depth - 1)})`
      : random.pick(["a", "b", "/", ".", "[ab]", "[^a]", "\\d", "\\.", "é", "{", "]"]);
  const piece = () =>
    random() < 0.15
      ? random.pick(["^", "$", "\\b", "\\B"])
      : atom() + random.pick(["", "", "", "*", "+", "?", "{2}", "{0,2}", "{1,}", "*?"]);
  return random.list(1 + random.below(2), () => random.list(random.below(4), piece).join("")).join(
    "|",
  );
}

Deno.test("a pattern matches what the runtime's own does", () =>
  forSeeds(500, (random) => {
    const source = randomPattern(random, 2);
    const flag = random.pick(["", "i"]);
    const pattern = new LinearPattern(flag ? `(?i)${source}` : source);
    for (let round = 0; round < 30; round++) {
      const text = random.list(random.below(7), () => random.pick([..."aabB/.1 é{"])).join("");
      assert.equal(pattern.test(text), new RegExp(source, flag).test(text), `${source} on ${text}`);
    }
  }));

Deno.test("patterns on which backtracking never ends are answered", () => {
  const text = "a".repeat(200_000) + "!";
  for (const source of ["^(a+)+$", "(a|aa)*b", "(.*a){20}b"]) {
    assert.equal(new LinearPattern(source).test(text), false);
  }
});

Deno.test("what cannot be matched in linear time is refused", () => {
  for (const source of ["(a)\\1", "a(?=b)", "(?<!a)b", "(", "((a{99}){99}){99}", "(){999999999}"]) {
    assert.throws(() => new LinearPattern(source), SyntaxError, source);
  }
});
