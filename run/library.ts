// Starts a run for a caller of the library, who hears of options and not of flags.

import { BadOption } from "../model/bad_option.ts";
import type { FeedOptions } from "../model/options.ts";
import { type Mode, settingsOf } from "../model/settings.ts";
import { assemble } from "./assemble.ts";
import type { Intake } from "./intake.ts";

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
  const { onLate, onInvalid, onWarning } = options;
  const settings = checked(() => settingsOf(options, mode));
  const intake = assemble(settings, { respell, onInvalid, onWarning }), { run } = intake;
  if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
  return intake;
}

/** Turns flags into the options that they stand for, except in a command line. */
export function respell(text: string): string {
  if (text.includes("| punctual")) return text;
  return text.replace(/--([a-z][a-z-]*)/g, (_, flag: string) => {
    const name = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    return `\`${flag === "no-release" ? "release: false" : name}\``;
  });
}
