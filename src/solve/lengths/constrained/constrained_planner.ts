// Plans jobs with lengths where machines stop, or where some jobs are required.

import { compare, ZERO } from "../../../base/decimal.ts";
import type { Fault } from "../../../base/errors/fault.ts";
import { asPart, type Task } from "../../../base/task.ts";
import { firstFew } from "../../../base/text/numbers.ts";
import type { Rounding, WorkingTicks } from "../../../jobs/calendar/working_ticks.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import { Plan, type Planner } from "../../../jobs/plan.ts";
import { requiredFault } from "../../../jobs/settings.ts";
import type { Timebase } from "../../../jobs/timebase.ts";
import { WeightSum } from "../../../jobs/weight_sum.ts";
import type { SolverContext } from "../../solver.ts";
import { loosened } from "../bounds/loosened.ts";
import { RUNS_PER_CURVE } from "../parameters.ts";
import { pullForward } from "./pull_forward.ts";
import { type Impasse, solveShops } from "./solve_shops.ts";
import { inWorkingTime, toElapsedTime } from "./working_table.ts";

/** Throws `Fault` if no timetable has every required job. */
export function constrainedPlanner(context: SolverContext): Planner {
  const { table, timeline, settings } = context;
  const effort = Math.min(1, RUNS_PER_CURVE / (settings.capacity ? settings.machines : 1));
  return function* (machines, fewer) {
    if (table.size === 0) return Object.assign(new Plan(0), { upperBound: ZERO });
    // Only times that are rounded in the jobs' favour can give a bound.
    const loose = loosened(table) ?? ((timeline as Timebase).lacksDigits ? table : undefined);
    const solve = (jobs: FeedTable, rounding: Rounding) =>
      planAround(jobs, context.workingTicks(rounding), machines, settings.capacity, effort);
    const plan = yield* asPart(solve(table, "against"), 0, loose ? 0.5 : 1);
    const easier = loose ? yield* asPart(solve(loose, "in favour"), 0.5, 1) : plan;
    if (!(plan instanceof Plan)) {
      if (!(easier instanceof Plan) && easier.isHopeless) throw context.hopeless(easier.missing[0]);
      throw impasseFault(context, plan.missing, !(easier instanceof Plan) && easier.isProved);
    }
    const weightOf = (plan: Plan) => WeightSum.where(table, (row) => plan.isOnTime(row)).weight;
    const best = fewer && compare(weightOf(fewer), weightOf(plan)) > 0 ? fewer : plan;
    best.upperBound = easier instanceof Plan
      ? easier.upperBound
      : WeightSum.of(table, table.rows()).weight;
    best.isSaturated = plan.isSaturated && easier instanceof Plan && easier.isSaturated;
    return best;
  };
}

function impasseFault(context: SolverContext, missing: number[], isProved: boolean): Fault {
  const names = firstFew(missing, (row) => context.nameOf(row));
  return requiredFault(
    isProved
      ? `it is proved impossible to have all the required jobs on time; the best attempt leaves out ${names}`
      : `no timetable was found that has all the required jobs on time, though there may be one; the best attempt leaves out ${names}`,
  );
}

/** `isCurve` says that the calendar is for more machines than these. */
function* planAround(
  feed: FeedTable,
  ticks: WorkingTicks | undefined,
  machines: number,
  isCurve: boolean,
  effort: number,
): Task<Plan | Impasse> {
  const table = ticks ? inWorkingTime(feed, ticks) : feed;
  const missing = [...table.rows()].filter((row) => table.isRequired(row) && !table.fits(row));
  if (missing.length > 0) return { missing, isProved: true, isHopeless: true };
  // Jobs that may pause are planned in working time alone, in which no machine ever stops.
  const stops = ticks?.pauses ? undefined : ticks;
  const spans = (from: number, to: number) =>
    stops?.spans(from, to).map((span) =>
      isCurve && span.machines > 0 ? { ...span, machines } : span
    ) ??
      [{ from, to, machines }];
  const plan = new Plan(table.size);
  const instant = table.rows().filter((row) => table.lengthOf(row) === 0 && table.fits(row));
  for (const row of instant) plan.place(row, table.release[row], 1);
  const impasse = yield* solveShops({ table, spans, effort }, plan);
  if (impasse) return impasse;
  pullForward(table, plan, stops && !isCurve ? stops.most : machines, stops);
  if (ticks?.pauses) toElapsedTime(table, plan, ticks);
  // A job of length 0 needs no machine, but it is better done while someone is there.
  for (const row of ticks ? instant : []) {
    const open = ticks!.earliestEnd(feed.release[row], feed.deadline[row], 0);
    plan.start[row] = open < Infinity ? open : feed.release[row];
    if (plan.end) plan.end[row] = plan.start[row];
  }
  plan.list(table, table.rows().filter((row) => plan.isOnTime(row)));
  return plan;
}
