// Last in, first out: under overload, new jobs are served at once and old ones expire.

import { ranked } from "../ranked_queue.ts";
import type { MakePolicy } from "../waiting_jobs.ts";

export const lifo: MakePolicy = ranked({
  key: (jobs, job) => -jobs.release[job],
  prefersLast: true,
});
