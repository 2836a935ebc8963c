// What the policies would have done with a whole feed, in any order.

import { type Column, NO_ROWS } from "../base/collections/columns.ts";
import { compare, type Decimal } from "../base/decimal.ts";
import type { Task } from "../base/task.ts";
import type { Settings } from "../input/settings.ts";
import { orderFarDeadlines } from "../jobs/far_deadlines.ts";
import { Plan, type Planner } from "../jobs/plan.ts";
import { type Totals, totalsOfPlan } from "../jobs/totals.ts";
import { WeightSum } from "../jobs/weight_sum.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import { type Policy, POLICY_NAMES, TOLD_POLICY_NAMES } from "../queues/policies.ts";
import type { SolverContext } from "../solve/solver.ts";
import { type JobColumns, keyOf, Replay } from "./replay.ts";
import { postReplays, type ReplayBoard, takeReplay } from "./replay_board.ts";

/** The jobs between two pauses. */
const STEP = 1 << 16;
/** A helper thread pays for its start from about so many jobs on. */
const SHARED_JOBS = 400_000;

/** What a whole feed's planners need of a context. */
export type Feed =
  & Pick<SolverContext, "settings" | "table" | "timeline" | "invalid">
  & Partial<Pick<SolverContext, "wantsPlaces" | "threads">>;

/** The queue with a policy that the settings ask for. */
export function rulesOf({ blind, cancel }: Settings, policy: Policy, machines: number): QueueRules {
  return { policy, machines, blind, cancel };
}

/** The policies that a comparison lists. */
export function comparedPolicies({ blind }: Settings): Policy[] {
  return blind ? POLICY_NAMES : TOLD_POLICY_NAMES;
}

/** Replays the jobs of a feed, and remembers the totals, so that no replay is made twice. */
export class Replays {
  /** Every row, in release order. */
  readonly byRelease: Int32Array;
  readonly #feed: Feed;
  readonly #deadlines: Column;
  /** Each queue's last replay. */
  readonly #last = new Map<string, { machines: number; isSaturated: boolean; totals: Totals }>();

  #board: ReplayBoard | undefined;

  constructor(feed: Feed, byRelease: Int32Array) {
    this.#feed = feed;
    this.byRelease = byRelease;
    this.#deadlines = orderFarDeadlines(feed);
  }

  /** Says which queues will be asked for, so that other threads can begin on the last ones. Once helpers have a list, later ones are ignored. */
  expect(queues: QueueRules[]): void {
    const { table, settings, threads } = this.#feed;
    if (threads === undefined || table.size < SHARED_JOBS || settings.capacity) return;
    this.#board ??= postReplays(threads, this.#columns, this.byRelease, queues);
  }

  /** Fills `plan` afresh, and returns it. */
  *plan(rules: QueueRules, plan: Plan = new Plan(this.#feed.table.size)): Task<Plan> {
    const made = this.#board && takeReplay(this.#board, rules);
    if (made === undefined) yield* this.#replayInto(plan, rules);
    else {
      plan.start.set(made.start);
      plan.machine.set(made.machine);
      plan.isSaturated = made.isSaturated;
    }
    if (this.#feed.settings.compare) {
      const totals = totalsOfPlan(this.#feed, plan);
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
      return compare(WeightSum.where(this.#feed.table, isLate).weight, weight) >= 0;
    }
    const lost = new WeightSum();
    const replay = new Replay(rules, {
      onTime() {},
      late: (row) => lost.add(this.#feed.table.weight[row]),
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
      replay.releaseRows(this.#columns, rows.subarray(at, at + step));
      if (isDecided?.()) return;
      yield at / rows.length;
    }
    replay.runUntil(Infinity);
  }

  get #columns(): JobColumns {
    const { release, weight, optional: { length, kind } } = this.#feed.table;
    return { release, deadline: this.#deadlines, weight, length, kind };
  }

  *#replayInto(plan: Plan, rules: QueueRules): Task<void> {
    const { table, settings } = this.#feed;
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
export function queuePlanner({ settings }: Feed, replays: Replays): Planner {
  return (machines) => replays.plan(rulesOf(settings, settings.policy!, machines));
}
