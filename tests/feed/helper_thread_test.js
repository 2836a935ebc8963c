import assert from "node:assert/strict";
import { denoHost } from "../../cli/deno_host.ts";
import { sharedChunks } from "../../cli/threads.ts";
import { addOutput } from "../../run/assemble.ts";
import { startRun } from "../../run/library.ts";
import { printed, randomJobs } from "../support/feeds.js";
import { seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

/** The word of a ring's header that changes once its last slot has been filled. */
const LAST_SLOT_DONE = 4 * 15;

/**
 * The schedule, the lines of the invalid records, and how many chunks this thread read for itself.
 */
async function solve(path, helpers) {
  const lines = [];
  const intake = startRun({ onInvalid: (error) => lines.push(error.line) });
  const output = await addOutput(intake, "schedule");
  const host = denoHost();
  const file = host.open(path);
  let reads = 0;

  let header;
  const reader = {
    ...file,
    readAt: (...args) => {
      reads++;
      return file.readAt(...args);
    },
  };
  function startHelper(brief) {
    header = new Int32Array(brief.memory);
    for (let count = 0; count < helpers; count++) host.startHelper(brief);
  }
  for (const chunk of sharedChunks(path, path, reader, { cores: () => 2, startHelper }, intake)) {
    intake.addChunk(chunk);
    // This thread waits at its first shared chunk, until the helpers have filled the ring.
    if (helpers > 0 && header) Atomics.wait(header, LAST_SLOT_DONE, 0, 60_000);
  }
  file.close();
  intake.endSource();
  intake.close();
  Array.from(intake.run.results());
  return { result: [new TextDecoder().decode(output.take()), lines], reads };
}

Deno.test("helper threads change no output and no line number, nor do ones that never start", () => {
  const random = seeded(1);
  const expected = [];
  const text = randomJobs(random, 150_000, { releases: 0.5 }).map((job) => {
    const line = JSON.stringify(job);
    return random() > 0.0002
      ? line
      : random.pick(["oops", line.slice(0, 9), `{"in":\n${line}\n,"deadline":0,"weight":0}`]);
  }).join("\n");
  return inFolder({ text }, async (_, folder) => {
    const alone = [
      await printed([text], { onInvalid: (error) => expected.push(error.line) }),
      expected,
    ];
    const [absent, running] = [await solve(`${folder}/text`, 0), await solve(`${folder}/text`, 3)];
    assert.ok(expected.length > 0 && running.reads < absent.reads);
    assert.deepEqual(absent.result, alone);
    assert.deepEqual(running.result, alone);
  });
});
