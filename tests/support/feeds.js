import { scheduleNdjson } from "../../mod.ts";
import { ByteBuffer } from "../../src/base/collections/byte_buffer.ts";
import { viewMakerFor } from "../../src/output/emit.ts";
import { NO_SCREEN } from "../../src/output/results.ts";
import { startRun } from "../../src/run/library.ts";

export const encode = (text) => new TextEncoder().encode(text);
export const ndjson = (jobs) => jobs.map((job) => `${JSON.stringify(job)}\n`).join("");
export const linesOf = (text) => text.split("\n").slice(0, -1);
export const parseLines = (text) => linesOf(text).map((line) => JSON.parse(line));
export const byId = (jobs) => jobs.toSorted((a, b) => a.id - b.id);

export async function printedBytes(source, options) {
  return await new Blob(await Array.fromAsync(scheduleNdjson(source, options))).bytes();
}

export async function printed(source, options) {
  return new TextDecoder().decode(await printedBytes(source, options));
}

/** Reads a feed with invalid records skipped, and tells all that came of it. */
export async function readAll(source, options) {
  const invalid = [];
  const warnings = [];
  const text = await printed(source, {
    emit: "accepted",
    onInvalid: (error) => invalid.push(error),
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  return { text, invalid, lines: invalid.map((error) => error.line), warnings };
}

/** Jobs that crowd each other, with many ties, in one of the orders that feeds come in. */
export function randomJobs(
  random,
  count,
  { releases, machines = 1, width = 1 + random.below(12) } = {},
) {
  const span = Math.ceil(count / machines / random.pick([0.7, 1.2, 3]));
  const weights = random.pick([2, 5, 1000]);
  const jobs = random.list(count, () => {
    const release = random.below(span + 1) - 1;
    const job = { deadline: release + random.below(width + 1) };
    if (releases && random() < releases) job.release = release;
    return { ...job, weight: random.below(weights) };
  });
  const key = random.pick([
    (job) => job.deadline,
    (job) => job.release ?? job.deadline,
    (job) => job.deadline + random.below(4),
    (job) => -job.deadline,
    () => random(),
  ]);
  return jobs.map((job) => [key(job), job]).sort((a, b) => a[0] - b[0]).map(([, job], id) => ({
    id,
    ...job,
  }));
}

export function randomModel(random) {
  return { machines: random.pick([1, 1, 2, 3]), stages: random.pick([1, 1, 1, 2, 3]) };
}

/** Starts a run that prints `what`, for a test that feeds it by hand. */
export async function startPrinting(what, options, mode = {}) {
  const output = new ByteBuffer();
  const makeView = await viewMakerFor(what, mode.capacity);
  const intake = startRun(
    options,
    mode,
    (run) => run.show(makeView(run, output, NO_SCREEN)),
    what !== "summary",
  );
  return { intake, output };
}
