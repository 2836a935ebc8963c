// The most weight for its length first.

import type { PolicyRule } from "../chooser.ts";
import { byLeast } from "../ranked_queue.ts";

export const densest: PolicyRule = { chooser: byLeast((jobs, job) => -jobs.density[job]) };
