import assert from "node:assert/strict";
import { FEEDS } from "../../bench/feeds.ts";
import { schedule } from "../../mod.ts";
import { parseArguments } from "../../src/cli/arguments.ts";
import { readerFor } from "../../src/input/formats/reader_for.ts";
import { JsonReader } from "../../src/input/json/json_reader.ts";
import { startRun } from "../../src/run/library.ts";
import { encode, printed } from "../support/feeds.js";
import { forSeeds, seeded } from "../support/random.js";

/** How many records went by the general path, which is many times slower. */
function slowRecords(lines, intake) {
  const { reader } = intake;
  let count = 0;
  function* counted(findings) {
    for (const found of findings) {
      if ("verbatim" in found) count++;
      yield found;
    }
  }
  reader.source ??= new JsonReader(reader);
  for (const chunk of seeded(1).cut(encode(`${lines.join("\n")}\n`), 9000)) {
    intake.admit(reader.jobsIn(counted(reader.source.read(chunk))));
  }
  assert.equal(reader.stats.jobs, lines.length);
  return count;
}

Deno.test("the benchmark's feeds stay on the tuned path after their first jobs", async () => {
  for (const { name, header, line, flags } of FEEDS) {
    const random = seeded(1);
    const lines = random.list(300, (index) => line(index, random.below, 300));
    const { emit: _, quiet: __, ...options } =
      (await parseArguments(flags?.split(" ") ?? [])).values;
    const intake = startRun(options);
    if (header) {
      intake.reader.source = await readerFor(encode(header), intake.reader);
      intake.admit(intake.reader.read(encode(`${header}\n`)));
    }
    // Times are watched for as long as they are whole seconds.
    assert.ok(slowRecords(lines, intake) <= 5, name);
  }
});

Deno.test("so do the times, weights and layouts of everyday logs", () => {
  const within = { release: "t", within: "5s", slot: "250ms", defaultWeight: 1, spread: 0 };
  for (
    const [line, options] of [
      ['{"deadline": 123000, "weight": 5}', { slot: 1000 }],
      ['{"deadline":-0.3,"weight":1e-05,"release":null}\r', { start: -9, slot: 0.1 }],
      ['{"Deadline":"12","http":{"bytes":"3"}}', { weight: "http.bytes" }],
      ['{"t":1772362800.1234567}', { ...within, timeUnit: "s" }],
      ['{"t":1772362800123}', { ...within, timeUnit: "ms", horizon: "6s" }],
      ['{"t":1772362800123456789}', { ...within, timeUnit: "ns" }],
      ['{"t":"2023-11-16 18:17:03.9799600"}', within],
      ['{"t":"01/Mar/2026:12:00:00 +0100"}', within],
      ['{"t":"Sun, 01 Mar 2026 11:00:00 GMT"}', within],
      ['[{\n  "deadline": 1,\n  "weight": 2\n}]', {}],
    ]
  ) assert.equal(slowRecords(new Array(50).fill(line), startRun(options)), 1, line);

  const everNewKeys = Array.from(
    { length: 3000 },
    (_, id) => `{"k${id}":{"d${id}":0},"w${id}":0,"deadline":1,"weight":1}`,
  );
  assert.equal(slowRecords(everNewKeys, startRun({})), 1);
});

Deno.test("job objects are read alike by name and by function, whatever their values", () =>
  forSeeds(300, (random) => {
    const odd = [undefined, null, "2", "x", 1.5, -1, -0, NaN, Infinity, 2 ** 60, 3n, [], true];
    const value = () => random() < 0.1 ? random.pick(odd) : random.below(9);
    const jobs = random.list(30, () => ({
      deadline: value(),
      weight: value(),
      [random.pick(["release", "release", "RELEASE", "retries"])]: value(),
    }));
    const byFunction = {
      deadline: (job) => job.deadline,
      weight: (job) => job.weight,
      release: (job) => job.release ?? job.RELEASE,
    };
    const options = { skipInvalid: true, slot: random.pick([1, 2, 0.5]) };
    assert.deepEqual(schedule(jobs, options), schedule(jobs, { ...options, ...byFunction }));
  }));

Deno.test("a named field keeps all its digits beside a function, wherever it stands", async () => {
  const weight = (job) => job.weight;
  for (const almostOne of ["0.99999999999999999999", "99999999999999999999e-20"]) {
    for (
      const [deadline, spell] of [
        ["due", (number) => `"due":${number}`],
        ["due", (number) => `"due" :\t ${number} `],
        ["order.due", (number) => `"order":{"due":${number}}`],
        ["dues.0", (number) => `"dues":[${number}]`],
        ["dues.1", (number) => `"dues":[0, ${number}]`],
      ]
    ) {
      const lineOf = (number, weight) => `{"trace":"3e4f",${spell(number)},"weight":${weight}}\n`;
      const late = lineOf(almostOne, 9);
      const feed = lineOf(9, 1) + lineOf(1, 1) + late + lineOf(9, 1);
      assert.equal(await printed([feed], { deadline, weight, emit: "late" }), late);
    }
  }
});
