import assert from "node:assert/strict";
import { addOutput } from "../../src/run/assemble.ts";
import { startRun } from "../../src/run/library.ts";
import { encode, ndjson } from "../support/feeds.js";

/** The bytes of records held after 3,000 jobs of a kilobyte each, which are all accepted. */
async function bytesHeld(what, options = {}, mode = {}) {
  const intake = startRun(options, mode);
  const text = "x".repeat(1000);
  await addOutput(intake, what);
  for (let release = 0; release < 3000; release++) {
    intake.addChunk(encode(ndjson([{ release, deadline: release + 500, weight: 1, text }])));
  }
  intake.run.settle();
  return intake.run.held.records.live;
}

Deno.test("a run holds no more of a record than it will print", async () => {
  assert.ok(await bytesHeld("schedule") > 3e6);
  assert.equal(await bytesHeld("summary"), 0);
  assert.equal(await bytesHeld("table", { upTo: 3 }, { capacity: true }), 0);
  assert.equal(await bytesHeld("report"), 3000 * 256);
});

Deno.test("where only late jobs are printed, a record goes once its job is certain", async () => {
  // Only the last job is in doubt, though the deadlines of 500 are still to come.
  assert.ok(await bytesHeld("late", { horizon: 500 }) < 2000);
});
