// Starts a run for a caller of the library, who hears of options and not of flags.

import * as logParts from "../input/log_parts.ts";
import * as solvers from "./solvers.ts";
import { checked } from "../base/errors/bad_option.ts";
import { reportingTo } from "../input/reporter.ts";
import type { FeedOptions } from "../jobs/options.ts";
import { type RunReader, runReader } from "./pipeline.ts";
import type { Run } from "./run.ts";
import type { Mode } from "./settings.ts";

/** `prepare` adds the caller's views. Throws a `RangeError` or a `TypeError` on a bad option. */
export function startRun<Job>(
  options: FeedOptions<Job>,
  mode: Mode = {},
  prepare?: (run: Run<Job>) => void,
): RunReader<Job> {
  const { onLate } = options;
  return checked(() =>
    runReader(options, mode, {
      reporting: reportingTo(options),
      logParts,
      solvers,
      prepare(run) {
        if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
        prepare?.(run);
      },
    })
  );
}
