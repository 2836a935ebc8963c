// Parses the options `length` and `within`, and the durations that a field may hold.

import { add, type Decimal, MAX_DIGITS, parseDecimal, times, ZERO } from "../decimal.ts";
import { mustBe } from "../errors/bad_option.ts";
import type { OptionName } from "../errors/message.ts";
import type { Length } from "../fields.ts";
import { type Amount, parseAmount, unitNamed } from "./amount.ts";

/** At least one of the two is there. */
export interface LengthRule<Job = never> {
  readonly field?: string | ((job: Job) => unknown);
  /** Every job's length; or with a field, what each unit of its number stands for. */
  readonly amount?: Amount;
  /** That unit, where the option names one alone. */
  readonly unit?: string | undefined;
  /** The seconds in a day, if that is not 24 hours. */
  readonly workday?: Decimal | undefined;
}

/** Reads `500ms`, `took`, `took:ms` or `tokens:50ms`. Throws `BadOption`. */
export function lengthRuleOf<Job>(
  name: OptionName,
  length?: Length<Job>,
  workday?: Decimal,
): LengthRule<Job> | undefined {
  if (length === undefined || typeof length === "function") {
    return length && { field: length, workday };
  }
  if (typeof length !== "string" || /^([\d+.-]|$)/.test(length)) {
    return { amount: positiveAmount(name, length, workday) };
  }
  const colon = length.lastIndexOf(":");
  const unit = length.slice(colon + 1);
  const each = unitNamed(unit) ? `1${unit}` : unit;
  if (colon < 1 || parseAmount(each) === undefined) return { field: length, workday };
  return {
    field: length.slice(0, colon),
    amount: positiveAmount(name, each, workday),
    unit: unitNamed(unit),
  };
}

/** Throws `BadOption`. */
export function positiveAmount(
  name: OptionName,
  length: number | bigint | string,
  workday?: Decimal,
): Amount {
  const amount = parseAmount(withoutSpaces(String(length)), workday);
  if (amount !== undefined && amount.value.units > 0n) return amount;
  throw mustBe(name, "a positive number, or a duration such as 250ms, 1.5s, 2m, 1h or 1d", length);
}

/** ISO 8601. Months and years have no one length, so they may only be 0. */
const ISO_DURATION =
  /^P(?=.)(?:0+Y)?(?:0+M)?(?:([\d.]+)W)?(?:([\d.]+)D)?(?:T(?=.)(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
/**
 * A clock's three parts, after any days as .NET (`1.`), Slurm (`1-`) or Python (`1 day, `) has
 * them.
 */
const CLOCK_DURATION = /^()(?:(\d+)(?:[.-]| days?,? ))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const PART_SECONDS = [604800, 86400, 3600, 60, 1];

/** Reads a field's text: a bare number, `12ms`, `1m30s`, `PT1.5S` or `00:01:30.5`. */
export function parseLength(text: string, workday?: Decimal): Amount | undefined {
  if (text.length > MAX_DIGITS) return undefined;
  const amount = parseAmount(withoutSpaces(text), workday);
  if (amount !== undefined) return amount;
  if (/, | : /.test(text) && /^[-\d.,: ]+$/.test(text)) return sumOfList(text);
  const parts = (ISO_DURATION.exec(text.replace(",", ".")) ?? CLOCK_DURATION.exec(text))?.slice(1)
    .map((part) => part ? parseDecimal(part) : ZERO);
  if (parts === undefined || parts.includes(undefined)) return undefined;
  const sum = (total: Decimal, part: Decimal | undefined, at: number) =>
    add(total, times(part!, PART_SECONDS[at]));
  return { value: parts.reduce(sum, ZERO), inSeconds: true };
}

/** `1d 4h` or `90 min`, closed up. */
function withoutSpaces(text: string): string {
  return text.replace(/(?<=\d) (?=\D)|(?<=[a-z]) (?=\d)/g, "");
}

/** nginx lists a time for each upstream that it tried: `3.000, 0.100`, or `0.100 : -`. */
function sumOfList(text: string): Amount | undefined {
  const parts = text.split(/, | : /).filter((part) => part !== "-").map(parseDecimal);
  if (parts.length === 0 || parts.includes(undefined)) return undefined;
  return { value: (parts as Decimal[]).reduce(add), inSeconds: false };
}
