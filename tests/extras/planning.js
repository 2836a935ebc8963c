// Zones against Python's zoneinfo, and CSV against Miller and LibreOffice.
import assert from "node:assert/strict";
import { ndjson } from "../support/feeds.js";
import { seeded } from "../support/random.js";
import { inFolder, SOFFICE } from "../support/shell.js";

/** For every quarter of an hour around each change of the clocks: the local time, and what it means. */
const ZONEINFO = `
import json, sys
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo
zone = ZoneInfo(sys.argv[1])
# Two copies of the zone database may differ on rules that are yet to apply, so only one zone has a future.
for year in (1995, 2011, 2018, 2024) + ((2039, 2750) if zone.key == "Europe/Berlin" else ()):
    for day in (datetime(year, 1, 1) + timedelta(days) for days in range(365)):
        if day.day > 1 and zone.utcoffset(day - timedelta(1)) == zone.utcoffset(day + timedelta(1)): continue
        for local in (day + timedelta(minutes=15 * quarter) for quarter in range(96)):
            meant = local.replace(tzinfo=zone).astimezone(timezone.utc).astimezone(zone)
            print(json.dumps({"release": str(local), "meant": meant.isoformat(), "weight": 1}))
`;
const ZONES = [
  "Europe/Berlin",
  "America/New_York",
  "Australia/Lord_Howe",
  "America/Sao_Paulo",
  "America/Havana",
  "Pacific/Apia",
  "Asia/Kathmandu",
];

Deno.test("local times mean what zoneinfo says, and are printed as it prints them", () =>
  inFolder({ "zones.py": ZONEINFO }, async (sh) => {
    for (const zone of ZONES) {
      const text = await sh.ok(
        `python3 zones.py ${zone} | punctual -q --zone ${zone} --within 1s --slot 1s -m 2`,
      );
      const slots = text.trim().split("\n").map(JSON.parse);
      assert.ok(slots.length >= 4 * 12 * 96);
      for (const { start, job } of slots) assert.equal(start, job.meant, zone);
    }
  }));

const random = seeded(1);
const PIECES = [
  "a",
  "é",
  "日本",
  " ",
  ",",
  ";",
  '"',
  "\n",
  "=",
  "+",
  "-",
  "@",
  "'",
  "1",
  "0",
  ".",
  "\\",
];
const JOBS = random.list(
  2000,
  (id) => ({
    id,
    deadline: 9999,
    weight: 1,
    text: `${random.list(random.below(5), () => random.pick(PIECES)).join("")}`,
  }),
);

Deno.test("Miller and punctual read our CSV back, with nothing changed but the mark before a formula", () =>
  inFolder({ jobs: ndjson(JOBS) }, async (sh) => {
    await sh.ok("punctual jobs --csv --emit accepted >out.csv");
    for (const reader of ["mlr -S --icsv --ojsonl cat", "punctual --emit accepted"]) {
      const texts = (await sh.ok(`${reader} out.csv`)).trim().split("\n").map((line) =>
        JSON.parse(line).text
      );
      const isFormula = (text) =>
        /^(\n|\s*[=+@]|\s*-[^])/.test(text) && !/^[+-](\d+([.,]\d+)*[.,]?|[.,]\d+)$/.test(text);
      const marked = (text) =>
        (isFormula(text) ? `'${text}` : text).replace(/[;\n][ "]*(?==)/g, "$&'");
      assert.deepEqual(texts, JOBS.map(({ text }) => marked(text)), reader);
    }
    assert.equal(await sh.ok("punctual out.csv --csv --emit accepted"), await sh.ok("cat out.csv"));
  }));

Deno.test("LibreOffice finds no formula in our CSV, whichever separator it splits at", () => {
  const texts = [
    "=1+1",
    ...[...",;\t|\n"].flatMap((mark) => [`x${mark}=1+1`, `x${mark}"=1+1"${mark}`]),
  ];
  const jobs = ndjson(texts.map((text) => ({ deadline: 99, weight: 1, text })));
  return inFolder({ jobs, "unguarded.csv": 'a,"x;=1+1"\n' }, async (sh) => {
    await sh.ok("punctual jobs --csv >ours.csv");
    const formulasIn = async (name, separators) => {
      await sh.ok(`${SOFFICE} --infilter=CSV:${separators},34,76 --convert-to fods ${name}.csv`);
      return (await sh.ok(`cat ${name}.fods`)).match(/table:formula=/g)?.length ?? 0;
    };
    assert.equal(await formulasIn("unguarded", "59"), 1);
    for (const separators of ["44", "59", "9", "124", "44/59/9"]) {
      assert.equal(await formulasIn("ours", separators), 0, separators);
    }
  });
});
