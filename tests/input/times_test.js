import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { linesOf, ndjson, printed, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

/**
 * The first slot for a job released then, on a grid of nanoseconds. The first job goes by the
 * general path, the second by the scanner.
 */
async function instantOf(release) {
  const options = {
    start: "2026-02-28",
    slot: "1ns",
    within: "1ns",
    machines: 2,
    unweighted: true,
  };
  const starts = linesOf(await printed([ndjson([{ release }, { release }])], options)).map((line) =>
    JSON.parse(line).start
  );
  assert.equal(starts[0], starts[1]);
  return starts[0];
}

Deno.test("timestamps are read in their everyday spellings", async () => {
  for (
    const spelling of [
      "2026-03-01T11:00:00Z",
      "2026-03-01t11:00:00z",
      "2026-03-01T11:00",
      "2026-03-01 11:00:00,000",
      "2026/03/01 11:00:00 UTC",
      "2026-03-01T13:00:00+02",
      "2026-03-01T16:30+0530",
      "2026-02-28T23:30:00-11:30",
      "2026-03-01 12:00:00 +0100 CET",
      "2026-03-01T10:59:60Z",
      "01/Mar/2026:12:00:00 +0100",
      "Sun, 01 Mar 2026 11:00:00 GMT",
      "1 mar 2026 06:00 EST",
      "20260301T110000Z",
      "20260301T1630+0530",
      "2026-03-01T12:00:00+01:00[Europe/Paris]",
      "2026-03-01T11:00:00Z[UTC][u-ca=hebrew]",
      "2026-03-01 11:00:00 +0000 UTC m=+7.000120001",
      "2026-03-01 14:00:00 +0300 +03",
      "2026-03-01 16:45:00 +0545 +0545 m=-0.1",
      "2026-03-01T11:00:00.000000000999Z",
      "Sun,  1 Mar 2026  03:00:00 -0800 (Pacific (US) Standard Time)",
      "/Date(1772362800000)/",
      "/Date(1772362800000+0100)/",
      "Sun, 1 Mar 2026 11:00:00 +0000 (UTC)",
      "1 Mar 2026 11:00:00.000 (UTC)",
    ]
  ) assert.equal(await instantOf(spelling), "2026-03-01T11:00:00.000000000Z", spelling);
  assert.equal(await instantOf("2026-03-01"), "2026-03-01T00:00:00.000000000Z");
  assert.equal(await instantOf("2026-03-01 11:00:00.123456789"), "2026-03-01T11:00:00.123456789Z");
});

Deno.test("what is ambiguous or does not exist is refused", async () => {
  for (
    const deadline of [
      "03/04/2026",
      "2026-04-31",
      "2026-02-29T00:00Z",
      "2026-13-01",
      "2026-00-10",
      "2026-03/01",
      "2026-03-01T24:00",
      "2026-03-01T11",
      "2026-03-01T11:00:00.",
      "2026-03-01T11:00:00[Europe/Paris]",
      "2026-03-01 11:00:00 +0300 +04",
      "Sun, 01 Mar 2026 03:00:00 (Pacific Standard Time)",
      "01 Mar 2026 11:00:00.123 (PST)",
      "01 Mar 2026 11:00:00,1 (CET)",
      "20260301T25",
      "/Date(1772362800000/",
      "2026-03-01T11:00+2",
      "2026-03-01 11:00 CST",
      "2026-03-01 13:00:00 PM",
      "2026-03-01 11:00:00 +00 PM",
      "Mon, 01 Mar 2026 11:00:00 GMT",
      "tomorrow",
      "",
    ]
  ) {
    const feed = ndjson(
      [deadline, "2026-03-01", deadline, deadline].map((deadline) => ({ deadline, weight: 1 })),
    );
    assert.deepEqual(
      (await readAll([feed], { start: "2026-01-01", slot: "1h" })).lines,
      [1, 3, 4],
      deadline,
    );
  }
});

Deno.test("any instant, in any zone, comes back as Date has it", () =>
  forSeeds(20, async (random) => {
    const instants = random.list(50, () => Math.floor(random() * 8e12) - 2e12).sort((a, b) =>
      a - b
    );
    const jobs = instants.map((instant) => {
      const hours = random.below(24) - 11;
      const local = new Date(instant + hours * 3.6e6).toISOString().slice(0, -1);
      return {
        release: `${local}${hours < 0 ? "-" : "+"}${String(Math.abs(hours)).padStart(2, "0")}:00`,
      };
    });
    const text = await printed([ndjson(jobs)], {
      start: "1900-01-01",
      slot: "1ms",
      within: "1ms",
      unweighted: true,
    });
    assert.deepEqual(
      linesOf(text).map((line) => JSON.parse(line).start),
      instants.map((instant) => new Date(instant).toISOString()),
    );
  }));

Deno.test("slots are exact for decimals of any size", () =>
  forSeeds(400, async (random) => {
    // Times are counted here in whole units of their last decimal place.
    const places = random.pick([0, 0, 1, 3, 9, 12, 20]);
    const digits = (count) => BigInt(random.list(count, () => random.below(10)).join(""));
    const write = (units) => {
      const text = String(units < 0n ? -units : units).padStart(places + 1, "0");
      const point = text.length - places;
      return `${units < 0n ? "-" : ""}${text.slice(0, point)}.${text.slice(point)}`.replace(
        /\.?0*$/,
        "",
      );
    };
    const coarseness = 10n ** BigInt(random.below(10));
    const start = (digits(random.pick([1, 5, 10, 19])) - 20n) * coarseness;
    const slot = (digits(random.pick([1, 4])) + 1n) * coarseness;
    const lines = [];
    const expected = [];
    let index = 0n;
    for (let count = 0; count < 20; count++) {
      index += 2n + digits(random.pick([1, 9]));
      const early = random.pick([0n, 1n, slot - 1n]) % slot;
      const isShort = random() < 0.3;
      const from = start + index * slot;
      const deadline = from + slot + (isShort ? -1n : early);
      lines.push(`{"release":${write(from - early)},"deadline":${write(deadline)},"weight":1}`);
      if (!isShort) {
        expected.push(
          `{"start":${write(from)},"end":${write(from + slot)},"machine":1,"job":${lines.at(-1)}}`,
        );
      }
    }
    assert.deepEqual(
      linesOf(await printed(lines, { start: write(start), slot: write(slot) })),
      expected,
    );
  }));

Deno.test("the library takes dates and bigints, and answers in the feed's terms", () => {
  const first = (job, options) => {
    const [{ start, end }] = schedule([job], { unweighted: true, ...options }).slots;
    return [start, end];
  };
  const nine = new Date("2026-03-01T09:00Z");
  const ten = new Date("2026-03-01T10:30Z");
  const nanos = 1772355600000000001n;
  assert.deepEqual(first({ deadline: ten }, { start: nine, slot: "1h30m" }), [
    "2026-03-01T09:00:00Z",
    "2026-03-01T10:30:00Z",
  ]);
  assert.deepEqual(first({ deadline: +ten }, { start: nine, slot: "1h", timeUnit: "ms" }), [
    +nine,
    +nine + 3.6e6,
  ]);
  assert.deepEqual(
    first({ deadline: nanos + 1000n }, { start: nanos, slot: "1us", timeUnit: "ns" }),
    [nanos, nanos + 1000n],
  );
  assert.deepEqual(first({ deadline: 3n }), [0n, 1n]);
  assert.deepEqual(first({ release: 0.2, deadline: 0.3 }, { slot: 0.1 }), [0.2, 0.3]);
  const [now] = first({ deadline: "2999-01-01" }, { start: "now", slot: "1s" });
  assert.ok(Math.abs(Date.parse(now) - Date.now()) < 60_000);
});

Deno.test("times that the options cannot measure stop the run, even when skipping", async () => {
  for (
    const [deadline, options, message] of [
      ["2026-03-01T11:00Z", {}, /`start` 2026-03-01T00:00:00Z `slot` 1s/],
      ["2026-03-01T11:00Z", { start: 0, slot: 60 }, /`slot` 60s/],
      [1772362800000, { slot: "1h" }, /`timeUnit` ms/],
    ]
  ) {
    await assert.rejects(readAll([{ deadline, weight: 1 }], options), {
      name: "FeedError",
      message,
    });
  }
  await assert.rejects(
    printed([{ release: 1e18, deadline: 2e18, weight: 1 }]),
    /too many to count exactly/,
  );
});

Deno.test("Unix times with the default start get one warning", async () => {
  const feed = [ndjson([1772362800, 1772362801].map((deadline) => ({ deadline, weight: 1 })))];
  assert.equal((await readAll(feed)).warnings.length, 1);
  assert.deepEqual((await readAll(feed, { start: 0 })).warnings, []);
});

Deno.test("durations are read as Go and ISO 8601 write them", () => {
  const spellings = { "P0Y0M0DT0H0M1.5S": 1.5, "+5s": 5, "1.s": 1, ".5s": 0.5, "1μs2µs": 3e-6 };
  for (const [took, seconds] of Object.entries(spellings)) {
    const { slots } = schedule([{ deadline: 9, weight: 1, took }], {
      length: "took",
      timeUnit: "s",
    });
    assert.equal(slots[0].end, seconds);
  }
});

Deno.test("a unit may be spelt in the usual ways", () => {
  for (const [length, end] of [["n:min", 120], ["n:Hours", 7200], ["text", 5400], ["90sec", 90]]) {
    const job = { deadline: 1e4, weight: 1, n: 2, text: "1 hr 30 mins" };
    assert.equal(schedule([job], { length, timeUnit: "s" }).slots[0].end, end);
  }
});

Deno.test("a deadline that is a date alone draws one warning, if jobs are shorter than a day", async () => {
  const rows = `deadline,weight\n${"2027-01-05 17:00,1\n".repeat(300)}${
    "2027-01-06,1\n".repeat(2)
  }`;
  const warningsFor = async (options) =>
    (await readAll([rows], { start: "2027-01-04", ...options })).warnings.join("\n");
  assert.match(await warningsFor({ slot: "1h" }), /^line 302: .*"2027-01-06".* midnight.*$/);
  assert.match(await warningsFor({ length: "90m" }), /midnight/);
  assert.equal(await warningsFor({ slot: "1d" }), "");
});
