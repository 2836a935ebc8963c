// The preemptive relaxation, which gives the first bound. Pool the machines into one fast one, and
// let a job be cut anywhere and earn in proportion. No real timetable can beat that.

import type { Task } from "../../../base/task.ts";
import type { Component } from "../component.ts";
import { DivisibleArrivals } from "./divisible_arrivals.ts";
import { DivisibleRule, type OnCut } from "./divisible_rule.ts";

/** The jobs between two pauses. */
const STEP = 1 << 16;

export interface Relaxed {
  /** What it earns, before any allowance for rounding. */
  readonly value: number;
  /** The share of each job that it keeps, from 0 to 1. */
  readonly share: Float64Array;
}

/** Solves the relaxation, with each job worth `value`, which must not be negative. */
export function* relax(
  component: Component,
  onCut?: OnCut,
  value: Float64Array = component.value,
): Task<Relaxed> {
  const { count, machines } = component;
  const { release, deadline, length, tick } = coarsened(component);
  const rule = new DivisibleRule();
  const arrivals = new DivisibleArrivals();
  const share = new Float64Array(count).fill(1);
  let rank = new Float64Array(0);
  let pauseAt = STEP;
  let next = 0;
  for (let first = 0; first < count; first = next) {
    // A busy period: it ends when the pooled machine has caught up, and competes with no other.
    let work = 0;
    let fits = true;
    do {
      work += length[next];
      fits &&= work <= machines * (deadline[next] - release[first]);
      next++;
    } while (next < count && (release[next] - release[first]) * machines < work);
    if (fits) continue;

    if (rank.length < next - first) rank = new Float64Array(2 * (next - first));
    for (let job = first; job < next; job++) rank[job - first] = value[job] / length[job];
    const part = (column: Float64Array) => column.subarray(first, next);
    const jobs = { release: part(release), deadline: part(deadline), amount: part(length), rank };
    const kept = component.isInOrder && onCut === undefined
      ? arrivals.solve(jobs, machines)
      : rule.solve(
        jobs,
        machines,
        release[first] + Math.ceil(work / machines),
        onCut && ((job, from, to) => onCut(first + job, from * tick, to * tick)),
      );
    for (let job = first; job < next; job++) {
      if (length[job] > 0) share[job] = kept[job - first] / length[job];
    }
    if (next < pauseAt) continue;
    pauseAt = next + STEP;
    yield next / count;
  }
  let earned = 0;
  for (let job = 0; job < count; job++) earned += share[job] * value[job];
  return { value: earned, share };
}

/**
 * The times in a tick so coarse that all the work adds up exactly. Each is rounded in the job's
 * favour, so the bound can only grow. The tick is nearly always 1.
 */
function coarsened({ release, deadline, length, machines }: Component) {
  const work = length.reduce((sum, length) => sum + length);
  let tick = 1;
  while (work / tick > 2 ** 50 - machines) tick *= 2;
  if (tick === 1) return { release, deadline, length, tick };
  return {
    release: release.map((time) => Math.floor(time / tick)),
    deadline: deadline.map((time) => Math.ceil(time / tick)),
    length: length.map((time) => Math.floor(time / tick)),
    tick,
  };
}
