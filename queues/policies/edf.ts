// Earliest deadline first.

import type { PolicyRule } from "../chooser.ts";
import { byLeast } from "../ranked_queue.ts";

export const edf: PolicyRule = { chooser: byLeast((jobs, job) => jobs.deadline[job]) };
