import assert from "node:assert/strict";
import { finish } from "../../src/base/task.ts";
import { denoHost } from "../../src/cli/host/deno_host.ts";
import { sharedChunks } from "../../src/cli/host/threads.ts";
import { readerFor } from "../../src/input/formats/reader_for.ts";
import { encode, randomJobs, startPrinting } from "../support/feeds.js";
import { DIALECTS, logOf, servedRequests } from "../support/logs.js";
import { longTest, seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const HEAD_BYTES = 1 << 15;
/** The word of a ring's header that counts the chunks read. */
const READ = 16 * 12;

/** All that a run prints and reports, and the bytes that it read for itself. Without `helpers` it has no ring. */
async function solve(path, text, options, helpers) {
  const said = [];
  const tell = (what) => said.push(String(what));
  const { intake, output } = await startPrinting("schedule", {
    ...options,
    onInvalid: tell,
    onWarning: tell,
  });
  const bytes = encode(text);
  const head = bytes.slice(0, HEAD_BYTES);
  intake.reader.source = await readerFor(head, intake.reader);
  intake.admit(intake.reader.read(head));

  const host = denoHost();
  const file = host.open(path);
  let position = HEAD_BYTES;
  let ownBytes = 0;
  const read = (buffer, at) => {
    const length = file.readSync(buffer, at);
    ownBytes += length;
    return length;
  };
  function startHelper(brief) {
    for (let count = 0; count < helpers; count++) host.startHelper(brief);
    // This thread goes on only once the helpers have a few chunks.
    const header = new Int32Array(brief.memory);
    while (helpers > 0 && Atomics.load(header, READ) < 4) {
      Atomics.wait(header, READ, header[READ], 5);
    }
  }
  if (helpers !== undefined) {
    const source = { path, identity: file.identity, position, read };
    const chunks = sharedChunks(source, {
      bytes: head,
      scanner: intake.reader.source.lines.scanner,
    }, {
      cores: () => 2,
      startHelper,
    }, intake);
    let next = chunks.next();
    for (; !next.done; next = chunks.next()) intake.admit(intake.reader.read(next.value));
    position = next.value;
  }
  file.close();
  for (; position < bytes.length; position += HEAD_BYTES) {
    intake.admit(intake.reader.read(bytes.subarray(position, position + HEAD_BYTES)));
  }
  intake.admit(intake.reader.endSource());
  finish(intake.close().close());
  Array.from(intake.start().results());
  return {
    result: [new TextDecoder().decode(output.take()), said, intake.reader.stats.kinds],
    ownBytes,
  };
}

const random = seeded(1);
const damaged = (lines, odd) =>
  lines.map((line, at) => at > 1500 && random() < 0.0002 ? random.pick(odd(line)) : line).join(
    "\n",
  );
const jobs = randomJobs(random, 100_000, { releases: 0.5 });
const passing = random.list(
  70_000,
  (at) => ({
    release: at,
    deadline: at + 9,
    length: 1 + random.below(4),
    weight: 1,
    kind: at % 1500,
  }),
);

const FEEDS = {
  "JSON": [
    {},
    damaged(
      jobs.map((job) => JSON.stringify(job)),
      (line) => ["oops", line.slice(0, 9), `{"in":\n${line}\n,"deadline":0,"weight":0}`],
    ),
  ],
  "a table": [
    {},
    "id,deadline,weight\n" + damaged(
      jobs.map(({ id, deadline, weight }) => `job-${id},${deadline},${weight}`),
      (line) => ["oops", `"a\n${line}\nb",5,5`],
    ),
  ],
  "a text log": [
    { format: "auto", within: "1s", policy: "adaptive", by: "url:route", machines: 4 },
    damaged(
      logOf(DIALECTS["nginx with pairs"], servedRequests(random, 20_000, 4)).split("\n"),
      (line) => ["starting up", line.slice(0, 70)],
    ),
  ],
  "lengths under a horizon, with many kinds and a finer tick midway": [
    { length: "length", policy: "adaptive", by: "kind", horizon: 10, machines: 2 },
    // One deadline is far ahead, so that the jobs of several later chunks break the promise.
    damaged(
      passing.with(9000, { ...passing[18_000] }).with(50_000, { ...passing[50_000], length: 0.5 })
        .map((job) => JSON.stringify(job)),
      () => [JSON.stringify(passing[0])],
    ),
  ],
};

for (const [name, [options, text]] of Object.entries(FEEDS)) {
  longTest(
    `${name}: helper threads change no output and no message, nor do ones that never start`,
    () =>
      inFolder({ text }, async (_, folder) => {
        const [alone, absent, running] = [
          await solve(`${folder}/text`, text, options),
          await solve(`${folder}/text`, text, options, 0),
          await solve(`${folder}/text`, text, options, 2),
        ];
        assert.ok(alone.result[1].length > 0 && running.ownBytes < absent.ownBytes);
        assert.deepEqual(absent.result, alone.result);
        assert.deepEqual(running.result, alone.result);
      }),
  );
}
