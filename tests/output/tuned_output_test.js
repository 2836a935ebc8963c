// The tuned ways to write CSV and tables, against the plain ones.
import assert from "node:assert/strict";
import { CsvWriter } from "../../src/output/csv/csv_writer.ts";
import { RecordValues } from "../../src/output/record_values.ts";
import { StepTimes } from "../../src/output/step_times.ts";
import { printed } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

const PIECES = [...'abeu/😀1.-+=@ ,;|é日＝\u00a0\u3000\u202e"\\\n\t', "abcd", "12"];
const TIMES = [
  [{}, (slot) => slot],
  [{ slot: 0.25 }, (slot) => slot / 4],
  [
    { start: "2027-10-31T00:00Z", slot: "20m", zone: "Europe/Berlin" },
    (slot) => new Date(Date.UTC(2027, 9, 31, 0, 20 * slot)).toISOString(),
  ],
  [
    { start: "2027-01-01", length: "250ms" },
    (slot) => new Date(Date.UTC(2027, 0, 1, 0, 0, slot)).toISOString(),
  ],
];

/** Prints a feed with every tuned way declining. */
async function plainly(feed, options) {
  const declining = [[CsvWriter, "addQuickly", false], [RecordValues, "find", false], [
    StepTimes,
    "write",
    -1,
  ]];
  const kept = declining.map(([{ prototype }, name]) => prototype[name]);
  for (const [{ prototype }, name, answer] of declining) prototype[name] = () => answer;
  try {
    return await printed(feed, options);
  } finally {
    for (const [at, [{ prototype }, name]] of declining.entries()) prototype[name] = kept[at];
  }
}

Deno.test("CSV and tables are the same by either way", () =>
  forSeeds(200, async (random) => {
    const [model, timeOf] = random.pick(TIMES);
    const text = () => random.list(random.below(4), () => random.pick(PIECES)).join("");
    const value = () =>
      random.pick([
        text,
        text,
        text,
        () => -random(),
        () => null,
        () => true,
        () => [text(), [1]],
        () => ({}),
        () => ({ é: text() }),
      ])();
    const jobs = random.list(
      60,
      () => ({
        deadline: timeOf(random.below(40)),
        weight: random.below(3000),
        a: value(),
        ...random() < 0.3 && { b: value() },
      }),
    );
    const mark = random.pick([",", ";", "\t"]);
    const cell = () =>
      random() < 0.3 ? `"${text().replaceAll('"', '""')}"` : text().replace(/[,;\t|"\n]/g, "");
    const escapeSome = (json) =>
      json.replace(
        /[/é日😀＝=@;|\u00a0]/gu,
        (character) =>
          random() < 0.5
            ? character
            : character === "/"
            ? "\\/"
            : character.replace(/[^]/g, (unit) =>
              `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
      );
    const feeds = [
      jobs.map((job) =>
        `${escapeSome(JSON.stringify(job))}\n`
      ),
      jobs.map((job) =>
        `${JSON.stringify(job, null, random.pick([0, 0, 1])).replaceAll("\n", "")}\n`
      ),
      [
        ["deadline", "weight", "a", "b"],
        ...jobs.map((job) => [job.deadline, job.weight, cell(), cell()]),
      ].map((cells) => `${cells.join(mark)}\n`),
    ];
    for (const feed of feeds) {
      for (
        const output of [{ csv: true }, { csv: true, emit: "accepted" }, { emit: "table" }, {
          emit: "table",
          id: "a",
          machines: ["Ana", "Zoë"],
        }]
      ) {
        assert.equal(
          await printed(feed, { ...model, ...output }),
          await plainly(feed, { ...model, ...output }),
        );
      }
    }
  }));

Deno.test("a field that is a function is called once for each job, whatever its line is like", async () => {
  const lines = [
    '{"d":9,"w":1}',
    '{"d":9,"w":2,"t":"é"}',
    '{"d":9.5,"w":3}',
    ' {"d":9,"w":4,"x":NaN}',
    '{"d":9,"w":5,"release":1e0}',
  ];
  const seen = [];
  const options = {
    deadline: (job) => job.d,
    weight: (job) => seen.push(job.w) && job.w,
    emit: "accepted",
  };
  const feed = [...lines, ...lines].join("\n");
  assert.equal(
    await printed([`${feed}\n`], options),
    await printed([`${feed}\n`], { deadline: "d", weight: "w", emit: "accepted" }),
  );
  assert.deepEqual(seen, [1, 2, 3, 4, 5, 1, 2, 3, 4, 5]);
  await assert.rejects(
    printed([`${lines.slice(0, 3).join("\n")}\n{"d":9}\n`], { ...options, weight: (job) => job.w }),
    { line: 4 },
  );
});
