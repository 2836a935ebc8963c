import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync, zstdCompressSync } from "node:zlib";
import { encode, ndjson, parseLines, printed, printedBytes, readAll } from "../support/feeds.js";
import { forSeeds, seeded } from "../support/random.js";

const JOBS = ["a", "é😀", '}\\"{'].map((id) => ({
  id,
  deadline: 9,
  weight: 1,
  more: [{ x: [] }, 2],
}));
const CLEAN = ndjson(JOBS);
const ROWS = JOBS.map((job) => JSON.stringify(job));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const utf16 = (text) => Buffer.from(text, "utf16le");
const SKIPPABLE_FRAME = [0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 1, 2];

const FORMS = {
  "byte-order marks": ROWS.map((row) => `\ufeff${row}\n`).join(""),
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "blank lines and spaces": `\n${CLEAN.replaceAll("\n", " \t\n\n  ")}`,
  "zero bytes": `\0\0\0\0\0${CLEAN.replaceAll("\n", "\n\0\0")}`,
  "record separators": ROWS.map((row) => `\x1e${row}\n`).join(""),
  "objects run together": ROWS.join(""),
  "an array": JSON.stringify(JOBS),
  "arrays from joined files": `[]\n[${ROWS[0]}][${ROWS[1]} , ${ROWS[2]}]\n`,
  "an indented array": JSON.stringify(JOBS, null, 2).replaceAll("\n", "\r\n"),
  "indented objects": JOBS.map((job) => JSON.stringify(job, null, "\t")).join("\n"),
  "UTF-16 LE": utf16(`\ufeff${CLEAN}`),
  "UTF-16 BE": utf16(`\ufeff${CLEAN}`).swap16(),
  "UTF-16 without a mark": utf16(CLEAN),
  "gzip members": joined(gzipSync(CLEAN.slice(0, 9)), gzipSync(""), gzipSync(CLEAN.slice(9))),
  "gzip members padded with zeros": joined(
    gzipSync(CLEAN.slice(0, 9)),
    [0, 0, 0],
    gzipSync(CLEAN.slice(9)),
    [0, 0],
  ),
  "gzip of UTF-16": gzipSync(utf16(`\ufeff${CLEAN}`)),
  "zstd frames": joined(
    SKIPPABLE_FRAME,
    zstdCompressSync(CLEAN.slice(0, 9)),
    SKIPPABLE_FRAME,
    zstdCompressSync(CLEAN.slice(9)),
  ),
};

for (const [name, data] of Object.entries(FORMS)) {
  Deno.test(`form: ${name}`, () =>
    forSeeds(4, async (random, seed) => {
      const chunks = random.cut(new Uint8Array(Buffer.from(data)), [1, 5, 50, 1e6][seed]);
      const text = await printed(chunks, { emit: "accepted" });
      if (name.includes("indented")) assert.deepEqual(parseLines(text), JOBS);
      else assert.equal(text, CLEAN);
    }));
}

Deno.test("a large archive comes through whole", async () => {
  const random = seeded(1);
  const text = ndjson(random.list(20_000, (id) => ({ id, deadline: 1e6, weight: random() })));
  for (const pack of [gzipSync, zstdCompressSync]) {
    const chunks = random.cut(new Uint8Array(joined(pack(text), pack(text))), 100_000);
    assert.equal(await printed(chunks, { emit: "accepted" }), text + text);
  }
});

Deno.test("zstd with a long window is read", async () => {
  // One stored block, in a frame that asks for a window of 2^30 bytes (RFC 8878, section 3.1.1).
  const content = encode(CLEAN);
  const block = content.length << 3 | 1;
  const frame = joined([0x28, 0xb5, 0x2f, 0xfd, 0, 20 << 3, block & 255, block >> 8, 0], content);
  assert.equal(await printed([frame], { emit: "accepted" }), CLEAN);
});

Deno.test("an archive that is cut off or has a tail is an error, even when skipping", async () => {
  for (const pack of [gzipSync, zstdCompressSync]) {
    const archive = pack(CLEAN);
    for (let length = 4; length < archive.length; length += 3) {
      await assert.rejects(
        readAll([joined(archive, archive.subarray(0, length))]),
        /archive is cut off/,
      );
    }
    await assert.rejects(
      readAll([joined(archive, CLEAN)]),
      /archive is (damaged|followed by other data)/,
    );
  }
});

Deno.test("other formats are named, with a command that converts them", async () => {
  for (
    const [data, message] of [
      ['"job id";deadline\n', /no "weight" column \(found: job id, deadline\)/],
      [JSON.stringify({ jobs: JOBS }), /jq -c '\.\["jobs"]\[]'/],
      ["Starting up, please wait\n", /found: Starting up.*`skipInvalid`/],
      [[0xfd, 0x37, 0x7a, 0x58, 0x5a], /xz -dc/],
      [[0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0], /UTF-32/],
      [utf16(`\ufeff${CLEAN}`).subarray(0, -1), /UTF-16 text is cut off/],
    ]
  ) await assert.rejects(printed([joined(data)]), { name: "FeedError", message });
});

const [A, B, C] = ROWS;
const INDENTED = JSON.stringify({ inner: [JOBS[0]], ...JOBS[0] }, null, 2);
for (
  const [name, text, lines, message, options] of [
    ["a cut at the end", `${CLEAN}{"id":"z","deadl`, [4], /cut off at the end/],
    ["a cut inside a string", `${A}\n{"id":"z\n${B}\n${C}\n`, [2], /cut off/],
    ["a cut that the next line could continue", `${A}\r\n{"x":[\r\n${B}\r\n${C}`, [2], /cut off/],
    ["a cut before the last line", `${A}\n${B}\n{"x":\n${C}\n`, [3], /cut off/],
    [
      "a cut and a tail that balance",
      `${A}\n{"x":1,\n${B}\nend}\n${C}\n`,
      [2, 4],
      /not valid JSON/,
    ],
    ["a cut followed by zero bytes", `${A}\n{"id":"z\0\0\0${B}\n${C}\n`, [2], /cut off/],
    ["text after a record", `${A}\n${A},"weight":9}\n${B}\n${C}\n`, [2], /unexpected text/],
    [
      "a banner and a stack trace",
      `[INFO] up\n${A}\nError: x\n    at y {\n${B}\n${C}\n`,
      [1, 3, 4],
      /found: \[INFO]/,
    ],
    [
      "two numbers on two lines",
      `{"deadline":1\n2,"weight":1}\n${CLEAN}`,
      [1, 2],
      /not valid JSON/,
    ],
    [
      "a broken indented record",
      `${A}\n${INDENTED.replace('"a"', '"a')}\n${B}\n${C}`,
      [2],
      /broken by line 5/,
    ],
    [
      "bad elements of an array",
      `[${A},null,{"x":oops},${B},[1],${C}]`,
      [1, 1, 1],
      /an object, not null/,
    ],
    ["an array that is never closed", `[${A},\n${B},\n${C}`, [3], /array is cut off/],
    ["a missing comma", `[${A},\n${B}\n${C}]`, [3], /missing comma/],
    ["a long line", `${A}\n{"x":"${"x".repeat(900)}"}\n${B}\n${C}\n`, [2], /`maxRecord`/, {
      maxRecord: 100,
    }],
    ["a long element", `[${A},{"x":"${"x".repeat(900)}"},${B},${C}]`, [1], /`maxRecord`/, {
      maxRecord: 100,
    }],
    [
      "deep nesting",
      `${A}\n{"x":${"[".repeat(5000)}${"]".repeat(5000)}}\n${B}\n${C}\n`,
      [2],
      /4096 levels/,
    ],
  ]
) {
  Deno.test(`skipping loses no neighbour to ${name}`, () =>
    forSeeds(3, async (random, seed) => {
      const result = await readAll(random.cut(encode(text), [1, 30, 1e6][seed]), options);
      assert.deepEqual([result.text, result.lines], [CLEAN, lines]);
      assert.match(result.invalid[0].message, message);
    }));
}

Deno.test("line after line that opens and never closes is not read again and again", async () => {
  const { text, lines } = await readAll([encode('{"a":[\n'.repeat(30_000) + CLEAN)]);
  assert.deepEqual([text, lines.length], [CLEAN, 30_000]);
});

Deno.test("an endless record is refused once it passes the limit", async () => {
  let pulled = 0;
  function* endless() {
    yield encode(`${A}\n{"x":"`);
    for (;; pulled++) yield encode("x".repeat(1000));
  }
  await assert.rejects(printed(endless(), { maxRecord: "64KiB" }), {
    line: 2,
    message: /65536 bytes/,
  });
  assert.ok(pulled < 70);
});

Deno.test("bytes that are not UTF-8 pass through, with one warning", async () => {
  const line = joined('{"s":"caf', [0xe9], '","deadline":9,"weight":1}\n');
  const feed = joined(CLEAN, line, line);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  assert.deepEqual(
    await printedBytes([feed], { emit: "accepted", onWarning }),
    new Uint8Array(feed),
  );
  assert.match(warnings.join("\n"), /^line 4: .*UTF-8[^\n]*$/);
});

Deno.test("NaN and Infinity become null, except as a time or a weight", async () => {
  const { text, lines, warnings } = await readAll([
    '{"x":[NaN,-Infinity],"s":"NaN","deadline":9,"weight":1}',
    '{"x":Infinity,"deadline":9,"weight":1}',
    '{"deadline":9,"weight":NaN}',
    '{"deadline":Infinity,"weight":1}',
    '{"release":NaN,"deadline":9,"weight":1}',
  ], { defaultWeight: 1 });
  assert.equal(
    text,
    '{"x":[null,null],"s":"NaN","deadline":9,"weight":1}\n{"x":null,"deadline":9,"weight":1}\n',
  );
  assert.deepEqual([lines, warnings.length], [[3, 4, 5], 1]);
});

Deno.test("fields are found by key, then by path, then in any case", async () => {
  for (
    const [weight, members, expected] of [
      ["a.b", '"a":{"b":9},"a.b":2', 2],
      ["a.b.c", '"a":{"b.c":3}', 3],
      ["a.b", '"A.B":9,"a":{"b":4}', 4],
      ["a.b", '"A":{"B":5}', 5],
      ["a.1", '"a":[9,6]', 6],
      ["w", '"w":9,"w":7', 7],
      ["w", '"W":9,"\\u0077":8', 8],
      ["w", '"x":{"w":9},"s":"\\",\\"w\\":9","w":" 1.5 "', 1.5],
      ["a.b", '"a":{"b":9},"a":{}', /no "a.b" field/],
      ["ab", '"Ab":1,"aB":2', /could mean "Ab" or "aB"/],
      ["constructor", '"x":1', /found: deadline, x/],
      ["w", '"w":null', /is null/],
      ["w", '"w":"1,200"', /a fraction or thousands.*locale/],
      ...['""', '"0x10"', "-1", "1e999", "true", "[1]"].map((
        value,
      ) => ["w", `"w":${value}`, /must be a number/]),
    ]
  ) {
    const feed = [`{"deadline":9,"${weight}":0}`, `{"deadline":9,${members}}`];
    const summary = printed(feed, { weight, emit: "summary" });
    if (expected instanceof RegExp) await assert.rejects(summary, { line: 2, message: expected });
    else assert.equal(JSON.parse(await summary).acceptedWeight, expected, members);
  }
});

Deno.test("a rounded weight and a release field that never occurs get warnings", async () => {
  const { warnings } = await readAll(['{"deadline":1,"weight":9007199254740993}'], {
    release: "arival",
  });
  assert.match(warnings[0], /counts as 9007199254740992/);
  assert.match(warnings[1], /no job has .*"arival"/);
});

Deno.test("a skipped record does not use up the warning about UTF-8", async () => {
  const line = (deadline) => joined('{"s":"', [0xe9], `","deadline":${deadline},"weight":1}\n`);
  const { warnings } = await readAll([joined(CLEAN, line('"x"'), line(9))]);
  assert.match(warnings.join(), /^line 5: .*UTF-8/);
});

Deno.test("text that would make a pattern backtrack is refused like any other", async () => {
  const [digits, pairs] = ["1".repeat(800_000), 'a="b" '.repeat(300)];
  const job = { release: 0, deadline: 5, weight: 1, p: 1 };
  for (
    const line of [{ ...job, p: digits }, { ...job, release: digits }, { ...job, weight: digits }]
  ) {
    assert.deepEqual((await readAll([ndjson([line])], { length: "p" })).lines, [1]);
  }
  assert.deepEqual((await readAll([`${pairs}"\n`])).lines, [1]);
});
