// The exact optimum on one machine when all jobs are released together (1 || ΣwU). A knapsack is the
// case of one deadline.

import { indexes } from "../../core/columns.ts";
import { Heap } from "../../core/heap.ts";
import { sortRows } from "../../core/sort_rows.ts";
import type { Task } from "../../core/task.ts";
import { Plan } from "../plan.ts";
import { DeadlineSearch } from "./deadline_search.ts";
import {
  COUNT_ROUNDS,
  MIDDLING_BEAM,
  MOST_TO_COUNT,
  NARROW_BEAM,
  WIDE_BEAM,
} from "./parameters.ts";
import { relax } from "./relaxation.ts";
import type { Stretch } from "./stretch.ts";
import { afterSwaps } from "./swaps.ts";

/**
 * A timetable, and a value that none can beat. The bound is undefined if the timetable is proved
 * best.
 */
export interface Solved {
  readonly plan: Plan;
  readonly bound: number | undefined;
}

/** Improves on `plan` with about so many steps. */
export function* solveOneMachine(stretch: Stretch, plan: Plan, steps: number): Task<Solved> {
  const { deadline, value } = stretch;
  const byDeadline = sortRows(indexes(stretch.count), deadline);
  const most = mostJobs(stretch, byDeadline);
  if (stretch.isWhole && value.every((each) => each === 1)) {
    return { plan: inOrder(stretch, byDeadline, most), bound: undefined };
  }

  const cutAt = new Map<number, number>();
  const { share } = yield* relax(stretch, (job, _, to) => {
    cutAt.set(to, Math.max(cutAt.get(to) ?? 0, value[job] / stretch.length[job]));
  });
  const search = new DeadlineSearch(stretch, byDeadline, cutAt, share, steps);
  let bound = stretch.safeBound(search.bound);
  let best = stretch.valueOf(plan);
  let isProved = false;

  function keepIfBetter(taken: Uint8Array): void {
    const found = inOrder(stretch, byDeadline, taken);
    if (stretch.isHeavier(found, plan)) {
      plan = found;
      best = stretch.valueOf(found);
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

  const isOpen = () => !isProved && !(stretch.isWhole && best >= bound);

  // Each step costs more than the one before, and is taken only while there is a gap.
  yield* searchAbove(best, NARROW_BEAM);
  if (isOpen()) keepIfBetter(afterSwaps(stretch, byDeadline, plan));
  if (isOpen()) bound = Math.max(best, search.boundFromBack(best));
  if (isOpen()) yield* searchAbove(best, MIDDLING_BEAM);
  if (isOpen() && stretch.isWhole && stretch.count <= MOST_TO_COUNT) {
    const mostCount = most.reduce((sum, one) => sum + one, 0);
    bound = Math.min(bound, yield* boundByCount(stretch, best, mostCount, share));
  }
  // Few states can come near the bound, so a search there is quick, and finds the best or lowers
  // the bound.
  for (let reach = 1; isOpen() && stretch.isWhole && bound - reach > best; reach *= 2) {
    if (!(yield* searchAbove(bound - reach, WIDE_BEAM / 2))) break;
  }
  if (isOpen()) yield* searchAbove(best, WIDE_BEAM);
  if (isOpen()) yield* searchAbove(best, Infinity);
  return { plan, bound: isOpen() ? bound : undefined };
}

/**
 * Moore and Hodgson's rule, which keeps the most jobs: whenever one would be late, drop the
 * longest.
 */
function mostJobs({ count, deadline, length }: Stretch, byDeadline: Int32Array): Uint8Array {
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
 * enough of the heaviest. Charge each job a fee and pay `most` fees back, or give each a bonus and
 * take the fewest back: no such timetable loses by that. It is tight where weight follows length.
 */
function* boundByCount(
  stretch: Stretch,
  best: number,
  most: number,
  share: Float64Array,
): Task<number> {
  const jobsIn = (share: Float64Array, value: Float64Array) =>
    share.reduce((sum, part, job) => value[job] > 0 ? sum + part : sum, 0);
  const heaviest = stretch.value.toSorted().reverse();
  const relaxedCount = jobsIn(share, stretch.value);
  let sum = 0;
  let least = Infinity;
  let fewest = 0;
  for (; fewest < heaviest.length && sum <= best; fewest++) sum += heaviest[fewest];
  if (relaxedCount >= fewest && relaxedCount <= most) return least;
  const count = relaxedCount > most ? most : fewest;
  let low = relaxedCount > most ? 0 : -heaviest[0];
  let high = low + heaviest[0];
  for (let round = 0; round < COUNT_ROUNDS && least > best; round++) {
    const fee = (low + high) / 2;
    const value = stretch.value.map((each) => Math.max(0, each - fee));
    const relaxed = yield* relax(stretch, undefined, value);
    least = Math.min(
      least,
      stretch.safeBound(relaxed.value + fee * count + stretch.errorIn(relaxed.value)),
    );
    if (jobsIn(relaxed.share, value) > count) low = fee;
    else high = fee;
    yield 0.5;
  }
  return Math.max(best, least);
}

function inOrder(stretch: Stretch, byDeadline: Int32Array, taken: Uint8Array): Plan {
  const plan = new Plan(stretch.count);
  let time = 0;
  for (const job of byDeadline) {
    if (!taken[job]) continue;
    plan.place(job, time, 1);
    time += stretch.length[job];
  }
  return plan;
}
