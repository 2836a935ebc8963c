// Branch and bound on the multipliers: first on whether a job runs, and then on its lane.

import { asPart, type Task } from "../../base/task.ts";
import type { Knapsack } from "./knapsack.ts";
import type { Job } from "./lane.ts";
import type { Multipliers } from "./multipliers.ts";
import { byDensity } from "./shop.ts";

/** For each node. Fewer rounds, and so more nodes, proved less. */
const ROUNDS = 30;

/** A job, the lane if the question is about one, and the share of the rounds that said yes. */
interface Question {
  readonly job: Job;
  readonly knapsack?: Knapsack;
  readonly share: number;
}

/**
 * Returns a value that no timetable passes, and leaves the best that it has met with the shop. A better
 * one is worth at least `unit` more.
 */
export function* branch(multipliers: Multipliers, steps: number, unit: number): Task<number> {
  const { shop, knapsacks, profits, musts } = multipliers;
  const last = shop.steps + steps;
  /** The jobs whose lane has been decided. */
  const settled = new Set<Job>();
  const ranked = byDensity(shop.jobs);

  function* boundOfNode(ceiling: number): Task<number> {
    if (shop.steps > last || ceiling < shop.bestWorth + unit) return ceiling;
    const done = 1 - (last - shop.steps) / steps;
    const task = multipliers.tune(ROUNDS, shop.bestWorth, shop.bestWorth + unit);
    const bound = Math.min(ceiling, yield* asPart(task, done, done));
    if (bound < shop.bestWorth + unit) return bound;
    const places = placesOf(multipliers).sort((a, b) => b.share - a.share);
    shop.clear();
    for (const { job, knapsack } of places) if (!job.lane) shop.tryInsert(job, knapsack!.lane);
    shop.fill(ranked);
    shop.remember();
    const question = mostDoubtful(runsOf(places).filter(({ job }) => !musts.has(job))) ??
      mostDoubtful(places.filter(({ job }) => !settled.has(job)));
    if (question === undefined) return bound;
    const likely = question.share > 0.5;
    return Math.max(
      yield* boundIf(question, likely, bound),
      yield* boundIf(question, !likely, bound),
    );
  }

  function* boundIf({ job, knapsack }: Question, isYes: boolean, ceiling: number): Task<number> {
    const saved = profits.slice();
    const wasMust = musts.has(job);
    const isBanned = (each: Knapsack) =>
      isYes ? knapsack && each !== knapsack : (knapsack ?? each) === each;
    const banning = knapsacks.filter((each) => isBanned(each) && !each.banned.has(job));
    for (const { banned } of banning) banned.add(job);
    if (isYes && knapsack) settled.add(job);
    if (isYes) musts.add(job);
    else if (!knapsack) profits[job.index] = job.value;
    const bound = yield* boundOfNode(ceiling);
    for (const { banned } of banning) banned.delete(job);
    settled.delete(job);
    if (!wasMust) musts.delete(job);
    profits.set(saved);
    return bound;
  }

  const bound = yield* boundOfNode(Infinity);
  shop.recall();
  return Math.max(bound, shop.bestWorth);
}

function placesOf({ knapsacks, counted }: Multipliers): Question[] {
  return knapsacks.flatMap((knapsack) =>
    Array.from(knapsack.counts, ([job, count]) => ({ job, knapsack, share: count / counted }))
  );
}

function runsOf(places: Question[]): Question[] {
  const shares = new Map<Job, number>();
  for (const { job, share } of places) shares.set(job, share + (shares.get(job) ?? 0));
  return Array.from(shares, ([job, share]) => ({ job, share }));
}

/** The one with the most time in doubt. A question that nearly every round answers alike is not worth a branch. */
function mostDoubtful(questions: Question[]): Question | undefined {
  const doubtOf = ({ job, share }: Question) => job.length * Math.min(share, 1 - share);
  return questions.filter(({ share, knapsack }) =>
    share < (knapsack ? 1 : 0.9) && (knapsack || share > 0.1)
  )
    .reduce<Question | undefined>(
      (most, each) => most && doubtOf(most) >= doubtOf(each) ? most : each,
      undefined,
    );
}
