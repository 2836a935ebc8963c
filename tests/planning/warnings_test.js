// Plans that follow the options but are not what was meant, and the ways out that they are given.
import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";

// 2027-01-04 is a Monday.
const WEEK = { start: "2027-01-04", hours: "Mon-Fri 08:00-16:00", length: "hours:h", machines: 2 };
const ORDER = { id: "a", deadline: "2027-01-08 16:00", hours: 1, weight: 1 };

function warningsOf(options, jobs = [ORDER]) {
  const warnings = [];
  schedule(jobs, { ...WEEK, ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

function assertWarns(pattern, options, jobs) {
  const warnings = warningsOf(options, jobs);
  assert.equal(warnings.length, 1, JSON.stringify(options));
  assert.match(warnings[0], pattern);
}

const row = (from, to, machines) => ({ from: `2027-01-${from}`, to: `2027-01-${to}`, machines });

Deno.test("a row that opens closed time is warned of once, unless it is overtime", () => {
  assertWarns(/^row 1: .*also opens/, { calendar: [row("04", "06", 1)] });
  assertWarns(/^row 1: .*also opens/, { calendar: [row("04", "06", 3)] });
  assertWarns(/^row 1: .*also opens/, { calendar: [row("04 12:00", "05 10:00", 1)] });
  assertWarns(/^row 2: .*empty.*1 more row.*write 0/, {
    calendar: [row("04", "05", 0), row("05", "06", null), row("09", "10", null)],
  });
  assertWarns(/empty/, { hours: undefined, calendar: [row("05", "06", null)] });
  for (
    const overtime of [
      row("09 08:00", "09 12:00", 1),
      row("09", "11", 1),
      row("04 08:00", "04 20:00", 2),
      row("04 08:00", "04 20:00", null),
      row("04 14:00", "04 22:00", 3),
      row("04", "06", 2),
    ]
  ) assert.deepEqual(warningsOf({ calendar: [overtime] }), [], JSON.stringify(overtime));
});

Deno.test("a break before its shift is warned of, and one that a later day overrules is not", () => {
  const lunch = "12:00-12:30=0";
  assertWarns(/12:00-12:30=0" is undone/, { hours: [lunch, "Mon-Fri 08:00-16:00"] });
  assertWarns(/undone/, { hours: ["Mon-Thu 08:00-16:00", lunch, "Fri 08:00-14:00"] });
  assertWarns(/undone/, { hours: ["Mon 02:00-02:30=0", "Sun 22:00-06:00"] });
  assert.deepEqual(warningsOf({ hours: ["Mon-Fri 08:00-16:00", lunch, "Fri 08:00-13:00"] }), []);
});

Deno.test("a test that makes no job required shows what there is", () => {
  const jobs = ["Yes", "No", null].map((Contract) => ({ ...ORDER, Contract }));
  assertWarns(/"Contract" has Yes, No\./, { required: "Contract=yes" }, jobs);
  assertWarns(/"Contrat".*found: id, .*Contract/, { required: "Contrat=Yes" }, jobs);
  assertWarns(/is always empty/, { required: "Contract=Yes" }, jobs.slice(2));
  assertWarns(/no job passes/, { required: () => false }, jobs);
  assert.deepEqual(warningsOf({ required: "Contract=Yes" }, jobs), []);
});

Deno.test("two jobs with one id are warned of where the id is named", () => {
  const jobs = ["a", "b", "a", "c"].map((id) => ({ ...ORDER, id }));
  assertWarns(/the id "a", and/, { id: "id" }, jobs);
  assertWarns(/the id "a", and/, { id: (job) => job.id, length: undefined, slot: "1h" }, jobs);
  assert.deepEqual(warningsOf({}, jobs), []);
});

Deno.test("a job that is longer than every shift is told of pause", () => {
  const long = [{ ...ORDER, id: "long", hours: 9 }, ORDER];
  assertWarns(/1 job: long\. With `pause`/, {}, long);
  assertWarns(/`length` with `pause`/, { length: undefined, slot: "9h" }, long);
  assert.deepEqual(warningsOf({ pause: true }, long), []);
  assert.deepEqual(warningsOf({ calendar: [row("05 08:00", "05 20:00", 2)] }, long), []);
});

Deno.test("a required job that is hopeless by itself is told why, and not to get more machines", () => {
  for (
    const [job, options, cause] of [
      [{ deadline: "2027-01-01 12:00" }, {}, /deadline has passed/],
      [{ deadline: "2027-01-01 12:00" }, { length: undefined, slot: "1h" }, /due before the first/],
      [{ deadline: "2027-01-04 00:30" }, {}, /takes longer than the time/],
      [{ hours: 9 }, {}, /no shift .* `pause`/],
      [{ hours: 41 }, { pause: true }, /do not work for long enough/],
    ]
  ) {
    assert.throws(
      () => schedule([{ ...ORDER, ...job }], { ...WEEK, required: "id=a", ...options }),
      ({ message }) => cause.test(message) && !/more machines/.test(message),
    );
  }
});
