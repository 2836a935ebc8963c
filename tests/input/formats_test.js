import assert from "node:assert/strict";
import { FormatDetector } from "../../src/input/formats/format_detector.ts";
import { startRun } from "../../src/run/library.ts";
import { encode } from "../support/feeds.js";

Deno.test("a silent source is waited on for a header for three seconds, and for a row for ever", () => {
  const after = (text, milliseconds) => {
    const detector = new FormatDetector(startRun({}));
    detector.push(encode(text));
    detector.waited(milliseconds);
  };
  after("starting\n", 3000);
  after("deadline,weight\n", 1e9);
  assert.throws(() => after("starting\n", 3001), /found: starting/);
});
