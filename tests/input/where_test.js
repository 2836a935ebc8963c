import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { encode, ndjson, parseLines, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

const passes = (value, test, more) =>
  schedule([{ deadline: 1, x: value }], { unweighted: true, where: test, ...more }).summary.jobs ===
    1;

Deno.test("values compare as what they are", () => {
  for (
    const [value, test, expected] of [
      ["99", "x<100", true],
      ["1.50", "x=1.5", true],
      [500, "x >= 500", true],
      ["-", "x<5", false],
      ["-", "x!=5", true],
      ["9007199254740993", "x>9007199254740992", true],
      ["b", "x>a", true],
      [true, "x=true", true],
      ["a=b", "x=a=b", true],
      ["2026-03-01T12:00:00+02:00", "x<2026-03-01T11:00Z", true],
      [1772359200000, "x=2026-03-01T10:00Z", true],
      ["0.9s", "x<1000ms", true],
      [null, "x<1", false],
      [null, "x!~.", true],
      [undefined, "x=", true],
      [null, "x!=", false],
      [0, "x!=", true],
      ["24.03.2027", "x>3.4.2027", false],
      ["$1,200.50", "x>999", true],
      [404, "x~^4", true],
    ]
  ) assert.equal(passes(value, test), expected, `${value} ${test}`);
  assert.throws(() => passes("0.5s", "x<1"), /only one has a unit/);
  for (const test of ["x", "=1", "x~("]) assert.throws(() => passes(1, test), RangeError);
  assert.throws(() => passes(1, [3]), TypeError);
});

Deno.test("a record that is left out is not invalid, and a field that none has draws a warning", async () => {
  const { lines, warnings } = await readAll(['{"a":1}\n{"a":2,"deadline":1,"weight":1}\n'], {
    where: ["a=2", "stauts!=1"],
  });
  assert.deepEqual(lines, []);
  assert.match(warnings.join(), /no record has the "stauts" field/);
});

Deno.test("tests and pairs of fields give the same on the tuned path as on the plain one", () =>
  forSeeds(150, async (random) => {
    const odd = (usual) =>
      random() < 0.85
        ? usual
        : random.pick([null, "", "007", "x y", 'a"b', "é", 1.5, -2, "7", true]);
    const clock = (second) => `10:00:${String(second).padStart(2, "0")}`;
    const jobs = random.list(60, (id) => ({
      id,
      day: odd("2026-03-01"),
      at: odd(clock(random.below(60))),
      v: odd(random.below(9)),
      from: `2026-03-01T${clock(random.below(9))}Z`,
      to: odd(`2026-03-01T${clock(5 + random.below(9))}.5Z`),
    }));
    const cell = (value) => /"/.test(value) ? `"${value.replaceAll('"', '""')}"` : value ?? "";
    const table = [Object.keys(jobs[0]), ...jobs.map((job) => Object.values(job).map(cell))].join(
      "\n",
    );
    const bytes = encode(random.pick([ndjson(jobs), table]));
    const where = random.pick(["v<5", "v!=7", "v~^0", "v=x y", "v!~é", "v=true"]);
    const options = {
      release: "day at",
      length: "from..to",
      within: "20s",
      unweighted: true,
      spread: 0,
      policy: "lifo",
      emit: "schedule",
    };
    const [tuned, plain] = await Promise.all(
      [[where], [where, () => true]].map((where) => readAll([bytes], { ...options, where })),
    );
    assert.deepEqual([tuned.text, tuned.lines], [plain.text, plain.lines]);
    for (const { start, end, job } of parseLines(tuned.text)) {
      assert.equal(Date.parse(end) - Date.parse(start), Date.parse(job.to) - Date.parse(job.from));
      assert.ok(Date.parse(start) >= Date.parse(`${job.day}T${job.at || "00:00"}Z`));
    }
  }));
