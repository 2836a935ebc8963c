// The scheduler's own settings, and the model that they ask for.

import { BadOption, countOf } from "../base/errors/bad_option.ts";
import { message } from "../base/errors/message.ts";
import { countsIn } from "../jobs/calendar/working_time.ts";
import { type JobSettings, machinesDiffer } from "../jobs/settings.ts";
import type { Mode } from "../options/table.ts";
import type { FeedOptions } from "../options/types.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { Model } from "./solvers.ts";

const MOST_MACHINES = 100_000;

/** Throws `BadOption`. */
export function solveSettingsOf(
  { policy, blind = false, cancel = false, upTo }: FeedOptions<never> & {
    upTo?: number | undefined;
  },
  { machines, workingTime }: JobSettings,
  { capacity = false, compare = false }: Mode,
): SolveSettings {
  if (capacity && upTo === undefined) {
    throw new BadOption(message`capacity needs {upTo}, the most machines to try`, true);
  }
  if (capacity && workingTime && countsIn(workingTime).length > 0) {
    throw new BadOption(
      message`capacity tries each number of machines, so {hours} and {calendar} can give none but 0`,
    );
  }
  const count = capacity ? countOf("upTo", upTo, MOST_MACHINES) : machines;
  return { machines: count, capacity, compare, policy, blind, cancel };
}

/** Undefined for the default: the optimum on the grid, at the end of the feed. */
export function modelOf(
  settings: JobSettings,
  { policy }: SolveSettings,
  mode: Mode,
): Model | undefined {
  const { continuous, horizon, length, workingTime, required, earlier, finishLate } = settings;
  const differ = machinesDiffer(settings);
  const isEndless = horizon !== undefined;
  if (continuous) return "continuous";
  if (policy !== undefined) return isEndless ? "endlessQueue" : "queue";
  if (length && (workingTime || required.length > 0 || differ || earlier)) return "shop";
  if (length) return isEndless ? "endlessLengths" : "lengths";
  if (mode.compare || mode.why || finishLate) {
    return differ ? "matchingWithAllHeld" : "slotsWithAllHeld";
  }
  if (differ) return mode.eager ? "eagerMatching" : "matching";
  if (mode.eager) return "eagerSlots";
  if (isEndless) return "endlessSlots";
  if (mode.capacity) return "capacity";
}

/** Whether these options may ask for any model but the default. */
export function needsSolvers(
  options: FeedOptions<never>,
  { capacity, compare, why }: Mode,
): boolean {
  const { continuous, horizon, length, policy, format, on, calendar, machines, finishLate } =
    options;
  return Boolean(capacity || continuous || compare || why || finishLate) ||
    typeof machines === "object" ||
    (horizon ?? length ?? policy ?? format ?? on ?? calendar) !== undefined;
}

export function needsPlanning(options: FeedOptions<never>, mode: Mode): boolean {
  const { hours, from, required, id } = options;
  return needsSolvers(options, mode) || (hours ?? from ?? required ?? id) !== undefined;
}
