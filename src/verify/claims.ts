// Parses the lines of a schedule or of its prices, and words what is wrong with one.

import { fatalFault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { excerpt, show } from "../base/text/escape.ts";
import type { Amount } from "../base/time/amount.ts";
import { parseTime } from "../base/time/timestamp.ts";

/** A file to be checked, as lines of text. */
export interface Claims {
  /** What to call it in an error. */
  readonly name: string;
  /** Each is let go of once it has been read. */
  readonly lines: string[];
}

/** A JSON string, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Begins the text of a number that has too many digits for a double. */
const LONG = "\0";
/** Below this depth, records are not told apart. */
const DEEPEST = 200;

/** Where a claim stands. */
export class Claim {
  readonly line: number;
  readonly #source: string;

  constructor(source: string, line: number) {
    this.#source = source;
    this.line = line;
  }

  flaw(
    problem: string,
    hint = "Check the file, and that the options are those that it was made with.",
  ): FeedError {
    const cause = Object.assign(fatalFault(problem, hint), { source: this.#source });
    return new FeedError(`${this.#source}, line ${this.line}: ${problem}. ${hint}`, this.line, {
      cause,
    });
  }
}

/** Each line that is not blank, with its fields. Throws `FeedError`. */
export function* claimsIn(
  { name, lines }: Claims,
  keys: string[],
): Generator<[Claim, Record<string, unknown>]> {
  for (const [index, text] of lines.entries()) {
    lines[index] = "";
    if (text.trim() === "") continue;
    const claim = new Claim(name, index + 1);
    let fields: Record<string, unknown>;
    try {
      fields = Object(parse(text));
    } catch {
      throw claim.flaw(`not valid JSON: ${excerpt(text)}`, "Each line must be one object.");
    }
    const missing = keys.find((key) =>
      fields[key] === undefined || (fields[key] === null && key !== "price")
    );
    if (missing) {
      throw claim.flaw(`no "${missing}" field`, `Each line must have ${keys.join(", ")}.`);
    }
    yield [claim, fields];
  }
}

/** A time or a number, exactly. Throws `FeedError`. */
export function amountIn(claim: Claim, fields: Record<string, unknown>, key: string): Amount {
  const value = fields[key];
  const amount = parseTime(isLong(value) ? value.slice(1) : value);
  if (amount === undefined) {
    throw claim.flaw(
      `"${key}" cannot be ${show(value)}`,
      "Write a number, or for a time a timestamp.",
    );
  }
  return amount;
}

/** Parses JSON without losing the digits of long numbers. */
export function parse(text: string): unknown {
  if (!/[\d.]{16}/.test(text)) return JSON.parse(text);
  const isLongNumber = (token: string) => token[0] !== '"' && token.length > 15;
  return JSON.parse(
    text.replace(TOKEN, (token) => isLongNumber(token) ? JSON.stringify(LONG + token) : token),
  );
}

/** The same text for equal values, whatever their spacing, escapes, order of keys or way to write a number. */
export function recordKey(value: unknown, depth = 0): string {
  if (isLong(value)) {
    return /^.-?\d+$/.test(value) ? value.slice(1) : String(Number(value.slice(1)));
  }
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth > DEEPEST) return "";
  if (Array.isArray(value)) return `[${value.map((item) => recordKey(item, depth + 1))}]`;
  const members = value as Record<string, unknown>;
  return `{${
    Object.keys(members).sort().map((key) =>
      `${JSON.stringify(key)}:${recordKey(members[key], depth + 1)}`
    )
  }}`;
}

function isLong(value: unknown): value is string {
  return typeof value === "string" && value[0] === LONG;
}
