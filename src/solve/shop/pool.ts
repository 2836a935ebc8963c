// A shop as the solvers for plain machines see it: in working time, with no word of who can do what.
// Machines that are alike and never interrupt a job stay as they are. Any others become one fast machine,
// on which every timetable of the shop is still possible if jobs may be cut, or if none has a release.

import { indexes } from "../../base/collections/columns.ts";
import { asPart, type Task } from "../../base/task.ts";
import { FeedTable } from "../../jobs/feed_table.ts";
import { Plan } from "../../jobs/plan.ts";
import type { PriceCurve } from "../../jobs/price_curve.ts";
import { WorkedTime } from "../../machines/worked_time.ts";
import { relax } from "../lengths/bounds/relaxation.ts";
import { timePrices } from "../lengths/bounds/time_prices.ts";
import { Component } from "../lengths/component.ts";
import { solveOneMachine } from "../lengths/one_machine/one_machine.ts";
import type { Order } from "./order.ts";
import type { Shop } from "./shop.ts";

export class Pool {
  /** Its timetables are those of the shop. */
  readonly isExact: boolean;
  /** The shop's jobs, with a great weight for the required ones. */
  readonly table = new FeedTable();
  readonly component: Component;
  readonly #worked: WorkedTime;

  constructor(shop: Shop, changeCost: number) {
    const orders = shop.jobs.map(({ order }) => order);
    const stretches = [...shop.stretchesOf.values()];
    this.isExact = shop.lanes.length === stretches.length &&
      stretches.every((own) => own === stretches[0]) &&
      shop.jobs.every(({ lanes }) => lanes.length === stretches.length);
    const worked = new WorkedTime(this.isExact ? stretches[0] : stretches.flat());
    const greatWeight = greatWeightFor(orders, changeCost);
    for (const { release, deadline, length, weight, isRequired } of orders) {
      this.table.add(
        worked.by(release),
        worked.by(deadline),
        isRequired ? greatWeight(length) : weight,
      );
    }
    this.table.optional.length = Float64Array.from(orders, ({ length }) => length);
    this.component = new Component(
      this.table,
      indexes(orders.length),
      this.isExact ? stretches.length : 1,
    );
    this.#worked = worked;
  }

  *bound(steps: number): Task<number> {
    const { component } = this;
    if (component.machines > 1 || component.release.at(-1)! > 0) {
      return component.safeBound((yield* relax(component)).value);
    }
    const { plan, bound } = yield* solveOneMachine(component, new Plan(component.count), steps);
    return bound ?? component.safeBound(component.valueOf(plan));
  }

  /** Adds the prices of machine time to a curve. Closed time gets the higher of its neighbours', so that no job can buy it. */
  *addPrices(curve: PriceCurve): Task<void> {
    const { from, to, price } = yield* asPart(timePrices([this.component]), 1, 1);
    const edgeAt = (worked: number, rises: boolean) =>
      rises ? this.#worked.endOf(worked) : this.#worked.startAfter(worked);
    price.forEach((each, at) => {
      const first = edgeAt(from[at], to[at - 1] !== from[at] || price[at - 1] < each);
      const last = edgeAt(to[at], from[at + 1] === to[at] && price[at + 1] > each);
      if (first < last) curve.add(first, last, each);
    });
  }
}

/** For a length, a weight above all that the others can be worth, and denser than any, so that a bound cuts those first. */
function greatWeightFor(orders: Order[], changeCost: number): (length: number) => number {
  const optional = orders.filter(({ isRequired }) => !isRequired);
  const total = optional.reduce((sum, { weight }) => sum + weight, changeCost * orders.length);
  const densest = optional.reduce((most, { weight, length }) => Math.max(most, weight / length), 0);
  return (length) => {
    const weight = Math.min(Number.MAX_VALUE, Math.max(2 * total, densest * length)) || 1;
    return weight > 1e-6 ? Math.ceil(weight) : weight;
  };
}
