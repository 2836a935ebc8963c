import { add } from "../../core/decimal.ts";
import type { JobTable } from "../job_table.ts";
import { lateRows } from "./late_rows.ts";
import { machinesNeeded } from "./machines_needed.ts";
import { sortRows } from "../../core/sort_rows.ts";
import { Total } from "../total.ts";
import { BadOption, countOf } from "../../model/settings.ts";
import type { FeedOptions } from "../../model/options.ts";
import type { Tally } from "../../views/results.ts";

const MOST_MACHINES = 100_000;
/** Up to this many, a pass of the plain rule for each count is quick, and needs the least memory. */
const FEW_MACHINES = 128;

/** The options of the one run that a sweep needs. Throws `BadOption`. */
export function sweepOptions<Job>(
  { upTo, ...options }: FeedOptions<Job> & { upTo?: number | undefined },
): FeedOptions<Job> {
  const reasons = {
    machines: "--up-to gives the machine counts",
    horizon: "the sweep needs every accepted job at the end",
    continuous: "that is solved for one machine",
  };
  for (const [name, reason] of Object.entries(reasons)) {
    if (options[name as keyof typeof reasons]) {
      throw new BadOption(`capacity cannot go with --${name}: ${reason}`);
    }
  }
  if (upTo === undefined) {
    throw new BadOption("capacity needs --up-to, the most machines to try", true);
  }
  return { ...options, machines: countOf("--up-to", upTo, MOST_MACHINES) };
}

/** The totals for 1 to `most` machines, given the optimum and the totals for `most`. */
export function sweep(table: JobTable, top: Tally, most: number): Tally[] {
  return (most <= FEW_MACHINES ? solveEachCount : sumByNeed)(table, top, most);
}

function sumByNeed(table: JobTable, top: Tally, most: number): Tally[] {
  const needs = machinesNeeded(table, most), rows = sortRows(table.rows(), needs);
  const tallies = new Array<Tally>(most).fill(top), accepted = new Total(), lost = new Total();
  for (let machines = 1; machines < most; machines++) {
    for (let row; needs[row = rows[accepted.count]] === machines;) accepted.add(table.weight[row]);
    tallies[machines - 1] = { ...top, accepted: accepted.count, acceptedWeight: accepted.weight };
  }
  for (let machines = most - 1; machines > 0; machines--) {
    for (let row; needs[row = rows[rows.length - 1 - lost.count]] > machines;) {
      lost.add(table.weight[row]);
    }
    const lateWeight = add(top.lateWeight, lost.weight);
    tallies[machines - 1] = { ...tallies[machines - 1], late: top.late + lost.count, lateWeight };
  }
  return tallies;
}

/** Halves the range of counts. Each optimum lies inside the next, so the lower half sees fewer jobs. */
function solveEachCount(table: JobTable, top: Tally, most: number): Tally[] {
  const tallies = new Array<Tally>(most);
  const isLate = new Uint8Array(table.size);

  /** Fills in from `low` to `high` machines, where `rows` and `tally` are those of `high`. */
  function fill(low: number, high: number, rows: Int32Array, tally: Tally): void {
    tallies[high - 1] = tally;
    if (low === high) return;
    const middle = (low + high) >> 1, late = lateRows(table, rows, middle);
    if (late.length === 0) tallies.fill(tally, middle, high);
    else fill(middle + 1, high, rows, tally);

    for (const row of late) isLate[row] = 1;
    const kept = rows.filter((row) => !isLate[row]);
    for (const row of late) isLate[row] = 0;
    fill(low, middle, kept, {
      ...tally,
      accepted: kept.length,
      late: tally.late + late.length,
      acceptedWeight: Total.of(table, kept).weight,
      lateWeight: add(tally.lateWeight, Total.of(table, late).weight),
    });
  }

  fill(1, most, sortRows(table.rows(), table.due), top);
  return tallies;
}
