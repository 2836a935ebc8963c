// What a policy would have done with a whole feed, in any order.

import type { Column } from "../../core/columns.ts";
import { sortRows } from "../../core/sort_rows.ts";
import type { Policy } from "../../model/options.ts";
import type { JobTable } from "../job_table.ts";
import { Plan, type Task } from "../plan.ts";
import { Replay } from "./replay.ts";

/** The jobs between two pauses. */
const STEP = 1 << 16;

export function rowsByRelease(table: JobTable): Int32Array {
  return sortRows(table.rows(), table.release);
}

/** Fills `plan` afresh. `rows` are in release order. `due` may refine the table's deadlines. */
export function* replayAll(
  table: JobTable,
  rows: Int32Array,
  policy: Policy,
  machines: number,
  plan: Plan = new Plan(table),
  due: Column = table.due,
): Task<Plan> {
  plan.count = 0;
  const replay = new Replay(policy, machines, {
    onTime: (row, start, machine) => plan.place(row, start, machine),
    late: (row) => plan.start[row] = NaN,
  });
  for (let at = 0; at < rows.length; at += STEP) {
    releaseAll(replay, table, rows.subarray(at, at + STEP), due);
    yield at / rows.length;
  }
  replay.runUntil(Infinity);
  plan.isSaturated = !replay.wasCrowded;
  return plan;
}

export function releaseAll(
  replay: Replay,
  table: JobTable,
  rows: Int32Array,
  due: Column = table.due,
): void {
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    replay.release(row, table.release[row], due[row], table.lengthOf(row), table.weight[row]);
  }
}
