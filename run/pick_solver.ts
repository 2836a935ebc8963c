// The one place that knows which solver serves which settings.

import { ContinuousSolver } from "../solve/continuous/continuous_solver.ts";
import { BatchSolver } from "../solve/slots/batch_solver.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import type { Problem, Solver } from "../solve/solver.ts";

export function pickSolver(problem: Problem): Solver {
  const { continuous, eager, horizon } = problem.settings;
  if (continuous) return new ContinuousSolver(problem);
  if (eager) return new EagerSolver(problem);
  return horizon ? new HorizonSolver(problem) : new BatchSolver(problem);
}
