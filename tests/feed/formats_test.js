import assert from "node:assert/strict";
import { FormatDetector } from "../../feed/formats/format_detector.ts";
import { JsonReader } from "../../feed/records/json_reader.ts";
import { startRun } from "../../run/library.ts";
import { encode } from "../support/feeds.js";

Deno.test("a format supplies the options that are left out and have no conflict", () => {
  const supplies = { deadline: "due", length: "took", unweighted: true };
  const format = {
    name: "toy",
    recognise: () => ({ supplies, open: (sink) => new JsonReader(sink) }),
  };
  const totalsWith = (options) => {
    const intake = startRun(options);
    intake.reader = new FormatDetector(intake, [format]);
    intake.addChunk(encode('{"due":3,"took":2,"w":5}\n'.repeat(3)));
    intake.endSource();
    intake.close();
    const { accepted, acceptedWeight } = intake.run.totals();
    return [accepted, Number(acceptedWeight.units)];
  };
  assert.deepEqual([{}, { weight: "w" }, { slot: 1 }].map(totalsWith), [[1, 1], [1, 5], [3, 3]]);
});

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
