// Replays a whole feed, in any order, through each queue that is asked for.

import { type Column, NO_ROWS } from "../base/collections/columns.ts";
import { compare, type Decimal } from "../base/decimal.ts";
import type { Task } from "../base/task.ts";
import { orderFarDeadlines } from "../jobs/feed_table.ts";
import { Plan, type Planner } from "../jobs/plan.ts";
import { type Totals, totalsOfPlan, WeightSum } from "../jobs/totals.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import { type Policy, POLICY_NAMES, TOLD_POLICY_NAMES } from "../queues/policies.ts";
import type { Problem, QueueSettings } from "./problem.ts";
import { type JobColumns, keyOf, Replay } from "./replay.ts";
import { postReplays, type ReplayBoard, takeReplay } from "./replay_board.ts";

/** The jobs between two pauses. */
const STEP = 1 << 16;
/** A helper thread pays for its start from about so many jobs on. */
const SHARED_JOBS = 400_000;

/** The queue with a policy that the settings ask for. */
export function rulesOf(
  { blind, cancel }: QueueSettings,
  policy: Policy,
  machines: number,
): QueueRules {
  return { policy, machines, blind, cancel };
}

/** The policies that a comparison lists. */
export function comparedPolicies({ blind }: QueueSettings): Policy[] {
  return blind ? POLICY_NAMES : TOLD_POLICY_NAMES;
}

/** Replays the jobs of a problem, and remembers the totals, so that no replay is made twice. */
export class Replays {
  /** Every row, in release order. */
  readonly byRelease: Int32Array;
  readonly #problem: Problem;
  readonly #deadlines: Column;
  /** Each queue's last replay. */
  readonly #last = new Map<string, { machines: number; isSaturated: boolean; totals: Totals }>();

  #board: ReplayBoard | undefined;

  constructor(problem: Problem, byRelease: Int32Array) {
    this.#problem = problem;
    this.byRelease = byRelease;
    this.#deadlines = orderFarDeadlines(problem);
  }

  /** Says which queues will be asked for, so that other threads can begin on the last ones. Once helpers have a list, later ones are ignored. */
  expect(queues: QueueRules[]): void {
    const { table, settings, threads } = this.#problem;
    if (threads === undefined || table.size < SHARED_JOBS || settings.capacity) return;
    this.#board ??= postReplays(threads, this.columns, this.byRelease, queues);
  }

  /** Fills `plan` afresh, and returns it. */
  *plan(rules: QueueRules, plan: Plan = new Plan(this.#problem.table.size)): Task<Plan> {
    const made = this.#board && takeReplay(this.#board, rules);
    if (made === undefined) yield* this.#replayInto(plan, rules);
    else {
      plan.start.set(made.start);
      plan.machine.set(made.machine);
      plan.isSaturated = made.isSaturated;
    }
    if (this.#problem.settings.compare) {
      const totals = totalsOfPlan(this.#problem, plan);
      this.#last.set(keyOf(rules), {
        machines: rules.machines,
        isSaturated: plan.isSaturated,
        totals,
      });
    }
    return plan;
  }

  /** Whether a queue loses at least so much weight. The replay ends as soon as that is sure. */
  *loses(rules: QueueRules, weight: Decimal): Task<boolean> {
    const made = this.#board && takeReplay(this.#board, rules);
    if (made !== undefined) {
      const isLate = (row: number) => Number.isNaN(made.start[row]);
      return compare(WeightSum.where(this.#problem.table, isLate).weight, weight) >= 0;
    }
    const lost = new WeightSum();
    const replay = new Replay(rules, {
      onTime() {},
      late: (row) => lost.add(this.#problem.table.weight[row]),
    });
    const hasLost = () => compare(lost.weight, weight) >= 0;
    yield* this.play(replay, this.byRelease, hasLost);
    return hasLost();
  }

  /** For a comparison. */
  *totals(rules: QueueRules): Task<Totals> {
    const last = this.#last.get(keyOf(rules));
    const isKnown = last !== undefined &&
      (last.machines === rules.machines || (last.isSaturated && last.machines < rules.machines));
    if (!isKnown) yield* this.plan(rules);
    return this.#last.get(keyOf(rules))!.totals;
  }

  /** Takes some rows, in release order, through a replay to its end, or until `isDecided`. */
  *play(replay: Replay, rows: Int32Array, isDecided?: () => boolean): Task<void> {
    const step = isDecided ? STEP / 16 : STEP;
    for (let at = 0; at < rows.length; at += step) {
      replay.releaseRows(this.columns, rows.subarray(at, at + step));
      if (isDecided?.()) return;
      yield at / rows.length;
    }
    replay.runUntil(Infinity);
  }

  get columns(): JobColumns {
    const { release, weight, optional: { length, kind } } = this.#problem.table;
    return { release, deadline: this.#deadlines, weight, length, kind };
  }

  *#replayInto(plan: Plan, rules: QueueRules): Task<void> {
    const { table, settings } = this.#problem;
    // Only a single policy's timetable is ever printed.
    const inOrder = settings.policy ? new Int32Array(table.size) : NO_ROWS;
    let count = 0;
    const replay = new Replay(rules, {
      onTime(row, start, machine) {
        plan.place(row, start, machine);
        if (count < inOrder.length) inOrder[count] = row;
        count++;
      },
      late: (row) => plan.place(row, NaN, 0),
    });
    yield* this.play(replay, this.byRelease);
    plan.inOrder = inOrder.subarray(0, count);
    plan.isSaturated = !replay.wasCrowded;
  }
}

/** The plans of the one policy that the settings name. */
export function queuePlanner({ settings }: Problem, replays: Replays): Planner {
  return (machines) => replays.plan(rulesOf(settings, settings.policy!, machines));
}
