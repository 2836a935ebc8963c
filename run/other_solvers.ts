// The solvers beyond the default one. The command loads them only when it needs one, since loading
// them takes longer than a small run does.

import type { Policy } from "../model/options.ts";
import { POLICY_NAMES } from "../model/settings.ts";
import { ContinuousSolver } from "../solve/continuous/continuous_solver.ts";
import { lengthsPlanner } from "../solve/lengths/lengths_planner.ts";
import { Plan } from "../solve/plan.ts";
import { type Contender, PlanningSolver } from "../solve/planning_solver.ts";
import { LiveSolver } from "../solve/queues/live_solver.ts";
import { replayAll, rowsByRelease } from "../solve/queues/replay_planner.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { orderFarDeadlines } from "../solve/slots/far_deadlines.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import { slotPlanner } from "../solve/slots/slot_planner.ts";
import type { Problem, Solver } from "../solve/solver.ts";

export { ContinuousSolver, EagerSolver, HorizonSolver, LiveSolver };

export function planningSolver(problem: Problem): Solver {
  return new PlanningSolver(problem, () => contendersFor(problem));
}

function contendersFor({ table, grid, settings }: Problem): Contender[] {
  const rows = rowsByRelease(table), due = orderFarDeadlines(table, grid);
  const queue = (policy: Policy) => (machines: number) =>
    replayAll(table, rows, policy, machines, new Plan(table), due);
  if (settings.policy) return [{ planner: queue(settings.policy) }];
  const planner = settings.length
    ? lengthsPlanner(table, rows, settings.capacity ? settings.machines : 1)
    : slotPlanner(table, due);
  if (!settings.compare) return [{ planner }];
  return [
    { policy: "best", planner },
    ...POLICY_NAMES.map((policy) => ({ policy, planner: queue(policy) })),
  ];
}
