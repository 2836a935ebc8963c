// The tables of which options cannot go together, and which cannot go alone.

import { BadOption } from "../base/errors/bad_option.ts";
import { type Message, message, option, type OptionName } from "../base/errors/message.ts";
import type { FeedOptions } from "../jobs/options.ts";
import type { Log } from "./formats/log.ts";

/** The options, and what the entry point itself asks for. */
type Choices =
  & FeedOptions<never>
  & Partial<
    Record<"capacity" | "compare" | "eager" | "advise" | "prices" | "why" | "verify", unknown>
  >;
type Choice = keyof Choices | "noRelease";

/** What has no prices, and why. */
const INCOMPATIBLE_WITH_PRICES: [Choice, Message][] = [
  ["policy", "a queue has no prices"],
  ["compare", "a queue has no prices"],
  ["capacity", "prices are for one number of machines"],
  ["continuous", message`for prices off the grid, use ${option("length")}`],
  ["horizon", "prices need every accepted job at the end"],
];

/** Two choices, why they clash, and when, if not always. */
type Conflict = [Choice, Choice, Message, ((choices: Choices) => boolean)?];

const CONFLICTS: Conflict[] = [
  ["advise", "policy", "it tries every policy"],
  ["advise", "slot", message`it needs each job's ${option("length")}`],
  ["advise", "stages", "a queue has one stage"],
  ["advise", "continuous", "its jobs already start at any time"],
  ["advise", "horizon", "it holds the whole feed"],
  ["capacity", "machines", message`${option("upTo")} gives the machine counts`],
  ["capacity", "horizon", "the curve needs every accepted job at the end"],
  ["capacity", "continuous", "that is solved for one machine"],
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
  [
    "eager",
    "spread",
    "it needs all the jobs that share a time",
    ({ length }) => length === undefined,
  ],
  ["within", "deadline", "each gives the deadline"],
  ["within", "noRelease", "it counts from the release"],
  ["horizon", "noRelease", "it is about releases"],
  ["continuous", "machines", "it is solved for one machine", ({ machines }) => machines! > 1],
  ["length", "slot", "each says how long a job takes"],
  ["length", "stages", "a flow shop is solved on the grid"],
  ["length", "continuous", message`with ${option("length")}, jobs already start at any time`],
  [
    "eager",
    "horizon",
    "with lengths, each answer is worked out afresh",
    ({ length }) => length !== undefined,
  ],
  ["policy", "continuous", message`for starts at any time, use ${option("length")}`],
  ["policy", "stages", "a queue has one stage"],
  ["compare", "policy", "it runs every policy"],
  ["compare", "stages", "a queue has one stage"],
  ["compare", "continuous", message`for starts at any time, use ${option("length")}`],
  [
    "compare",
    "horizon",
    message`on the grid it holds the whole feed; use ${option("length")}`,
    ({ length, format }) => (length ?? format) === undefined,
  ],
  ["eager", "policy", "for a live queue, use DeadlineQueue"],
  ["continuous", "horizon", "no job is certain until the end"],
  ...INCOMPATIBLE_WITH_PRICES.map(([other, reason]): Conflict => ["prices", other, reason]),
  ...INCOMPATIBLE_WITH_PRICES.map(([other, reason]): Conflict => ["why", other, reason]),
  ["verify", "policy", "it checks any schedule, however that was made"],
  ["verify", "compare", "it checks one schedule"],
  ["verify", "horizon", "it checks any schedule, however that was made"],
];

/** The first conflict among the choices, if there is one. */
export function conflictAmong(choices: Choices): BadOption | undefined {
  const made = Object.keys(choices).filter((name) =>
    (choices[name as keyof Choices] ?? false) !== false
  );
  if (choices.release === false) made.push("noRelease");
  if (made.length < 2) return undefined;
  for (const [one, other, reason, applies] of CONFLICTS) {
    if (!made.includes(one) || !made.includes(other) || applies?.(choices) === false) continue;
    return new BadOption(message`${nameOf(one)} cannot go with ${nameOf(other)}: ${reason}`);
  }
}

/** The first option that lacks another which it needs, if there is one. */
export function lackAmong(choices: Choices, log: Log | undefined): BadOption | undefined {
  const needs = (name: OptionName, what: Message) =>
    new BadOption(message`${option(name)} needs ${what}`);
  const forQueues = (["blind", "cancel", "by"] as const).find((name) => choices[name]);
  if (forQueues && !choices.policy && !choices.compare) {
    return needs(forQueues, message`a queue: add ${option("policy")} or ${option("compare")}`);
  }
  // This is no conflict, which a format would avoid by leaving its lengths out.
  if (choices.why && choices.length !== undefined) {
    return new BadOption(
      message`${nameOf("why")} needs a grid: with ${
        option("length")
      }, prices do not say what a job needs`,
    );
  }
  // A format may yet supply a length.
  if (choices.length !== undefined || (choices.format !== undefined && log === undefined)) {
    return undefined;
  }
  if (choices.advise) {
    return new BadOption(message`advise needs ${option("length")}: how long each job takes`);
  }
  if (forQueues) {
    return needs(
      forQueues,
      message`${option("length")}: on the grid, every queue knows how long a job takes`,
    );
  }
  if (choices.policy === "adaptive") {
    return needs(
      "policy",
      message`${option("length")} for adaptive, which learns how long jobs take`,
    );
  }
  if (choices.end !== undefined && log?.took === undefined) {
    return needs("end", message`${option("length")}: the release is the end less the length`);
  }
  if ((choices.servedBy ?? "none") !== "none") {
    return needs("servedBy", message`${option("length")}, from which it takes the waiting out`);
  }
}

function nameOf(choice: Choice): Message {
  if (choice === "eager") return "Scheduler";
  if (choice === "why") return message`${option("emit")} why`;
  return choice === "capacity" || choice === "advise" || choice === "verify"
    ? choice
    : option(choice);
}
