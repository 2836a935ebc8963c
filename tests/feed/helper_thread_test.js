import assert from "node:assert/strict";
import { denoHost } from "../../cli/deno_host.ts";
import { sharedChunks } from "../../cli/threads.ts";
import { addOutput } from "../../run/assemble.ts";
import { startRun } from "../../run/library.ts";
import { printed, randomJobs } from "../support/feeds.js";
import { seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

/**
 * The schedule, the lines of the invalid records, and how many chunks this thread read for itself.
 */
async function solve(path, helpers) {
  const lines = [], intake = startRun({ onInvalid: (error) => lines.push(error.line) });
  const output = await addOutput(intake, "schedule"), host = denoHost(), file = host.open(path);
  let reads = 0, patience = 3000, lastSlot;
  const reader = { ...file, readAt: (...args) => (reads++, file.readAt(...args)) };
  function startHelper(brief) {
    lastSlot = new Uint8Array(brief.memory, brief.memory.byteLength - 1000);
    for (let count = 0; count < helpers; count++) host.startHelper(brief);
  }
  for (const chunk of sharedChunks(path, path, reader, { cores: () => 2, startHelper }, intake)) {
    intake.addChunk(chunk);
    // This thread waits at its first shared chunk, until the helpers have filled the ring.
    while (helpers > 0 && lastSlot?.[0] === 0 && patience-- > 0) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
  file.close();
  intake.endSource();
  intake.close();
  Array.from(intake.run.results());
  return { result: [new TextDecoder().decode(output.take()), lines], reads };
}

Deno.test("helper threads change no output and no line number, nor do ones that never start", () => {
  const random = seeded(1), expected = [];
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
