import assert from "node:assert/strict";
import { FormatDetector } from "../../src/input/formats/format_detector.ts";
import { startRun } from "../../src/run/library.ts";
import { encode } from "../support/feeds.js";

Deno.test("a silent source is waited on for a header for three seconds, and for a row for ever", () => {
  const after = (text, milliseconds) => {
    const detector = new FormatDetector(startRun({}).reader);
    return [...detector.read(encode(text)), ...detector.waited(milliseconds)];
  };
  assert.deepEqual(after("starting\n", 3000), []);
  assert.deepEqual(after("deadline,weight\n", 1e9), []);
  assert.match(after("starting\n", 3001)[0].problem, /found: starting/);
});
