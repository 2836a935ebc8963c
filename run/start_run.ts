import type { FeedOptions } from "../model/options.ts";
import { BadOption, type Settings, settingsOf } from "../model/settings.ts";
import { Intake } from "./intake.ts";
import { Run } from "./run.ts";

/** Runs a check of the options, and words its complaint for a caller of the library. */
export function checked<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    throw new (error.isType ? TypeError : RangeError)(respell(error.message));
  }
}

/** A fresh run for a caller of the library. */
export function startRun<Job>(
  options: FeedOptions<Job>,
  isEager = false,
  settings: Settings<Job> = checked(() => settingsOf(options)),
): Intake<Job> {
  const { onLate, onInvalid, onWarning } = options;
  const run = new Run(settings, isEager);
  if (onLate) run.show({ late: (row) => onLate(run.held.jobOf(row)) });
  return new Intake(run, { respell, onInvalid, onWarning });
}

/** Turns flags into the options that they stand for, except in a command line. */
function respell(text: string): string {
  if (text.includes("| punctual")) return text;
  return text.replace(/--([a-z][a-z-]*)/g, (_, flag: string) => {
    const name = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    return `\`${flag === "no-release" ? "release: false" : name}\``;
  });
}
