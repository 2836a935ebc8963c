// Last in, first out: under overload, new jobs are served at once and old ones expire.

import type { PolicyRule } from "../discipline.ts";
import { byLeast } from "../ranked_queue.ts";

export const lifo: PolicyRule = { discipline: byLeast((jobs, job) => -jobs.release[job], "last") };
