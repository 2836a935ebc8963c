// Works out the Lagrangian prices of machine time for a whole feed, so that anyone can check a
// bound.

import { numberOf } from "../../../base/decimal.ts";
import { asPart, type Task } from "../../../base/task.ts";
import { PriceCurve } from "../../../jobs/price_curve.ts";
import type { Component } from "../component.ts";
import { LEAST_ROUNDS, MOST_ROUNDS, PRICE_STEPS } from "../parameters.ts";
import { Prices } from "./prices.ts";
import { relax } from "./relaxation.ts";

/** `open` are the components in which a job is late. All other time is free. */
export function* timePrices(open: Component[]): Task<PriceCurve> {
  const jobs = open.reduce((sum, { count }) => sum + count, 0);
  const curve = new PriceCurve();
  for (const component of open) {
    const prices = new Prices(component);
    yield* asPart(relax(component, prices.onCut), 1, 1);
    const rounds = Math.ceil(component.count / jobs * PRICE_STEPS / prices.stepsPerRound);
    yield* asPart(prices.improve(Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, rounds)), 0), 1, 1);
    prices.addTo(curve, numberOf(component.unit));
  }
  return curve;
}
