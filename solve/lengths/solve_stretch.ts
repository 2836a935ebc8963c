// Finds a good timetable for one stretch, and a bound, by the best method that suits it.

import { Random } from "../../core/random.ts";
import { asPart, type Task } from "../plan.ts";
import { Replay } from "../queues/replay.ts";
import { improve } from "./improve.ts";
import { type Solved, solveOneMachine } from "./one_machine.ts";
import { Prices } from "./prices.ts";
import { relax } from "./relaxation.ts";
import type { Layout, Stretch } from "./stretch.ts";

// The steps that a whole feed may take for each method. Each stretch gets a share.
const EXACT_STEPS = 3e8, PRICE_STEPS = 4e7, SEARCH_STEPS = 6e7;
/** The search gets this many more for each job, so that a long feed is not left without. */
const SEARCH_STEPS_PER_JOB = 60;
/** Too few rounds of pricing do not pay for setting it up, and more than the most find little. */
const LEAST_ROUNDS = 12, MOST_ROUNDS = 150;
/** Where the gap is still wider than this, both sides get so many times the steps again. */
const WIDE_GAP = 0.02, WIDE_GAP_EFFORT = 6;

/**
 * Improves on `layout`, which it may change. `share` is the stretch's share of the feed's steps.
 * A run that is one of many searches with only the part `scale` of those.
 */
export function* solveStretch(
  stretch: Stretch,
  layout: Layout,
  share: number,
  scale: number,
): Task<Solved> {
  let bound = Infinity;
  if (stretch.machines === 1 && stretch.release[stretch.count - 1] === 0) {
    const solved = yield* asPart(solveOneMachine(stretch, layout, share * EXACT_STEPS), 0, 0.5);
    if (solved.bound === undefined) return solved;
    ({ layout, bound } = solved);
  }
  const random = new Random();
  share *= scale;
  for (const effort of [1, WIDE_GAP_EFFORT]) {
    const prices = share * effort * PRICE_STEPS > 20 * LEAST_ROUNDS * stretch.count
      ? new Prices(stretch)
      : undefined;
    const relaxed = yield* asPart(
      relax(
        stretch,
        prices &&
          ((job, from, to) => prices.raise(from, to, stretch.value[job] / stretch.length[job])),
      ),
      0,
      0.2,
    );
    bound = Math.min(bound, stretch.safeBound(relaxed.value));
    if (serveWholeJobs(stretch, relaxed.share) > stretch.valueOf(layout)) {
      serveWholeJobs(stretch, relaxed.share, layout);
    }

    const steps = effort * (share * SEARCH_STEPS) + SEARCH_STEPS_PER_JOB * stretch.count;
    for (const [pass, firstShare] of [1, 0.5].entries()) {
      if (stretch.valueOf(layout) >= bound) break;
      yield* asPart(
        improve(stretch, layout, steps / 2, firstShare, random),
        0.2 + 0.3 * pass,
        0.5 + 0.3 * pass,
      );
    }
    const best = stretch.valueOf(layout);
    if (prices && best < bound) {
      const rounds = Math.min(
        effort * MOST_ROUNDS,
        Math.ceil(share * effort * PRICE_STEPS / prices.stepsPerRound),
      );
      const priced = yield* asPart(
        prices.improve(rounds, stretch.isWhole ? best + 0.99 : 0),
        0.8,
        1,
      );
      bound = Math.min(bound, stretch.safeBound(priced));
    }
    if (stretch.isWhole && best >= bound) return { layout, bound: undefined };
    if (best > (1 - WIDE_GAP) * bound) break;
  }
  return { layout, bound };
}

/**
 * Runs the jobs that the relaxation keeps whole, earliest deadline first, and returns the value on
 * time. The timetable is written over `layout`, if that is given.
 */
function serveWholeJobs(stretch: Stretch, share: Float64Array, layout?: Layout): number {
  const { release, deadline, length, value } = stretch;
  let served = 0;
  layout?.start.fill(NaN);
  const replay = new Replay("edf", stretch.machines, {
    onTime(job, start, machine) {
      served += value[job];
      if (layout === undefined) return;
      layout.start[job] = start;
      layout.machine[job] = machine - 1;
    },
    late() {},
  });
  for (let job = 0; job < stretch.count; job++) {
    if (share[job] === 1) replay.release(job, release[job], deadline[job], length[job], value[job]);
  }
  replay.runUntil(Infinity);
  return served;
}
