// The exact optimum on one machine when all jobs are released together (1 || ΣwU). A knapsack is the
// case of one deadline.

import { indexes } from "../../../base/collections/columns.ts";
import { Heap } from "../../../base/collections/heap.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Task } from "../../../base/task.ts";
import { Plan } from "../../../jobs/plan.ts";
import { relax } from "../bounds/relaxation.ts";
import type { Component } from "../component.ts";
import { DeadlineSearch } from "./deadline_search.ts";
import { afterSwaps } from "./swaps.ts";
import * as tuning from "../parameters.ts";

/**
 * A timetable, and a value that none can beat. The bound is undefined if the timetable is proved
 * best.
 */
export interface Solved {
  readonly plan: Plan;
  readonly bound: number | undefined;
}

/** Improves on `plan` with about so many steps. */
export function* solveOneMachine(component: Component, plan: Plan, steps: number): Task<Solved> {
  const { deadline, value } = component;
  const byDeadline = sortRows(indexes(component.count), deadline);
  const most = mostJobs(component, byDeadline);
  if (component.isWhole && value.every((each) => each === 1)) {
    return { plan: inOrder(component, byDeadline, most), bound: undefined };
  }

  const cutAt = new Map<number, number>();
  const { share } = yield* relax(component, (job, _, to) => {
    cutAt.set(to, Math.max(cutAt.get(to) ?? 0, value[job] / component.length[job]));
  });
  const search = new DeadlineSearch(component, byDeadline, cutAt, share, steps);
  let bound = component.safeBound(search.bound);
  let best = component.valueOf(plan);
  let isProved = false;

  function keepIfBetter(taken: Uint8Array): void {
    const found = inOrder(component, byDeadline, taken);
    if (component.isHeavier(found, plan)) {
      plan = found;
      best = component.valueOf(found);
    }
  }

  /** Looks for a timetable worth more than `least`. Returns whether it can have missed none. */
  function* searchAbove(least: number, width: number): Task<boolean> {
    const { taken, isExact } = yield* search.run(least, width);
    if (isExact && least === best) isProved = true;
    else if (isExact) bound = least;
    if (taken) keepIfBetter(taken);
    return isExact;
  }

  const isOpen = () => !isProved && !(component.isWhole && best >= bound);

  // Each step costs more than the one before, and is taken only while there is a gap.
  yield* searchAbove(best, tuning.NARROW_BEAM);
  if (isOpen()) keepIfBetter(afterSwaps(component, byDeadline, plan));
  if (isOpen()) bound = Math.max(best, search.boundFromBack(best));
  if (isOpen()) yield* searchAbove(best, tuning.MIDDLING_BEAM);
  if (isOpen() && component.isWhole && component.count <= tuning.MOST_TO_COUNT) {
    const mostCount = most.reduce((sum, one) => sum + one, 0);
    bound = Math.min(bound, yield* boundByCount(component, best, mostCount, share));
  }
  // Few states can come near the bound, so a search there is quick, and finds the best or lowers
  // the bound.
  for (let reach = 1; isOpen() && component.isWhole && bound - reach > best; reach *= 2) {
    if (!(yield* searchAbove(bound - reach, tuning.WIDE_BEAM / 2))) break;
  }
  if (isOpen()) yield* searchAbove(best, tuning.WIDE_BEAM);
  if (isOpen()) yield* searchAbove(best, Infinity);
  return { plan, bound: isOpen() ? bound : undefined };
}

/**
 * Moore and Hodgson's rule, which keeps the most jobs: whenever one would be late, drop the
 * longest.
 */
function mostJobs({ count, deadline, length }: Component, byDeadline: Int32Array): Uint8Array {
  const taken = new Uint8Array(count).fill(1);
  const longest = new Heap();
  let time = 0;
  for (const job of byDeadline) {
    longest.push(-length[job], job);
    // The excess is found without adding, so no sum passes the last deadline.
    const dropped = length[job] > deadline[job] - time ? longest.pop() : undefined;
    if (dropped !== undefined) taken[dropped] = 0;
    time += length[job] - (dropped === undefined ? 0 : length[dropped]);
  }
  return taken;
}

/**
 * A bound that knows how many jobs a timetable better than `best` must have: at most `most`, and
 * enough of the heaviest. Charge each job a multiplier and pay `most` multipliers back, or give each a bonus and
 * take the fewest back: no such timetable loses by that. It is tight where weight follows length.
 */
function* boundByCount(
  component: Component,
  best: number,
  most: number,
  share: Float64Array,
): Task<number> {
  const jobsIn = (share: Float64Array, value: Float64Array) =>
    share.reduce((sum, part, job) => value[job] > 0 ? sum + part : sum, 0);
  const heaviest = component.value.toSorted().reverse();
  const relaxedCount = jobsIn(share, component.value);
  let sum = 0;
  let least = Infinity;
  let fewest = 0;
  for (; fewest < heaviest.length && sum <= best; fewest++) sum += heaviest[fewest];
  if (relaxedCount >= fewest && relaxedCount <= most) return least;
  const count = relaxedCount > most ? most : fewest;
  let low = relaxedCount > most ? 0 : -heaviest[0];
  let high = low + heaviest[0];
  for (let round = 0; round < tuning.COUNT_ROUNDS && least > best; round++) {
    const multiplier = (low + high) / 2;
    const value = component.value.map((each) => Math.max(0, each - multiplier));
    const relaxed = yield* relax(component, undefined, value);
    least = Math.min(
      least,
      component.safeBound(relaxed.value + multiplier * count + component.errorIn(relaxed.value)),
    );
    if (jobsIn(relaxed.share, value) > count) low = multiplier;
    else high = multiplier;
    yield 0.5;
  }
  return Math.max(best, least);
}

function inOrder(component: Component, byDeadline: Int32Array, taken: Uint8Array): Plan {
  const plan = new Plan(component.count);
  let time = 0;
  for (const job of byDeadline) {
    if (!taken[job]) continue;
    plan.place(job, time, 1);
    time += component.length[job];
  }
  return plan;
}
