// First in, first out, dropping the jobs that can no longer be on time.

import type { PolicyRule } from "../chooser.ts";
import { byLeast } from "../ranked_queue.ts";

export const fifoDrop: PolicyRule = { chooser: byLeast((jobs, job) => jobs.release[job]) };
