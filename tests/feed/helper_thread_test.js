import assert from "node:assert/strict";
import { ScanRing } from "../../feed/scan/scan_ring.ts";
import { startRun } from "../../run/library.ts";
import { ScheduleLines } from "../../views/lines.ts";
import { Output } from "../../views/output.ts";
import { encode, randomJobs } from "../support/feeds.js";
import { seeded } from "../support/random.js";

/** The schedule, the lines of the invalid records, and how many batches came from the helper. */
async function solve(chunks, helper) {
  const lines = [], intake = startRun({ onInvalid: (error) => lines.push(error.line) });
  const { run, addBatch } = intake, output = new Output();
  let worker, helped = 0;
  run.show(new ScheduleLines(run, output));
  intake.addBatch = (batch) =>
    addBatch.call(intake, batch, helped += batch.bytes.buffer instanceof SharedArrayBuffer);
  intake.startRing = helper && (() => {
    const ring = new ScanRing(),
      workerData = { memory: ring.memory, settings: run.settings, timestamps: false };
    if (helper === "running") {
      worker = new Worker(new URL("../../cli/helper_thread.ts", import.meta.url), {
        type: "module",
      });
      worker.postMessage(workerData);
    }
    return ring;
  });
  for (const chunk of chunks) {
    intake.addChunk(chunk);
    if (worker && helped === 0) await new Promise((resolve) => setTimeout(resolve, 20));
  }
  intake.endSource();
  intake.close();
  Array.from(run.results());
  worker?.terminate();
  return { result: [new TextDecoder().decode(output.take()), lines], helped };
}

Deno.test("a helper thread changes no output and no line number, nor does one that never starts", async () => {
  const random = seeded(1);
  const lines = randomJobs(random, 30_000, { releases: 0.5 }).map((job) => {
    const line = JSON.stringify(job);
    return random() > 0.002
      ? line
      : random.pick(["oops", line.slice(0, 9), `{"in":\n${line}\n,"deadline":0,"weight":0}`]);
  });
  const chunks = random.cut(encode(lines.join("\n")), 3000);
  const [alone, absent, running] = [
    await solve(chunks),
    await solve(chunks, "absent"),
    await solve(chunks, "running"),
  ];
  assert.ok(alone.result[1].length > 0 && running.helped > 0);
  assert.deepEqual(absent.result, alone.result);
  assert.deepEqual(running.result, alone.result);
});
