// Picks the quickest rule that suits a list of jobs, and runs it over them.

import { NONE } from "../../base/collections/columns.ts";
import type { JobTable } from "../../jobs/job_table.ts";
import { ArrivalRule } from "./arrival_rule.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { ReleaseRule } from "./release_rule.ts";

export type Rule = DeadlineRule | ArrivalRule | ReleaseRule;
export type RuleClass = new (jobs: JobTable, machines: number) => Rule;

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
  for (let at = 0; at < rows.length; at++) {
    const row = rule.offer(rows[at]);
    if (row !== NONE) {
      late[count] = row;
      count++;
    }
  }
  return late.subarray(0, count);
}
