// What the policies would have done with a whole feed, in any order.

import { type Column, NO_ROWS } from "../../core/columns.ts";
import type { Task } from "../../core/task.ts";
import type { QueueRules } from "../../queues/dispatcher.ts";
import type { Policy } from "../../queues/policies.ts";
import { orderFarDeadlines } from "../far_deadlines.ts";
import { Plan, type Planner } from "../plan.ts";
import type { Ledger } from "../solver.ts";
import { type Totals, totalsOfPlan } from "../totals.ts";
import { Replay } from "./replay.ts";

/** The jobs between two pauses. */
const STEP = 1 << 16;

/** Replays the jobs of a ledger, and remembers the totals, so that no replay is made twice. */
export class Replays {
  /** Every row, in release order. */
  readonly byRelease: Int32Array;
  readonly #ledger: Ledger;
  readonly #deadlines: Column;
  /** Each policy's last replay. */
  readonly #last = new Map<Policy, { machines: number; isSaturated: boolean; totals: Totals }>();

  constructor(ledger: Ledger, byRelease: Int32Array) {
    this.#ledger = ledger;
    this.byRelease = byRelease;
    this.#deadlines = orderFarDeadlines(ledger);
  }

  /** Fills `plan` afresh, and returns it. */
  *plan(rules: QueueRules, plan: Plan = new Plan(this.#ledger.table.size)): Task<Plan> {
    const { table, settings } = this.#ledger;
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
    for (let at = 0; at < this.byRelease.length; at += STEP) {
      this.#release(replay, this.byRelease.subarray(at, at + STEP));
      yield at / this.byRelease.length;
    }
    replay.runUntil(Infinity);
    plan.inOrder = inOrder.subarray(0, count);
    plan.isSaturated = !replay.wasCrowded;
    if (settings.compare) {
      const totals = totalsOfPlan(this.#ledger, plan);
      this.#last.set(rules.policy, {
        machines: rules.machines,
        isSaturated: plan.isSaturated,
        totals,
      });
    }
    return plan;
  }

  /** For a comparison. */
  *totals(rules: QueueRules): Task<Totals> {
    const last = this.#last.get(rules.policy);
    const isKnown = last !== undefined &&
      (last.machines === rules.machines || (last.isSaturated && last.machines < rules.machines));
    if (!isKnown) yield* this.plan(rules);
    return this.#last.get(rules.policy)!.totals;
  }

  #release(replay: Replay, rows: Int32Array): void {
    const { table } = this.#ledger;
    const deadlines = this.#deadlines;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      replay.release(
        row,
        row,
        table.release[row],
        deadlines[row],
        table.lengthOf(row),
        table.weight[row],
      );
    }
  }
}

/** The plans of the one policy that the settings name. */
export function queuePlanner({ settings }: Ledger, replays: Replays): Planner {
  return (machines) => replays.plan({ policy: settings.policy!, machines });
}
