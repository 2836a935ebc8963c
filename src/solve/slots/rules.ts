// Picks the quickest rule that suits a list of jobs, and runs it over them.

import { offerAll, type RuleClass } from "../../core/selection.ts";
import type { JobTable } from "../../core/job_table.ts";
import { ArrivalRule } from "./arrival_rule.ts";
import { DeadlineRule } from "../../core/deadline_rule.ts";
import { ReleaseRule } from "../../core/release_rule.ts";

/** The class of the rule for `rows`, given in deadline order. */
export function ruleFor({ hasReleases, release }: JobTable, rows: Int32Array): RuleClass {
  if (!hasReleases) return DeadlineRule;
  for (let at = 1; at < rows.length; at++) {
    if (release[rows[at]] < release[rows[at - 1]]) return ReleaseRule;
  }
  return ArrivalRule;
}

/** Which of `rows`, in deadline order, are late on so many machines. The table is untouched. */
export function lateRows(jobs: JobTable, rows: Int32Array, machines: number): Int32Array {
  const rule = new (ruleFor(jobs, rows))(jobs, machines);
  const late = new Int32Array(rows.length);
  let count = 0;
  offerAll(rule, rows, (row) => {
    late[count] = row;
    count++;
  });
  return late.subarray(0, count);
}
