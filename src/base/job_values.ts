// Reads one value of a job: a time, a length or a weight. Every rule about a single value is here.

import * as decimal from "./decimal.ts";
import { Fault, FIX_OR_SKIP } from "./errors/fault.ts";
import { type Message, message } from "./errors/message.ts";
import { Between } from "./field_names.ts";
import { excerpt, show } from "./text/escape.ts";
import type { Amount } from "./time/amount.ts";
import { type LengthRule, parseLength } from "./time/length.ts";
import { parseTime } from "./time/timestamp.ts";

/** What is asked of a `Notation`, which a queue can do without. */
interface CellNotation {
  time(value: unknown, isDeadline?: boolean): Amount | undefined;
  length(text: string): string;
}

const PLAIN: CellNotation = { time: (value) => parseTime(value), length: (text) => text };

/** Reports an oddity. Only the first of each kind reaches the user. */
export type Warn = (kind: string, warning: Message) => void;

/** Whether a weight is missing. Access logs write `"-"` for no bytes. */
export function isNoWeight(value: unknown): boolean {
  return value === undefined || value === null || value === "-" || value === "";
}

export function readWeight(value: unknown, warn: Warn): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  const isText = typeof value === "string" || typeof value === "bigint";
  const exact = isText ? decimal.parseDecimal(String(value).trim()) : undefined;
  const weight = Math.abs(Number(exact && value));
  if (exact === undefined || exact.units < 0n || weight === Infinity) {
    throw new Fault(
      `the weight must be a number, 0 or more, not ${show(value)}`,
      isNoWeight(value)
        ? message`Pass {defaultWeight} for such records, or {skipInvalid}.`
        : FIX_OR_SKIP,
    );
  }
  if (decimal.placesOf(exact) <= 0 && decimal.compare(exact, decimal.decimalOf(weight)) !== 0) {
    const rounded = decimal.formatDecimal(decimal.decimalOf(weight));
    warn(
      "rounded",
      `the weight ${excerpt(String(value))} counts as ${rounded}, the nearest double`,
    );
  }
  return weight;
}

export function readTime(
  role: string,
  value: unknown,
  notation: CellNotation = PLAIN,
  isDeadline = false,
): Amount | undefined {
  if (value === undefined) return undefined;
  const moment = notation.time(value, isDeadline);
  if (moment !== undefined) return moment;
  const text = typeof value === "string" ? value.trim().slice(0, 200) : "";
  const problem = /:\d\d([.,]\d+)? ?([([]|(?![AP]M|UTC?|GMT)[A-Z]{2,5}$)/.test(text)
    ? `${show(value)} names its zone, but gives no offset such as -0800`
    : `must be a date that exists, or a number, not ${show(value)}`;
  throw new Fault(
    `the ${role} ${problem}`,
    /^\d\d?\W+\p{L}+\W+\d\d/u.test(text)
      ? message`For the months' names of another language, pass {locale}, such as de-DE.`
      : message`Write it like 2026-03-01 or 2026-03-01 09:00, or pass {skipInvalid}.`,
  );
}

/** A job's length under `rule`, where `value` is that of the rule's field. */
export function readLength(
  role: string,
  { field, amount, unit, workday }: LengthRule,
  value: unknown,
  notation: CellNotation = PLAIN,
): Amount {
  if (field === undefined) return amount!;
  const text = ["number", "bigint", "string"].includes(typeof value) ? String(value).trim() : "";
  const [, whole, sixtieths] = /^(\d+):([0-5]\d(?:\.\d+)?)$/.exec(text) ?? [];
  if (whole && (unit === "h" || unit === "m")) {
    return parseLength(`${whole}${unit}${sixtieths}${unit === "h" ? "m" : "s"}`)!;
  }
  const own = value instanceof Between
    ? lengthBetween(role, value, notation)
    : parseLength(typeof value === "string" ? notation.length(text) : text, workday);
  if (own === undefined || own.value.units < 0n) {
    if (whole) {
      throw new Fault(
        `the ${role} ${show(value)} could be hours and minutes, or minutes and seconds`,
        "Put :h or :m after the name of its field, to say which.",
      );
    }
    const problem = /^P[^T]*[YM]/.test(text)
      ? "counts months or years, which differ in length"
      : "must be a number, 0 or more, or a duration such as 90m or 1.5h";
    throw new Fault(`the ${role} ${show(value)} ${problem}`, FIX_OR_SKIP);
  }
  if (amount === undefined) return own;
  if (!own.inSeconds) {
    return { value: decimal.product(own.value, amount.value), inSeconds: amount.inSeconds };
  }
  throw new Fault(
    `the ${role} ${show(value)} has a unit of its own, and the option gives it another`,
    message`Name the field without a unit after it, or pass {skipInvalid}.`,
  );
}

function lengthBetween(role: string, between: Between, notation: CellNotation): Amount {
  const from = readTime(`${role}'s start`, between.from, notation)!;
  const to = readTime(`${role}'s end`, between.to, notation)!;
  const value = decimal.subtract(to.value, from.value);
  const isAlike = from.inSeconds === to.inSeconds;
  if (isAlike && value.units >= 0n) return { value, inSeconds: to.inSeconds };
  const problem = isAlike ? "ends before it begins" : "lies between a timestamp and a bare number";
  throw new Fault(
    `the ${role} ${problem}: from ${show(between.from)} to ${show(between.to)}`,
    FIX_OR_SKIP,
  );
}
