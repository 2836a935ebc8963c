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
interface TimeNotation {
  time(value: unknown, isDeadline?: boolean): Amount | undefined;
}

const IN_UTC: TimeNotation = { time: (value) => parseTime(value) };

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
  notation: TimeNotation = IN_UTC,
  isDeadline = false,
): Amount | undefined {
  if (value === undefined) return undefined;
  const moment = notation.time(value, isDeadline);
  if (moment !== undefined) return moment;
  const text = typeof value === "string" ? value.trim().slice(0, 200) : "";
  const problem = /^\d\d?[/.-]\d\d?[/.-]\d\d/.test(text)
    ? `${show(value)} does not say which part is the day and which the month`
    : /:\d\d([.,]\d+)? ?([([]|(?![AP]M|UTC?|GMT)[A-Z]{2,5}$)/.test(text)
    ? `${show(value)} names its zone, but gives no offset such as -0800`
    : `must be a date that exists, or a number, not ${show(value)}`;
  throw new Fault(
    `the ${role} ${problem}`,
    message`Write it like 2026-03-01 or 2026-03-01 09:00, or pass {skipInvalid}.`,
  );
}

/** A job's length under `rule`, where `value` is that of the rule's field. */
export function readLength(
  role: string,
  { field, amount }: LengthRule,
  value: unknown,
  notation?: TimeNotation,
): Amount {
  if (field === undefined) return amount!;
  const text = ["number", "bigint", "string"].includes(typeof value) ? String(value).trim() : "";
  const own = value instanceof Between ? lengthBetween(role, value, notation) : parseLength(text);
  if (own === undefined || own.value.units < 0n) {
    const problem = /^\d+:\d\d(\.\d+)?$/.test(text)
      ? "could be hours and minutes, or minutes and seconds"
      : /^P[^T]*[YM]/.test(text)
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

function lengthBetween(role: string, between: Between, notation?: TimeNotation): Amount {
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
