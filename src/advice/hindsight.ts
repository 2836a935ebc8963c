// Asks the scheduler for the best timetable of a service's requests, and for its bound.

import { sortRows } from "../base/collections/sort_rows.ts";
import { add, compare, type Decimal } from "../base/decimal.ts";
import { asPart, type Task } from "../base/task.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { heaviest, type Totals, totalsOf, totalsOfPlan, WeightSum } from "../jobs/totals.ts";
import type { Problem } from "../simulate/problem.ts";
import { Replays } from "../simulate/replays.ts";
import { loosened, mayFit } from "../solve/lengths/bounds/loosened.ts";
import { lengthsPlanner, relaxedBound } from "../solve/lengths/lengths_planner.ts";
import type { BusyPeriods } from "./model/busy_periods.ts";
import { type Fleet, workerFleet } from "./model/fleet.ts";
import type { Service } from "./service.ts";

/** In the search for a fleet, each try gets this share of a run's work. */
const TRY_EFFORT = 0.25;

/** It is never below any of `queues`, which had the same fleet. It may send any request to any instance. */
export function* hindsight(service: Service, fleet: Fleet, queues: Totals[]): Task<Totals> {
  const { problem, replays, log } = service;
  const isPlain = fleet.shape === "workers" && fleet.instances === 1 &&
    log.queued === log.byRelease;
  if (isPlain && !service.isLong) {
    return totalsOfPlan(problem, yield* lengthsPlanner(problem, replays)(fleet.capacity));
  }
  // A shared service can do all that so many whole workers can, and no more than the next number.
  const [fewer, more] = [Math.floor(fleet.capacity), Math.ceil(fleet.capacity)];
  const busyPeriods = service.busyPeriods(fewer);
  const bound = yield* asPart(boundAround(problem.table, busyPeriods.rows, more), 0, 0.2);
  const planned = yield* asPart(
    planBusyPeriods(problem, busyPeriods, fewer, service.isLong ? TRY_EFFORT : 1),
    0.2,
    1,
  );
  const best = heaviest([planned, ...queues]);
  return { ...best, bound, optimal: compare(bound, best.acceptedWeight) === 0 };
}

/** Whether a brief search finds a timetable that meets the goal. */
export function* isEnoughWithHindsight(service: Service, fleet: Fleet): Task<boolean> {
  const workers = Math.floor(fleet.capacity);
  if (yield* service.isEnough({ policy: "shed" }, service.busyLanes(workerFleet(workers)))) {
    return true;
  }
  if (service.isLong) return false;
  const busyPeriods = service.busyPeriods(workers);
  const bound = yield* boundAround(service.problem.table, busyPeriods.rows, workers);
  return service.meetsGoal(bound) &&
    service.meetsGoal(
      (yield* planBusyPeriods(service.problem, busyPeriods, workers, TRY_EFFORT)).acceptedWeight,
    );
}

/**
 * Plans the busy periods, and leaves every other job where a plain queue has it. A neighbour's window is
 * cut to that run, so the two parts never need more than the machines together.
 */
function* planBusyPeriods(
  problem: Problem,
  { rows, settled }: BusyPeriods,
  machines: number,
  effort: number,
): Task<Totals> {
  const { table } = problem;
  const part = table.part(rows);
  part.optional.rounding!.fill(0);
  for (let job = 0; job < rows.length; job++) {
    if (Number.isNaN(settled[job]) || !part.fits(job)) continue;
    part.release[job] = settled[job];
    part.deadline[job] = settled[job] + part.lengthOf(job);
  }
  const partProblem = { ...problem, table: part };
  const replays = new Replays(partProblem, sortRows(part.rows(), part.release));
  const plan = yield* lengthsPlanner(partProblem, replays, { effort, seeds: ["shed"] })(machines);
  const isLate = new Uint8Array(table.size);
  for (let job = 0; job < rows.length; job++) isLate[rows[job]] = plan.isOnTime(job) ? 0 : 1;
  const isOnTime = (row: number) => table.fits(row) && isLate[row] === 0;
  return totalsOf(
    WeightSum.where(table, isOnTime),
    WeightSum.where(table, (row) => !isOnTime(row)),
    problem.invalid,
  );
}

/** No timetable has more than the relaxation of some rows, plus every other job that could fit. */
function* boundAround(table: FeedTable, rows: Int32Array, machines: number): Task<Decimal> {
  const isAmong = new Uint8Array(table.size);
  for (const row of rows) isAmong[row] = 1;
  const others = WeightSum.where(table, (row) => isAmong[row] === 0 && mayFit(table, row));
  const part = table.part(rows);
  return add(others.weight, yield* relaxedBound(loosened(part) ?? part, machines));
}
