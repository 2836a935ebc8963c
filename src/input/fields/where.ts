// Parses and applies the tests of the options `where` and `required`.

import { compare } from "../../base/decimal.ts";
import { BadOption, mustBe } from "../../base/errors/bad_option.ts";
import { Fault } from "../../base/errors/fault.ts";
import { message, option, type OptionName } from "../../base/errors/message.ts";
import { isObject } from "../../base/field_names.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { LinearPattern } from "../../base/text/linear_pattern.ts";
import { convert, UNIT_PLACES } from "../../base/time/amount.ts";
import { parseLength } from "../../base/time/length.ts";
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
    this.#holdsIfMissing = operator.startsWith("!");
    if (operator.endsWith("~")) {
      const pattern = patternOf(operand, option);
      this.#holds = (value) => pattern.test(asText(value)) === (operator === "~");
    } else {
      const order = comparisonWith(operand, this.field, option, settings, notation);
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
  field: string,
  name: OptionName,
  settings: InputSettings,
  notation: Notation,
): (value: unknown) => number {
  const time = notation.time(operand);
  const amount = time ?? parseLength(operand);
  if (amount === undefined) {
    return (value) => asText(value) === operand ? 0 : asText(value) < operand ? -1 : 1;
  }
  const number = !amount.inSeconds && operand.length <= 15 ? Number(operand) : NaN;
  const isTimestamp = time?.inSeconds === true;
  return (value) => {
    if (typeof value === "number" && !Number.isNaN(number)) return value - number;
    const own = isTimestamp ? notation.time(value) : parseLength(asText(value).trim());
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
}

function asText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  return isObject(value) ? JSON.stringify(value) : String(value);
}
