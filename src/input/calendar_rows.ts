// Checks the options that say when the machines work, and reads the rows of a calendar.

import { compare, parseDecimal } from "../base/decimal.ts";
import { BadOption, checkTypes, mustBe, needs } from "../base/errors/bad_option.ts";
import { Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { fieldOf, isObject } from "../base/field_names.ts";
import { show } from "../base/text/escape.ts";
import type { Amount } from "../base/time/amount.ts";
import type { Notation } from "../time/notation.ts";
import {
  countsIn,
  parseHours,
  type Staffed,
  type WorkingTime,
} from "../jobs/calendar/working_time.ts";
import type { FeedOptions } from "../options/types.ts";

/** The file and the line of each row that was read from one. */
export const PLACES = new WeakMap<object, string>();

const ROW_HINT = "A calendar's row has from, to and machines, such as 2027-12-25,2027-12-27,0.";
/** Throws `BadOption`. */
export function workingTimeOf(
  { hours, calendar, pause = false, machines = 1 }: FeedOptions<never>,
  notation: Notation,
): WorkingTime | undefined {
  if (hours === undefined && calendar === undefined) return undefined;
  const spans = [hours ?? []].flat();
  for (const span of spans) checkTypes({ hours: span ?? null }, { hours: "string" });
  if (calendar !== undefined && !Array.isArray(calendar)) {
    throw mustBe("calendar", "an array of rows", calendar, true);
  }
  const rows = Array.from(calendar ?? [], (row, index) => {
    try {
      return { ...calendarRowOf(row, notation), place: PLACES.get(row) ?? `row ${index + 1}` };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new BadOption(message`row ${index + 1} of {calendar}: ${error.problem}. ${error.hint}`);
    }
  });
  const workingTime = { hours: spans.flatMap(parseHours), rows, pauses: pause };
  const odd = countsIn(workingTime).find((count) => count !== machines);
  if (pause && odd !== undefined) {
    throw needs(
      "pause",
      message`all of the {machines} to work or none, but {hours} or {calendar} has a time with just ${odd}: write 0 there, or leave out {pause}`,
    );
  }
  return workingTime;
}

/** Throws `Fault`. */
export function calendarRowOf(record: unknown, notation: Notation): Staffed<Amount> {
  const [begins, ends, count] = ["from", "to", "machines"].map((name) => {
    const value = isObject(record) ? fieldOf(record, name, () => undefined) : undefined;
    if (value === undefined) throw new Fault(`there is no "${name}" column`, ROW_HINT);
    return value;
  });
  const [from, to] = [begins, ends].map((value, at) => {
    const time = notation.time(value);
    if (time !== undefined) return time;
    throw new Fault(
      (value ?? "") === ""
        ? `the "${["from", "to"][at]}" cell is empty`
        : `${show(value)} is no date`,
      "Write it like 2027-12-24 or 2027-12-24 13:00, or as a plain number.",
    );
  });
  if (from.inSeconds !== to.inSeconds) {
    throw new Fault(
      "one of its times is a date, and the other a plain number",
      "Write both alike.",
    );
  }
  if (compare(from.value, to.value) >= 0) {
    throw new Fault(
      `"to" must be later than "from", but it is from ${show(begins)} to ${show(ends)}`,
      'A row ends as its "to" begins: for one whole day, write the next day there.',
    );
  }
  if (count === null || count === "") return { from, to, machines: undefined };
  const machines = ["number", "string"].includes(typeof count) && parseDecimal(String(count).trim())
    ? Number(count)
    : NaN;
  if (Number.isSafeInteger(machines) && machines >= 0) return { from, to, machines };
  throw new Fault(`"machines" must be a whole number, 0 or more, not ${show(count)}`, ROW_HINT);
}
