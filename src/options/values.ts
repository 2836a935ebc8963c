// Checks the value of one option, and turns it into a setting. Each function throws `BadOption`.

import { BadOption, checkTypes, mustBe } from "../base/errors/bad_option.ts";
import { message, type OptionName } from "../base/errors/message.ts";
import type { Field } from "../base/fields.ts";
import { type Amount, UNIT_PLACES } from "../base/time/amount.ts";
import { positiveAmount } from "../base/time/length.ts";
import { Zone } from "../base/time/zone.ts";
import type { Where } from "./types.ts";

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
