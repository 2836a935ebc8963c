import assert from "node:assert/strict";
import { finish } from "../../src/base/task.ts";
import { JsonReader } from "../../src/input/json/json_reader.ts";
import { encode, ndjson, startPrinting } from "../support/feeds.js";

/** The bytes of records held after 3,000 jobs of a kilobyte each, which are all accepted. */
async function bytesHeld(what, options = {}, mode = {}) {
  const { intake } = await startPrinting(what, options, mode);
  intake.reader.source = new JsonReader(intake.reader);
  const text = "x".repeat(1000);
  for (let release = 0; release < 3000; release++) {
    intake.admit(
      intake.reader.read(encode(ndjson([{ release, deadline: release + 500, weight: 1, text }]))),
    );
  }
  intake.start().settle();
  finish(intake.start().news());
  return intake.start().held.records.live;
}

Deno.test("a run holds no more of a record than it will print", async () => {
  assert.ok(await bytesHeld("schedule") > 3e6);
  assert.equal(await bytesHeld("summary"), 0);
  assert.equal(await bytesHeld("table", { upTo: 3 }, { capacity: true }), 0);
  assert.equal(await bytesHeld("report"), 3000 * 512);
});

Deno.test("where only late jobs are printed, a record goes once its job is certain", async () => {
  // Only the last job is in doubt, though the deadlines of 500 are still to come.
  assert.ok(await bytesHeld("late", { horizon: 500 }) < 2000);
});
