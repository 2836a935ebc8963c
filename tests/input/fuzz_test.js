// The scanner and the framer against `JSON.parse`. FUZZ_SEEDS makes a longer run.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { schedule } from "../../mod.ts";
import { viewOf } from "../../src/base/text/ascii.ts";
import { TimestampReader } from "../../src/base/time/timestamp_reader.ts";
import { OFFSETS_LAYOUT } from "../../src/input/scan/field_offsets.ts";
import { LineScanner } from "../../src/input/scan/json/line_scanner.ts";
import { compileShapes, learnShapes } from "../../src/input/scan/json/shape_code.ts";
import { readNumber } from "../../src/input/scan/read_number.ts";
import { encode, linesOf, parseLines, printedBytes, readAll } from "../support/feeds.js";
import { forSeeds, IS_LONG } from "../support/random.js";

const SEEDS = Number(Deno.env.get("FUZZ_SEEDS") ?? 150);
const KEYS = [
  "id",
  "",
  "weight",
  "Weight",
  "w\\u0065ight",
  "deadline",
  "release",
  "a",
  "a.b",
  "b",
  "é",
  "a key that is longer than most",
  "k".repeat(70),
];
const SCALARS = [
  "0",
  "7",
  "-0",
  "-1.5",
  "12345678901",
  "2.5e-1",
  "1E+2",
  "0.123456789e10",
  "[0,10, 123456789,4]",
  "true",
  "false",
  "null",
  '""',
  '"3"',
  '"é€😀"',
  '"\\"\\\\\\u00e9\\n"',
  '"{[,:]}"',
];
const NOISE = [
  ...encode('{}[]",:\\ \t-+.0019eEutn/\x01\x7f'),
  0x80,
  0xbf,
  0xc0,
  0xc3,
  0xe0,
  0xed,
  0xa0,
  0xf0,
  0xf4,
  0x90,
  0xff,
];

function randomRecord(
  random,
  gap = random.pick([() => "", () => " ", () => random.pick(["", " ", "\t"])]),
) {
  const member = (key, text) => `${gap()}"${key}"${gap()}:${gap()}${text}${gap()}`;
  const members = (depth) =>
    random.list(
      random.below(4),
      () => member(random() < 0.1 ? `k${random.below(1e6)}` : random.pick(KEYS), value(depth)),
    );
  function value(depth) {
    const kind = depth < 3 ? random.below(6) : 2;
    if (kind === 0) {
      return `[${random.list(random.below(4), () => gap() + value(depth + 1)).join(",")}${gap()}]`;
    }
    return kind === 1 ? `{${members(depth + 1).join(",")}${gap()}}` : random.pick(SCALARS);
  }
  const weight = random.below(50);
  const path = member("a", `{${member("b", weight)}}`);
  return `{${
    random.shuffle([
      member("deadline", random.below(40)),
      member("weight", weight),
      path,
      ...members(0),
    ]).join(",")
  }}`;
}

function mutated(random, text) {
  const bytes = [...encode(text)];
  for (let edits = random.pick([0, 0, 1, 1, 2]); edits > 0; edits--) {
    bytes.splice(
      random.below(bytes.length),
      random.pick([0, 1, 1, 5, 999]),
      ...random.list(random.below(2), () => random.pick(NOISE)),
    );
  }
  return Uint8Array.from(bytes);
}

function parsed(bytes, fatal = false) {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal }).decode(bytes));
  } catch {
    return undefined;
  }
}

Deno.test("fuzz: the line scanner takes exactly the objects that JSON.parse takes", () =>
  forSeeds(SEEDS, (random) => {
    const scanner = new LineScanner([]);
    const buffer = new Uint8Array(1 << 16);
    for (let round = 0; round < 200; round++) {
      const line = mutated(random, randomRecord(random));
      buffer.set([...line, 0x0a]);
      const isObject = line[0] === 0x7b && Object.keys(parsed(line, true) ?? {}).length > 0;
      const isTaken = scanner.scan(viewOf(buffer), 0, line.length + 1, 1) === 1;
      assert.equal(
        isTaken,
        isObject,
        String(Buffer.from(line)),
      );
      if (isTaken) assert.equal(scanner.offsets[OFFSETS_LAYOUT.LINE_END], line.length + 1);
    }
  }));

Deno.test("fuzz: code made for some shapes takes only what the line scanner takes, and finds the same", () => {
  let taken = 0;
  return forSeeds(SEEDS, (random) => {
    const { SEEN, RECORD_END, LINE_END, TEXT } = OFFSETS_LAYOUT;
    const buffer = new Uint8Array(1 << 16);
    const view = viewOf(buffer);
    const scanner = new LineScanner(["deadline", "weight", "a.b"]);
    const offsets = new Int32Array(OFFSETS_LAYOUT.ROW);
    const end = random.pick(["\n", " \r\n"]);
    const load = (line) => (buffer.set([...line, ...encode(end)]), line.length + end.length);
    const records = random.list(6, () => randomRecord(random)).filter((record) =>
      scanner.scan(view, 0, load(encode(record)), 1)
    );
    const scan = compileShapes(
      learnShapes(records.map((record) => Buffer.from(record + end).toString("latin1")), scanner),
    );
    const essence = (offsets) => [
      offsets[RECORD_END],
      offsets[LINE_END],
      [0, 1, 2].map((field) =>
        offsets[SEEN] & 1 << field &&
        [...offsets.subarray(3 * field, 3 * field + (offsets[3 * field] === TEXT ? 3 : 1))]
      ),
    ];
    for (let round = 0; round < 300 && records.length > 0; round++) {
      const record = random.pick(records).replace(
        /(?<=:\s*)(\d+|null|"3")/g,
        (value) => random() < 0.2 ? random.pick(SCALARS) : value,
      );
      const length = load(mutated(random, record));
      if (scan(view, 0, length, 0, 1, offsets, false) === 0) continue;
      assert.equal(scanner.scan(view, 0, length, 1), 1, record);
      assert.deepEqual(essence(offsets), essence(scanner.offsets), record);
      taken++;
    }
  }).then(() => assert.ok(taken > (IS_LONG ? 30 : 6) * SEEDS));
});

Deno.test("fuzz: mutated lines in random chunks give the answer that JSON.parse gives", () =>
  forSeeds(SEEDS, async (random) => {
    // A good line follows each mutated one, so that two broken lines never join into a valid
    // record.
    const good = encode('{"deadline":99,"weight":1,"a":{"b":1}}');
    const end = encode(random.pick(["\n", "\n", "\r\n", "\r"]));
    const lines = random.list(60, () => mutated(random, randomRecord(random)))
      .filter((line) =>
        !/^\s*\[|[\]}]\s*[{\xef]|^\s*{\s*$/.test(Buffer.from(line).toString("latin1"))
      )
      .flatMap((line) => [line, good, good]);
    const options = { weight: random.pick(["weight", "a.b"]), skipInvalid: true };
    const { slots, summary } = schedule(lines.map((line) => parsed(line)), options);
    const chunks = random.cut(
      Buffer.concat(lines.flatMap((line) => [line, end])),
      random.pick([3, 100, 1e5]),
    );
    const text = async (emit) =>
      new TextDecoder().decode(await printedBytes(chunks, { ...options, emit }));
    assert.deepEqual(parseLines(await text("schedule")), slots);
    const blank = lines.filter((line) => String(Buffer.from(line)).trim() === "").length;
    assert.deepEqual(JSON.parse(await text("summary")), {
      ...summary,
      invalid: summary.invalid - blank,
      // A mutation can make a weight so large that the totals are bigints.
      acceptedWeight: Number(summary.acceptedWeight),
      lateWeight: Number(summary.lateWeight),
    });
  }));

Deno.test("fuzz: records in any layout and any chunks are found whole", () =>
  forSeeds(SEEDS, async (random) => {
    const gap = () => random.pick(["", "", " ", "\n", "\r\n  "]);
    const records = random.list(
      20,
      () => `${randomRecord(random, gap).slice(0, -1)},"deadline":99}`,
    );
    const text = random() < 0.5
      ? `[${records.map((record) => gap() + record + gap()).join(",")}]`
      : records.map((record) =>
        record + random.pick(["", "\n", "\r", " ", "\n\x1e", "\0", "\n\ufeff"])
      ).join("");
    const result = await readAll(random.cut(encode(text), random.pick([3, 100, 1e5])), {
      unweighted: true,
      release: false,
    });
    assert.deepEqual(result.invalid, []);
    assert.deepEqual(
      linesOf(result.text).map((line) => JSON.parse(line)),
      records.map((record) => JSON.parse(record)),
    );
  }));

Deno.test("fuzz: a timestamp is read alike after its neighbour and alone", () =>
  forSeeds(SEEDS, (random) => {
    const reader = new TimestampReader();
    const readBy = (reader, bytes) => {
      const padded = Uint8Array.of(...bytes, ...encode("07.5Z00000"));
      return reader.read(viewOf(padded), 0, bytes.length) && [reader.seconds, reader.nanos];
    };
    for (let round = 0; round < 200; round++) {
      const fraction = random.pick(["", ".5", ".250", ",25", ".123456789", ".1234567891"]);
      const time = `${random.pick(["00", "00", "01"])}:${random.pick(["07", "59", "60", "61"])}`;
      const bytes = mutated(
        random,
        `2026-03-01T11:${time}${fraction}${random.pick(["Z", "Z", "+01:00"])}`,
      );
      assert.deepEqual(readBy(reader, bytes), readBy(new TimestampReader(), bytes));
    }
  }));

Deno.test("fuzz: weights are read as Number reads them", () =>
  forSeeds(SEEDS, (random) => {
    for (let round = 0; round < 500; round++) {
      const value = random() * 10 ** (random.below(19) - 4);
      // The halfway points between neighbouring doubles are where rounding goes wrong.
      const text = random.pick([
        String(value),
        value.toFixed(random.below(19)),
        `${2 ** 52 + random.below(99)}.5`,
        `${2 ** 50 + random.below(99)}.125`,
      ]);
      const bytes = encode(text);
      assert.equal(readNumber(viewOf(bytes), 0, bytes.length), Number(text), text);
    }
  }));
