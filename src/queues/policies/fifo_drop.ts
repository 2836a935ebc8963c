// First in, first out, dropping the jobs that can no longer be on time.

import type { PolicyRule } from "../discipline.ts";
import { byLeast } from "../ranked_queue.ts";

export const fifoDrop: PolicyRule = { discipline: byLeast((jobs, job) => jobs.release[job]) };
