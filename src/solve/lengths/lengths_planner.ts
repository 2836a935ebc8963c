// Plans jobs of any lengths (P | r | ΣwU), and proves a bound. The problem is NP-hard, so the plan is
// the best that a counted amount of work finds, and the bound says how good that is.

import { indexes, keepWhere } from "../../base/collections/columns.ts";
import { RowSorter, sortRows } from "../../base/collections/sort_rows.ts";
import {
  add,
  compare,
  type Decimal,
  decimalOf,
  lesser,
  product,
  roundedUp,
  ZERO,
} from "../../base/decimal.ts";
import { leastSize } from "../../base/least_size.ts";
import { asPart, type Task } from "../../base/task.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { Plan, type Planner } from "../../jobs/plan.ts";
import { WeightSum } from "../../jobs/totals.ts";
import type { QueueRules } from "../../queues/dispatcher.ts";
import { type Policy, TOLD_POLICY_NAMES } from "../../queues/policies.ts";
import type { Problem, SolveSettings } from "../../simulate/problem.ts";
import { comparedPolicies, type Replays, rulesOf } from "../../simulate/replays.ts";
import { boundOf, gapOf } from "./bounds/gap.ts";
import { loosened } from "./bounds/loosened.ts";
import { relax } from "./bounds/relaxation.ts";
import { timePrices } from "./bounds/time_prices.ts";
import { Component, componentsOf, timedRows } from "./component.ts";
import { solveFewJobs, stepsForFewJobs } from "./few_jobs.ts";
import { solveComponent } from "./solve_component.ts";
import * as tuning from "./parameters.ts";

/** How to plan jobs that are only a part of a run's. */
export interface PartOfRun {
  /** The only queues to begin from. */
  readonly seeds: Policy[];
  /** Its share of a run's work. */
  readonly effort: number;
  /** It gets the steps that it would as part of a feed of so many jobs. */
  readonly feedJobs?: number;
}

export function lengthsPlanner(
  { table, settings, wantsPlaces = true }: Problem,
  replays: Replays,
  part?: PartOfRun,
): Planner {
  const counts = settings.capacity ? settings.machines : 1;
  const timed = timedRows(table, replays.byRelease.slice());
  const loose = loosened(table);
  const looseTimed = loose && timedRows(loose, sortRows(loose.rows(), loose.release));
  let effort = part?.effort;
  const feedJobs = part?.feedJobs ?? 0;
  return function* (machines, fewer) {
    effort ??= counts <= tuning.RUNS_PER_CURVE
      ? 1
      : tuning.RUNS_PER_CURVE / (yield* countsToSearch(replays, timed, counts));
    const seeds = part?.seeds.map((policy) => ({ policy, machines })) ??
      seedsOf(table, settings, machines);
    // In a long feed the search ends far above most queues, which a short replay of each will show.
    const isLong = table.size > tuning.LONG_FEED && !settings.compare;
    const rivals = isLong ? seeds.filter(({ policy }) => policy !== "shed") : [];
    const first = seeds.filter((rules) => !rivals.includes(rules));
    replays.expect([...first, ...rivals]);
    const plan = yield* asPart(bestOfQueues(table, replays, timed, first), 0, 0.3);
    yield* asPart(
      solveComponents(table, timed, plan, { machines, effort, feedJobs }, fewer),
      0.3,
      loose ? 0.7 : 1,
    );
    if (rivals.length > 0 && !plan.isSaturated) {
      yield* asPart(adoptFromRivals(table, replays, timed, plan, rivals), 1, 1);
    }
    if (wantsPlaces) putInOrder(table, plan);
    plan.priceTime = () =>
      timePrices(
        openComponents(table, timed, plan).map((rows) => new Component(table, rows, machines)),
      );
    if (loose === undefined) return plan;
    // The timetable holds for the true times, but only the loosened jobs can give a bound for them.
    const easier = plan.copy();
    placeInstantJobs(loose, easier);
    yield* asPart(
      solveComponents(loose, looseTimed!, easier, { machines, effort, feedJobs }),
      0.7,
      1,
    );
    plan.upperBound = easier.upperBound;
    plan.isSaturated &&= easier.isSaturated;
    return plan;
  };
}

/** The first bound alone, which takes no search. */
export function* relaxedBound(table: FeedTable, machines: number): Task<Decimal> {
  let bound = WeightSum.where(table, (row) => table.lengthOf(row) === 0 && table.fits(row)).weight;
  for (const rows of componentsOf(table, timedRows(table, sortRows(table.rows(), table.release)))) {
    const component = new Component(table, rows, machines);
    const relaxed = product(
      decimalOf(component.safeBound((yield* relax(component)).value)),
      component.unit,
    );
    bound = add(bound, lesser(roundedUp(relaxed, 9), WeightSum.of(table, rows).weight));
  }
  return bound;
}

function placeInstantJobs(table: FeedTable, plan: Plan): void {
  for (let row = 0; row < table.size; row++) {
    if (table.lengthOf(row) === 0 && table.fits(row)) plan.place(row, table.release[row], 1);
  }
}

/** Improves a plan in each component that has a late job, and gives it its bound. */
function* solveComponents(
  table: FeedTable,
  timed: Int32Array,
  plan: Plan,
  { machines, effort, feedJobs }: { machines: number; effort: number; feedJobs: number },
  fewer?: Plan,
): Task<void> {
  const open = openComponents(table, timed, plan);
  const jobs = open.reduce((sum, rows) => sum + rows.length, 0);
  let done = 0;
  let gap = ZERO;
  let fewJobsSteps = tuning.FEW_JOBS_STEPS + tuning.FEW_JOBS_STEPS_PER_JOB * jobs;
  for (const rows of open) {
    const component = new Component(table, rows, machines);
    const from = done / jobs;
    done += rows.length;
    if (rows.length <= tuning.FEW_JOBS) fewJobsSteps -= stepsForFewJobs(component);
    const { plan: found, bound } = rows.length <= tuning.FEW_JOBS && fewJobsSteps >= 0
      ? { plan: solveFewJobs(component), bound: undefined }
      : yield* asPart(
        solveComponent(component, partOf(component, rows, plan), Math.max(jobs, feedJobs), effort),
        from,
        done / jobs,
      );
    adopt(
      table,
      plan,
      rows,
      (job) => component.origin + found.start[job],
      (job) => found.machine[job],
    );
    if (fewer) adoptFrom(table, plan, rows, fewer);
    if (bound !== undefined) gap = add(gap, gapOf(table, component, rows, plan, bound));
    yield done / jobs;
  }
  plan.isSaturated = isServed(plan, timed);
  plan.upperBound = boundOf(table, plan, gap);
}

/** How many machine counts leave a job late, from tuning.RUNS_PER_CURVE up to `most`. */
function* countsToSearch(replays: Replays, timed: Int32Array, most: number): Task<number> {
  function* servesAll(machines: number): Task<boolean> {
    return isServed(yield* replays.plan({ policy: "edf", machines }), timed);
  }
  const roomy = yield* leastSize(
    servesAll,
    Math.round(Math.sqrt(tuning.RUNS_PER_CURVE * most)),
    most,
  );
  return Math.max(tuning.RUNS_PER_CURVE, (roomy ?? most + 1) - 1);
}

/** A plan in which each component has what its best queue gave it, so that no policy can beat it. */
function* bestOfQueues(
  table: FeedTable,
  replays: Replays,
  timed: Int32Array,
  seeds: QueueRules[],
): Task<Plan> {
  const plan = new Plan(table.size);
  placeInstantJobs(table, plan);
  let queued: Plan | undefined;
  for (const [index, rules] of seeds.entries()) {
    if (isServed(plan, timed)) break;
    const replayInto = (target: Plan) =>
      asPart(replays.plan(rules, target), index / seeds.length, (index + 1) / seeds.length);
    if (index === 0) {
      // The first queue has nothing to beat, so it needs no plan of its own.
      yield* replayInto(plan);
      placeInstantJobs(table, plan);
    } else {
      queued ??= new Plan(table.size);
      yield* replayInto(queued);
      for (const rows of componentsOf(table, timed)) adoptFrom(table, plan, rows, queued);
    }
  }
  return plan;
}

/** Takes the better components of each queue that loses less than the plan. */
function* adoptFromRivals(
  table: FeedTable,
  replays: Replays,
  timed: Int32Array,
  plan: Plan,
  rivals: QueueRules[],
): Task<void> {
  const lateWeight = () => WeightSum.where(table, (row) => !plan.isOnTime(row)).weight;
  let lost = lateWeight();
  for (const rules of rivals) {
    if (yield* replays.loses(rules, lost)) continue;
    const queued = yield* replays.plan(rules);
    for (const rows of componentsOf(table, timed)) adoptFrom(table, plan, rows, queued);
    lost = lateWeight();
  }
}

/** Every queue that is told lengths, and those that a comparison lists beside them. */
function seedsOf(table: FeedTable, settings: SolveSettings, machines: number): QueueRules[] {
  const told = TOLD_POLICY_NAMES.filter((policy) => policy !== "edf" || !hasOneWindow(table));
  const listed = settings.blind || settings.cancel ? comparedPolicies(settings) : [];
  return [
    ...told.map((policy) => ({ policy, machines })),
    ...listed.map((policy) => rulesOf(settings, policy, machines)),
  ];
}

/** Whether all windows are equally long. Then the earliest deadline is the first released. */
export function hasOneWindow({ size, release, deadline }: FeedTable): boolean {
  for (let row = 1; row < size; row++) {
    if (deadline[row] - release[row] !== deadline[0] - release[0]) return false;
  }
  return true;
}

/** The components in which a job is late. */
function openComponents(table: FeedTable, timed: Int32Array, plan: Plan): Int32Array[] {
  return [...componentsOf(table, timed)].filter((rows) => !isServed(plan, rows));
}

function isServed(plan: Plan, rows: Int32Array): boolean {
  return rows.every((row) => plan.isOnTime(row));
}

function adoptFrom(table: FeedTable, plan: Plan, rows: Int32Array, other: Plan): void {
  adopt(table, plan, rows, (job) => other.start[rows[job]], (job) => other.machine[rows[job]]);
}

/** Gives a component another timetable if that has more weight, or as much and more jobs. */
function adopt(
  table: FeedTable,
  plan: Plan,
  rows: Int32Array,
  startOf: (job: number) => number,
  machineOf: (job: number) => number,
): void {
  const gained = new WeightSum();
  const lost = new WeightSum();
  for (let job = 0; job < rows.length; job++) {
    const wasOnTime = plan.isOnTime(rows[job]);
    if (wasOnTime === Number.isNaN(startOf(job))) {
      (wasOnTime ? lost : gained).add(table.weight[rows[job]]);
    }
  }
  if (gained.count === 0) return;
  if (lost.count > 0 && (compare(gained.weight, lost.weight) || gained.count - lost.count) <= 0) {
    return;
  }
  for (let job = 0; job < rows.length; job++) {
    plan.start[rows[job]] = startOf(job);
    plan.machine[rows[job]] = machineOf(job);
  }
}

/** A component's part of a plan, with its machines numbered afresh and its jobs moved up. */
function partOf(component: Component, rows: Int32Array, plan: Plan): Plan {
  const part = new Plan(component.count);
  const numbers: number[] = [];
  const free = [0];
  for (let job = 0; job < rows.length; job++) part.start[job] = plan.start[rows[job]];
  const onTime = keepWhere(indexes(rows.length), (job) => part.isOnTime(job));
  sortRows(onTime, part.start);
  for (let at = 0; at < onTime.length; at++) {
    const job = onTime[at];
    const old = plan.machine[rows[job]];
    if (numbers[old] === undefined) {
      numbers[old] = free.length;
      free.push(0);
    }
    const machine = numbers[old];
    part.place(job, Math.max(free[machine], component.release[job]), machine);
    free[machine] = part.start[job] + component.length[job];
  }
  return part;
}

/** Moves every job as early as its machine allows, and lists them by start and machine. */
function putInOrder(table: FeedTable, plan: Plan): void {
  const { start, machine } = plan;
  const free: number[] = [];
  const sorter = new RowSorter();
  const rows = keepWhere(table.rows(), (row) => plan.isOnTime(row));
  for (const row of sorter.sort(rows, start)) {
    if (table.lengthOf(row) === 0) continue;
    start[row] = Math.max(free[machine[row]] ?? -Infinity, table.release[row]);
    free[machine[row]] = start[row] + table.lengthOf(row);
  }
  plan.list(table, rows, sorter);
}
