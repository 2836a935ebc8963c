// Earliest deadline first.

import { ranked } from "../ranked_queue.ts";
import type { MakePolicy } from "../waiting_jobs.ts";

export const edf: MakePolicy = ranked({ key: (jobs, job) => jobs.deadline[job] });
