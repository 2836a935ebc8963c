// Reads a job's weight: a number, an amount as people write one, or a word that has been given a weight.

import { Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { isNoWeight, readWeight, type Warn } from "../../base/job_values.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { wordKey } from "../../options/values.ts";
import type { Notation } from "../../time/notation.ts";
import type { InputSettings } from "../settings.ts";

/** Throws `Fault`. */
export function weightOf(
  value: unknown,
  settings: InputSettings,
  notation: Notation,
  warn: Warn,
): number {
  const { weight: field, weightByWord, defaultWeight } = settings;
  if (weightByWord) {
    const weight = weightOfWord(value, settings);
    if (weight !== undefined) return weight;
    throw new Fault(
      message`{weight} gives no weight to ${show(value)}`,
      "Add it to the list there, or add *=1 for every other value.",
    );
  }
  if (defaultWeight !== undefined && isNoWeight(value)) return defaultWeight;
  if (typeof value !== "string") return readWeight(value, warn);
  const name = typeof field === "string" ? field : "";
  const amount = notation.amount(value, name);
  if (name === "" || !/^\s*\p{L}/u.test(amount) || /^(NaN|Infinity)$/.test(amount)) {
    return readWeight(amount, warn);
  }
  throw new Fault(
    `the weight must be a number, 0 or more, not ${show(value)}`,
    message`Give each word a weight, as in {weight} '${
      excerpt(`${name}:${value}`)
    }=8,*=1', or pass {skipInvalid}.`,
  );
}

/** Undefined if the options give it none. */
export function weightOfWord(
  value: unknown,
  { weightByWord, defaultWeight }: InputSettings,
): number | undefined {
  const key = wordKey(value);
  return weightByWord!.get(key) ?? (key === "" ? defaultWeight : undefined) ??
    weightByWord!.get("*");
}
