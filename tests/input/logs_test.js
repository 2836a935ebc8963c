import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { encode, linesOf, ndjson, parseLines, printed, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

const TEXT = ndjson(["a", "b", "c"].map((id) => ({ id, deadline: 9, weight: 1 })));
const [A, B, C] = linesOf(TEXT);
const TIME = "2026-03-01T10:59:58.000000001Z";

for (
  const [name, prefix] of Object.entries({
    "docker logs -t": `${TIME} `,
    "docker compose logs": "web-1  | ",
    "docker compose logs -t": `shop_web_1 | ${TIME} `,
    "docker compose logs from a terminal": "\x1b[36mweb-1  | \x1b[0m",
    "docker-compose logs from a terminal": "\x1b[36;1mweb_1  |\x1b[0m ",
    "kubectl logs --prefix": "[pod/web-5d9/app] ",
    "kubectl logs --prefix --timestamps": "[pod/web-5d9/app] 2026-03-01T11:59:58.5+01:00 ",
    "the CRI format": `${TIME} stdout F `,
  })
) {
  Deno.test(`container log: ${name}`, () =>
    forSeeds(5, async (random, seed) => {
      const banner = seed === 1 ? new Array(30).fill("") : [];
      const lines = [...banner, "starting", A, `cannot send ${A}`, B, "", C].map((line) =>
        prefix + line
      );
      const source = seed === 4
        ? lines
        : random.cut(encode(lines.join(seed ? "\n" : "\r\n")), [1, 7, 90, 1e5][seed]);
      const { text, lines: skipped } = await readAll(source);
      assert.deepEqual([text, skipped.slice(-2)], [TEXT, [banner.length + 1, banner.length + 3]]);
    }));
}

Deno.test("lines that CRI has cut are joined, also across the other stream, or refused", () =>
  forSeeds(3, async (random, seed) => {
    const log = [
      `stdout F ${A}`,
      `stdout P ${B.slice(0, 5)}`,
      `stderr F ${C}`,
      `stdout P ${B.slice(5, 9)}`,
      `stdout F ${B.slice(9)}`,
      "stdout F oops",
      `stdout P ${A.slice(0, 9)}`,
    ].map((line) => `${TIME} ${line}\n`).join("");
    const { text, lines } = await readAll(random.cut(encode(log), [1, 40, 1e5][seed]));
    assert.deepEqual([text, lines], [TEXT, [6, 7]]);
  }));

Deno.test("JSON that a stray line quotes is never a job", async () => {
  for (const stray of [`ERROR | ${A}`, `could not send ${A}`, `2026-03-01 10:59:58 ${A}`]) {
    assert.equal((await readAll([`${stray}\n${TEXT}`])).text, TEXT, stray);
  }
  assert.equal((await readAll([`up\n${TEXT}${TIME} ${A}\nweb | ${A}\n`])).text, TEXT);
});

Deno.test("a path goes on into JSON in a string, and through MongoDB's wrappers", async () => {
  const weights = [
    '"log":"{\\"Bytes\\":2}\\n"',
    '"log":"{\\"bytes\\":2}"',
    '"log":{"bytes":{"$numberLong":"2"}}',
    '"log":{"bytes":{"$numberDecimal":"2.0"}}',
    '"log":"no JSON"',
    '"log":{"bytes":"-"}',
    '"log":{"bytes":""}',
  ].map((member) => `{"deadline":9,${member}}`);
  const summary = await printed(weights, {
    weight: "log.bytes",
    defaultWeight: 100,
    emit: "summary",
  });
  assert.equal(JSON.parse(summary).acceptedWeight, 308);

  const options = { release: "t", within: "1s", slot: "1s", unweighted: true };
  for (const $date of ["2026-03-01T11:00:00Z", 1772362800000, { $numberLong: "1772362800000" }]) {
    assert.equal(schedule([{ t: { $date } }], options).slots[0].start, "2026-03-01T11:00:00Z");
  }
  const byPath = { ...options, release: "t.$date", timeUnit: "ms" };
  assert.equal(schedule([{ t: { $date: 5000 } }], byPath).slots[0].start, 5000);
});

Deno.test("a time limit from a field gives what the deadlines themselves give", () =>
  forSeeds(100, async (random) => {
    // Times are counted here in thousandths of a second.
    const [within, write] = random.pick([
      ["limit", (limit) => limit / 1000],
      [
        "limit",
        (limit) =>
          random.pick([
            `${limit}ms`,
            `${limit / 1000}s`,
            `PT${limit / 1000}S`,
            `${limit * 1000} µs`,
          ]),
      ],
      ["limit", (limit) => `00:00:0${limit / 1000}`],
      ["limit:ms", (limit) => random.pick([limit, String(limit)])],
      ["limit:0.25ms", (limit) => 4 * limit],
      [(job) => job.limit, (limit) => `${limit}ms`],
    ]);
    const options = { timeUnit: "s", slot: random.pick([1, 0.25, 0.01]) };
    const jobs = random.list(40, (id) => {
      const release = random.below(20) * random.pick([1, 250, 500]);
      const limit = random.below(12) * random.pick([1, 250, 500]);
      return {
        id,
        release: release / 1000,
        deadline: (release + limit) / 1000,
        limit: write(limit),
        weight: id,
      };
    });
    assert.deepEqual(
      parseLines(await printed([ndjson(jobs)], { ...options, within })),
      schedule(jobs, options).slots,
    );
  }));

Deno.test("a time limit that is missing or could mean two things is refused", async () => {
  const options = { slot: "1s", unweighted: true };
  for (
    const [within, limit, message] of [
      ["limit", "01:30", /hours and minutes, or/],
      ["limit", "P1M", /months/],
      ["limit", 5, /`within` limit:ms/],
      ["limit:ms", "5s", /unit of its own/],
      ["limit:s", -1, /0 or more/],
      ["limit:s", null, /null/],
      ["dc:extent", 1, /no "dc:extent" field/],
    ]
  ) {
    await assert.rejects(
      printed([{ release: "2026-03-01", limit }], { ...options, within }),
      message,
    );
  }
  for (const within of ["5 parsecs", "limit:0", "-1", ""]) {
    assert.throws(() => schedule([], { within }), RangeError);
  }
});

Deno.test("an answer that is probably not what was meant gets one warning, and a sound one none", async () => {
  const many = (job) => [ndjson([1, 2, 3, 4].map((n) => ({ weight: 1, ...job(n) })))];
  const stamped = { release: "t", within: "5s", slot: "1s" };
  for (
    const [feed, options, warning] of [
      [many((n) => ({ release: 100 * n, limit: 5 })), { deadline: "limit" }, /`within` limit/],
      [many((n) => ({ release: 100 * n, limit: 150 })), { deadline: "limit" }, /most deadlines/],
      [many((n) => ({ deadline: n, took: 500 })), { length: "took" }, /unit of `length`/],
      [many((n) => ({ deadline: n, took: 3 })), { length: "took" }],
      [many((n) => ({ deadline: n })), { weight: "byts", defaultWeight: 1 }, /"byts"/],
      [many((n) => ({ deadline: 20260300 + n })), {}, /like 2026-03-01/],
      [
        many((n) => ({ t: n > 2 ? "0001-01-01T00:00:00Z" : "2026-03-01" })),
        stamped,
        /line 3.*year 1/,
      ],
      [many(() => ({ t: 1772362798000 })), { ...stamped, timeUnit: "s" }, /`timeUnit` ms/],
      [[""], {}, /empty/],
      [["id,due,weight\na,1,1\n"], {}, /no jobs.*no "deadline" column/],
      [many((n) => ({ release: 100 * n, limit: 5 })), { within: "limit" }],
      [many((n) => ({ deadline: n, weight: undefined })), { defaultWeight: 1 }],
      [many((n) => ({ deadline: n, bytes: n > 3 ? 1 : "-" })), {
        weight: "bytes",
        defaultWeight: 1,
      }],
      [many(() => ({ t: 1772362798000 })), { ...stamped, timeUnit: "ms" }],
    ]
  ) {
    const { warnings } = await readAll(feed, options);
    assert.equal(warnings.length, warning ? 1 : 0, warnings.join());
    if (warning) assert.match(warnings[0], warning);
  }
});

Deno.test("megabytes of start-up messages before a named format's first request keep the line numbers right", async () => {
  const noise = Array(50).fill(`${"starting up ".repeat(10)}\n`.repeat(1000));
  const request =
    '1.2.3.4 - - [01/Mar/2026:12:00:00 +0000] "GET /a HTTP/1.1" 200 5 "-" "x" 0.100\n';
  const options = { format: "nginx", within: "1s" };
  const { text, lines } = await readAll(
    [...noise, request, request.replace("01/Mar", "31/Feb")],
    options,
  );
  assert.deepEqual([text.split("\n").length - 1, lines], [1, [50_002]]);
});
