// Warns of a plan that follows the options, but is probably not what was meant.

import { gathered } from "../base/collections/columns.ts";
import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { show } from "../base/text/escape.ts";
import { counted, firstFew } from "../base/text/numbers.ts";
import { slipsIn } from "../jobs/calendar/slips.ts";
import { idOf, nameOf } from "../output/cells.ts";
import { reasonsOf } from "../output/prices.ts";
import type { Jobs } from "../output/results.ts";

/** Is asked once the feed has ended, and before a solver that holds all jobs has judged any. */
export function* planWarnings(jobs: Jobs): Generator<Fault> {
  const { places, feed: { settings: { workingTime, length, on } } } = jobs;
  const twice = sharedIds(jobs);
  if (twice.length > 0) {
    yield new Fault(
      `more than one job has the id ${firstFew(twice, show)}, and each counts as a job of its own`,
      message`Take out the copies, or name a field that tells the jobs apart with {id}.`,
    );
  }
  if (jobs.feed.stats.jobs === 0) return;
  if (on !== undefined && jobs.fleet.choices.length === 1) {
    yield new Fault(
      message`no job names a machine in the field of {on}, so each can use any`,
      "Check its spelling.",
    );
  }
  if (workingTime === undefined) return;
  const { place, firstOpenDay } = workingTime.rows.find((row) => row.firstOpenDay) ?? {};
  if (place) {
    jobs.feed.note(
      `${place}: ${show(firstOpenDay)} is the first open day, since a row ends as that date begins`,
    );
  }
  yield* slipsIn(workingTime, jobs.timeline, jobs.machines);
  if (places && places.latest > 0 && places.stepsBefore(places.latest) === 0) {
    yield new Fault(
      "no job can be on time, since no slot before the last deadline lies wholly in working time",
      message`Check {start} and {slot}. For jobs that are longer than a shift, use {length} with {pause}.`,
    );
  }
  const tooLong = length && !workingTime.pauses ? longerThanEveryShift(jobs) : [];
  if (tooLong.length > 0) {
    const names = firstFew(tooLong, (row) => nameOf(jobs, row));
    yield new Fault(
      `no shift is long enough for ${counted(tooLong.length, "job")}: ${names}`,
      message`With {pause}, a job stops when work ends, and goes on when it begins again.`,
    );
  }
}

/** The ids that several of the jobs held have. */
function sharedIds(jobs: Jobs): string[] {
  const { table } = jobs;
  const hashes = table.optional.id;
  if (hashes === undefined) return [];
  const rows = table.rows();
  const sorted = gathered(hashes, rows).sort();
  const suspects = new Set(sorted.filter((hash, at) => hash !== 0 && hash === sorted[at - 1]));
  const seen = new Set<string>();
  const shared = new Set<string>();
  for (const row of suspects.size > 0 ? rows.filter((row) => suspects.has(hashes[row])) : []) {
    const id = idOf(jobs, row);
    if (id !== undefined) (seen.has(id) ? shared : seen).add(id);
  }
  return [...shared];
}

function longerThanEveryShift(jobs: Jobs): number[] {
  const { table, calendars } = jobs;
  const groups = calendars.groups(jobs.fleet.choices);
  const ticks = new Set(groups.map(({ first }) => calendars.ticksOf(first)));
  const longestOf = new Map(Array.from(ticks, (each) => [each, each.longestStretch(0)]));
  const longestFor = jobs.fleet.choices.map((choice) =>
    (choice ?? groups.map(({ first }) => first)).reduce(
      (most, machine) => Math.max(most, longestOf.get(calendars.ticksOf(machine))!),
      0,
    )
  );
  const reasonOf = reasonsOf(jobs);
  return [...table.rows()].filter((row) => {
    const longest = longestFor[table.choiceOf(row)];
    return longest > 0 && table.lengthOf(row) > longest && reasonOf(row) === "closed";
  });
}
