import { add } from "../core/decimal.ts";
import type { JobTable } from "../core/job_table.ts";
import { lateRows } from "../core/late_rows.ts";
import { sortRows } from "../core/sort_rows.ts";
import { Total } from "../core/total.ts";
import { BadOption, countOf } from "../feed/settings.ts";
import type { FeedOptions } from "../feed/options.ts";
import type { Tally } from "../views/results.ts";

const MOST_MACHINES = 100_000;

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

/**
 * The totals for 1 to `most` machines, given the optimum and the totals for `most`. Each optimum
 * lies inside the next, so the range is halved and the lower half only sees the middle's jobs.
 */
export function sweep(table: JobTable, top: Tally, most: number): Tally[] {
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
