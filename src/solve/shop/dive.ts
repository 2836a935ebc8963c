// Makes timetables out of the knapsacks' own choices. A dive gives the lanes whose choice is steadiest what
// they have chosen, tunes the multipliers for the rest, and so on until every lane is full.

import type { Random } from "../../base/random.ts";
import { asPart, type Task } from "../../base/task.ts";
import type { Knapsack } from "./knapsack.ts";
import { Multipliers } from "./multipliers.ts";
import { byDensity } from "./shop.ts";

/** Each level of a dive has so many rounds, and settles this share of the lanes that are left. */
const ROUNDS = 20;
const SETTLED_SHARE = 0.125;
/** The multipliers are nearly right already, so their steps are short. */
const STEP_SCALE = 0.5;
/** A dive into a part of the shop has up to so many lanes. */
const PART_LANES = 16;

/** Plans the lanes of these knapsacks afresh, and keeps the result if it is no worse. */
export function* dive(whole: Multipliers, knapsacks: Knapsack[]): Task<void> {
  const { shop } = whole;
  const lanes = knapsacks.map(({ lane }) => lane);
  const before = lanes.map(({ jobs }) => [...jobs]);
  const worthBefore = shop.worth;
  shop.clear(lanes);
  const rest = new Multipliers(
    shop,
    knapsacks.map((each) => each.where((job) => !job.lane)),
    whole.profits,
  );
  const { jobs } = rest;
  while (rest.knapsacks.length > 0) {
    const done = 1 - rest.knapsacks.length / lanes.length;
    const wanted = worthBefore - shop.worth;
    // A part that cannot even match what it had is given up.
    const enough = knapsacks === whole.knapsacks ? -Infinity : wanted;
    if ((yield* asPart(rest.tune(ROUNDS, wanted, enough, STEP_SCALE), done, done)) < enough) {
      break;
    }
    for (const knapsack of rest.knapsacks) knapsack.solve(rest.profits);
    const open = rest.knapsacks.sort((a, b) => steadinessOf(b) - steadinessOf(a));
    for (const knapsack of open.splice(0, Math.ceil(SETTLED_SHARE * open.length))) {
      if (knapsack.chosen.some((job) => job.lane)) knapsack.solve(rest.profits);
      rest.exclude(
        knapsack.chosen.filter((job) => !job.lane && shop.tryInsert(job, knapsack.lane)),
      );
    }
    rest.knapsacks = open.map((each) => each.where((job) => !job.lane));
  }
  if (rest.knapsacks.length === 0) shop.fill(byDensity(jobs));
  if (shop.worth >= worthBefore || knapsacks === whole.knapsacks) return;
  for (const job of jobs) if (job.lane) shop.remove(job);
  lanes.forEach((lane, index) =>
    before[index].forEach((job, at) => shop.insert(job, lane, at, false))
  );
}

/** Dives into parts of the shop for about so many steps, or until its worth is `goal`. */
export function* diveIntoParts(
  whole: Multipliers,
  steps: number,
  goal: number,
  random: Random,
): Task<void> {
  const { shop, knapsacks } = whole;
  const byLane = new Map(knapsacks.map((knapsack) => [knapsack.lane, knapsack]));
  const first = shop.steps;
  while (shop.steps - first < steps && shop.worth < goal) {
    // Each lane of a part could take a job of one before it.
    const part = [knapsacks[random.below(knapsacks.length)]];
    for (
      let tries = 2 + random.below(2 * PART_LANES);
      tries > 0 && part.length < PART_LANES;
      tries--
    ) {
      const { jobs } = part[random.below(part.length)].lane;
      const { lanes, firstLane, lastLane } = jobs[random.below(jobs.length)] ??
        shop.jobs[random.below(shop.jobs.length)];
      const knapsack = byLane.get(lanes[firstLane + random.below(lastLane - firstLane)])!;
      if (!part.includes(knapsack)) part.push(knapsack);
    }
    const done = (shop.steps - first) / steps;
    yield* asPart(dive(whole, part), done, done);
  }
  shop.remember();
}

/** How often the jobs that it has chosen were its choice before, by their time. */
function steadinessOf({ chosen, counts, lane }: Knapsack): number {
  return chosen.reduce((sum, job) => sum + job.length * (counts.get(job) ?? 0), 0) / lane.size;
}
