// Finds how much the last jobs on one machine must fall short of what their prices promise.
//
// The relaxation fills the time up to the last deadlines with parts of jobs, which no timetable can
// do. A search from the front would learn that only at its end, and until then carry every state
// that the gap allows. So the same dynamic programme is first run a little way from the back.

import type { Component } from "../component.ts";

/** The jobs in the search's order, with what `DeadlineSearch` knows of them. */
export interface PricedJobs {
  readonly order: Int32Array;
  /** By job: the price of time up to its deadline. */
  readonly price: Float64Array;
  /** By place in the order: all that the jobs and the deadlines from there on could add. */
  readonly rest: Float64Array;
}

/**
 * For each place in the order, how far the jobs from there on must fall below `rest` in any
 * timetable that is within `gap` of the bound. It is Infinity if there is no such timetable.
 */
export function closingLoss(
  { deadline, length, value }: Component,
  { order, price, rest }: PricedJobs,
  gap: number,
  steps: number,
): Float64Array {
  const loss = new Float64Array(rest.length);
  // Sets of the later jobs, by the latest time at which they can begin. Each is worth more than the
  // one before, and must begin earlier.
  let begins = [Infinity];
  let worths = [0];
  let at = order.length - 1;
  for (; at >= 0 && steps >= begins.length; at--) {
    steps -= begins.length;
    const job = order[at];
    const nextBegins: number[] = [];
    const nextWorths: number[] = [];
    const beginOf = (set: number) => Math.min(begins[set], deadline[job]);
    loss[at] = Infinity;
    let taking = 0;
    let greatest = -1;
    for (let leaving = 0; taking < begins.length;) {
      const takes = leaving === begins.length || beginOf(taking) - length[job] > beginOf(leaving);
      const set = takes ? taking : leaving;
      if (takes) taking++;
      else leaving++;
      const begin = beginOf(set) - (takes ? length[job] : 0);
      const worth = worths[set] + (takes ? value[job] : 0);
      const short = rest[at] - (worth + price[job] * begin);
      if (begin < 0 || worth <= greatest || short > gap) continue;
      nextBegins.push(begin);
      greatest = worth;
      nextWorths.push(worth);
      loss[at] = Math.min(loss[at], Math.max(0, short));
    }
    begins = nextBegins;
    worths = nextWorths;
  }
  return loss.fill(loss[at + 1], 0, at + 1);
}
