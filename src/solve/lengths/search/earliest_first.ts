// Runs some of a component's jobs earliest deadline first, for the search to begin from.

import { Heap } from "../../../base/collections/heap.ts";
import { Plan } from "../../../jobs/plan.ts";
import { Replay } from "../../../simulate/replay.ts";
import type { Component } from "../component.ts";

/** Runs the jobs whose share is 1. A job is dropped once it can no longer be on time. */
export function serveWholeJobs(component: Component, share: Float64Array): Plan {
  return component.isInOrder ? serveInOrder(component, share) : serveByReplay(component, share);
}

export function serveByReplay(component: Component, share: Float64Array): Plan {
  const { release, deadline, length, value } = component;
  const plan = new Plan(component.count);
  const replay = new Replay({ policy: "edf", machines: component.machines }, {
    onTime: (job, start, machine) => plan.place(job, start, machine),
    late() {},
  });
  for (let job = 0; job < component.count; job++) {
    if (share[job] === 1) {
      replay.release(job, job, release[job], deadline[job], length[job], value[job]);
    }
  }
  replay.runUntil(Infinity);
  return plan;
}

/** The same with no queue, since each job's turn comes after the last one's. */
function serveInOrder(component: Component, share: Float64Array): Plan {
  const { count, machines, release, deadline, length } = component;
  const plan = new Plan(count);
  const busy = new Heap();
  const idle = new Heap();
  for (let machine = 1; machine <= machines; machine++) idle.push(machine, machine);
  let now = 0;
  for (let job = 0; job < count; job++) {
    if (share[job] !== 1) continue;
    now = Math.max(now, release[job], idle.size > 0 ? 0 : busy.topKey);
    for (; busy.size > 0 && busy.topKey <= now; busy.pop()) idle.push(busy.topId, busy.topId);
    if (now + length[job] > deadline[job]) continue;
    plan.place(job, now, idle.pop());
    busy.push(now + length[job], plan.machine[job]);
  }
  return plan;
}
