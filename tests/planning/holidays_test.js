import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { forSeeds } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const iCalendar = (...lines) =>
  ["BEGIN:VCALENDAR", ...lines.flat(), "END:VCALENDAR", ""].join("\r\n");
const event = (...lines) => ["BEGIN:VEVENT", "SUMMARY:Feast", ...lines, "END:VEVENT"];

/** The days from 1 to 9 January 2027 on which there is closed time. */
function closedDays(calendar) {
  const days = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const jobs = days.map((day) => ({ day, release: `2027-01-0${day}`, weight: 1 }));
  const { late } = schedule(jobs, { calendar, within: "1d", slot: "1d" });
  return late.map(({ day }) => day).sort();
}

Deno.test("a row with no count is closed, and a date alone is its whole day", () => {
  assert.deepEqual(closedDays(["2027-01-02", "5.1.2027"]), [2, 5]);
  assert.deepEqual(
    closedDays([{ from: "2027-01-02", to: "2027-01-02" }, { from: "2027-01-04", to: "" }]),
    [2, 4],
  );
  assert.deepEqual(closedDays([{ Start: "2027-01-02", End: "2027-01-04" }]), [2, 3]);
});

const PLANT_ZONE = [
  "BEGIN:VTIMEZONE",
  "TZID:Plant time",
  "BEGIN:STANDARD",
  "DTSTART:16010101T000000",
  "TZOFFSETFROM:+0900",
  "TZOFFSETTO:+0900",
  "END:STANDARD",
  "END:VTIMEZONE",
];
const YEARLY = ["DTSTART;VALUE=DATE:20200106", "RRULE:FREQ=YEARLY"];

Deno.test("an iCalendar's events are closed time, as RFC 5545 has them", () => {
  for (
    const [lines, days] of [
      [["DTSTART;VALUE=DATE:20270102"], [2]],
      [["DTSTART;VALUE=DATE:2027", " 0102", "DTEND;VALUE=DATE:20270104"], [2, 3]],
      [["DTSTART:20270102T230000Z", "DURATION:PT2H"], [2, 3]],
      [["DTSTART;TZID=America/New_York:20270102T220000", "DURATION:PT1H"], [3]],
      [['DTSTART;TZID="Plant time":20270102T020000', "DURATION:PT1H"], [1]],
      [["DTSTART;VALUE=DATE:20270102", "STATUS:CANCELLED"], []],
      [["DTSTART;VALUE=DATE:20270102", "BEGIN:VALARM", "DURATION:P3D", "END:VALARM"], [2]],
      [YEARLY, [6]],
      [[...YEARLY, "EXDATE;VALUE=DATE:20270106"], []],
      [[YEARLY[0], "RRULE:FREQ=YEARLY;COUNT=7"], []],
      [[YEARLY[0], "RRULE:FREQ=YEARLY;UNTIL=20270106"], [6]],
    ]
  ) assert.deepEqual(closedDays([iCalendar(PLANT_ZONE, event(...lines))]), days, lines.join());
  const weekly = iCalendar(event(YEARLY[0], "RRULE:FREQ=WEEKLY"));
  assert.throws(() => closedDays([weekly]), /Feast/);
});

Deno.test("a damaged iCalendar is read or refused, and never crashes", () =>
  forSeeds(500, (random) => {
    const timed = event("DTSTART;TZID=Plant time:20270102T020000", "DURATION:P1DT1H");
    const text = iCalendar(PLANT_ZONE, event(...YEARLY), timed);
    const at = random.below(text.length);
    const noise = random.pick(["", ":", ";", "\n", "\n ", '"', "9999", "-", "="]);
    try {
      closedDays([text.slice(0, at) + noise + text.slice(at + random.below(9))]);
    } catch (error) {
      assert.match(error.message, /row 1 of `calendar`/);
    }
  }));

Deno.test("several calendars of any form all count", () =>
  inFolder({
    jobs: "deadline,weight\n2027-01-09,1\n",
    "feasts.ics": iCalendar(event("DTSTART;VALUE=DATE:20270101")),
    spans: "from,to\n2027-01-03,2027-01-05\n",
  }, async (sh) => {
    await sh.ok(String.raw`printf '\x93\xfa,\x96\xbc\r\n2027/1/2,\x8c\xb3\r\n' >shift_jis`);
    const calendars = "--calendar feasts.ics --calendar shift_jis --calendar spans";
    const { out, err } = await sh(`punctual jobs --start 2027-01-01 --slot 1d ${calendars}`);
    assert.equal(JSON.parse(out).start, "2027-01-05T00:00:00Z");
    assert.match(err, /first open day/);
  }));
