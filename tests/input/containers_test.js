import assert from "node:assert/strict";
import { encode, ndjson, parseLines, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

const TIME = "2026-03-01T10:59:58.000000001Z";
const PART = 16_384;
const job = (id) => JSON.stringify({ id, deadline: 9, weight: 1 });
const partsOf = (line) => line.match(new RegExp(`.{1,${PART}}`, "gs"));
/** Records that end just before, at and after a cut. */
const RECORDS = [-1, 0, 1, PART + 5].map((more) => job("x".repeat(PART - job("").length + more)));

Deno.test("the stamps that docker logs -t puts inside a long line are taken out", () =>
  forSeeds(4, async (random, seed) => {
    const service = seed % 2 ? "web-1  | " : "";
    const stamped = (record) => partsOf(`${record}\n`).map((part) => `${TIME} ${part}`).join("");
    const log = RECORDS.map((record) => service + stamped(record)).join("");
    const { text, invalid } = await readAll(random.cut(encode(log), [900, 1e5][seed >> 1]));
    assert.deepEqual([text, invalid], [`${RECORDS.join("\n")}\n`, []]);
  }));

Deno.test("the parts in Docker's json-file are joined, also across the other stream", () =>
  forSeeds(3, async (random, seed) => {
    const entry = (log, stream = "stdout") => ({ log, stream, time: TIME });
    const other = entry(`${job("between")}\n`, "stderr");
    const entries = RECORDS.flatMap((record) =>
      partsOf(`${record}\n`).map((part) => entry(part)).toSpliced(1, 0, other)
    );
    const expected = RECORDS.flatMap((record) => [entry(`${record}\n`), other]);
    for (const options of [{ deadline: "log.deadline" }, { release: "time", within: "1h" }]) {
      const chunks = random.cut(encode(ndjson(entries)), [3, 900, 1e5][seed]);
      const { text } = await readAll(chunks, {
        ...options,
        unweighted: true,
        ...options.within && { slot: "1s" },
      });
      assert.deepEqual(parseLines(text), expected);
    }
  }));

Deno.test("before the first record, a bare prefix is a blank line, and CRI's parts are joined", async () => {
  for (const prefix of [`${TIME} stdout F `, `${TIME} `, "web-1  | "]) {
    const { text, invalid } = await readAll([`${prefix}\n${prefix}\r\n${prefix}${job("a")}\n`]);
    assert.deepEqual([text, invalid], [`${job("a")}\n`, []]);
  }
  const log = ["P said ", `F ${job("quoted")}`, `F ${job("a")}`];
  const { text, lines } = await readAll(log.map((line) => `${TIME} stdout ${line}\n`));
  assert.deepEqual([text, lines], [`${job("a")}\n`, [1]]);
});
