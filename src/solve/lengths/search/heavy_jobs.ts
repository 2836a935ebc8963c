// Wins back the heavy jobs that the local search has missed. Its moves take out a few neighbours on
// one machine, so they never make room for a job that is as long as many, or that needs the jobs of
// several machines to change places.

import { indexes, keepWhere } from "../../../base/collections/columns.ts";
import type { Task } from "../../../base/task.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import { HEAVY_RATIO, NOTABLE_GAIN } from "../parameters.ts";
import { type Attempt, ejectLighterJobs } from "./eject.ts";

/**
 * Returns a plan that is no worse. Only jobs that pass `isWanted` are tried.
 * `search` improves a plan in place, and `solvePart` plans some of the jobs by themselves.
 */
export function* regainHeavyJobs(
  component: Component,
  plan: Plan,
  isWanted: (job: number) => boolean,
  search: (plan: Plan) => Task<void>,
  solvePart: (part: Component) => Task<{ plan: Plan }>,
): Task<Plan> {
  const { count, release, deadline, length, value } = component;
  const missedJobs = () => keepWhere(indexes(count), (job) => !plan.isOnTime(job) && isWanted(job));

  const before = component.valueOf(plan);
  const atEitherEnd = (job: number) => [
    { job, time: release[job] },
    { job, time: deadline[job] - length[job] },
  ];
  ejectLighterJobs(component, plan, [...missedJobs()].flatMap(atEitherEnd));
  if (component.valueOf(plan) > (1 + NOTABLE_GAIN) * before) yield* search(plan);

  // A job that is still missed may be blocked by another heavy one, which light ones hold in place.
  const missed = Array.from(missedJobs(), (job) => value[job]);
  if (missed.reduce((sum, worth) => sum + worth, 0) <= NOTABLE_GAIN * before) return plan;
  const heaviest = missed.reduce((most, worth) => Math.max(most, worth));
  const median = value.toSorted()[count >> 1];
  if (heaviest <= HEAVY_RATIO * median) return plan;
  const threshold = Math.sqrt(heaviest) * Math.sqrt(median);
  const heavy = keepWhere(indexes(count), (job) => value[job] > threshold);
  const part = component.part(heavy);
  const { start } = (yield* solvePart(part)).plan;
  const rebuilt = plan.copy();
  const attempts: Attempt[] = [];
  for (const [at, job] of heavy.entries()) {
    rebuilt.start[job] = NaN;
    if (!Number.isNaN(start[at])) {
      attempts.push({ job, time: part.origin - component.origin + start[at] });
    }
  }
  ejectLighterJobs(component, rebuilt, attempts);
  yield* search(rebuilt);
  return component.isHeavier(rebuilt, plan) ? rebuilt : plan;
}
