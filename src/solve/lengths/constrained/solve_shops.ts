// Plans each component of a feed that has a calendar or required jobs.

import * as tuning from "../parameters.ts";
import { indexes, NONE } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import { add, ZERO } from "../../../base/decimal.ts";
import { Random } from "../../../base/random.ts";
import { asPart, type Task } from "../../../base/task.ts";
import type { Span } from "../../../jobs/calendar/calendar.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import { Plan } from "../../../jobs/plan.ts";
import { boundOf, gapOf } from "../bounds/gap.ts";
import { timePrices } from "../bounds/time_prices.ts";
import { type Component, componentsOf, timedRows } from "../component.ts";
import { solveFewJobs, stepsForFewJobs } from "../few_jobs.ts";
import type { Solved } from "../one_machine/one_machine.ts";
import { improve } from "../search/improve.ts";
import { solveComponent } from "../solve_component.ts";
import { addLastFit } from "./last_fit.ts";
import { Shop } from "./shop.ts";

/** Required jobs for which no timetable has been found. */
export interface Impasse {
  /** Those that the best attempt leaves out. */
  readonly missing: number[];
  /** There is none. */
  readonly isProved: boolean;
  /** They would be late even by themselves. */
  readonly isHopeless?: boolean;
}

/** What is the same for all components. */
export interface Workshop {
  readonly table: FeedTable;
  /** The machines from one tick up to another. */
  spans(from: number, to: number): Span<number>[];
  /** The share of a whole run's steps that it gets. */
  readonly effort: number;
}

/** Adds the jobs that need a machine to `plan`, and gives it its bound. */
export function* solveShops(workshop: Workshop, plan: Plan): Task<Impasse | undefined> {
  const { table } = workshop;
  const timed = timedRows(table, sortRows(table.rows(), table.release));
  const open: Component[] = [];
  let gap = ZERO;
  let done = 0;
  for (const rows of componentsOf(table, timed)) {
    const shop = shopOf(workshop, rows);
    const { component, optional } = shop;
    const first = yield* asPart(planRequired(workshop, shop, timed.length), done, done);
    if (!(first instanceof Plan)) return first;
    const density = component.value.map((value, job) => value / component.length[job]);
    addLastFit(component, first, optional.toSorted((a, b) => density[b] - density[a]));
    const next = done + rows.length / timed.length;
    const best = yield* asPart(search(shop, first, timed.length, workshop.effort), done, next);
    done = next;
    shop.rows.forEach((row, job) => {
      if (row !== NONE) {
        plan.place(row, component.origin + best.plan.start[job], best.plan.machine[job]);
      }
    });
    if (best.bound !== undefined) {
      gap = add(gap, gapOf(shop.table, component, indexes(component.count), best.plan, best.bound));
    }
    if (optional.some((job) => !best.plan.isOnTime(job))) open.push(component);
    yield done;
  }
  plan.isSaturated = open.length === 0;
  plan.upperBound = boundOf(table, plan, gap);
  plan.priceTime = () => timePrices(open);
}

function shopOf({ table, spans }: Workshop, rows: Int32Array): Shop {
  const end = rows.reduce((last, row) => Math.max(last, table.deadline[row]), -Infinity);
  return new Shop(table, rows, spans(table.release[rows[0]], end));
}

/** A plan with the blocks and the required jobs alone. If a quick rule finds none, they are searched by themselves. */
function* planRequired(workshop: Workshop, shop: Shop, feedJobs: number): Task<Plan | Impasse> {
  const quick = quickPlan(shop);
  if (shop.required.every((job) => quick.isOnTime(job))) return quick;
  const alone = shopOf(workshop, shop.required.map((job) => shop.rows[job]));
  const { component, required } = alone;
  const { plan, bound } = yield* search(alone, quickPlan(alone), feedJobs, workshop.effort);
  const missing = [...required].filter((job) => !plan.isOnTime(job)).map((job) => alone.rows[job]);
  // Every job of this component is worth 1.
  if (missing.length > 0) return { missing, isProved: (bound ?? 0) < component.count };
  const found = shop.emptyPlan();
  const shift = component.origin - shop.component.origin;
  required.forEach((job, at) =>
    found.place(shop.required[at], shift + plan.start[job], plan.machine[job])
  );
  return found;
}

/** The required jobs with the least slack go in first. */
function quickPlan(shop: Shop): Plan {
  const { release, deadline, length } = shop.component;
  const plan = shop.emptyPlan();
  const slack = deadline.map((time, job) => time - release[job] - length[job]);
  if (shop.required.length > 0) {
    addLastFit(shop.component, plan, sortRows(shop.required.slice(), slack));
  }
  return plan;
}

/**
 * Improves a plan with the blocks in place, and then with all the means that there are. Those treat the
 * machines as alike, so their bound is true, but their timetable may be of no use.
 */
function* search(shop: Shop, plan: Plan, feedJobs: number, effort: number): Task<Solved> {
  const { component } = shop;
  const { count } = component;
  if (!plan.start.includes(NaN)) return { plan, bound: undefined };
  const share = Math.min(1, count / feedJobs);
  const isFew = count <= tuning.FEW_JOBS &&
    stepsForFewJobs(component) <=
      share * tuning.FEW_JOBS_STEPS + count * tuning.FEW_JOBS_STEPS_PER_JOB;
  const steps = effort * share * tuning.SEARCH_STEPS + count * tuning.SEARCH_STEPS_PER_JOB;
  const random = new Random();
  yield* asPart(improve(component, plan, steps, 1, random), 0, 0.2);
  yield* asPart(improve(component, plan, steps, 0.5, random), 0.2, 0.4);
  const free = isFew
    ? { plan: solveFewJobs(component), bound: undefined }
    : yield* asPart(solveComponent(component, plan.copy(), count / share, effort), 0.4, 1);
  const found = shop.renumbered(free.plan);
  const keepsRequired = shop.required.every((job) => found?.isOnTime(job) || !plan.isOnTime(job));
  const isBetter = found && !component.isHeavier(plan, found) &&
    (keepsRequired || shop.optional.length === 0);
  const best = isBetter ? found : plan;
  const reachesFree = !component.isHeavier(free.plan, best);
  return {
    plan: best,
    bound: free.bound ?? (reachesFree ? undefined : component.valueOf(free.plan)),
  };
}
