// Makes a first timetable around the blocks. Each job in turn goes into the latest shift that has room
// for it, which leaves the earlier ones to jobs that are due sooner.

import { countWhile, indexes, keepWhere } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import { JOBS_PER_FIRST_LANE } from "../parameters.ts";
import { Lane, type LaneJobs } from "../search/lane.ts";

/** One machine's time between two blocks, or a part of that. */
class Shift extends Lane {
  machine = 0;
  /** The time that none of its jobs takes. */
  room = 0;
}

/** Adds to `plan` those of `jobs` that fit, in their order. Jobs that it has may slide, but stay on time. */
export function addLastFit(component: Component, plan: Plan, jobs: Int32Array): void {
  const { count, release, deadline, length } = component;
  const earliestEnd = new Float64Array(count);
  const times = { release, deadline, length, earliestEnd, latestStart: new Float64Array(count) };
  const shifts = shiftsOf(component, plan, times);
  const longest = shifts.reduce((most, { from, until }) => Math.max(most, until - from), 0);
  for (const job of jobs) {
    const last = countWhile(shifts, ({ from }) => from + length[job] <= deadline[job]) - 1;
    for (let at = last; at >= 0 && shifts[at].from + longest > release[job]; at--) {
      const shift = shifts[at];
      const place = shift.room < length[job] ? -1 : shift.findPlaceByDeadline(job);
      if (place < 0) continue;
      shift.insert(place, job);
      shift.room -= length[job];
      break;
    }
  }
  for (const { order, machine } of shifts) {
    for (const job of order) plan.place(job, earliestEnd[job] - length[job], machine);
  }
}

/** In time order, with the jobs that the plan has in them. */
function shiftsOf(component: Component, plan: Plan, times: LaneJobs): Shift[] {
  const { count, machines, deadline, length, closes } = component;
  const end = deadline.reduce((last, time) => Math.max(last, time));
  const work = length.reduce((sum, time, job) => closes![job] ? sum : sum + time, 0);
  const longest = Math.ceil(JOBS_PER_FIRST_LANE * Math.max(work, end) / count);
  const shifts: Shift[] = [];
  const begin = (machine: number, from: number) =>
    shifts[shifts.push(Object.assign(new Shift(times), { machine, from, until: from })) - 1];
  const open = Array.from({ length: machines }, (_, index) => begin(index + 1, 0));
  /** Lets a machine's open shift last until `time`, and cuts it if it grows too long. */
  function runUntil(machine: number, time: number): Shift {
    let shift = open[machine - 1];
    while (time > shift.from + longest) {
      shift.until = Math.max(shift.until, shift.from + longest);
      shift = begin(machine, shift.until);
    }
    shift.until = time;
    open[machine - 1] = shift;
    return shift;
  }
  for (const job of sortRows(keepWhere(indexes(count), (job) => plan.isOnTime(job)), plan.start)) {
    const machine = plan.machine[job];
    const shift = runUntil(machine, plan.start[job]);
    if (closes![job]) open[machine - 1] = begin(machine, deadline[job]);
    else {
      shift.order.push(job);
      shift.until += length[job];
    }
  }
  for (let machine = 1; machine <= machines; machine++) runUntil(machine, end);
  for (const shift of shifts) {
    shift.retimeAll();
    shift.room = shift.order.reduce((room, job) => room - length[job], shift.until - shift.from);
  }
  return shifts.sort((a, b) => a.from - b.from || b.machine - a.machine);
}
