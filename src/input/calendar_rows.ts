// Checks the options that say when the machines work, and reads the rows of a calendar.

import { compare, decimalOf, numberOf, parseDecimal } from "../base/decimal.ts";
import { BadOption, checkTypes, mustBe, needs } from "../base/errors/bad_option.ts";
import { Fault } from "../base/errors/fault.ts";
import { message, option } from "../base/errors/message.ts";
import { isObject, ownFieldOf } from "../base/field_names.ts";
import { show } from "../base/text/escape.ts";
import type { Amount } from "../base/time/amount.ts";
import {
  countsIn,
  type Exception,
  parseHours,
  type WorkingTime,
} from "../jobs/calendar/working_time.ts";
import { listIn, type NamedMachine } from "../machines/roster.ts";
import type { FeedOptions } from "../options/types.ts";
import { DAY } from "../time/clock.ts";
import { Notation, type NotationSettings } from "../time/notation.ts";
import type { Position } from "./reporter.ts";
import { eventsIn, isICalendar } from "./side/icalendar.ts";

const ROW_HINT =
  "A calendar's row has from, to and perhaps machines, such as 2027-12-25,2027-12-27,0.";

/** A row that has been read from a file. It may stand among the rows of the option `calendar`. */
export class CalendarEntry {
  readonly row: Exception;

  constructor(row: Exception) {
    this.row = row;
  }
}

/** Throws `BadOption`. */
export function workingTimeOf(
  { hours, calendar, pause = false }: FeedOptions<never>,
  settings: NotationSettings,
  roster: NamedMachine[] | undefined,
): WorkingTime | undefined {
  if ((hours ?? calendar) === undefined && !roster?.some(({ hours }) => hours.length > 0)) {
    if (pause) throw needs("pause", message`{hours} or {calendar}, which say when work ends`);
    return undefined;
  }
  const spans = [hours ?? []].flat();
  for (const span of spans) checkTypes({ hours: span ?? null }, { hours: "string" });
  if (isObject(calendar) && !Array.isArray(calendar)) {
    throw mustBe("calendar", "an array of rows", calendar, true);
  }
  const records = numbered([calendar ?? []].flat());
  const rows = entriesOf(records, new Notation(settings), complainOf("calendar", "row")).map((
    { row },
  ) => row);
  const workingTime = { hours: spans.flatMap(parseHours), rows, pauses: pause };
  const tooMany = roster && countsIn(workingTime).find((count) => count > roster.length);
  if (tooMany) {
    throw new BadOption(
      message`{hours} or {calendar} has a time with ${tooMany} machines, but {machines} names only ${roster.length}`,
    );
  }
  return workingTime;
}

/** The items of an option, each with its place. */
export function numbered(items: unknown[]): (Position & { record: unknown })[] {
  return items.map((record, index) => ({ record, source: undefined, line: index + 1 }));
}

/** Turns a fault in an item of an option into a `BadOption`. */
export function complainOf(
  name: string,
  noun: string,
): (error: unknown, position: Position) => unknown {
  return (error, { line }) =>
    error instanceof Fault
      ? new BadOption(message`${noun} ${line} of ${option(name)}: ${error.problem}. ${error.hint}`)
      : error;
}

/** Each record is a row, a date, or a whole iCalendar. What is wrong with one is thrown as `explain` has it. */
export function entriesOf(
  records: (Position & { record: unknown })[],
  notation: Notation,
  explain: (error: unknown, position: Position) => unknown,
): CalendarEntry[] {
  for (const { record } of records) {
    for (const value of isObject(record) ? Object.values(record) : [record]) notation.learn(value);
  }
  return records.flatMap(({ record, source, line }) => {
    const placeOf = (own: number) => source === undefined ? `row ${line}` : `${source}:${own}`;
    try {
      if (record instanceof CalendarEntry) return record;
      if (typeof record !== "string" || !isICalendar(record)) {
        return new CalendarEntry({ ...rowOf(record, notation), place: placeOf(line) });
      }
      return eventsIn(record, notation.zone).map(({ from, to, line }) =>
        new CalendarEntry({
          from: instant(from),
          to: instant(to),
          machines: 0,
          place: placeOf(line),
        })
      );
    } catch (error) {
      throw explain(error, { source, line });
    }
  });
}

/** Throws `Fault`. */
function rowOf(given: unknown, notation: Notation): Omit<Exception, "place"> {
  const record = isObject(given) && !(given instanceof Date) ? given : { from: given };
  const valueOf = (name: string) => ownFieldOf(record, name);
  const [first, last] = valueOf("from") === undefined && valueOf("start") !== undefined
    ? ["start", "end"]
    : ["from", "to"];
  const [begins, ends, count] = [first, last, "machines"].map(valueOf);
  const from = timeOf(first, begins, notation);
  const isDay = count === undefined && isMidnight(from, notation) &&
    (isEmpty(ends) || notation.isDateAlone(ends) || ends instanceof Date);
  const stated = isDay && isEmpty(ends) ? from : timeOf(last, ends, notation);
  const to = isDay && compare(from.value, stated.value) === 0
    ? midnight(from, notation, 1)
    : stated;
  if (from.inSeconds !== to.inSeconds) {
    throw new Fault(
      "one of its times is a date, and the other a plain number",
      "Write both alike.",
    );
  }
  if (compare(from.value, to.value) >= 0) {
    throw new Fault(
      `"${last}" must be later than "${first}", but it is from ${show(begins)} to ${show(ends)}`,
      `A row ends as its "${last}" begins: for one whole day, write the next day there.`,
    );
  }
  if (count !== undefined) return { from, to, machines: countOf(count) };
  const isCount = ([key, value]: [string, unknown]) =>
    ![first, last, "machine", "open"].includes(key.toLowerCase()) && Number.isInteger(value);
  const isOvertime = isYes(valueOf("open"));
  return {
    from,
    to,
    only: listIn(valueOf("machine")).length > 0 ? valueOf("machine") : undefined,
    isOvertime,
    machines: isOvertime ? undefined : 0,
    firstOpenDay: to === stated && !isOvertime && notation.isDateAlone(ends) ? ends : undefined,
    unreadCount: valueOf("machine") === undefined
      ? Object.entries(record).find(isCount)?.[0]
      : undefined,
  };
}

function timeOf(name: string, value: unknown, notation: Notation): Amount {
  if (value === undefined) throw new Fault(`there is no "${name}" column`, ROW_HINT);
  const time = notation.time(value);
  if (time !== undefined) return time;
  throw new Fault(
    isEmpty(value) ? `the "${name}" cell is empty` : `${show(value)} is no date`,
    "Write it like 2027-12-24 or 2027-12-24 13:00, or as a plain number.",
  );
}

/** Undefined for an empty cell. */
function countOf(count: unknown): number | undefined {
  if (isEmpty(count)) return undefined;
  const machines = ["number", "string"].includes(typeof count) && parseDecimal(String(count).trim())
    ? Number(count)
    : NaN;
  if (Number.isSafeInteger(machines) && machines >= 0) return machines;
  throw new Fault(`"machines" must be a whole number, 0 or more, not ${show(count)}`, ROW_HINT);
}

function isYes(cell: unknown): boolean {
  const word = String(cell ?? "").trim();
  if (/^(yes|true|1|no|false|0|)$/i.test(word)) return /^[yt1]/i.test(word);
  throw new Fault(`"open" cannot be ${show(cell)}`, "Write yes there, or leave it empty.");
}

function isEmpty(value: unknown): boolean {
  return (value ?? "") === "";
}

function instant(seconds: number): Amount {
  return { value: decimalOf(seconds), inSeconds: true };
}

/** The start of the day on the clock in which a time lies, and so many days more. */
function midnight({ value }: Amount, { zone }: Notation, days: number): Amount {
  const time = numberOf(value);
  const clock = DAY * (Math.floor((time + (zone?.offsetAt(time) ?? 0)) / DAY) + days);
  return instant(zone?.instantOf(clock) ?? clock);
}

function isMidnight(time: Amount, notation: Notation): boolean {
  return time.inSeconds && compare(midnight(time, notation, 0).value, time.value) === 0;
}
