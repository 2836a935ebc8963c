// Parses the lines of a schedule or of its prices, and words what is wrong with one.

import type { Fields } from "../base/field_names.ts";
import { fatalFault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { excerpt, show } from "../base/text/escape.ts";
import type { Amount } from "../base/time/amount.ts";
import { parseTime } from "../base/time/timestamp.ts";

/** The values of one line. */
export type { Fields };

/** A JSON string, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Begins the text of a number that has too many digits for a double. */
const LONG = "\0";

/** Where a claim stands. */
export class Claim {
  readonly line: number;
  readonly source: string;

  constructor(source: string, line: number) {
    this.source = source;
    this.line = line;
  }

  flaw(
    problem: string,
    hint = "Check the file, and that the options are those that it was made with.",
  ): FeedError {
    const cause = Object.assign(fatalFault(problem, hint), { source: this.source });
    return new FeedError(`${this.source}, line ${this.line}: ${problem}. ${hint}`, this.line, {
      cause,
    });
  }
}

/** A line's values, which must include `keys`. Throws `FeedError`. */
export function fieldsOf(claim: Claim, text: string, keys: string[]): Fields {
  let fields: Fields;
  try {
    fields = Object(parse(text));
  } catch {
    throw claim.flaw(`not valid JSON: ${excerpt(text)}`, "Each line must be one object.");
  }
  const missing = keys.find((key) =>
    fields[key] === undefined || (fields[key] === null && key !== "price")
  );
  if (missing) throw claim.flaw(`no "${missing}" field`, `Each line must have ${keys.join(", ")}.`);
  return fields;
}

/** A time or a number, exactly. Throws `FeedError`. */
export function amountIn(claim: Claim, fields: Fields, key: string): Amount {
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
  if (!hasLongDigits(text)) return JSON.parse(text);
  const isLongNumber = (token: string) => token[0] !== '"' && token.length > 15;
  return JSON.parse(
    text.replace(TOKEN, (token) => isLongNumber(token) ? JSON.stringify(LONG + token) : token),
  );
}

/** Whether 16 digits or points stand in a row. It looks at few of the others. */
function hasLongDigits(text: string): boolean {
  for (let last = 15; last < text.length;) {
    let at = last;
    while (at > last - 16 && text[at] >= "." && text[at] <= "9") at--;
    if (at === last - 16) return true;
    last = at + 16;
  }
  return false;
}

export function isLong(value: unknown): value is string {
  return typeof value === "string" && value[0] === LONG;
}
