// Runs some of a stretch's jobs earliest deadline first, for the search to begin from.

import { Heap } from "../../core/heap.ts";
import { LeastFirst } from "../../core/least_first.ts";
import { Plan } from "../plan.ts";
import { Replay } from "../replay/replay.ts";
import type { Stretch } from "./stretch.ts";

/** Runs the jobs whose share is 1. A job is dropped once it can no longer be on time. */
export function serveWholeJobs(stretch: Stretch, share: Float64Array): Plan {
  return stretch.isInOrder ? serveInOrder(stretch, share) : serveByReplay(stretch, share);
}

export function serveByReplay(stretch: Stretch, share: Float64Array): Plan {
  const { release, deadline, length, value } = stretch;
  const plan = new Plan(stretch.count);
  const replay = new Replay({ policy: "edf", machines: stretch.machines }, {
    onTime: (job, start, machine) => plan.place(job, start, machine),
    late() {},
  });
  for (let job = 0; job < stretch.count; job++) {
    if (share[job] === 1) {
      replay.release(job, job, release[job], deadline[job], length[job], value[job]);
    }
  }
  replay.runUntil(Infinity);
  return plan;
}

/** The same with no queue, since each job's turn comes after the last one's. */
function serveInOrder(stretch: Stretch, share: Float64Array): Plan {
  const { count, machines, release, deadline, length } = stretch;
  const plan = new Plan(count);
  const busy = new Heap();
  const idle = new LeastFirst();
  for (let machine = 1; machine <= machines; machine++) idle.add(machine);
  let now = 0;
  for (let job = 0; job < count; job++) {
    if (share[job] !== 1) continue;
    now = Math.max(now, release[job], idle.size > 0 ? 0 : busy.topKey);
    while (busy.size > 0 && busy.topKey <= now) idle.add(busy.pop());
    if (now + length[job] > deadline[job]) continue;
    plan.place(job, now, idle.pop());
    busy.push(now + length[job], plan.machine[job]);
  }
  return plan;
}
