// Plans jobs with lengths where machines stop or differ, where some jobs are required, or where there is an
// earlier plan to keep to.

import { add, compare, ZERO } from "../../base/decimal.ts";
import type { Fault } from "../../base/errors/fault.ts";
import { asPart, type Task } from "../../base/task.ts";
import { firstFew } from "../../base/text/numbers.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { Plan, type Planner } from "../../jobs/plan.ts";
import { PriceCurve } from "../../jobs/price_curve.ts";
import { machinesDiffer, requiredFault } from "../../jobs/settings.ts";
import type { Timebase } from "../../jobs/timebase.ts";
import { WeightSum } from "../../jobs/totals.ts";
import type { Booking } from "../../machines/free_time.ts";
import type { Rounding } from "../../machines/working_ticks.ts";
import { boundOf } from "../lengths/bounds/gap.ts";
import { loosened } from "../lengths/bounds/loosened.ts";
import { RUNS_PER_CURVE } from "../lengths/parameters.ts";
import type { SolverContext } from "../solver.ts";
import { firstPlan, type Impasse } from "./first_plan.ts";
import { type Bookings, canRun, type Order, type Workshop } from "./order.ts";
import type { Pool } from "./pool.ts";
import { pulledForward } from "./pull_forward.ts";
import { setAsideRoomy } from "./roomy_orders.ts";
import { solveShop } from "./solve_shop.ts";

/** Without `--change-cost`, a change costs this share of the mean weight. */
const CHANGE_SHARE = 1 / 20;

/** Throws `Fault` if no timetable has every required job. */
export function shopPlanner(context: SolverContext): Planner {
  const { table, timeline } = context;
  return function* (machines, fewer) {
    if (table.size === 0) return Object.assign(new Plan(0), { upperBound: ZERO });
    // Only times that are rounded in the jobs' favour can give a bound.
    const loose = loosened(table) ?? ((timeline as Timebase).lacksDigits ? table : undefined);
    const solve = (jobs: FeedTable, rounding: Rounding) =>
      planShops(context, jobs, workshopOf(context, machines, rounding));
    const plan = yield* asPart(solve(table, "against"), 0, loose ? 0.5 : 1);
    const easier = loose ? yield* asPart(solve(loose, "in favour"), 0.5, 1) : plan;
    if (!(plan instanceof Plan)) {
      throw impasseFault(context, plan, !(easier instanceof Plan) && easier.isProved);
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

function workshopOf(context: SolverContext, machines: number, rounding: Rounding): Workshop {
  const { calendars, oldRuns, table, settings, feed } = context;
  const old = [...oldRuns.values()];
  const singles = old.flatMap(({ booking }) => booking ? [[booking.machine]] : []);
  const meanWeight = table.rows().reduce((sum, row) => sum + table.worthOf(row) / table.size, 0);
  return {
    groups: settings.capacity
      ? [{ first: 1, count: machines }]
      : calendars.groups([...calendars.fleet.choices, ...singles]),
    pauses: calendars.pauses,
    changeCost: feed.settings.changeCost ?? CHANGE_SHARE * meanWeight,
    busyUntil: new Map(
      old.flatMap(({ isRunning, booking }) => isRunning ? [[booking!.machine, booking!.to]] : []),
    ),
    ticksOf: (machine) => calendars.ticksOf(machine, rounding),
  };
}

function* planShops(
  context: SolverContext,
  table: FeedTable,
  workshop: Workshop,
): Task<Plan | Impasse> {
  const plan = new Plan(table.size);
  const ends = new Float64Array(table.size);
  const book = (row: number, { from, to, machine }: Booking) => {
    plan.place(row, from, machine);
    ends[row] = to;
  };
  const orders: Order[] = [];
  for (const row of table.rows()) {
    const order = orderOf(context, table, row, workshop);
    const { isRunning, booking } = context.oldRuns.get(row) ?? {};
    if (isRunning && booking!.to <= order.deadline) book(row, booking!);
    else if (!isRunning && order.length === 0 && table.fits(row)) {
      book(row, order.was ?? instantRun(order, workshop));
    } else if (
      !isRunning && order.length > 0 && canRun(workshop, order, order.release, order.deadline)
    ) orders.push(order);
    else if (order.isRequired) return { missing: [order], isProved: true, isHopeless: true };
  }

  const { rest, reserved } = setAsideRoomy(orders.sort((a, b) => a.release - b.release), workshop);
  const { capacity, machines } = context.settings;
  const effort = {
    feedJobs: rest.length,
    scale: Math.min(1, RUNS_PER_CURVE / (capacity ? machines : 1)),
  };
  // A reserved place gives way to one that the search finds, which is the job's old run.
  const runs = new Map<number, [Order, Booking]>();
  const keep = (bookings: Bookings) =>
    bookings.forEach((booking, order) => {
      if (context.wantsPlaces) runs.set(order.row, [order, booking]);
      else book(order.row, booking);
    });
  keep(reserved);
  const pools: Pool[] = [];
  let gap = ZERO;
  let done = 0;
  for (const competing of competingOrders(rest)) {
    const next = done + competing.length / rest.length;
    const shop = yield* asPart(firstPlan(competing, workshop, effort), done, done);
    if ("missing" in shop) return shop;
    const solved = yield* asPart(solveShop(shop, workshop, effort), done, next);
    const missing = competing.filter((order) => order.isRequired && !solved.bookings.has(order));
    if (missing.length > 0) return { missing, isProved: false };
    keep(solved.bookings);
    if (solved.bookings.size < competing.length) pools.push(solved.pool!);
    gap = add(gap, solved.gap);
    done = next;
    yield done;
  }

  for (const [{ row }, booking] of pulledForward([...runs.values()], workshop)) book(row, booking);
  plan.end = ends;
  plan.isSaturated = pools.length === 0;
  plan.upperBound = boundOf(table, plan, gap);
  plan.priceTime = function* () {
    const curve = new PriceCurve();
    for (const pool of pools) yield* pool.addPrices(curve);
    return curve;
  };
  plan.list(table, table.rows().filter((row) => plan.isOnTime(row)));
  return plan;
}

function orderOf(
  { calendars, oldRuns }: SolverContext,
  table: FeedTable,
  row: number,
  workshop: Workshop,
): Order {
  const [release, deadline] = [table.release[row], table.deadline[row]];
  const choice = calendars.fleet.choices[table.choiceOf(row)];
  const { booking, bindsNothing } = oldRuns.get(row) ?? {};
  const canKeep = booking && !bindsNothing && choice?.includes(booking.machine) !== false &&
    booking.to <= deadline &&
    booking.from >= Math.max(release, workshop.busyUntil.get(booking.machine) ?? release);
  return {
    row,
    release,
    deadline,
    length: table.lengthOf(row),
    weight: table.worthOf(row),
    isRequired: table.isRequired(row),
    choice,
    was: canKeep ? booking : undefined,
  };
}

/** A job of length 0 needs no machine, but it is better done while someone is there. */
function instantRun({ release, deadline, choice }: Order, workshop: Workshop): Booking {
  const machine = choice?.[0] ?? 1;
  return {
    machine,
    ...workshop.ticksOf(machine).earliestRun(release, deadline, 0) ??
      { from: release, to: release },
  };
}

/** Cuts orders, given in release order, into groups whose windows overlap no other's. */
function* competingOrders(orders: Order[]): Generator<Order[]> {
  let first = 0;
  let end = -Infinity;
  for (const [at, { deadline }] of orders.entries()) {
    end = Math.max(end, deadline);
    if (orders[at + 1]?.release < end) continue;
    yield orders.slice(first, at + 1);
    first = at + 1;
  }
}

function impasseFault(
  context: SolverContext,
  { missing, isHopeless }: Impasse,
  isProved: boolean,
): Fault {
  if (isHopeless && isProved) return context.hopeless(missing[0].row);
  const { calendars: { fleet }, feed } = context;
  const machines = missing.every(({ choice }) => choice)
    ? [...new Set(missing.flatMap(({ choice }) => choice!))]
    : [];
  const where = machinesDiffer(feed.settings) && machines.length > 0
    ? `, for lack of time on ${firstFew(machines, (machine) => fleet.labelOf(machine))}`
    : "";
  const claim = isProved
    ? "it is proved impossible to have all the required jobs on time"
    : "no timetable was found that has all the required jobs on time, though there may be one";
  return requiredFault(
    `${claim}; the best attempt leaves out ${
      firstFew(missing, ({ row }) => context.nameOf(row))
    }${where}`,
  );
}
