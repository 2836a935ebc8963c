// Parses and applies the tests of the options `where` and `required`.

import { compare } from "../../base/decimal.ts";
import { BadOption, mustBe } from "../../base/errors/bad_option.ts";
import { Fault } from "../../base/errors/fault.ts";
import { mentions, message, option, type OptionName } from "../../base/errors/message.ts";
import { isObject } from "../../base/field_names.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { LinearPattern } from "../../base/text/linear_pattern.ts";
import { type Amount, convert, UNIT_PLACES } from "../../base/time/amount.ts";
import { parseLength } from "../../base/time/length.ts";
import { parseTime } from "../../base/time/timestamp.ts";
import type { Notation } from "../../time/notation.ts";
import type { Where } from "../../options/types.ts";
import type { FieldTest } from "../formats/log.ts";
import type { InputSettings } from "../settings.ts";
import { unixUnitOf } from "./time_kinds.ts";

/** From how a record's value compares with the test's, or NaN if they cannot be compared. */
const HOLDS: Record<string, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};
const MOST_VALUES = 13;
const OPERATOR = /!=|<=|>=|!~|[=<>~]/;

/** One of the user's tests. */
export class WhereTest implements FieldTest {
  readonly option: "where" | "required";
  readonly field: FieldTest["field"];
  /** Some record has had the field. If none has, its name may be wrong. */
  hasSeenField = false;
  hasPassed = false;
  /** The first few values that have failed, and the fields of the first record. */
  readonly failedValues: Set<string> = new Set();
  firstFields: string[] | undefined;
  /** As it was written. */
  readonly text: string | undefined;
  readonly #holds: (value: unknown) => boolean;
  readonly #holdsIfMissing: boolean = false;

  /** Throws `BadOption`. */
  constructor(
    option: "where" | "required",
    test: Where<never>,
    settings: InputSettings,
    notation: Notation,
  ) {
    this.option = option;
    if (typeof test === "function") {
      this.field = (job) => Boolean(test(job));
      this.#holds = Boolean;
      return;
    }
    this.text = test;
    const { 0: operator, index = 0 } = OPERATOR.exec(test) ?? [""] as RegExpMatchArray;
    const name = test.slice(0, index);
    if (name.trim() === "") {
      throw mustBe(option, "a test such as status=200 or url!~^/health", test);
    }
    const rest = test.slice(index + operator.length);
    // In `status >= 500`, the spaces are no part of the name or the value.
    const operand = name.endsWith(" ") ? rest.trimStart() : rest;
    this.field = name.trim();
    const asksIfEmpty = operand === "" && operator.endsWith("=") && !/[<>]/.test(operator);
    this.#holdsIfMissing = operator.startsWith("!") !== asksIfEmpty;
    if (asksIfEmpty) this.#holds = (value) => (asText(value).trim() === "") === (operator === "=");
    else if (operator.endsWith("~")) {
      const pattern = patternOf(operand, option);
      this.#holds = (value) => pattern.test(asText(value)) === (operator === "~");
    } else {
      const order = comparisonWith(operand, this, /[<>]/.test(operator), settings, notation);
      const holds = HOLDS[operator];
      this.#holds = (value) => holds(order(value));
    }
  }

  passes(value: unknown, record?: object): boolean {
    const isEmpty = value === undefined || value === null;
    const passes = isEmpty ? this.#holdsIfMissing : this.#holds(value);
    if (record) this.firstFields ??= Object.keys(record);
    // The scanner, which gives no record, has null for a missing field too.
    this.hasSeenField ||= !isEmpty || (value === null && record !== undefined);
    this.hasPassed ||= passes;
    if (!this.hasPassed && !isEmpty && this.failedValues.size < MOST_VALUES) {
      this.failedValues.add(asText(value));
    }
    return passes;
  }
}

function patternOf(source: string, name: OptionName): LinearPattern {
  try {
    return new LinearPattern(source);
  } catch (error) {
    const reason = excerpt((error as Error).message.replace(/.*: /s, ""));
    throw new BadOption(
      message`${option(name)} has a bad regular expression, ${show(source)}: ${reason}`,
    );
  }
}

/** Compares values with `operand`, as what that is: a number, a time, a duration or else text. */
function comparisonWith(
  operand: string,
  { field, option: name }: WhereTest,
  isOrdering: boolean,
  settings: InputSettings,
  notation: Notation,
): (value: unknown) => number {
  const byText = (value: unknown) =>
    asText(value) === operand ? 0 : asText(value) < operand ? -1 : 1;
  const byAmount = (amount: Amount, isTimestamp: boolean, value: unknown) => {
    const text = isTimestamp || amount.inSeconds
      ? asText(value)
      : notation.amount(asText(value), field as string);
    const own = isTimestamp
      ? notation.time(value)
      : parseLength(amount.inSeconds ? notation.length(text) : text.trim());
    if (own === undefined) return NaN;
    if (own.inSeconds === amount.inSeconds) return compare(own.value, amount.value);
    const places = settings.unitPlaces ?? UNIT_PLACES.get(unixUnitOf(own.value) ?? "");
    if (isTimestamp && places !== undefined) {
      return compare(convert(own, true, places), amount.value);
    }
    throw new Fault(
      message`${option(name)} cannot compare ${show(value)} in ${show(field)} with ${
        show(operand)
      }: only one has a unit`,
      "Write the test's value as the records write theirs.",
    );
  };
  const time = parseTime(operand, notation.stamps);
  const amount = time ?? parseLength(operand);
  const number = amount?.inSeconds === false && operand.length <= 15 ? Number(operand) : NaN;
  function order(value: unknown): number {
    if (typeof value === "number" && !Number.isNaN(number)) return value - number;
    if (amount) return byAmount(amount, time?.inSeconds === true, value);
    // The order of this date's day and month may be the source's to show.
    const isDate = value instanceof Date || notation.isDate(value);
    const date = isDate ? notation.timeOfOption(operand) : undefined;
    return date ? byAmount(date, true, value) : byText(value);
  }
  if (amount === undefined && !notation.isDate(operand)) return byText;
  if (isOrdering) return order;
  // A code such as `1,200` or `3/4/27` need not mean anything to be equal to another, or not.
  return (value) => {
    try {
      return order(value);
    } catch (error) {
      if (error instanceof Fault && mentions(error.hint, "locale")) return byText(value);
      throw error;
    }
  };
}

function asText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  return isObject(value) ? JSON.stringify(value) : String(value);
}
