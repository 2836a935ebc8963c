// First in, first out, and nothing is dropped: a job runs even if its time has passed. Most real
// queues do this, and under overload they soon serve only jobs that are already late.

import type { PolicyRule } from "../discipline.ts";
import { byLeast } from "../ranked_queue.ts";

export const fifo: PolicyRule = {
  discipline: byLeast((jobs, job) => jobs.release[job]),
  runsExpired: true,
};
