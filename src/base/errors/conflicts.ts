// Finds options that cannot go together.

import { BadOption } from "./bad_option.ts";
import { type Message, message, option, type OptionName } from "./message.ts";

/** Two options, why they clash, and when, if not always. */
export type Conflict<Options> = [OptionName, OptionName, Message, ((options: Options) => boolean)?];

/** What stands for an option in a table of conflicts without being one. */
const WORDS: Record<string, Message> = {
  eager: "Scheduler",
  capacity: "capacity",
  why: message`{emit} why`,
};

/** The first conflict among some options, if there is one. */
export function firstConflict<Options extends object>(
  options: Options,
  conflicts: readonly Conflict<Options>[],
): BadOption | undefined {
  const values = options as Record<string, unknown>;
  const given = Object.keys(values).filter((name) => (values[name] ?? false) !== false);
  if (values.release === false) given.push("noRelease");
  if (given.length < 2) return undefined;
  for (const [one, other, reason, applies] of conflicts) {
    if (!given.includes(one) || !given.includes(other) || applies?.(options) === false) continue;
    const [first, second] = [one, other].map((name) => WORDS[name] ?? option(name));
    return new BadOption(message`${first} cannot go with ${second}: ${reason}`);
  }
}

/** Throws `BadOption` if a function is given an option that is only for others. */
export function refuseOptions(taker: string, options: object, names: OptionName[]): void {
  const name = names.find((name) =>
    ((options as Record<string, unknown>)[name] ?? false) !== false
  );
  if (name) throw new BadOption(message`${taker} cannot go with ${option(name)}`);
}
