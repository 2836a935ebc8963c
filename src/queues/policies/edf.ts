// Earliest deadline first.

import type { PolicyRule } from "../discipline.ts";
import { byLeast } from "../ranked_queue.ts";

export const edf: PolicyRule = { discipline: byLeast((jobs, job) => jobs.deadline[job]) };
