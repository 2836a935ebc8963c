// The most weight for its length first.

import { ranked } from "../ranked_queue.ts";
import type { MakePolicy } from "../waiting_jobs.ts";

export const densest: MakePolicy = ranked({ key: (jobs, job) => -jobs.density[job] });
