import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { schedule, scheduleFeed } from "../../mod.ts";
import { encode, ndjson, parseLines, printed, readAll } from "../support/feeds.js";
import { forSeeds, longTest } from "../support/random.js";

const TABLE = "id,deadline,weight\na,9,3\nb,9,7\nc,9,5\n";
const JOBS = ndjson(
  [["a", 3], ["b", 7], ["c", 5]].map(([id, weight]) => ({ id, deadline: 9, weight })),
);

/**
 * An independent reader: one regular expression for a cell and what ends it, over the whole text.
 */
function readTable(text, separator) {
  const cell = new RegExp(
    ` *(?:"((?:[^"]|"")*)" *|([^${separator}\r\n]*))([${separator}]|\r\n|\r|\n|$)`,
    "y",
  );
  const rows = [[]];
  while (cell.lastIndex < text.length || rows.at(-1).length > 0) {
    const [, quoted, bare, end] = cell.exec(text);
    rows.at(-1).push(
      quoted === undefined ? valueOf(bare.replace(/ +$/, "")) : quoted.replaceAll('""', '"'),
    );
    if (end !== separator) rows.push([]);
  }
  const [names, ...body] = rows.slice(0, -1);
  return body.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}

function valueOf(bare) {
  try {
    const value = bare === "" ? null : JSON.parse(bare);
    const isIdentifier = /^\d+e\d+$/i.test(bare) ||
      (/^-?\d+$/.test(bare) && Math.abs(value) > 2 ** 53);
    return bare === "" || (typeof value === "number" && !isIdentifier) ? value : bare;
  } catch {
    return bare;
  }
}

Deno.test("random tables in random chunks are read as an independent reader reads them", () =>
  forSeeds(300, async (random) => {
    const separator = random.pick([..."\t,;|"]);
    const lineEnd = random.pick(["\n", "\r\n", "\r"]);
    const pieces = [
      ...'0012.e-+a é😀\\\x01"',
      separator,
      "\n",
      "\r\n",
      "null",
      "99999999999999999",
    ];
    const write = (text) =>
      /^ *"|[\r\n]/.test(text) || text.includes(separator) || random() < 0.1
        ? `"${text.replaceAll('"', '""')}"`
        : random.pick(["", "", " "]) + text;
    const names = random.shuffle(
      ["deadline", "weight", "x", 'a "b"', "two\nlines"].slice(0, 2 + random.below(4)),
    );
    const cellOf = (name) =>
      name === "deadline" || name === "weight"
        ? String(random.below(30) / random.pick([1, 4]))
        : random.list(random.below(5), () => random.pick(pieces)).join("");
    const text = [names, ...random.list(40, () => names.map(cellOf))]
      .map((row) => row.map(write).join(separator)).join(lineEnd) + random.pick(["", lineEnd]);
    const chunks = random.cut(encode(text), random.pick([3, 100, 1e5]));
    const expected = schedule(readTable(text, separator)).slots;
    assert.deepEqual(parseLines(await printed(chunks)), expected);
    assert.deepEqual(await Array.fromAsync(scheduleFeed(chunks)), expected);
  }));

for (
  const [name, data] of Object.entries({
    "a title, and blank lines": `Orders, "March\n\n${TABLE.replaceAll("\n", "\n\n")}`,
    "Excel's extras": `\ufeffsep=;\r\n${TABLE.replaceAll(",", ";").replaceAll("\n", "\r\n")};;\r\n`,
    "PowerShell's type line": `#TYPE Selected.Job\n${TABLE}`,
    "joined files": `\ufeff${TABLE.replace("c,", "\ufeffsep=,\n\ufeffid,deadline,weight\nc,")}`,
    "padding": TABLE.replaceAll(",", " ,\t"),
    "UTF-16": Buffer.from(`\ufeff${TABLE}`, "utf16le"),
    "gzip": gzipSync(TABLE),
  })
) {
  Deno.test(`a table with ${name}`, () =>
    forSeeds(3, async (random, seed) => {
      const { text, invalid, warnings } = await readAll(
        random.cut(new Uint8Array(Buffer.from(data)), [1, 9, 1e4][seed]),
      );
      assert.deepEqual([text, invalid, warnings], [JOBS, [], []]);
    }));
}

Deno.test("a table may come as lines, or as text cut anywhere", async () => {
  const titled = `Orders\n${TABLE}`;
  const lines = titled.split("\n");
  for (
    const source of [
      createInterface({ input: Readable.from([titled]) }),
      lines,
      ReadableStream.from(lines),
    ]
  ) {
    assert.equal(await printed(source, { emit: "accepted" }), JOBS);
  }
  await forSeeds(200, async (random) => {
    assert.equal(
      await printed(random.cut(titled, random.pick([2, 8, 25])), { emit: "accepted" }),
      JOBS,
    );
  });
});

Deno.test("cells and names become JSON by the documented rules", async () => {
  for (
    const [table, row, options] of [
      [
        "x,x,,deadline,weight\n007,,12e45,9,1.10",
        '{"x":"007","x_2":null,"":"12e45","deadline":9,"weight":1.10}',
      ],
      [
        "a,b,deadline\n9007199254740992,9007199254740993,9",
        '{"a":9007199254740992,"b":"9007199254740993","deadline":9}',
        { unweighted: true },
      ],
      [" DEADLINE ;weight;x\n9,5;1,200;2,5", '{"DEADLINE":9.5,"weight":1.200,"x":"2,5"}'],
      ["deadline\tweight\n9\t0,125", '{"deadline":9,"weight":0.125}'],
      ['"deadline","weight"\n"1",9,2', '{"":"1","deadline":9,"weight":2}'],
      ['deadline,log\n9,"{""bytes"":4}"', '{"deadline":9,"log":"{\\"bytes\\":4}"}', {
        weight: "log.bytes",
      }],
      ["due,price\n9,2", '{"due":9,"price":2}', {
        deadline: (job) => job.due,
        weight: (job) => job.price,
      }],
    ]
  ) {
    // The first row goes by the plain path, and the second by the scanner.
    const text = await printed([`${table}\n${table.split("\n")[1]}\n`], {
      emit: "accepted",
      ...options,
    });
    assert.equal(text, `${row}\n${row}\n`);
  }
});

Deno.test("a bad row is named by its line, and costs no neighbour", async () => {
  for (
    const [row, message, options] of [
      ["z,9,1,200", /4 cells, but the header has 3/],
      ["z,9", /2 cells/],
      ['z,9,"1,200"', /1,200/],
      ['"z,9,1', /quote is not closed/],
      ['"z"z,9,1', /after its closing quote/],
      ["z,,1", /empty.*skipInvalid/],
      [`${"z".repeat(200)},9,1`, /maxRecord/, { maxRecord: 100 }],
    ]
  ) {
    await forSeeds(2, async (random, seed) => {
      const table = TABLE.replace("a,", '"a\n",').replace("c,", `${row}\n"c",`);
      const { text, lines, invalid } = await readAll(
        random.cut(encode(table), [1, 1e4][seed]),
        options,
      );
      assert.deepEqual([text, lines], [JOBS.replace('"a"', '"a\\n"'), [5]]);
      assert.match(invalid[0].message, message);
    });
  }
  await assert.rejects(printed(["deadline\tweight\n9\t1,200\n"]), /1,200/);
  await assert.rejects(printed(["deadline;weight\n9;1.20.0,5\n"]), /1\.20\.0,5/);
  await assert.rejects(readAll(["x\ndeadline,weight,weight\n1,2,3\n"]), {
    line: 2,
    message: /two columns/,
  });
});

Deno.test("a legacy code page is read as Windows-1252, with one warning", async () => {
  const row = Buffer.from("caf\xe9 \x80,9,1\n", "latin1");
  const { text, warnings } = await readAll([encode("id,deadline,weight\nü,9,1\n"), row, row]);
  assert.deepEqual(parseLines(text).map(({ id }) => id), ["ü", "café €", "café €"]);
  assert.match(warnings.join("\n"), /^line 3: .*1252[^\n]*$/);
});

Deno.test("a line that lists the fields is no header if JSON follows, nor is the 21st line", async () => {
  assert.deepEqual((await readAll([`fields: id, deadline, weight\n\n${JOBS}`])).lines, [1]);
  assert.equal((await readAll(["-\n".repeat(19) + TABLE])).text, JOBS);
  assert.equal((await readAll(["-\n".repeat(20) + TABLE])).text, "");
});

Deno.test("a long table keeps its records through batches and compaction", () =>
  forSeeds(2, async (random) => {
    const jobs = random.list(
      30_000,
      (id) => ({ id: `j${id}`, deadline: random.below(3000), weight: random.below(99) }),
    );
    const table = `id,deadline,weight\n${jobs.map((job) => `${Object.values(job)}\n`).join("")}`;
    assert.equal(await printed([encode(table)]), await printed([ndjson(jobs)]));
  }));

Deno.test("a mark that could set off thousands is refused in a length beside the other mark, in any order", async () => {
  const table = (
    cells,
  ) => [`deadline;weight;length\n${["1", ...cells].map((cell) => `9;1;${cell}\n`).join("")}`];
  const read = (cells) => readAll(table(cells), { length: "length" });
  for (const [doubtful, other] of [["1.200", "950,5"], ["1,200", "950.5"], ['"1.200"', "3,000"]]) {
    for (const cells of [[doubtful, other], [other, doubtful], ["0.5", other, "2.5", doubtful]]) {
      await assert.rejects(read(cells), /1[.,]200.* thousands|3,000.* thousands/);
    }
  }
  for (const cells of [["1.200", "950.5"], ["0.125", "950,5", "1234.567"]]) {
    assert.deepEqual((await read(cells)).invalid, []);
  }
});

Deno.test("a repeated header is no job, even if its names are figures", async () => {
  const { text } = await readAll(["0,1,2\n7,1,5\n0,1,2\n8,3,6\n"], {
    deadline: "1",
    weight: "2",
    machines: 2,
  });
  assert.deepEqual(parseLines(text).map((row) => row[0]), [7, 8]);
});

Deno.test("a first row may begin with JSON, or as a container's line does", async () => {
  for (
    const table of [
      'm\tdeadline\tweight\n{"a":1}\t1\t2\n',
      'id | m | deadline | weight\na | {"a":1} | 1 | 2\n',
    ]
  ) {
    assert.equal(parseLines((await readAll([table])).text)[0].m, '{"a":1}');
  }
});

Deno.test("a header past the limit is refused, not cut", async () => {
  await assert.rejects(
    readAll([`deadline,weight,${"h".repeat(5e6)},x\n1,1,a,b\n`]),
    /header is longer/,
  );
});

longTest("row after row with an open quote is not read again and again", async () => {
  const { text, lines } = await readAll([`${TABLE}${'a",1,"1\n'.repeat(60_000)}`]);
  assert.deepEqual([text, lines.length], [JOBS, 60_000]);
});

Deno.test("a long cell is converted whole, whatever it holds", async () => {
  for (const [cell, text] of [['""a"",', '"a",'], ["\x01\xe9\x80", "\x01é€"]]) {
    const table = Buffer.from(`id,deadline,weight\n"${cell.repeat(200_000)}",1,1\n`, "latin1");
    assert.ok(parseLines((await readAll([table])).text)[0].id === text.repeat(200_000));
  }
});

Deno.test("lines that open a quote over and over are each refused, and the rows after them are read", async () => {
  const opening = Array(30).fill('x",9,"1\n').join("");
  const { text, lines } = await readAll([`id,deadline,weight\n${opening}${"ok,99,1\n".repeat(3)}`]);
  assert.deepEqual([parseLines(text).length, lines.length], [3, 30]);
});
