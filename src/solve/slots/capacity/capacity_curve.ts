// The optimum for each number of machines, from the jobs that are accepted on the most.

import { sortRows } from "../../../base/collections/sort_rows.ts";
import { add } from "../../../base/decimal.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import { type Totals, WeightSum } from "../../../jobs/totals.ts";
import { BatchSolver } from "../batch_solver.ts";
import { lateRows } from "../rules.ts";
import { machinesNeeded } from "./machines_needed.ts";

/** Up to this many, a pass of the rule for each count is quick, and needs the least memory. */
const FEW_MACHINES = 128;

export class CapacitySolver extends BatchSolver {
  /** The totals for one machine, for two, and so on. */
  override summaries(): Totals[] {
    const { table, settings: { machines: most } } = this.context;
    return (most <= FEW_MACHINES ? solveEachCount : sumByNeed)(table, this.totals(), most)
      .map((totals, index) => ({ machines: index + 1, ...totals }));
  }
}

function sumByNeed(table: FeedTable, top: Totals, most: number): Totals[] {
  const needs = machinesNeeded(table, most);
  const rows = sortRows(table.rows(), needs);
  const curve = new Array<Totals>(most).fill(top);
  const accepted = new WeightSum();
  const lost = new WeightSum();
  for (let machines = 1; machines < most; machines++) {
    while (needs[rows[accepted.count]] === machines) {
      accepted.add(table.weight[rows[accepted.count]]);
    }
    curve[machines - 1] = { ...top, accepted: accepted.count, acceptedWeight: accepted.weight };
  }
  for (let machines = most - 1; machines > 0; machines--) {
    for (let at = rows.length - 1 - lost.count; needs[rows[at]] > machines; at--) {
      lost.add(table.weight[rows[at]]);
    }
    const lateWeight = add(top.lateWeight, lost.weight);
    curve[machines - 1] = { ...curve[machines - 1], late: top.late + lost.count, lateWeight };
  }
  return curve;
}

/** Halves the range of counts. Each optimum lies inside the next, so the lower half shrinks. */
function solveEachCount(table: FeedTable, top: Totals, most: number): Totals[] {
  const curve = new Array<Totals>(most);
  const isLate = new Uint8Array(table.size);

  /** Fills in from `low` to `high` machines, where `rows` and `totals` are those of `high`. */
  function fill(low: number, high: number, rows: Int32Array, totals: Totals): void {
    curve[high - 1] = totals;
    if (low === high) return;
    const middle = (low + high) >> 1;
    const late = lateRows(table, rows, middle);
    if (late.length === 0) curve.fill(totals, middle, high);
    else fill(middle + 1, high, rows, totals);

    for (const row of late) isLate[row] = 1;
    const kept = rows.filter((row) => !isLate[row]);
    for (const row of late) isLate[row] = 0;
    fill(low, middle, kept, {
      ...totals,
      accepted: kept.length,
      late: totals.late + late.length,
      acceptedWeight: WeightSum.of(table, kept).weight,
      lateWeight: add(totals.lateWeight, WeightSum.of(table, late).weight),
    });
  }

  fill(1, most, sortRows(table.rows(), table.deadline), top);
  return curve;
}
