// First in, first out, dropping the jobs that can no longer be on time.

import { ranked } from "../ranked_queue.ts";
import type { MakePolicy } from "../waiting_jobs.ts";

export const fifoDrop: MakePolicy = ranked({ key: (jobs, job) => jobs.release[job] });
