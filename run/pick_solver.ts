// The one place that knows which solver serves which settings.

import type { Settings } from "../model/settings.ts";
import { BatchSolver } from "../solve/slots/batch_solver.ts";
import type { Problem, Solver } from "../solve/solver.ts";

export type OtherSolvers = typeof import("./other_solvers.ts");

export function needsOtherSolvers(
  { compare, continuous, eager, horizon, length, policy }: Settings,
): boolean {
  return Boolean(compare || continuous || eager || horizon || length || policy);
}

export function pickSolver(problem: Problem, others: OtherSolvers | undefined): Solver {
  const { continuous, eager, horizon, length, policy } = problem.settings;
  if (!needsOtherSolvers(problem.settings)) return new BatchSolver(problem);
  const { ContinuousSolver, EagerSolver, HorizonSolver, LiveSolver, planningSolver } = others!;
  if (continuous) return new ContinuousSolver(problem);
  if (eager && !length) return new EagerSolver(problem);
  if (horizon) return policy ? new LiveSolver(problem) : new HorizonSolver(problem);
  return planningSolver(problem);
}
