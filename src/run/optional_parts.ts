// All that a run of the default model does without. The command loads this only when it must, since
// loading it takes longer than a small run does.

import { Advisor } from "../advice/advise.ts";
import { oneOf } from "../base/errors/bad_option.ts";
import type { Settings } from "../input/settings.ts";
import { POLICY_NAMES } from "../queues/policies.ts";
import { queuePlanner } from "../simulate/replays.ts";
import { ContinuousSolver } from "../solve/continuous/continuous_solver.ts";
import { lengthsPlanner } from "../solve/lengths/lengths_planner.ts";
import { RollingSolver } from "../solve/lengths/rolling/rolling_solver.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import { slotPlanner } from "../solve/slots/slot_planner.ts";
import type { Solver, SolverContext } from "../solve/solver.ts";
import { StreamingQueueSolver } from "../solve/streaming_queue_solver.ts";
import { WholeFeedSolver } from "../solve/whole_feed_solver.ts";
import type { Model } from "./models.ts";
import { NoSolver } from "./no_solver.ts";

export const SOLVERS: Record<Model, (context: SolverContext) => Solver> = {
  unsolved: (context) => new NoSolver(context),
  advice: (context) => new Advisor(context),
  continuous: (context) => new ContinuousSolver(context),
  liveQueue: (context) => new StreamingQueueSolver(context),
  queue: (context) => new WholeFeedSolver(context, queuePlanner),
  endlessLengths: (context) => new RollingSolver(context),
  lengths: (context) => new WholeFeedSolver(context, lengthsPlanner),
  slotsWithAllHeld: (context) => new WholeFeedSolver(context, slotPlanner),
  eagerSlots: (context) => new EagerSolver(context),
  endlessSlots: (context) => new HorizonSolver(context),
};

/** Checks the options that name a part. Throws `BadOption`. */
export function checkNames({ policy }: Settings): void {
  if (policy !== undefined) oneOf("policy", policy, POLICY_NAMES);
}
