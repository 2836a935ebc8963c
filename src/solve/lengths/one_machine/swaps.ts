// Polishes a timetable for one machine without releases, by swapping a late job for a lighter one.
// It fills the last gap where weight follows length, which a beam search tends to leave.

import { NONE } from "../../../base/collections/columns.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import { MOST_SWAPS } from "../parameters.ts";

/** Which jobs are taken after the best few swaps. */
export function afterSwaps(component: Component, byDeadline: Int32Array, plan: Plan): Uint8Array {
  const { count, deadline, length, value } = component;
  const taken = Uint8Array.from(plan.start, (start) => Number.isNaN(start) ? 0 : 1);
  const longestFirst = length.toSorted().reverse();
  const countAtLeast = (least: number) => {
    let low = 0;
    let high = count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (longestFirst[middle] >= least) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const lighter = (a: number, b: number) =>
    a === NONE || (b !== NONE && value[b] < value[a]) ? b : a;

  for (let swaps = 0; swaps < MOST_SWAPS; swaps++) {
    // The time to spare at each job's deadline and at all later ones.
    let used = 0;
    const spare = Float64Array.from(
      byDeadline,
      (job) => {
        used += taken[job] * length[job];
        return deadline[job] - used;
      },
    );
    for (let at = count - 2; at >= 0; at--) spare[at] = Math.min(spare[at], spare[at + 1]);

    // A Fenwick tree by falling length has the lightest job taken among those that are due so far.
    const lightest = new Int32Array(count + 1).fill(NONE);
    let best = { gain: 0, late: NONE, out: NONE };
    let next = 0;
    for (let first = 0; first < count; first = next) {
      for (; next < count && deadline[byDeadline[next]] === deadline[byDeadline[first]]; next++) {
        const job = byDeadline[next];
        if (!taken[job]) continue;
        for (let node = countAtLeast(length[job]); node <= count; node += node & -node) {
          lightest[node] = lighter(lightest[node], job);
        }
      }
      for (const late of byDeadline.subarray(first, next)) {
        if (taken[late]) continue;
        let out = NONE;
        for (let node = countAtLeast(length[late] - spare[first]); node > 0; node -= node & -node) {
          out = lighter(out, lightest[node]);
        }
        if (out !== NONE && value[late] - value[out] > best.gain) {
          best = { gain: value[late] - value[out], late, out };
        }
      }
    }
    if (best.late === NONE) break;
    taken[best.late] = 1;
    taken[best.out] = 0;
  }
  return taken;
}
