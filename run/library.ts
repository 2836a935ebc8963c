// Starts a run for a caller of the library, who hears of options and not of flags.

import { BadOption } from "../model/bad_option.ts";
import type { FeedOptions } from "../model/options.ts";
import { type Mode, type Settings, settingsOf } from "../model/settings.ts";
import { assemble } from "./assemble.ts";
import type { Intake } from "./intake.ts";
import * as solvers from "./other_solvers.ts";

/** Runs a check of the options, and words its complaint for a caller of the library. */
export function checked<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    throw new (error.isType ? TypeError : RangeError)(respell(error.message));
  }
}

/** Throws a `RangeError` or a `TypeError` on a bad option. */
export function startRun<Job>(options: FeedOptions<Job>, mode?: Mode): Intake<Job> {
  return startWith(checked(() => settingsOf(options, mode)), options);
}

/** The same for settings that are already checked. */
export function startWith<Job>(
  settings: Settings<Job>,
  { onLate, onInvalid, onWarning }: FeedOptions<Job> = {},
): Intake<Job> {
  const intake = assemble(settings, { respell, onInvalid, onWarning }, solvers), { run } = intake;
  if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
  return intake;
}

/** Turns flags into the options that they stand for, except in a command line. */
function respell(text: string): string {
  if (text.includes("| punctual")) return text;
  return text.replace(/--([a-z][a-z-]*)/g, (_, flag: string) => {
    const name = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    return `\`${flag === "no-release" ? "release: false" : name}\``;
  });
}
