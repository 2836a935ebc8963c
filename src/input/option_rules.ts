// The types that the options may have, and the options for reading that clash or need one another.

import { type BadOption, checkTypes, needs } from "../base/errors/bad_option.ts";
import { type Conflict, firstConflict } from "../base/errors/conflicts.ts";
import { message } from "../base/errors/message.ts";
import type { FeedOptions } from "../jobs/options.ts";
import type { Log } from "./formats/log.ts";

const TYPES: Record<keyof FeedOptions, string> = {
  deadline: "string or function",
  weight: "string or function",
  release: "string or function or boolean",
  end: "string or function",
  spread: "number or bigint or string",
  servedBy: "number or string",
  where: "string or function or object",
  format: "string",
  unweighted: "boolean",
  defaultWeight: "number",
  within: "number or bigint or string or function",
  length: "number or bigint or string or function",
  policy: "string",
  blind: "boolean",
  cancel: "boolean",
  by: "string or function",
  machines: "number",
  hours: "string or object",
  calendar: "object",
  pause: "boolean",
  zone: "string",
  dueBy: "string",
  required: "string or function or object",
  id: "string or function",
  stages: "number",
  start: "number or bigint or string or object",
  slot: "number or bigint or string",
  timeUnit: "string",
  horizon: "number or bigint or string",
  continuous: "boolean",
  skipInvalid: "boolean",
  onInvalid: "function",
  onWarning: "function",
  maxRecord: "number or string",
  onLate: "function",
  signal: "object",
};

const CONFLICTS: Conflict<FeedOptions<never>>[] = [
  ["unweighted", "weight", "no weight is read"],
  ["unweighted", "defaultWeight", "every job weighs 1"],
  ["end", "release", "the release is the end less the length"],
  ["end", "noRelease", "it gives the release"],
  ["spread", "noRelease", "it is about releases"],
  ["servedBy", "noRelease", "waiting counts from the release"],
  [
    "servedBy",
    "horizon",
    "finding the workers takes the whole feed; give their number",
    ({ servedBy }) => servedBy === "auto",
  ],
  ["within", "deadline", "each gives the deadline"],
  ["within", "noRelease", "it counts from the release"],
  ["horizon", "noRelease", "it is about releases"],
  ["continuous", "machines", "it is solved for one machine", ({ machines }) => machines! > 1],
  ["length", "slot", "each says how long a job takes"],
  ["length", "stages", "a flow shop is solved on the grid"],
  ["length", "continuous", message`with {length}, jobs already start at any time`],
  ["dueBy", "within", "no deadline is read"],
  ["required", "continuous", message`for starts at any time, use {length}`],
  ...["hours", "calendar"].flatMap((name): Conflict<FeedOptions<never>>[] => [
    [name, "stages", "the stages of a flow shop never stop", ({ stages }) => stages !== 1],
    [name, "continuous", message`for starts at any time, use {length}`],
  ]),
];

/** What a command asks of the options, beside what reading does. */
export interface OptionRules {
  /** The adviser also reads what became of each request, and keeps the failures that have no duration. */
  readonly advice?: {
    readonly instance: string | ((job: never) => unknown) | undefined;
    /** Kinds are whole URLs, and not yet routes. */
    readonly keepsUrls: boolean;
  };
  /** A log's format supplies no option that would make one of these. */
  conflict?(options: FeedOptions<never>): BadOption | undefined;
  /** `lacksLength` says that jobs have no lengths, and that no format can yet supply them. */
  lack?(options: FeedOptions<never>, lacksLength: boolean): BadOption | undefined;
}

export function conflictAmong(
  options: FeedOptions<never>,
  rules: OptionRules,
): BadOption | undefined {
  return rules.conflict?.(options) ?? firstConflict(options, CONFLICTS);
}

/** Throws `BadOption`. */
export function checkOptions(
  options: FeedOptions<never>,
  rules: OptionRules,
  log: Log | undefined,
): void {
  checkTypes(options, TYPES);
  const awaitsFormat = options.format !== undefined && log === undefined;
  const lacksLength = options.length === undefined && !awaitsFormat;
  const fault = conflictAmong(options, rules) ?? rules.lack?.(options, lacksLength);
  if (fault) throw fault;
  if (options.pause && (options.hours ?? options.calendar) === undefined) {
    throw needs("pause", message`{hours} or {calendar}, which say when work ends`);
  }
  if (!lacksLength) return;
  if (options.pause) throw needs("pause", message`{length}: on the grid, a job takes one slot`);
  if (options.end !== undefined && log?.took === undefined) {
    throw needs("end", message`{length}: the release is the end less the length`);
  }
  if ((options.servedBy ?? "none") !== "none") {
    throw needs("servedBy", message`{length}, from which it takes the waiting out`);
  }
}
