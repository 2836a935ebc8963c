// Runs the right rule once over a list of jobs.

import { NONE } from "../../core/columns.ts";
import type { JobTable } from "../job_table.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { ReleaseRule } from "./release_rule.ts";

/**
 * Which of `rows`, given in deadline order, are late on so many machines. The table is untouched.
 */
export function lateRows(jobs: JobTable, rows: Int32Array, machines: number): Int32Array {
  const rule = new (jobs.hasReleases ? ReleaseRule : DeadlineRule)(jobs, machines);
  const late = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rule.offer(rows[at]);
    if (row !== NONE) {
      late[count] = row;
      count++;
    }
  }
  return late.subarray(0, count);
}
