// Starts a run for a caller of the library, who hears of options and not of flags.

import * as logParts from "../input/log_parts.ts";
import * as planning from "./planning.ts";
import * as solvers from "./solvers.ts";
import { checked } from "../base/errors/bad_option.ts";
import type { Intake } from "../input/intake.ts";
import { reportingTo } from "../input/reporter.ts";
import type { Mode } from "../options/table.ts";
import type { FeedOptions } from "../options/types.ts";
import { runIntake } from "./pipeline.ts";
import type { Run } from "./run.ts";

/**
 * `prepare` adds the caller's views, and `needsJson` says that they print records. Throws a `RangeError` or
 * a `TypeError` on a bad option.
 */
export function startRun<Job>(
  options: FeedOptions<Job, unknown>,
  mode: Mode = {},
  prepare?: (run: Run) => void,
  needsJson = false,
): Intake<Run> {
  const { onLate } = options;
  return checked(() =>
    runIntake(options as FeedOptions<never>, {
      mode,
      reporting: reportingTo(options),
      logParts,
      planning,
      solvers,
      needsJson,
      prepare(run) {
        if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row) as Job) });
        prepare?.(run);
      },
    })
  );
}
