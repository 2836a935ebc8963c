// The error for a bad option, which the command and the library each word in their own way.

import { show } from "../text/escape.ts";
import {
  asProperty,
  type Message,
  message,
  option,
  type OptionName,
  renderMessage,
} from "./message.ts";

export class BadOption {
  readonly message: Message;
  /** The library throws a `TypeError` for it, and not a `RangeError`. */
  readonly isType: boolean;

  constructor(message: Message, isType = false) {
    this.message = message;
    this.isType = isType;
  }
}

export function mustBe(
  name: OptionName,
  wanted: Message,
  value: unknown,
  isType = false,
): BadOption {
  return new BadOption(message`${option(name)} must be ${wanted}, not ${show(value)}`, isType);
}

/** Runs a check of the options, and words its complaint for a caller of the library. */
export function checked<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof BadOption)) throw error;
    const Kind = error.isType ? TypeError : RangeError;
    throw new Kind(renderMessage(error.message, asProperty));
  }
}

/** Returns `value` if it is among the choices. Throws `BadOption`. */
export function oneOf<Choice>(
  name: OptionName,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw mustBe(name, `one of ${choices.join(", ")}`, value);
}

export function countOf(name: OptionName, count: unknown, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof count === "number" && Number.isInteger(count) && count >= 1 && count <= most) {
    return count;
  }
  const range = most < Number.MAX_SAFE_INTEGER ? `from 1 to ${most}` : "of at least 1";
  throw mustBe(name, `a whole number ${range}`, count);
}

/** `types` has, for each option that there is, the types that it may have. Throws `BadOption`. */
export function checkTypes(options: object, types: Record<string, string>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(types, name)) throw new BadOption(`unknown option ${show(name)}`, true);
    const wanted = types[name];
    if (value === null || !wanted.includes(typeof value)) {
      throw mustBe(name as OptionName, `a ${wanted}`, value, true);
    }
    if (wanted.startsWith("string or function") && (value === "" || value === true)) {
      throw mustBe(name as OptionName, "the name of a field", value);
    }
  }
}

export function needs(name: OptionName, what: Message): BadOption {
  return new BadOption(message`${option(name)} needs ${what}`);
}
