// Solves the preemptive relaxation for jobs that are due in the order of their release. Its plain
// twin is `divisible_rule.ts`.

import { Heap } from "../../../base/collections/heap.ts";
import { WaitingStack } from "../../slots/waiting_stack.ts";
import type { DivisibleJobs } from "./divisible_rule.ts";

export class DivisibleArrivals {
  readonly #waiting = new WaitingStack();
  readonly #rivals = new Heap();
  #kept = new Float64Array(0);

  /** The work kept of each job, valid until the next call. Deadlines must rise with the releases. */
  solve({ release, deadline, amount, rank }: DivisibleJobs, rate: number): Float64Array {
    if (this.#kept.length < release.length) this.#kept = new Float64Array(2 * release.length);
    const waiting = this.#waiting;
    const rivals = this.#rivals;
    const kept = this.#kept;
    waiting.clear();
    for (let job = 0; job < release.length; job++) {
      const now = release[job];
      if (job > 0) waiting.serve(rate * (now - release[job - 1]));
      if (waiting.work === 0) rivals.clear();
      kept[job] = amount[job];
      if (amount[job] === 0) continue;
      waiting.push(now, amount[job]);
      rivals.push(rank[job], job);
      const room = rate * (deadline[job] - now);
      while (waiting.work > room) {
        const cut = rivals.topId;
        if (kept[cut] === 0 || release[cut] < waiting.oldestRelease) rivals.pop();
        else kept[cut] -= waiting.remove(release[cut], Math.min(kept[cut], waiting.work - room));
      }
    }
    return kept.subarray(0, release.length);
  }
}
