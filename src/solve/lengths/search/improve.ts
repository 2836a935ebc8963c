// Runs the local search over a long timetable in slabs of neighbouring jobs, so that its cost grows
// with the number of jobs and no faster.

import { indexes } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Random } from "../../../base/random.ts";
import { asPart, type Task } from "../../../base/task.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import { JOBS_PER_LANE, LARGEST_SLAB, MOVES_PER_LATE_JOB } from "../parameters.ts";
import { Lane, type LaneJobs } from "./lane.ts";
import { RuinAndRecreate } from "./ruin_and_recreate.ts";

/**
 * Makes one pass over `plan`, with about so many steps of search. The first slab is cut to the
 * share `firstShare`, so that another pass can put the borders elsewhere.
 */
export function* improve(
  component: Component,
  plan: Plan,
  steps: number,
  firstShare: number,
  random: Random,
  movesPerLateJob: number = MOVES_PER_LATE_JOB,
): Task<void> {
  const { count, machines, release, deadline, length } = component;
  const { start, machine } = plan;
  const size = Math.min(LARGEST_SLAB, JOBS_PER_LANE * Math.max(machines, 2));
  // A late job joins the slab of its latest start.
  const earliestEnd = start.slice();
  for (let job = 0; job < count; job++) {
    if (Number.isNaN(start[job])) earliestEnd[job] = deadline[job] - length[job];
  }
  const order = sortRows(indexes(count), earliestEnd);
  const jobs: LaneJobs = {
    release,
    deadline,
    length,
    earliestEnd,
    latestStart: new Float64Array(count),
  };
  const lanes = Array.from({ length: machines }, () => new Lane(jobs));

  // The start of the job that follows each one on its machine, and of each machine's first.
  const nextStart = jobs.latestStart;
  let lateJobs = 0;
  for (let at = count - 1; at >= 0; at--) {
    const job = order[at];
    if (Number.isNaN(start[job])) lateJobs++;
    else {
      const lane = lanes[machine[job] - 1];
      nextStart[job] = lane.until;
      lane.until = start[job];
    }
  }

  let next;
  for (let first = 0; first < count; first = next) {
    next = count <= size
      ? count
      : Math.min(count, first + Math.ceil(first === 0 ? size * firstShare : size));
    const slab = order.subarray(first, next);
    const late = [];
    for (const job of slab) {
      if (Number.isNaN(start[job])) late.push(job);
      else {
        lanes[machine[job] - 1].order.push(job);
        lanes[machine[job] - 1].until = nextStart[job];
      }
    }
    if (late.length > 0) {
      const before = lanes.map((lane) => lane.order.slice());
      for (const lane of lanes) lane.retimeAll();
      const search = new RuinAndRecreate(component, lanes, late.sort((a, b) => a - b), random);
      const task = search.run(steps * late.length / lateJobs, movesPerLateJob * late.length);
      if ((yield* asPart(task, first / count, next / count)) < 0) {
        lanes.forEach((lane, index) => lane.order.splice(0, Infinity, ...before[index]));
      }
      for (const job of slab) start[job] = NaN;
      yield next / count;
    }
    lanes.forEach((lane, index) => {
      for (const job of lane.order.splice(0)) {
        start[job] = Math.max(lane.from, release[job]);
        machine[job] = index + 1;
        lane.from = start[job] + length[job];
      }
    });
  }
}
