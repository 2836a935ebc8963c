// Makes a shop of some orders, with a first timetable that has every required one, and as much of the
// earlier plan as those allow.

import { compare, decimalOf } from "../../base/decimal.ts";
import { asPart, type Task } from "../../base/task.ts";
import type { Order, Workshop } from "./order.ts";
import { byDensity, Shop } from "./shop.ts";
import { type Effort, solveShop } from "./solve_shop.ts";

/** A shop has at first so many machines of each group, and more only if a job is late. */
const FIRST_MACHINES = 64;

/** Required orders for which no timetable has been found. */
export interface Impasse {
  /** Those that the best attempt leaves out. */
  readonly missing: Order[];
  /** There is none. */
  readonly isProved: boolean;
  /** They would be late even by themselves. */
  readonly isHopeless?: boolean;
}

/** `orders` are in release order. */
export function* firstPlan(
  orders: Order[],
  workshop: Workshop,
  effort: Effort,
): Task<Shop | Impasse> {
  const shop = filledShop(orders, workshop);
  if (shop.jobs.every(({ lane, order }) => lane || !order.isRequired)) return shop;

  // By themselves, the required orders are worth their lengths, so that the search packs them tightly.
  const required = shop.jobs.filter(({ order }) => order.isRequired);
  const alone = required.map(({ order }) => ({
    ...order,
    weight: order.length,
    isRequired: false,
    was: undefined,
  }));
  const { bookings, gap } = yield* asPart(
    solveShop(filledShop(alone, workshop), workshop, effort),
    0,
    0,
  );
  const missing = alone.filter((order) => !bookings.has(order));
  const missed = missing.reduce((sum, { weight }) => sum + weight, 0);
  if (missing.length > 0) return { missing, isProved: compare(gap, decimalOf(missed)) < 0 };
  shop.clear();
  const runs = required.map((job, at) => ({ job, ...bookings.get(alone[at])! }));
  for (const { job, machine, from } of runs.sort((a, b) => a.from - b.from)) {
    const lane = shop.laneAt(machine, from)!;
    shop.insert(job, lane, lane.jobs.length, false);
  }
  fill(shop);
  return shop;
}

function filledShop(orders: Order[], workshop: Workshop): Shop {
  const most = workshop.groups.reduce(
    (most, { count }) => Math.max(most, Math.min(count, orders.length)),
    1,
  );
  for (let machines = FIRST_MACHINES;; machines *= 8) {
    const shop = new Shop(orders, workshop, Math.min(most, machines));
    fill(shop);
    if (machines >= most || shop.jobs.every(({ lane }) => lane)) return shop;
  }
}

function fill(shop: Shop): void {
  const jobs = byDensity(shop.jobs);
  for (const job of jobs) if (!job.lane) shop.tryInsert(job, job.oldLane, true);
  shop.fill(jobs);
}
