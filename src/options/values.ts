// Checks the value of one option, and turns it into a setting. Each function throws `BadOption`.

import { BadOption, checkTypes, countOf, mustBe } from "../base/errors/bad_option.ts";
import { message, type OptionName } from "../base/errors/message.ts";
import { type Decimal, parseDecimal } from "../base/decimal.ts";
import { openSource, type Source } from "../base/source.ts";
import { show } from "../base/text/escape.ts";
import type { Field, Length } from "../base/fields.ts";
import { type Amount, UNIT_PLACES } from "../base/time/amount.ts";
import { type LengthRule, lengthRuleOf, positiveAmount } from "../base/time/length.ts";
import { Zone } from "../base/time/zone.ts";
import { EarlierPlan } from "../jobs/earlier_plan.ts";
import { type NamedMachine, rosterOf } from "../machines/roster.ts";
import { localeNamed } from "../time/locale.ts";
import type { FeedOptions, Where } from "./types.ts";

/** The cap on `maxRecord`. A record must fit in a string, and V8 allows about 512 MiB. */
const LONGEST_RECORD = 500 * 2 ** 20;

/** `Intl` takes each of these for one zone, though people also mean another by it. */
const AMBIGUOUS_ZONES = new Map(Object.entries({
  ACT: "Australia/Sydney, Australia/Darwin or America/Rio_Branco",
  ART: "America/Buenos_Aires or Africa/Cairo",
  AST: "America/Halifax, Asia/Riyadh or America/Anchorage",
  BST: "Europe/London or Asia/Dhaka",
  CST: "America/Chicago or Asia/Shanghai",
  ECT: "America/Guayaquil or Europe/Paris",
  IST: "Asia/Kolkata, Europe/Dublin or Asia/Jerusalem",
  MIT: "Pacific/Marquesas or Pacific/Apia",
  NST: "America/St_Johns or Pacific/Auckland",
  SST: "Pacific/Pago_Pago, Asia/Singapore or Pacific/Guadalcanal",
}));

export function text(_name: OptionName, text: string): string {
  return text;
}

export function field(_name: OptionName, field: Field<never>): Field<never> {
  return field;
}

export function count(name: OptionName, count: number): number {
  return countOf(name, count);
}

export function machines(
  name: OptionName,
  given: number | readonly unknown[],
): number | NamedMachine[] {
  if (typeof given === "number") return countOf(name, given);
  if (!Array.isArray(given) || given.length === 0) {
    throw mustBe(name, "a number, or a list of machines", given, true);
  }
  return rosterOf(
    given,
    ({ problem, hint }) => new BadOption(message`{machines}: ${problem}. ${hint}`),
  );
}

export function earlierPlan(_name: OptionName, source: unknown): EarlierPlan {
  return source instanceof EarlierPlan ? source : new EarlierPlan(openSource(source as Source));
}

export function amount(name: OptionName, length: number | bigint | string): Amount {
  return positiveAmount(name, length);
}

export function limit(name: OptionName, limit: Length<never>): LengthRule {
  return lengthRuleOf(name, limit)!;
}

export function length(
  name: OptionName,
  length: Length<never>,
  options: FeedOptions<never>,
): LengthRule {
  return lengthRuleOf(name, length, workday("workday", options.workday))!;
}

/** An amount of work, in which a day may be a working day. */
export function work(
  name: OptionName,
  length: number | bigint | string,
  options: FeedOptions<never>,
): Amount {
  return positiveAmount(name, length, workday("workday", options.workday));
}

/** In seconds. */
export function workday(name: OptionName, length: string | undefined): Decimal | undefined {
  const day = length === undefined ? undefined : positiveAmount(name, length);
  if (day?.inSeconds === false) throw mustBe(name, "a duration such as 8h", length);
  return day?.value;
}

export function locale(name: OptionName, given: string): string {
  // A shell's `LANG` has `de_DE.UTF-8`.
  const tag = given.replace(/\..*/, "").replaceAll("_", "-");
  try {
    localeNamed(tag);
  } catch {
    throw mustBe(name, "a language and a country, such as de-DE or en-US", given);
  }
  return tag;
}

/** The weight's field, and the weight for each of its values if the option lists those. */
export function weighing(
  name: OptionName,
  given: Field<never>,
): { field: Field<never>; byWord?: Map<string, number> } {
  const [, field, list] = (typeof given === "string" && /^(.+?):(.*=.*)$/s.exec(given)) || [];
  if (list === undefined) return { field: given };
  const byWord = new Map<string, number>();
  for (const pair of list.split(",")) {
    const [, word, number = ""] = /^(.*)=([^=]*)$/s.exec(pair) ?? [];
    if (parseDecimal(number.trim()) === undefined) {
      throw mustBe(
        name,
        "a field, or one with a weight for each value: Priority:High=8,*=1",
        given,
      );
    }
    if (byWord.has(wordKey(word))) throw new BadOption(message`{weight} has ${show(word)} twice`);
    byWord.set(wordKey(word), weight(name, Number(number)));
  }
  return { field, byWord };
}

/** What a value is looked up by. Letter case and the spelling of a number make no odds. */
export function wordKey(value: unknown): string {
  const word = String(value ?? "").trim().normalize().toLowerCase();
  return /^\d+(\.\d+)?$/.test(word) ? String(Number(word)) : word;
}

export function weight(name: OptionName, weight: number): number {
  if (weight >= 0 && weight < Infinity) return weight;
  throw mustBe(name, "finite and not negative", weight);
}

/** Returns the decimal places by which the unit is below a second. */
export function timeUnit(name: OptionName, unit: string): number {
  if (UNIT_PLACES.has(unit)) return UNIT_PLACES.get(unit)!;
  throw mustBe(name, "s, ms, us or ns", unit);
}

export function zone(name: OptionName, zone: string): string {
  const meanings = AMBIGUOUS_ZONES.get(zone.toUpperCase());
  if (meanings) {
    throw new BadOption(
      message`{zone} ${zone} is short for more than one zone: name a place in yours, such as ${meanings}`,
    );
  }
  try {
    return Zone.named(zone).name;
  } catch {
    throw mustBe(
      name,
      "the name of a time zone, such as Europe/Berlin, or an offset such as +02:00",
      zone,
    );
  }
}

export function spread(name: OptionName, width: number | bigint | string): Amount | undefined {
  return /^(0+s?|none)$/.test(String(width)) ? undefined : positiveAmount(name, width);
}

export function servedBy(name: OptionName, workers: number | string): number | "auto" | undefined {
  if (workers === "none") return undefined;
  const isCount = typeof workers === "number" && Number.isSafeInteger(workers) && workers >= 1;
  if (isCount || workers === "auto") return workers as number | "auto";
  throw mustBe(name, "a number of workers, auto or none", workers);
}

export function tests(name: OptionName, given: Where<never> | Where<never>[]): Where<never>[] {
  const tests = [given].flat();
  for (const test of tests) checkTypes({ [name]: test ?? null }, { [name]: "string or function" });
  return tests;
}

/** In bytes. */
export function size(name: OptionName, size: number | string): number {
  const [, count, prefix, ending] = /^(\d+(?:\.\d+)?|\.\d+) ?([kmg]?)(i?b?)$/i.exec(String(size)) ??
    [];
  const power = prefix ? "kmg".indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.floor(Number(count) * (/^b$/i.test(ending) ? 1000 : 1024) ** power);
  if (bytes >= 1) return Math.min(bytes, LONGEST_RECORD);
  throw mustBe(name, "a size such as 4096, 64KiB or 1MB", size);
}
