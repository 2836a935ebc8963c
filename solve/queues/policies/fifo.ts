// First in, first out, and nothing is dropped: a job runs even if its time has passed. Most real
// queues do this, and under overload they soon serve only jobs that are already late.

import { ranked } from "../ranked_queue.ts";
import type { MakePolicy } from "../waiting_jobs.ts";

export const fifo: MakePolicy = ranked({
  key: (jobs, job) => jobs.release[job],
  runsExpired: true,
});
