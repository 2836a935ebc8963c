// Finds a good timetable for one shop, and a bound, by a list of stages. Each says when it applies. Work is
// counted in steps of a few nanoseconds, never timed, so that one input has one answer on any computer.

import { indexes } from "../../base/collections/columns.ts";
import { type Decimal, numberOf, subtract, ZERO } from "../../base/decimal.ts";
import { Random } from "../../base/random.ts";
import { asPart, type Task } from "../../base/task.ts";
import { Plan } from "../../jobs/plan.ts";
import { WeightSum } from "../../jobs/totals.ts";
import { gapOf } from "../lengths/bounds/gap.ts";
import { FEW_JOBS, FEW_JOBS_STEPS, FEW_JOBS_STEPS_PER_JOB } from "../lengths/parameters.ts";
import { solveComponent } from "../lengths/solve_component.ts";
import { branch } from "./branch.ts";
import { dive, diveIntoParts } from "./dive.ts";
import { solveFewOrders, stepsForFewOrders } from "./few_orders.ts";
import { Multipliers } from "./multipliers.ts";
import type { Bookings, Order, Workshop } from "./order.ts";
import { Pool } from "./pool.ts";
import { Search } from "./search.ts";
import { byDensity, type Shop } from "./shop.ts";

/** The steps of the search, and of the knapsacks: for each job, and at most for a whole feed. */
const SEARCH_STEPS = { perJob: 2e5, most: 1.5e8 };
const KNAPSACK_STEPS = { perJob: 2e6, most: 2e9 };
/** A long feed gets at least so many steps of search for each job. */
const LEAST_SEARCH_STEPS = 300;
/** That least is waived with so many jobs to a lane: moves are then too slow for it to gain anything. */
const LONG_LANE = 10_000;
/** The loss that a move may make at first, as a share of the mean value. */
const TOLERANCE = 0.1;
const POLISHING_TOLERANCE = 0.02;
/** The multipliers need so many rounds to be of use, and gain little after the most. */
const LEAST_ROUNDS = 100;
const MOST_ROUNDS = 400;
/** Branching seldom proves a shop of 100 jobs, so it is not tried on one that is much larger. */
const MOST_JOBS_TO_BRANCH = 130;
const BRANCH_STEPS = 1.5e9;
const POOL_STEPS = 3e7;

/** A shop's share of the work: it is part of a feed of so many jobs, which may be one of several runs. */
export interface Effort {
  readonly feedJobs: number;
  readonly scale: number;
}

export interface SolvedShop {
  readonly bookings: Bookings;
  /** No timetable that has the required orders is heavier by more than this. */
  readonly gap: Decimal;
  /** Undefined if every order is on time. */
  readonly pool: Pool | undefined;
}

/** One shop, and what the stages have found out so far. */
class Attempt {
  readonly shop: Shop;
  readonly pool: Pool;
  readonly effort: Effort;
  readonly random = new Random();
  readonly search: Search;
  /** Of the optional jobs. */
  readonly meanValue: number;
  multipliers: Multipliers | undefined;
  /** No timetable has a greater value. */
  bound = Infinity;
  isProved = false;
  /** The answer, if that is not the shop's best: it may give up weight to spare changes. */
  answer: Bookings | undefined;

  constructor(shop: Shop, pool: Pool, effort: Effort) {
    const optional = shop.jobs.filter(({ order }) => !order.isRequired);
    this.shop = shop;
    this.pool = pool;
    this.effort = effort;
    this.search = new Search(shop, this.random);
    this.meanValue = optional.reduce((sum, { value }) => sum + value / optional.length, 0);
  }

  /** Its share of the steps for a feed. */
  get share(): number {
    return this.effort.scale * this.shop.jobs.length / this.effort.feedJobs;
  }

  stepsOf({ perJob, most }: typeof SEARCH_STEPS): number {
    return Math.min(perJob * this.shop.jobs.length * this.effort.scale, most * this.share);
  }

  /** Searches with a share of the steps that a search has. */
  *improve(share: number, tolerance: number): Task<void> {
    const { jobs, lanes, keepingBonus } = this.shop;
    const least = jobs.length / lanes.length < LONG_LANE ? LEAST_SEARCH_STEPS * jobs.length : 0;
    const steps = Math.max(this.stepsOf(SEARCH_STEPS), least);
    // Without steps enough to settle again, a search should lose nothing.
    const heat = Math.min(1, steps / jobs.length / SEARCH_STEPS.perJob);
    const loss = heat < 0.1 ? 0 : heat * tolerance * (this.meanValue || keepingBonus);
    yield* this.search.run(share * steps, loss, keepingBonus > 0 ? Infinity : this.bound);
  }

  tighten(bound: number): void {
    this.bound = Math.min(this.bound, this.pool.component.safeBound(bound));
  }
}

interface Stage {
  applies(attempt: Attempt): boolean;
  run(attempt: Attempt): Task<void>;
}

const isFreeToChange = ({ multipliers, answer }: Attempt) => multipliers !== undefined && !answer;

/** The most weight less the cost of changes. The later stages then only look for a bound. */
const keeping: Stage = {
  applies: ({ shop }) => shop.keepingBonus > 0,
  *run(attempt) {
    const { shop } = attempt;
    yield* attempt.improve(2, TOLERANCE);
    shop.fill(byDensity(shop.jobs));
    attempt.answer = shop.bookings;
    shop.keepingBonus = 0;
    shop.revalue();
  },
};

/** Where nothing tells the machines apart, all the methods for plain machines apply. */
const plainMachines: Stage = {
  applies: ({ pool }) => pool.isExact,
  *run(attempt) {
    const { shop, pool: { component }, effort } = attempt;
    const lanes = shop.lanes.toReversed();
    const first = new Plan(component.count);
    const used = lanes.filter(({ jobs }) => jobs.length > 0);
    used.forEach(({ jobs }, at) => {
      for (const job of jobs) {
        first.place(job.index, job.earliestEnd - job.length - component.origin, at + 1);
      }
    });
    const { plan, bound } = yield* solveComponent(component, first, effort.feedJobs, effort.scale);
    shop.clear();
    const onTime = shop.jobs.filter(({ index }) => plan.isOnTime(index));
    for (const job of onTime.sort((a, b) => plan.start[a.index] - plan.start[b.index])) {
      const lane = lanes[plan.machine[job.index] - 1];
      shop.insert(job, lane, lane.jobs.length, false);
    }
    shop.remember();
    shop.recall();
    attempt.bound = bound ?? component.valueOf(plan);
    attempt.isProved = bound === undefined;
  },
};

const pooling: Stage = {
  applies: ({ pool }) => !pool.isExact,
  *run(attempt) {
    attempt.bound = yield* attempt.pool.bound(attempt.share * POOL_STEPS);
  },
};

const firstSearch: Stage = {
  applies: ({ pool, answer }) => !pool.isExact && !answer,
  run: (attempt) => attempt.improve(0.3, TOLERANCE),
};

const knapsacks: Stage = {
  applies: ({ pool }) => !pool.isExact,
  *run(attempt) {
    const { shop } = attempt;
    const steps = attempt.stepsOf(KNAPSACK_STEPS);
    const multipliers = Multipliers.of(shop, steps / LEAST_ROUNDS);
    if (multipliers === undefined) return;
    const rounds = Math.min(MOST_ROUNDS, Math.floor(steps / multipliers.stepsPerRound));
    attempt.multipliers = multipliers;
    attempt.tighten(yield* multipliers.tune(rounds, shop.bestWorth, shop.bestWorth + 1e-6));
  },
};

const diving: Stage = {
  applies: isFreeToChange,
  *run(attempt) {
    const { shop, multipliers } = attempt;
    yield* asPart(dive(multipliers!, multipliers!.knapsacks), 0, 0.3);
    yield* asPart(attempt.improve(0.2, POLISHING_TOLERANCE), 0.3, 0.4);
    const steps = attempt.stepsOf(KNAPSACK_STEPS);
    yield* asPart(diveIntoParts(multipliers!, steps, attempt.bound, attempt.random), 0.4, 1);
    shop.recall();
  },
};

const lastSearch: Stage = {
  applies: ({ pool, answer }) => !pool.isExact && !answer,
  run: (attempt) => attempt.improve(0.5, attempt.multipliers ? POLISHING_TOLERANCE : TOLERANCE),
};

const branching: Stage = {
  applies: ({ multipliers, shop }) =>
    multipliers !== undefined && shop.jobs.length <= MOST_JOBS_TO_BRANCH,
  *run(attempt) {
    const unit = attempt.pool.component.isWhole ? 1 : 1e-6 * attempt.meanValue;
    attempt.tighten(yield* branch(attempt.multipliers!, attempt.share * BRANCH_STEPS, unit));
  },
};

const STAGES = [
  keeping,
  plainMachines,
  pooling,
  firstSearch,
  knapsacks,
  diving,
  lastSearch,
  branching,
];

/** Improves the timetable that the shop has. */
export function* solveShop(shop: Shop, workshop: Workshop, effort: Effort): Task<SolvedShop> {
  const { jobs } = shop;
  const changeCost = jobs.some(({ oldLane }) => oldLane) ? workshop.changeCost : 0;
  if (jobs.every(({ lane, oldLane, isKept }) => lane && (isKept || !oldLane))) {
    return { bookings: shop.bookings, gap: ZERO, pool: undefined };
  }
  const pool = new Pool(shop, changeCost);
  const { table, component } = pool;
  const weightOf = (isOnTime: (order: Order) => boolean) =>
    WeightSum.where(table, (row) => isOnTime(jobs[row].order)).weight;
  const fewSteps = jobs.length * (FEW_JOBS_STEPS / effort.feedJobs + FEW_JOBS_STEPS_PER_JOB);
  if (jobs.length <= FEW_JOBS && stepsForFewOrders(shop) <= fewSteps) {
    const { bookings, heaviest } = solveFewOrders(
      shop,
      jobs.map(({ index }) => table.weight[index]),
      changeCost,
    );
    const most = weightOf((order) => heaviest.some((job) => job.order === order));
    return { bookings, gap: subtract(most, weightOf((order) => bookings.has(order))), pool };
  }

  for (const job of jobs) job.value = component.value[job.index];
  shop.keepingBonus = changeCost / (numberOf(component.unit) || 1);
  shop.revalue();
  const attempt = new Attempt(shop, pool, effort);
  for (const [at, stage] of STAGES.entries()) {
    if (!stage.applies(attempt)) continue;
    yield* asPart(stage.run(attempt), at / STAGES.length, (at + 1) / STAGES.length);
    if (attempt.isProved || (component.isWhole && shop.bestWorth >= attempt.bound)) break;
  }
  shop.fill(byDensity(jobs.filter(({ lane }) => !lane)));
  const bookings = attempt.answer ?? shop.bookings;
  const plan = new Plan(jobs.length);
  for (const { order, index } of jobs) if (bookings.has(order)) plan.place(index, 0, 1);
  const isBest = attempt.isProved && component.valueOf(plan) >= attempt.bound;
  return {
    bookings,
    gap: isBest ? ZERO : gapOf(table, component, indexes(jobs.length), plan, attempt.bound),
    pool,
  };
}
