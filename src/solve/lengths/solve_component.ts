// Finds a good timetable for one component, and a bound, by the best method that suits it.

import { Random } from "../../base/random.ts";
import { asPart, type Task } from "../../base/task.ts";
import { Plan } from "../../jobs/plan.ts";
import { Prices } from "./bounds/prices.ts";
import { relax } from "./bounds/relaxation.ts";
import type { Component } from "./component.ts";
import { type Solved, solveOneMachine } from "./one_machine/one_machine.ts";
import { prove } from "./proof/prove.ts";
import { serveWholeJobs } from "./search/earliest_first.ts";
import { regainHeavyJobs } from "./search/heavy_jobs.ts";
import { improve } from "./search/improve.ts";
import * as tuning from "./parameters.ts";

/**
 * Improves on `plan`, which it may change. It gets its share of the steps for a feed of `feedJobs`.
 * A run that is one of many searches with only the part `scale` of those.
 */
export function* solveComponent(
  component: Component,
  plan: Plan,
  feedJobs: number,
  scale: number,
): Task<Solved> {
  let share = component.count / feedJobs;
  let bound = Infinity;
  if (component.machines === 1 && component.release[component.count - 1] === 0) {
    const solved = yield* asPart(
      solveOneMachine(component, plan, share * tuning.EXACT_STEPS),
      0,
      0.5,
    );
    if (solved.bound === undefined) return solved;
    ({ plan, bound } = solved);
  }
  const random = new Random();

  const proofSteps = scale * share * tuning.PROOF_STEPS *
    Math.min(1, Math.sqrt(tuning.PROOF_JOBS / feedJobs));
  let kept!: Float64Array;
  let isBrief = false;
  share *= scale;
  for (const effort of [1, tuning.WIDE_GAP_EFFORT]) {
    const prices = share * effort * tuning.PRICE_STEPS > 20 * tuning.LEAST_ROUNDS * component.count
      ? new Prices(component)
      : undefined;
    const relaxed = yield* asPart(relax(component, prices?.onCut), 0, 0.2);
    kept = relaxed.share;
    bound = Math.min(bound, component.safeBound(relaxed.value));
    let best = component.valueOf(plan);
    if (effort === 1) {
      const served = serveWholeJobs(component, relaxed.share);
      const value = component.valueOf(served);
      if (value > best) plan = served;
      best = Math.max(best, value);
    }

    const ownSteps = effort * share * tuning.SEARCH_STEPS;
    const jobSteps = tuning.SEARCH_STEPS_PER_JOB * component.count;
    isBrief = ownSteps < jobSteps && best > (1 - tuning.NARROW_GAP) * bound;
    const steps = isBrief ? ownSteps : (ownSteps + jobSteps) / 2;
    for (const [pass, firstShare] of (isBrief ? [1] : [1, 0.5]).entries()) {
      if (best >= bound) break;
      yield* asPart(
        improve(component, plan, steps, firstShare, random),
        0.2 + 0.3 * pass,
        0.5 + 0.3 * pass,
      );
      best = component.valueOf(plan);
    }
    if (prices && best < bound) {
      const rounds = Math.min(
        effort * tuning.MOST_ROUNDS,
        Math.ceil(share * effort * tuning.PRICE_STEPS / prices.stepsPerRound),
      );
      const priced = yield* asPart(
        prices.improve(rounds, component.isWhole ? best + 0.99 : 0),
        0.8,
        1,
      );
      bound = Math.min(bound, component.safeBound(priced));
    }
    if (component.isWhole && best >= bound) return { plan, bound: undefined };
    if (prices && effort === 1) {
      const solved = yield* asPart(
        prove(component, { plan, bound }, prices.gains, proofSteps, random),
        1,
        1,
      );
      if (solved.bound === undefined) return solved;
      ({ plan, bound } = solved);
    }
    if (component.valueOf(plan) > (1 - tuning.WIDE_GAP) * bound) break;
  }
  // Where the search was cut short, only a job that is far above the mean is worth more work.
  const least = isBrief ? tuning.HEAVY_RATIO * bound / component.count : 0;
  const isWanted = (job: number) => kept[job] > 0 && component.value[job] > least;
  const solvePart = (part: Component) =>
    solveComponent(part, new Plan(part.count), feedJobs, scale);
  const steps = (share * tuning.SEARCH_STEPS + tuning.SEARCH_STEPS_PER_JOB * component.count) / 2;
  const search = (plan: Plan) => improve(component, plan, steps, 1, random);
  plan = yield* asPart(regainHeavyJobs(component, plan, isWanted, search, solvePart), 1, 1);
  return { plan, bound };
}
