import assert from "node:assert/strict";
import { parseLines, printed, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";

const tableOf = (header, rows) => [`${header}\n${rows.join("\n")}\n`];
const quoted = (cell) => `"${cell}"`;

/** When each of these releases is, in UTC. */
async function timesOf(cells, options) {
  const table = tableOf("id,release,weight", cells.map((cell, id) => `${id},${quoted(cell)},1`));
  const model = { within: "1s", length: "1s", machines: cells.length, ...options };
  const slots = parseLines(await printed(table, model));
  return slots.sort((a, b) => a.job.id - b.job.id).map(({ start }) => Date.parse(start));
}

async function totalOf(cells, options) {
  const table = tableOf("deadline\tweight", cells.map((cell) => `1e6\t${cell}`));
  return JSON.parse(await printed(table, { emit: "summary", ...options })).acceptedWeight;
}

Deno.test("dates are read as Intl writes them in each locale", () =>
  forSeeds(5, async (random) => {
    const minutes = random.list(30, () => Date.UTC(2001, 0) + 60_000 * random.below(5e7));
    for (const locale of ["en-US", "en-GB", "de-DE", "fr-FR", "nl-NL", "ja-JP", "pt-BR"]) {
      for (const month of locale === "ja-JP" ? ["numeric"] : ["numeric", "short", "long"]) {
        const timeZone = "UTC";
        const date = new Intl.DateTimeFormat(locale, {
          year: "numeric",
          month,
          day: "numeric",
          timeZone,
        });
        const clock = new Intl.DateTimeFormat(locale, { timeStyle: "short", timeZone });
        const cells = minutes.map((time) => `${date.format(time)} ${clock.format(time)}`);
        assert.deepEqual(await timesOf(cells, { locale }), minutes, cells[0]);
      }
    }
  }));

Deno.test("the order of day and month comes from a later date, and is never guessed", async () => {
  const [april, march] = [Date.UTC(2027, 3, 3), Date.UTC(2027, 2, 4)];
  const unsettled = Array(900).fill("3/4/2027");
  assert.equal((await timesOf([...unsettled, "24/4/2027"]))[0], april);
  assert.equal((await timesOf([...unsettled, "4/24/27"]))[0], march);
  await assert.rejects(timesOf(unsettled), /locale/);
  await assert.rejects(timesOf([...unsettled, ...unsettled, "24/4/2027"]), /locale/);
  await assert.rejects(timesOf(["24/4/2027", "3/4/2027", "4/24/2027"]), { line: 4 });
  await assert.rejects(timesOf(["24/4/2027"], { locale: "en-US" }), { line: 2 });
});

Deno.test("amounts are read as Intl writes them in each locale", () =>
  forSeeds(5, async (random) => {
    const cents = random.list(200, () => random.below(10 ** (2 + random.below(8))));
    const total = cents.reduce((sum, each) => sum + each) / 100;
    const currencies = {
      "en-US": "USD",
      "de-DE": "EUR",
      "de-CH": "CHF",
      "fr-FR": "EUR",
      "en-IN": "INR",
    };
    for (const [locale, currency] of Object.entries(currencies)) {
      const { format } = new Intl.NumberFormat(locale, { style: "currency", currency });
      const cells = cents.map((each) => format(each / 100));
      assert.equal(await totalOf(cells), total, cells[0]);
      assert.equal(await totalOf(cells, { locale }), total, cells[0]);
    }
  }));

Deno.test("1.200 is settled by the locale or by its column, and draws a warning among semicolons", async () => {
  assert.equal(await totalOf(["1.200", "0,5"]), 1200.5);
  assert.equal(await totalOf(["0.5", "1.200"]), 1.7);
  assert.equal(await totalOf(["1.200", "1.200"], { locale: "de" }), 2400);
  assert.equal(await totalOf(["１２", "３"]), 15);
  await assert.rejects(totalOf(["$1.200"]), /locale/);
  assert.match((await readAll(["deadline;weight\n9;1.200\n"])).warnings.join(), /1\.200.*locale/);
});

Deno.test("words are weights in any case, and one with no weight is a bad record", async () => {
  const weight = "weight:High=8,2=4";
  assert.equal(await totalOf(["high", "HIGH", "2"], { weight }), 20);
  assert.equal(await totalOf(["High", "Low", ""], { weight: `${weight},*=1` }), 10);
  await assert.rejects(totalOf(["High", "Low"], { weight }), { line: 3, message: /Low/ });
});

Deno.test("lengths are read as people write them, and an empty cell takes the default", async () => {
  for (
    const [cell, options, minutes] of [
      ["2,5 h", {}, 150],
      ["90 min", {}, 90],
      ["1d 4h", {}, 1680],
      ["1d 4h", { workday: "8h" }, 720],
      ["1w", { workday: "8h" }, 2400],
      ["1:30", { length: "length:h" }, 90],
      ["1:30", { length: "length:m" }, 1.5],
      ["", { defaultLength: "2h" }, 120],
    ]
  ) {
    const table = tableOf("deadline;weight;length", [`;1;${cell}`]);
    const model = { start: "2027-01-04", length: "length", defaultDeadline: "none", ...options };
    const { start, end } = JSON.parse(await printed(table, model));
    assert.equal((Date.parse(end) - Date.parse(start)) / 60_000, minutes, cell);
  }
});

Deno.test("a row of units and a total are named for what they seem to be", async () => {
  const read = (rows) => printed(tableOf("id,deadline,weight", rows));
  await assert.rejects(read([",days,EUR", "a,1,2"]), { line: 2, message: /units/ });
  await assert.rejects(read(["a,1,2", "b,1,3", "Total,,5"]), { line: 4, message: /total/ });
});

Deno.test("the scanner reads dates with slashes and dollars as the plain path does", () =>
  forSeeds(20, async (random) => {
    const part = (most) => random.pick(["", "0"]) + random.below(most);
    const date = () =>
      `${part(14)}/${part(33)}/${random.pick(["2027", "27", "027"])}` +
      random.pick(["", ` ${part(25)}:${part(61)}`, ` ${part(14)}:00:${part(60)}`, " 12:00"]) +
      random.pick(["", "", " AM", " PM"]);
    const amount = () =>
      random.pick(["$", ""]) +
      random.list(1 + random.below(4), () =>
        random.pick(["1", "23", "456", ",789", ",000", ".5", ".125", "0"])).join("");
    const rows = [
      ...Array(1000).fill('1/13/2027,"$1.50"'),
      ...random.list(600, () => `${date()},"${amount()}"`),
    ];
    const options = {
      start: "2027-01-01",
      slot: "1h",
      dueBy: "17:00",
      locale: random.pick([undefined, "en-US"]),
    };
    for (const emit of ["schedule", "summary"]) {
      const outcomeOf = (more) =>
        readAll(tableOf("deadline,weight", rows), { ...options, emit, ...more }).then(
          ({ text, lines }) => [text, lines],
          String,
        );
      assert.deepEqual(await outcomeOf(), await outcomeOf({ where: () => true }));
    }
  }));
