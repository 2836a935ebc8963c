// The settings for one source of a feed, once its format has said what it is.

import { formatDecimal } from "../base/decimal.ts";
import { BadOption } from "../base/errors/bad_option.ts";
import { fatalFault } from "../base/errors/fault.ts";
import type { Log } from "../input/formats/log.ts";
import { type Settings, withLog } from "../input/settings.ts";
import { optionalFigures } from "../jobs/figures.ts";

/** `before` are those of the jobs read so far, with which these must agree. Throws `Fault`. */
export function settingsForSource<Job>(
  given: Settings<Job>,
  log: Log | undefined,
  before: Settings<Job> | undefined,
): Settings<Job> {
  let settings;
  try {
    settings = withLog(given, log);
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    throw fatalFault(
      error.message,
      log
        ? `That is with the options that ${log.name} supplies.`
        : "The source is no log that is known, so its fields must be named.",
    );
  }
  const shapeOf = (of: Settings<Job>) =>
    String([of.unitPlaces, optionalFigures(of), of.spread && formatDecimal(of.spread.value)]);
  if (before === undefined || shapeOf(before) === shapeOf(settings)) return settings;
  throw fatalFault(
    "this source keeps its times in another way than those before it",
    "Read it in a run of its own.",
  );
}
