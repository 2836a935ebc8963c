// The exact optimum of a few jobs, by dynamic programming over their subsets.

import { Plan } from "../../jobs/plan.ts";
import type { Component } from "./component.ts";

/** About how many steps `solveFewJobs` takes. */
export function stepsForFewJobs({ count, machines }: Component): number {
  return count * (1 << count) + (machines > 1 ? Math.round(3 ** count) >> 1 : 0);
}

/** A set of jobs is a number with a bit for each. */
export function solveFewJobs(component: Component): Plan {
  const { count, machines, release, deadline, length } = component;
  const sets = 1 << count;

  // When one machine can at best be done with each set, and which job it then runs last.
  const done = new Float64Array(sets).fill(Infinity, 1);
  const last = new Uint8Array(sets);
  for (let set = 1; set < sets; set++) {
    for (let job = 0; job < count; job++) {
      if (!(set >> job & 1)) continue;
      const end = Math.max(done[set ^ 1 << job], release[job]) + length[job];
      if (end > deadline[job] || end > done[set]) continue;
      done[set] = end;
      last[set] = job;
    }
  }

  // The fewest machines for each set, and the part of it that shares a machine with its first job.
  const needs = new Uint8Array(sets).fill(0xff, 1);
  const firstPart = new Uint16Array(sets);
  for (let set = 1; set < sets; set++) {
    const first = set & -set;
    const others = set ^ first;
    for (let more = others;; more = more - 1 & others) {
      if (done[first | more] < Infinity && needs[others ^ more] + 1 < needs[set]) {
        needs[set] = needs[others ^ more] + 1;
        firstPart[set] = first | more;
      }
      if (more === 0 || machines === 1 || needs[set] <= 2) break;
    }
  }

  // Of sets that weigh the same the later wins, so a job of weight 0 runs where it can.
  const values = component.exactValues();
  const worth = [0n];
  let best = 0;
  for (let set = 1; set < sets; set++) {
    const fits = needs[set] <= machines;
    worth.push(fits ? worth[set & set - 1] + values[31 - Math.clz32(set & -set)] : -1n);
    if (worth[set] >= worth[best]) best = set;
  }

  const plan = new Plan(component.count);
  for (let machine = 1; best > 0; machine++) {
    for (let part = firstPart[best]; part > 0; part ^= 1 << last[part]) {
      plan.place(last[part], done[part] - length[last[part]], machine);
    }
    best ^= firstPart[best];
  }
  return plan;
}
