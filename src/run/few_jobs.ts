// The tuned path of `schedule` for a few plain jobs, where building the pipeline would take longer than
// solving. Its plain twin is that pipeline.

import { NONE } from "../base/collections/columns.ts";
import { isObject } from "../base/field_names.ts";
import { isStep, mayHideRelease } from "../input/scan/object_scanner.ts";
import { JobTable } from "../core/job_table.ts";
import type { FeedOptions } from "../options/types.ts";
import { totalsOf, WeightSum } from "../jobs/totals.ts";
import { DeadlineList } from "../solve/slots/deadline_list.ts";
import { type Slot, type Summary, summaryOf } from "./answers.ts";

const MOST_JOBS = 64;

/** Undefined unless each job has a small whole deadline and weight and no release, and no option but `machines` is given. */
export function scheduleFew<Job>(
  jobs: Iterable<Job>,
  options: FeedOptions<Job>,
): { slots: Slot<Job>[]; late: Job[]; summary: Summary } | undefined {
  if (!Array.isArray(jobs) || jobs.length > MOST_JOBS) return undefined;
  if (options?.constructor !== Object) return undefined;
  for (const name in options) if (name !== "machines") return undefined;
  const { machines = 1 } = options;
  if (!isStep(machines) || machines === 0) return undefined;

  const table = new JobTable();
  const accepted = new DeadlineList(table, machines, []);
  const late: Job[] = [];
  const lateSum = new WeightSum();
  for (const job of jobs) {
    if (!isObject(job) || mayHideRelease(job, "release")) return undefined;
    const { release, deadline, weight } = job as Record<string, unknown>;
    if (release !== undefined || !isStep(deadline) || !isStep(weight)) return undefined;
    const row = accepted.offer(table.add(0, deadline, weight));
    if (row === NONE) continue;
    late.push(jobs[row]);
    lateSum.add(table.weight[row]);
  }

  const acceptedSum = new WeightSum();
  const slots = accepted.rows.map((row, place) => {
    const start = Math.floor(place / machines);
    acceptedSum.add(table.weight[row]);
    return { start, end: start + 1, machine: place % machines + 1, job: jobs[row] };
  });
  return { slots, late, summary: summaryOf(totalsOf(acceptedSum, lateSum, 0)) };
}
