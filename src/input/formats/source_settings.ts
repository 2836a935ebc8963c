// Works out the settings for one source of a feed, once its format is known.

import { formatDecimal } from "../../base/decimal.ts";
import { BadOption } from "../../base/errors/bad_option.ts";
import { fatalFault } from "../../base/errors/fault.ts";
import { optionalFigures } from "../../jobs/figures.ts";
import type { OptionRules } from "../option_rules.ts";
import { type InputSettings, withLog } from "../settings.ts";
import type { Log } from "./log.ts";

/** `before` are those of the jobs read so far, with which these must agree. Throws `Fault`. */
export function settingsForSource<Job>(
  given: InputSettings<Job>,
  rules: OptionRules,
  log: Log | undefined,
  before: InputSettings<Job> | undefined,
): InputSettings<Job> {
  let settings;
  try {
    settings = withLog(given, rules, log);
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    throw fatalFault(
      error.message,
      log
        ? `That is with the options that ${log.name} supplies.`
        : "The source is no log that is known, so its fields must be named.",
    );
  }
  const shapeOf = (of: InputSettings<Job>) =>
    String([of.unitPlaces, optionalFigures(of), of.spread && formatDecimal(of.spread.value)]);
  if (before === undefined || shapeOf(before) === shapeOf(settings)) return settings;
  throw fatalFault(
    "this source keeps its times in another way than those before it",
    "Read it in a run of its own.",
  );
}
