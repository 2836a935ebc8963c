// Turns what a log recorded into what happened, once all its jobs are known: stamps that were cut
// are spread, and the waiting is taken out of the lengths.

import { subtract } from "../../core/decimal.ts";
import { sortRows } from "../../core/sort_rows.ts";
import { RELEASE_UP } from "../../model/figures.ts";
import { isRevised } from "../../model/settings.ts";
import type { Ledger } from "../solver.ts";
import { completeOwnLog } from "./own_lengths.ts";
import { spreadJobs } from "./spread.ts";
import { takeOutWaiting } from "./waiting.ts";

export interface Revised {
  /** Every row, in release order. */
  readonly byRelease: Int32Array;
  /** The number of workers that served the jobs, if it is known. */
  readonly servedBy?: number | undefined;
}

/** Changes the table's figures. */
export function revise(ledger: Ledger): Revised {
  const { table, settings } = ledger;
  if (table.size > 0 && table.optional.stamp) spreadJobs(ledger);
  const byRelease = sortRows(table.rows(), table.release);
  if (table.size === 0 || settings.length === undefined) return { byRelease };
  const servedBy = settings.hasOwnLengths
    ? completeOwnLog(ledger)
    : takeOutWaiting(ledger, byRelease);
  const hasMoved = isRevised(settings) && holdUntilStart(ledger);
  return { byRelease: hasMoved ? sortRows(table.rows(), table.release) : byRelease, servedBy };
}

/** No job is released before the start. Returns whether any had to move. */
function holdUntilStart(
  { table, timeline }: Ledger,
): boolean {
  let hasMoved = false;
  const start = subtract(timeline.opening, timeline.origin);
  const first = timeline.stepsUp(start);
  const bit = timeline.measures(start) ? 0 : RELEASE_UP;
  for (let row = 0; row < table.size; row++) {
    if (table.release[row] >= first) continue;
    table.release[row] = first;
    table.optional.rounding![row] |= bit;
    hasMoved = true;
  }
  return hasMoved;
}
