// All that a run of the default model does without. The command loads this only when it must, since
// loading it takes longer than a small run does.

import { Advisor } from "../advice/advisor.ts";
import { oneOf } from "../model/bad_option.ts";
import type { Settings } from "../model/settings.ts";
import { POLICY_NAMES } from "../queues/policies.ts";
import { ContinuousSolver } from "../solve/continuous/continuous_solver.ts";
import { lengthsPlanner } from "../solve/lengths/lengths_planner.ts";
import { RollingSolver } from "../solve/lengths/rolling/rolling_solver.ts";
import { LiveSolver } from "../solve/replay/live_solver.ts";
import { queuePlanner } from "../solve/replay/replays.ts";
import { WholeFeedSolver } from "../solve/replay/whole_feed_solver.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import { slotPlanner } from "../solve/slots/slot_planner.ts";
import type { Ledger, Solver } from "../solve/solver.ts";
import type { Model } from "./models.ts";
import { NoSolver } from "./no_solver.ts";

export const SOLVERS: Record<Model, (ledger: Ledger) => Solver> = {
  unsolved: (ledger) => new NoSolver(ledger),
  advice: (ledger) => new Advisor(ledger),
  continuous: (ledger) => new ContinuousSolver(ledger),
  liveQueue: (ledger) => new LiveSolver(ledger),
  queue: (ledger) => new WholeFeedSolver(ledger, queuePlanner),
  endlessLengths: (ledger) => new RollingSolver(ledger),
  lengths: (ledger) => new WholeFeedSolver(ledger, lengthsPlanner),
  slotsWithAllHeld: (ledger) => new WholeFeedSolver(ledger, slotPlanner),
  eagerSlots: (ledger) => new EagerSolver(ledger),
  endlessSlots: (ledger) => new HorizonSolver(ledger),
};

/** Checks the options that name a part. Throws `BadOption`. */
export function checkNames({ policy }: Settings): void {
  if (policy !== undefined) oneOf("policy", policy, POLICY_NAMES);
}
