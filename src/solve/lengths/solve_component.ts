// Finds a good timetable for one component, and a bound, by a list of stages. Each says when it applies.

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

/** The search improves a timetable slab by slab. These say how much of the first slab a pass takes. */
const WHOLE_SLABS = 1;
const SHIFTED_SLABS = 0.5;

/** One component, and what the stages have found out so far. */
class Attempt {
  readonly component: Component;
  readonly feedJobs: number;
  readonly scale: number;
  readonly random = new Random();
  plan: Plan;
  /** No timetable has a greater value. */
  bound = Infinity;
  isProved = false;
  /** How many times the usual work this round does. */
  effort = 1;
  /** This round's prices, if it can afford any. */
  prices: Prices | undefined;
  /** The share of each job that the relaxation keeps. */
  kept!: Float64Array;
  /** The gap was so narrow that the search was cut short. */
  isBrief = false;

  constructor(component: Component, plan: Plan, feedJobs: number, scale: number) {
    this.component = component;
    this.plan = plan;
    this.feedJobs = feedJobs;
    this.scale = scale;
  }

  get value(): number {
    return this.component.valueOf(this.plan);
  }

  /** Its share of a feed's steps. */
  get share(): number {
    return this.component.count / this.feedJobs * this.scale;
  }

  adopt({ plan, bound }: Solved): void {
    this.plan = plan;
    this.bound = bound ?? this.bound;
    this.isProved = bound === undefined;
  }

  tighten(bound: number): void {
    this.bound = Math.min(this.bound, this.component.safeBound(bound));
  }
}

interface Stage {
  applies(attempt: Attempt): boolean;
  run(attempt: Attempt): Task<void>;
}

/** Lawler and Moore's dynamic programme, for one machine and no releases. */
const oneMachine: Stage = {
  applies: ({ component }) =>
    component.machines === 1 && component.release[component.count - 1] === 0,
  *run(attempt) {
    const { component, plan, feedJobs } = attempt;
    const steps = component.count / feedJobs * tuning.EXACT_STEPS;
    attempt.adopt(yield* solveOneMachine(component, plan, steps));
  },
};

/** A bound from jobs that may be divided, and a timetable of those that it keeps whole. */
const relaxation: Stage = {
  applies: () => true,
  *run(attempt) {
    const { component, effort, share } = attempt;
    const affordsPrices =
      share * effort * tuning.PRICE_STEPS > 20 * tuning.LEAST_ROUNDS * component.count;
    attempt.prices = affordsPrices ? new Prices(component) : undefined;
    const relaxed = yield* relax(component, attempt.prices?.onCut);
    attempt.kept = relaxed.share;
    attempt.tighten(relaxed.value);
    if (effort > 1) return;
    const served = serveWholeJobs(component, relaxed.share);
    if (component.valueOf(served) > attempt.value) attempt.plan = served;
  },
};

/** Ruin and recreate. */
const search: Stage = {
  applies: () => true,
  *run(attempt) {
    const { component, effort, share, plan, bound, random, value } = attempt;
    const ownSteps = effort * share * tuning.SEARCH_STEPS;
    const jobSteps = tuning.SEARCH_STEPS_PER_JOB * component.count;
    attempt.isBrief = ownSteps < jobSteps && value > (1 - tuning.NARROW_GAP) * bound;
    const steps = attempt.isBrief ? ownSteps : (ownSteps + jobSteps) / 2;
    if (value < bound) yield* asPart(improve(component, plan, steps, WHOLE_SLABS, random), 0, 0.5);
    if (attempt.isBrief || attempt.value >= bound) return;
    yield* asPart(improve(component, plan, steps, SHIFTED_SLABS, random), 0.5, 1);
  },
};

/** A Lagrangian bound, from prices for time. */
const pricing: Stage = {
  applies: ({ prices, value, bound }) => prices !== undefined && value < bound,
  *run(attempt) {
    const { component, effort, share, value } = attempt;
    const prices = attempt.prices!;
    const affordable = Math.ceil(share * effort * tuning.PRICE_STEPS / prices.stepsPerRound);
    const rounds = Math.min(effort * tuning.MOST_ROUNDS, affordable);
    attempt.tighten(yield* prices.improve(rounds, component.isWhole ? value + 0.99 : 0));
  },
};

/** Branch and bound. */
const proof: Stage = {
  applies: ({ prices }) => prices !== undefined,
  *run(attempt) {
    const { component, plan, bound, prices, share, feedJobs, random } = attempt;
    const steps = share * tuning.PROOF_STEPS * Math.min(1, Math.sqrt(tuning.PROOF_JOBS / feedJobs));
    attempt.adopt(yield* prove(component, { plan, bound }, prices!.gains, steps, random));
  },
};

/** The relaxation, the search and the prices again, with more work. */
const secondRound: Stage = {
  applies: ({ value, bound }) => value <= (1 - tuning.WIDE_GAP) * bound,
  *run(attempt) {
    attempt.effort = tuning.WIDE_GAP_EFFORT;
    yield* runStages([relaxation, search, pricing], attempt);
  },
};

/** Wins back heavy jobs that the relaxation keeps, but for which the search never made room. */
const heavyJobs: Stage = {
  applies: () => true,
  *run(attempt) {
    const { component, plan, bound, kept, share, feedJobs, scale, random } = attempt;
    // Where the search was cut short, only a job that is far above the mean is worth more work.
    const least = attempt.isBrief ? tuning.HEAVY_RATIO * bound / component.count : 0;
    const isWanted = (job: number) => kept[job] > 0 && component.value[job] > least;
    const steps = (share * tuning.SEARCH_STEPS + tuning.SEARCH_STEPS_PER_JOB * component.count) / 2;
    const polish = (plan: Plan) => improve(component, plan, steps, WHOLE_SLABS, random);
    const solvePart = (part: Component) =>
      solveComponent(part, new Plan(part.count), feedJobs, scale);
    attempt.plan = yield* regainHeavyJobs(component, plan, isWanted, polish, solvePart);
  },
};

const STAGES = [oneMachine, relaxation, search, pricing, proof, secondRound, heavyJobs];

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
  const attempt = new Attempt(component, plan, feedJobs, scale);
  yield* runStages(STAGES, attempt);
  return { plan: attempt.plan, bound: attempt.isProved ? undefined : attempt.bound };
}

/** Stops as soon as the timetable is proved best. */
function* runStages(stages: Stage[], attempt: Attempt): Task<void> {
  for (const [at, stage] of stages.entries()) {
    if (!stage.applies(attempt)) continue;
    yield* asPart(stage.run(attempt), at / stages.length, (at + 1) / stages.length);
    attempt.isProved ||= attempt.component.isWhole && attempt.value >= attempt.bound;
    if (attempt.isProved) return;
  }
}
