// The error for a length that has a unit while its job's times have none, or the reverse.

import { Fault, withFix } from "../../base/errors/fault.ts";
import { message, option, type OptionName } from "../../base/errors/message.ts";
import type { Amount } from "../../base/time/amount.ts";
import type { LengthRule } from "../../base/time/length.ts";
import { likelyUnit } from "./likely_unit.ts";
import { unixUnitOf } from "./time_kinds.ts";

/** Why a length from a field cannot be measured against the feed's times, without `--time-unit`. */
export function lengthMismatch(
  name: OptionName,
  { field }: LengthRule,
  { value, inSeconds }: Amount,
  time: Amount,
): Fault {
  if (inSeconds) {
    const fault = new Fault(
      message`${option(name)} gives a duration, but the job's times are bare numbers`,
      "Say what numbers count (s, ms, us or ns), for example:",
    );
    return withFix(fault, { timeUnit: unixUnitOf(time.value) ?? "s" });
  }
  const problem = message`${option(name)} gives a bare number, but the job's times are timestamps`;
  return typeof field === "string"
    ? withFix(new Fault(problem, "Say what it counts (s, ms, us or ns). A guess is:"), {
      [name]: `${field}:${likelyUnit(field, value)}`,
    })
    : withFix(new Fault(problem, 'Give a duration such as "12ms", or say what numbers count:'), {
      timeUnit: "ms",
    });
}
