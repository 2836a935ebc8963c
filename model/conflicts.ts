// The one table of which options cannot go together.

import { BadOption } from "./bad_option.ts";
import { type Message, message, option } from "./message.ts";
import type { FeedOptions } from "./options.ts";

/** The options, and what the entry point itself asks for. */
type Choices = FeedOptions<never> & Partial<Record<"capacity" | "compare" | "eager", boolean>>;
type Choice = keyof Choices | "noRelease";

/** Two choices, why they clash, and when, if not always. */
const CONFLICTS: [Choice, Choice, Message, ((choices: Choices) => boolean)?][] = [
  ["capacity", "machines", message`${option("upTo")} gives the machine counts`],
  ["capacity", "horizon", "the curve needs every accepted job at the end"],
  ["capacity", "continuous", "that is solved for one machine"],
  ["unweighted", "weight", "no weight is read"],
  ["unweighted", "defaultWeight", "every job weighs 1"],
  ["within", "deadline", "each gives the deadline"],
  ["within", "noRelease", "it counts from the release"],
  ["horizon", "noRelease", "it is about releases"],
  ["continuous", "machines", "it is solved for one machine", ({ machines }) => machines! > 1],
  ["length", "slot", "each says how long a job takes"],
  ["length", "stages", "a flow shop is solved on the grid"],
  ["length", "continuous", message`with ${option("length")}, jobs already start at any time`],
  [
    "length",
    "horizon",
    message`the best timetable needs the whole feed; add a ${option("policy")}`,
    ({ policy }) => !policy,
  ],
  ["policy", "continuous", message`for starts at any time, use ${option("length")}`],
  ["policy", "stages", "a queue has one stage"],
  ["compare", "policy", "it runs every policy"],
  ["compare", "stages", "a queue has one stage"],
  ["compare", "continuous", message`for starts at any time, use ${option("length")}`],
  ["compare", "horizon", "it holds the whole feed"],
  ["eager", "policy", "for a live queue, use DeadlineQueue"],
  ["continuous", "horizon", "no job is certain until the end"],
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

function nameOf(choice: Choice): Message {
  if (choice === "eager") return "Scheduler";
  return choice === "capacity" ? choice : option(choice);
}
