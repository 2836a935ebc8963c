// Checks the scheduler's own options, and says which model they ask for.

import { BadOption, countOf, needs } from "../base/errors/bad_option.ts";
import { type Conflict, firstConflict } from "../base/errors/conflicts.ts";
import { type Message, message, type OptionName } from "../base/errors/message.ts";
import type { OptionRules } from "../input/option_rules.ts";
import type { FeedOptions } from "../jobs/options.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { Model } from "./solvers.ts";

/** What an entry point asks for, beside the caller's options. */
export interface Mode {
  /** Totals for each number of machines up to the option `upTo`. */
  readonly capacity?: boolean;
  readonly compare?: boolean;
  /** Judge each job as it is added, not in batches, so that `Scheduler.add` can return the late job. */
  readonly eager?: boolean;
  /** The prices will be printed, or why each late job is late. */
  readonly prices?: boolean;
  readonly why?: boolean;
}

type Choices = FeedOptions<never> & Mode;

const MOST_MACHINES = 100_000;

const INCOMPATIBLE_WITH_PRICES: [OptionName, Message][] = [
  ["policy", "a queue has no prices"],
  ["compare", "a queue has no prices"],
  ["capacity", "prices are for one number of machines"],
  ["continuous", message`for prices off the grid, use {length}`],
  ["horizon", "prices need every accepted job at the end"],
];

const CONFLICTS: Conflict<Choices>[] = [
  ["capacity", "machines", message`{upTo} gives the machine counts`],
  ["capacity", "horizon", "the curve needs every accepted job at the end"],
  ["capacity", "continuous", "that is solved for one machine"],
  ["eager", "spread", "it needs all the jobs that share a time", ({ length }) => !length],
  ["eager", "horizon", "with lengths, each answer is worked out afresh", ({ length }) => !!length],
  ["eager", "policy", "for a live queue, use DeadlineQueue"],
  ["policy", "continuous", message`for starts at any time, use {length}`],
  ["policy", "stages", "a queue has one stage"],
  ["compare", "policy", "it runs every policy"],
  ["compare", "stages", "a queue has one stage"],
  ["compare", "continuous", message`for starts at any time, use {length}`],
  [
    "compare",
    "horizon",
    message`on the grid it holds the whole feed; use {length}`,
    ({ length, format }) => (length ?? format) === undefined,
  ],
  ["capacity", "required", "too few machines would have no timetable"],
  ...["hours", "calendar", "required"].flatMap((name): Conflict<Choices>[] => [
    [name, "policy", "it is for planning, and no queue knows of it"],
    [name, "compare", "it is for planning, and no queue knows of it"],
  ]),
  ["continuous", "horizon", "no job is certain until the end"],
  ...["prices", "why"].flatMap((name) =>
    INCOMPATIBLE_WITH_PRICES.map(([other, reason]): Conflict<Choices> => [name, other, reason])
  ),
];

export function rulesFor(mode: Mode): OptionRules {
  return {
    conflict: (options) => firstConflict({ ...options, ...mode }, CONFLICTS),
    lack: (options, lacksLength) => lackAmong(options, mode, lacksLength),
  };
}

/** Throws `BadOption`. */
export function solveSettingsOf(
  { machines = 1, policy, blind = false, cancel = false }: FeedOptions<never>,
  upTo: number | undefined,
  { capacity = false, compare = false }: Mode,
): SolveSettings {
  if (capacity && upTo === undefined) {
    throw new BadOption(message`capacity needs {upTo}, the most machines to try`, true);
  }
  const count = capacity ? countOf("upTo", upTo, MOST_MACHINES) : countOf("machines", machines);
  return { machines: count, capacity, compare, policy, blind, cancel };
}

/** Undefined for the default: the optimum on the grid, at the end of the feed. */
export function modelOf(
  { continuous, horizon, length, policy, hours, calendar, required }: FeedOptions<never>,
  mode: Mode,
): Model | undefined {
  const isEndless = horizon !== undefined;
  if (continuous) return "continuous";
  if (policy !== undefined) return isEndless ? "endlessQueue" : "queue";
  if (length !== undefined && (hours ?? calendar ?? required) !== undefined) {
    return "constrainedLengths";
  }
  if (length !== undefined) return isEndless ? "endlessLengths" : "lengths";
  if (mode.compare || mode.why) return "slotsWithAllHeld";
  if (mode.eager) return "eagerSlots";
  if (isEndless) return "endlessSlots";
}

function lackAmong(
  options: FeedOptions<never>,
  mode: Mode,
  lacksLength: boolean,
): BadOption | undefined {
  const forQueues = (["blind", "cancel", "by"] as const).find((name) => options[name]);
  if (forQueues && !options.policy && !mode.compare) {
    return needs(forQueues, message`a queue: add {policy} or {compare}`);
  }
  if (lacksLength && forQueues) {
    return needs(forQueues, message`{length}: on the grid, every queue knows how long a job takes`);
  }
  if (lacksLength && options.policy === "adaptive") {
    return needs("policy", message`{length} for adaptive, which learns how long jobs take`);
  }
}
