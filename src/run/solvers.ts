// The solver of each model but the default. The command loads this only when it must, since loading
// it takes longer than a small run does.

import { oneOf } from "../base/errors/bad_option.ts";
import { POLICY_NAMES } from "../queues/policies.ts";
import { queuePlanner } from "../simulate/replays.ts";
import { ContinuousSolver } from "../solve/continuous/continuous_solver.ts";
import { lengthsPlanner } from "../solve/lengths/lengths_planner.ts";
import { RollingSolver } from "../solve/lengths/rolling/rolling_solver.ts";
import { MatchingSolver } from "../solve/matching/matching_solver.ts";
import { shopPlanner } from "../solve/shop/shop_planner.ts";
import { CapacitySolver } from "../solve/slots/capacity/capacity_curve.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import { slotPlanner } from "../solve/slots/slot_planner.ts";
import type { Solver, SolverContext } from "../solve/solver.ts";
import { StreamingQueueSolver } from "../solve/streaming_queue_solver.ts";
import { WholeFeedSolver } from "../solve/whole_feed_solver.ts";

export const SOLVERS = {
  capacity: (context) => new CapacitySolver(context),
  continuous: (context) => new ContinuousSolver(context),
  queue: (context) => new WholeFeedSolver(context, queuePlanner),
  endlessQueue: (context) => new StreamingQueueSolver(context),
  lengths: (context) => new WholeFeedSolver(context, lengthsPlanner),
  shop: (context) => new WholeFeedSolver(context, shopPlanner),
  matching: (context) => new MatchingSolver(context, "batches"),
  eagerMatching: (context) => new MatchingSolver(context, "eager"),
  matchingWithAllHeld: (context) => new MatchingSolver(context, "at the end"),
  endlessLengths: (context) => new RollingSolver(context),
  slotsWithAllHeld: (context) => new WholeFeedSolver(context, slotPlanner),
  eagerSlots: (context) => new EagerSolver(context),
  endlessSlots: (context) => new HorizonSolver(context),
} satisfies Record<string, (context: SolverContext) => Solver>;

export type Model = keyof typeof SOLVERS;

/** Throws `BadOption`. */
export function checkPolicy(policy: unknown): void {
  if (policy !== undefined) oneOf("policy", policy, POLICY_NAMES);
}
