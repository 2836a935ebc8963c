// Starts a run for a caller of the library, who hears of options and not of flags.

import { checked } from "../model/bad_option.ts";
import { asProperty } from "../model/message.ts";
import type { FeedOptions } from "../model/options.ts";
import { type Mode, type Settings, settingsOf } from "../model/settings.ts";
import { Intake } from "./intake.ts";
import * as logs from "./log_parts.ts";
import * as solvers from "./optional_parts.ts";

/** Throws a `RangeError` or a `TypeError` on a bad option. */
export function startRun<Job>(options: FeedOptions<Job>, mode?: Mode): Intake<Job> {
  return startWith(checked(() => settingsOf(options, mode)), options);
}

/** The same for settings that are already checked. */
export function startWith<Job>(
  settings: Settings<Job>,
  { onLate, onInvalid, onWarning }: FeedOptions<Job> = {},
): Intake<Job> {
  const reporting = { spelling: asProperty, onInvalid, onWarning };
  const intake = checked(() => new Intake(settings, reporting, { solvers, logs }));
  const { run } = intake;
  if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
  return intake;
}
