// Starts a run for a caller of the library, who hears of options and not of flags.

import { checked } from "../base/errors/bad_option.ts";
import { asProperty } from "../base/errors/message.ts";
import { FeedReader } from "../input/feed_reader.ts";
import { type Mode, type Settings, settingsOf } from "../input/settings.ts";
import type { FeedOptions } from "../jobs/options.ts";
import * as logs from "../input/log_parts.ts";
import * as solvers from "./optional_parts.ts";

/** Throws a `RangeError` or a `TypeError` on a bad option. */
export function startRun<Job>(options: FeedOptions<Job>, mode?: Mode): FeedReader<Job> {
  return startWith(checked(() => settingsOf(options, mode)), options);
}

/** The same for settings that are already checked. */
export function startWith<Job>(
  settings: Settings<Job>,
  { onLate, onInvalid, onWarning }: FeedOptions<Job> = {},
): FeedReader<Job> {
  const reporting = { spelling: asProperty, onInvalid, onWarning };
  const intake = checked(() => new FeedReader(settings, reporting, { solvers, logs }));
  const { run } = intake;
  if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
  return intake;
}
