// Zones, calendars' files and CSV, as a planner meets them.
import assert from "node:assert/strict";
import { schedule, scheduleNdjson } from "../../mod.ts";
import { ndjson } from "../support/feeds.js";
import { inFolder } from "../support/shell.js";

const bytesOf = async (source, options) =>
  Buffer.concat(await Array.fromAsync(scheduleNdjson(source, options)));
const csvOf = async (source, options) => String(await bytesOf(source, { csv: true, ...options }));
const HOURLY = { start: "2027-01-04 09:00", slot: "1h" };

Deno.test("a local time that happens twice is the earlier, and a skipped one moves on", async () => {
  for (
    const [zone, local, printed] of [
      ["Europe/Berlin", "2027-10-31 02:30", "2027-10-31T02:30:00+02:00"],
      ["Europe/Berlin", "2027-03-28 02:30", "2027-03-28T03:30:00+02:00"],
      ["Australia/Lord_Howe", "2027-10-03 02:15", "2027-10-03T02:45:00+11:00"],
      ["America/Santiago", "2027-09-05", "2027-09-05T01:00:00-03:00"],
      ["America/St_Johns", "05 Jan 2027 12:00", "2027-01-05T12:00:00-03:30"],
      ["Europe/Berlin", "2027-01-05T12:00Z", "2027-01-05T13:00:00+01:00"],
    ]
  ) {
    // The later records take the tuned path.
    const feed = ndjson(Array(3).fill({ release: local, weight: 1 }));
    const lines = String(await bytesOf(feed, { zone, within: "1s", length: "1s", machines: 3 }));
    assert.deepEqual(
      lines.trim().split("\n").map((line) => JSON.parse(line).start),
      Array(3).fill(printed),
    );
  }
});

Deno.test("a text log's times without an offset are in the zone", async () => {
  const line =
    '10.0.0.1:5 [01/Mar/2027:12:00:00.000] in out/a 0/0/0/5/5 200 9 - - ---- 1/1/1/1/0 0/0 "GET / HTTP/1.1"\n';
  const lines = String(
    await bytesOf(line.repeat(3), {
      format: "haproxy",
      zone: "Asia/Tokyo",
      within: "1s",
      machines: 3,
      servedBy: "none",
    }),
  );
  assert.equal(lines.match(/"start":"2027-03-01T12:00:00\+09:00"/g).length, 3);
});

Deno.test("dueBy gives a time to every deadline that is a date alone, and to no other time", async () => {
  const feed = ndjson(
    Array(300).fill({ release: "2027-01-04", deadline: "2027-01-04", weight: 1 }),
  );
  const warnings = [];
  const options = { slot: "1h", emit: "summary", onWarning: (warning) => warnings.push(warning) };
  assert.match(
    String(await bytesOf(feed, { ...options, dueBy: "17:00", machines: 10 })),
    /"accepted":170,/,
  );
  assert.deepEqual(warnings, []);
  await bytesOf(feed, options);
  assert.equal(warnings.filter((warning) => /midnight.*dueBy/.test(warning)).length, 1);
});

Deno.test("a table goes back as it was saved", async () => {
  const rows = [
    '007;"Müller; Jo";2027-01-04 10:00;19,90',
    '"12";"";2027-01-04 11:00;1',
    "-4,5;;2027-01-04 12:00;2",
  ];
  const table = `\ufeffOrder;end;deadline;weight\r\n${rows.join("\r\n")}\r\n`;
  assert.equal(await csvOf(table, { ...HOURLY, emit: "accepted" }), table);
  const [header, first] = (await csvOf(table, HOURLY)).split("\r\n");
  assert.equal(header, "\ufeffstart;end;machine;Order;job.end;deadline;weight");
  assert.equal(first, `2027-01-04 09:00:00;2027-01-04 10:00:00;1;${rows[0]}`);
  assert.match(await csvOf(table, { ...HOURLY, emit: "summary" }), /\r\n3;3;0;0;22,9;0\r\n$/);
  assert.equal(
    await csvOf(table, { ...HOURLY, emit: "late" }),
    "\ufeffOrder;end;deadline;weight\r\n",
  );
});

Deno.test("formulas become text, in the header too, and numbers stay numbers", async () => {
  const cells = [
    ["=1+1", "'=1+1"],
    ["+x", "'+x"],
    ["-A1", "'-A1"],
    ["@a", "'@a"],
    ["\tx", "'\tx"],
    [" =1", "' =1"],
    ["-", "-"],
    [-4, "-4"],
    ["-4", '"-4"'],
    ["a;=1", "a;'=1"],
    ["a,=1", '"a,=1"'],
    ["a;@b(1)", "a;'@b(1)"],
    ["a; -5", '"a; -5"'],
    [[1, { a: 2 }], '"[1,{""a"":2}]"'],
    [true, "true"],
  ];
  const feed = ndjson(cells.map(([value]) => ({ deadline: 99, weight: 1, "=key": value })));
  assert.equal(
    await csvOf(feed, { emit: "accepted" }),
    `deadline,weight,'=key\n${cells.map(([, cell]) => `99,1,${cell}\n`).join("")}`,
  );
});

Deno.test("every path of every record gets a column, and a key that comes too late is an error", async () => {
  const feed =
    '{"deadline":0,"weight":1,"a":{"b":12345678901234567890}}\n{"deadline":0,"weight":1.50,"a.b":1,"a":{"b":2},"c":{}}\n';
  assert.equal(
    await csvOf(feed, { emit: "late" }),
    "deadline,weight,a.b,a.b_2,c\n0,1,12345678901234567890,,\n0,1.50,1,2,{}\n",
  );
  const long = ndjson(
    Array.from(
      { length: 9000 },
      (_, at) => ({ release: at, deadline: at + 1, weight: 1, note: at < 8999 ? undefined : "x" }),
    ),
  );
  assert.match(await csvOf(long), /,x\n$/);
  await assert.rejects(csvOf(long, { horizon: 1 }), /"note" first appears after the CSV header/);
});

Deno.test("a time has its offset only in an hour that happens twice", async () => {
  const feed = ndjson(Array(3).fill({ deadline: "2027-11-01", weight: 1 }));
  const text = await csvOf(feed, {
    start: "2027-10-31 01:00:00.5",
    slot: "1h",
    zone: "Europe/Berlin",
  });
  assert.deepEqual(text.trim().split("\n").slice(1).map((line) => line.split(",")[0].slice(11)), [
    "01:00:00.500",
    "02:00:00.500+02:00",
    "02:00:00.500+01:00",
  ]);
});

Deno.test("bad hours, zones and rows are refused with their reason", () => {
  for (
    const [options, message] of [
      [{ hours: "Mon-Fry 09:00-17:00" }, /"Fry", which is none of/],
      [{ hours: "09:00-24:01" }, /"24:01", which is no time of day/],
      [{ hours: "9 to 5" }, /a span such as/],
      [{ zone: "Europe/Berlim" }, /Berlim/],
      [{ dueBy: "5pm" }, /no time of day/],
      [{ calendar: [{ from: 1 }] }, /row 1 of `calendar`: there is no "to"/],
      [{ calendar: [{ from: "2027-01-04", to: "2027-01-04", machines: 0 }] }, /write the next day/],
      [{ calendar: [{ from: 1, to: 2, machines: 1.5 }] }, /whole number/],
      [{ hours: "09:00-17:00=3", machines: ["Ana", "Bo"] }, /names only 2/],
      [{ hours: "09:00-17:00", pause: true }, /needs `length`/],
      [{ hours: "09:00-17:00", stages: 2 }, /cannot go with `stages`/],
      [{ hours: "09:00-17:00" }, /bare number, but `hours` is in clock time/],
      [{ required: "must" }, /`required` must be a test/],
      [{ required: "a=1", policy: "fifo" }, /cannot go with `policy`/],
    ]
  ) assert.throws(() => schedule([{ deadline: 1, weight: 1 }], options), { message });
});

Deno.test("a calendar's file may have any form, its faults have their line, and no output overwrites it", () =>
  inFolder({
    f: "Order,deadline,weight\nA-1,3,1\n",
    table: "From;To;Machines;Why\r\n0;0,5;0;lunch\r\n",
    array: '[{"from":0,"to":1,"machines":0}]',
    bad: "from,to,machines\n0,1,0\n1,2,many\n",
    other: "begin,end\n0,1\n",
  }, async (sh) => {
    for (const file of ["table", "array", "<(gzip <array)"]) {
      assert.match(
        await sh.ok(`punctual f --calendar ${file} --emit table`),
        /\n +1 +2 +1 +1 {2}A-1 /,
      );
    }
    const errorOf = async (args) => (await sh(`punctual f ${args} 2>&1`)).out;
    assert.match(await errorOf("--calendar bad"), /bad:3: "machines" must be a whole number/);
    assert.match(
      await errorOf("--calendar other"),
      /no "from" column.*\n.*has the columns from and to/,
    );
    assert.match(await errorOf("--calendar table --late table"), /is also an input/);
  }));
