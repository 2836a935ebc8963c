// Lets a late job in by ejecting the lightest set of jobs that is in its way, however many those are
// and on whichever machines. Jobs fit on m machines just if no more than m run at once, so this goes
// by times alone, and deals out the machines afterwards.

import { indexes, keepWhere, NONE } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Plan } from "../../../jobs/plan.ts";
import { Workers } from "../../../queues/workers.ts";
import type { Component } from "../component.ts";
import { EJECTION_STEPS_PER_JOB, LEAST_EJECTION_STEPS } from "../parameters.ts";

/** A set of jobs as a linked list, and their value. */
interface Cover {
  readonly job: number;
  readonly rest: Cover | undefined;
  readonly value: number;
}

const NO_JOBS: Cover = { job: NONE, rest: undefined, value: 0 };

/** A late job, and a time at which it could begin. */
export interface Attempt {
  readonly job: number;
  readonly time: number;
}

/** Makes each attempt that gains value. If there are too many, those of the heaviest jobs count. */
export function ejectLighterJobs(component: Component, plan: Plan, attempts: Attempt[]): void {
  const { count, machines, length, value } = component;
  const { start } = plan;
  if (attempts.length === 0) return;
  const most = (LEAST_EJECTION_STEPS + EJECTION_STEPS_PER_JOB * count) / (machines + 8) ** 2;
  attempts.sort((a, b) => value[b.job] - value[a.job]).splice(Math.ceil(most));
  attempts.sort((a, b) => a.time - b.time);
  const byStart = jobsByStart(plan);
  const starts = Float64Array.from(byStart, (job) => start[job]);
  let running: number[] = [];
  let next = 0;
  let hasGained = false;

  /** The lightest jobs without which a machine is free at every moment of a job's run, if they are lighter than it. */
  function lightestCover(newcomer: number, from: number): Cover | undefined {
    let cover = NO_JOBS;
    // For each job that is running: the lightest cover of the time so far that has that job.
    let covers: Cover[] = [];
    const begin = (job: number) => {
      covers = covers.filter((other) => start[other.job] + length[other.job] > start[job]);
      covers.push({ job, rest: cover, value: cover.value + value[job] });
      if (covers.length === machines) cover = covers.reduce((a, b) => b.value < a.value ? b : a);
    };
    running.forEach(begin);
    for (let at = next; starts[at] < from + length[newcomer]; at++) {
      if (cover.value >= value[newcomer]) break;
      if (plan.isOnTime(byStart[at])) begin(byStart[at]);
    }
    return cover.value < value[newcomer] ? cover : undefined;
  }

  for (const { job, time } of attempts) {
    if (plan.isOnTime(job)) continue;
    for (; starts[next] <= time; next++) running.push(byStart[next]);
    running = running.filter((other) => start[other] + length[other] > time);
    let cover = lightestCover(job, time);
    if (cover === undefined) continue;
    for (; cover.rest; cover = cover.rest) start[cover.job] = NaN;
    start[job] = time;
    running.push(job);
    hasGained = true;
  }
  if (hasGained) assignMachines(component, plan);
}

function jobsByStart(plan: Plan): Int32Array {
  return sortRows(keepWhere(indexes(plan.start.length), (job) => plan.isOnTime(job)), plan.start);
}

function assignMachines({ length }: Component, plan: Plan): void {
  const workers = new Workers(Infinity);
  for (const job of jobsByStart(plan)) {
    plan.machine[job] = workers.occupy(plan.start[job], plan.start[job] + length[job]);
  }
}
