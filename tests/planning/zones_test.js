// Zones' names, and the slots around every change of their clocks.
import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { Zone } from "../../src/base/time/zone.ts";
import { IS_LONG } from "../support/random.js";

const HOUR = 3600;
const ODD_ZONES = ["Africa/Cairo", "Antarctica/Troll", "Pacific/Apia", "Pacific/Kwajalein"];

/** The starts and ends of the first slots, in seconds. */
function slotsFrom(start, slot, zone, count) {
  const jobs = Array.from({ length: count }, () => ({ deadline: "2050-01-01T00:00Z", weight: 1 }));
  const seconds = (time) => Date.parse(time) / 1000;
  return schedule(jobs, { start, slot, zone }).slots
    .map(({ start, end }) => ({ start: seconds(start), end: seconds(end) }));
}

function* changesOf(zone) {
  for (let time = -3e9; time < 2.2e9; time = zone.periodAt(time).to) {
    if (zone.offsetAt(time) !== zone.offsetAt(time - 1)) yield time;
  }
}

Deno.test("around every change of the clocks, slots follow one another and none is empty", () => {
  for (const name of IS_LONG ? Intl.supportedValuesOf("timeZone") : ODD_ZONES) {
    for (const change of changesOf(Zone.named(name))) {
      // They begin two slots before the change, and at the change itself.
      for (const [hours, before] of [[2, 4], [5, 11], [24, 48], [2, 0]]) {
        const start = new Date(1000 * (change - before * HOUR));
        const slots = slotsFrom(start, `${hours}h`, name, 5);
        const where = `${name}, ${hours}h from ${start.toISOString()}`;
        assert.equal(slots.length, 5, where);
        slots.forEach(({ start, end }, at) => {
          assert.ok(start < end, where);
          assert.equal(start, slots[at - 1]?.end ?? start, where);
        });
      }
    }
  }
});

Deno.test("slots keep to the clock after a start or a slot that it skips", () => {
  const startsOf = (start, slot, zone, count) =>
    slotsFrom(start, slot, zone, count).map(({ start }) =>
      new Date(1000 * start).toLocaleString("sv", { timeZone: zone }).slice(8, 13)
    );
  assert.deepEqual(startsOf("2024-04-26", "1d", "Africa/Cairo", 3), ["26 01", "27 00", "28 00"]);
  assert.deepEqual(startsOf("2024-04-26 01:00", "1d", "Africa/Cairo", 2), ["26 01", "27 01"]);
  assert.deepEqual(startsOf("2024-03-31", "2h", "Antarctica/Troll", 3), [
    "31 00",
    "31 04",
    "31 06",
  ]);
  assert.deepEqual(startsOf("2011-12-29", "1d", "Pacific/Apia", 3), ["29 00", "31 00", "01 00"]);
});

Deno.test("a short name for several zones is refused, and an offset is a zone", () => {
  const startIn = (zone) =>
    schedule([{ deadline: "2027-07-02", weight: 1 }], { start: "2027-07-01", slot: "1h", zone })
      .slots[0].start.slice(19);
  assert.throws(() => startIn("bst"), /more than one zone.*Europe\/London/);
  assert.throws(() => startIn("+24:00"), /such as \+02:00/);
  assert.deepEqual(["CET", "+02:00", "+0530", "-03"].map(startIn), [
    "+02:00",
    "+02:00",
    "+05:30",
    "-03:00",
  ]);
});
