import assert from "node:assert/strict";
import { FeedError } from "../../mod.ts";
import { parseLines, printed, readAll } from "../support/feeds.js";
import { forSeeds } from "../support/random.js";
import { inFolder } from "../support/shell.js";
import { partsOf, zipOf } from "../support/workbooks.js";

const HEADER = ["deadline", "weight", "cell"];
const ORDERS = { Notes: [["Read me"]], Orders: [HEADER, [9, 1, "a"], [9, 2, "b &amp; c"]] };
const read = (parts, options) => printed([zipOf(parts)], { emit: "accepted", ...options });

Deno.test("a cell is what a spreadsheet shows", async () => {
  const strings = "<si><r><t>ri</t></r><r><t>ch_x000A_</t></r><rPh><t>sound</t></rPh></si>";
  for (
    const [cell, shown, properties] of [
      ['<c t="s"><v>0</v></c>', "rich\n"],
      ['<c t="str"><f>A1</f><v><![CDATA[<b>]]></v></c>', "<b>"],
      ["<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>", 0.3],
      ['<c t="b"><v>1</v></c>', true],
      ['<c t="e"><v>#N/A</v></c>', "#N/A"],
      ['<c s="1"><v>46391</v></c>', "2027-01-04"],
      ['<c s="1"><v>46391.666666666664</v></c>', "2027-01-04 16:00:00"],
      ['<c s="1"><v>44929</v></c>', "2027-01-04", 'date1904="true"'],
      ['<c s="2"><v>1.0625</v></c>', "25:30:00"],
      ['<c s="3"><v>1.5</v></c>', 1.5],
      ['<c r="E2" s="1"/>', null],
    ]
  ) {
    const parts = partsOf({ Orders: [HEADER, [9, 1, cell]] }, { strings, properties });
    assert.deepEqual(JSON.parse(await read(parts)), { deadline: 9, weight: 1, cell: shown }, cell);
  }
});

Deno.test("the feed is the first sheet with the columns, or the one that is named", async () => {
  const parts = partsOf({ ...ORDERS, Later: [["A title"], HEADER, [9, 3, "d"]] });
  const cellsOf = async (options) => parseLines(await read(parts, options)).map(({ cell }) => cell);
  assert.deepEqual(await cellsOf(), ["a", "b & c"]);
  assert.deepEqual(await cellsOf({ sheet: "later" }), ["d"]);
  await assert.rejects(cellsOf({ sheet: "Last" }), /no sheet "Last".*Notes, Orders, Later/);
});

Deno.test("an error in a cell that is read costs only its row", async () => {
  const rows = [HEADER, [9, '<c t="e"><v>#N/A</v></c>', "a"], [9, 1, "b"]];
  const { text, invalid } = await readAll([zipOf(partsOf({ Orders: rows }))]);
  assert.equal(JSON.parse(text).cell, "b");
  assert.match(invalid[0].message, /Orders.*2.*#N\/A/);
});

Deno.test("bombs, entities and deep nesting are refused", async () => {
  const withSheet = (xml) => ({ ...partsOf(ORDERS), "tabs/8.xml": xml });
  for (
    const [archive, message] of [
      [zipOf(partsOf(ORDERS), { claimedSize: 2 ** 30 }), /over 1 GiB/],
      [zipOf(withSheet(" ".repeat(1e7)), { claimedSize: 100 }), /damaged/],
      [zipOf(withSheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')), /entities/],
      [zipOf(withSheet("<a>".repeat(1e5))), /nested too deeply/],
      [zipOf({ "content.xml": "<a/>" }), /Save it as \.xlsx/],
    ]
  ) await assert.rejects(printed([archive]), message);
});

Deno.test("a damaged archive is refused, or gives the same jobs", async () => {
  const whole = await read(partsOf(ORDERS));
  await forSeeds(500, async (random) => {
    const archive = zipOf(partsOf(ORDERS), { isStored: random() < 0.5 });
    const at = 4 + random.below(archive.length - 4);
    archive[at] ^= 1 + random.below(255);
    const damaged = random() < 0.2 ? archive.subarray(0, at) : archive;
    const outcome = await readAll(random.cut(damaged, 900)).catch((error) => error);
    if (!(outcome instanceof FeedError)) assert.equal(outcome.text, whole);
  });
});

Deno.test("damaged XML is read or refused, and never crashes", () =>
  forSeeds(500, async (random) => {
    const parts = partsOf(ORDERS);
    const name = random.pick(Object.keys(parts));
    const at = random.below(parts[name].length);
    const noise = random.pick([
      "",
      "<",
      ">",
      "&",
      '"',
      "&#x110000;",
      "<!--",
      "/",
      "%",
      ' r="ZZZZ9"',
    ]);
    parts[name] = parts[name].slice(0, at) + noise + parts[name].slice(at + random.below(9));
    await read(parts).catch((error) => assert.ok(error instanceof FeedError, error));
  }));

Deno.test("one workbook is the feed and the calendar", () =>
  inFolder({}, async (sh, folder) => {
    const parts = partsOf({ ...ORDERS, Closed: [["From", "To"], [0, 5]] });
    await Deno.writeFile(`${folder}/shop.xlsx`, zipOf(parts));
    const { out, err } = await sh("punctual shop.xlsx --calendar shop.xlsx");
    assert.deepEqual(parseLines(out).map(({ start }) => start), [5, 6]);
    assert.match(err, /"Closed"[^]*"Orders"/);
  }));
