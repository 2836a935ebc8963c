// Reads the events of an iCalendar (RFC 5545) as stretches of time.

import { fatalFault, type Fault } from "../../base/errors/fault.ts";
import { show } from "../../base/text/escape.ts";
import { Zone } from "../../base/time/zone.ts";
import { DAY } from "../../time/clock.ts";

/** An event of every year is repeated within these. */
const FIRST_YEAR = 1970;
const LAST_YEAR = 2200;
const DURATION = /^\+?P(?=.)(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const WEEKDAYS = ["SU", "MO", "TU", "WE", "TH", "FR", "SA"];

/** In seconds since 1970. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly line: number;
}

/** A time as the clock shows it, in seconds, and how that clock's times become instants. */
interface LocalTime {
  readonly clock: number;
  readonly isDate: boolean;
  instantOf(clock: number): number;
}

export function isICalendar(text: string): boolean {
  return /^\s*BEGIN:VCALENDAR/i.test(text);
}

/** Dates, and times with no zone of their own, are in `zone`. Throws a `Fault` with its `line`. */
export function eventsIn(text: string, zone: Zone | undefined): Stretch[] {
  const components = componentsOf(text).flatMap((calendar) => calendar.components);
  const events = components.filter(({ name }) => name === "VEVENT");
  const reader = new TimeReader(components, zone);
  // An event with a RECURRENCE-ID stands in for one turn of another.
  const standIns = events.filter((event) => event.get("RECURRENCE-ID"));
  return events.filter((event) => event.get("STATUS")?.value.toUpperCase() !== "CANCELLED").flatMap(
    (event) => {
      const replaced = standIns.filter((other) =>
        other !== event && other.get("UID")?.value === event.get("UID")?.value
      )
        .map((other) => other.get("RECURRENCE-ID")!);
      return stretchesOf(event, [...event.all("EXDATE"), ...replaced], reader);
    },
  );
}

function stretchesOf(event: Component, exceptions: Property[], reader: TimeReader): Stretch[] {
  const start = reader.timesIn(event.get("DTSTART"), event)[0];
  const endOf = endingOf(event, start, reader);
  const excepted = exceptions.flatMap((property) => reader.timesIn(property, event));
  const isExcepted = (clock: number) =>
    excepted.some((time) =>
      time.isDate
        ? time.clock === clock - clock % DAY
        : time.instantOf(time.clock) === start.instantOf(clock)
    );
  return turnsOf(event, start, reader).filter((clock) => !isExcepted(clock))
    .map((clock) => ({ from: start.instantOf(clock), to: endOf(clock), line: event.line }))
    .filter(({ from, to }) => from < to);
}

/** When a turn of the event ends, from when it begins on the clock. */
function endingOf(
  event: Component,
  start: LocalTime,
  reader: TimeReader,
): (clock: number) => number {
  if (event.get("DTEND")) {
    const [end] = reader.timesIn(event.get("DTEND"), event);
    const length = end.instantOf(end.clock) - start.instantOf(start.clock);
    if (length < 0) throw flaw(event, "ends before it begins");
    // Many programs end a day's event on that same day.
    if (start.isDate) {
      return (clock) => start.instantOf(clock + Math.max(DAY, end.clock - start.clock));
    }
    return (clock) => start.instantOf(clock) + length;
  }
  const duration = DURATION.exec(event.get("DURATION")?.value ?? (start.isDate ? "P1D" : "PT0S"));
  if (duration === null || duration[0].length > 24) {
    throw flaw(event, "has a DURATION that cannot be read");
  }
  const [weeks, days, hours, minutes, seconds] = duration.slice(1).map((part) => Number(part ?? 0));
  return (clock) =>
    start.instantOf(clock + (7 * weeks + days) * DAY) + 3600 * hours + 60 * minutes + seconds;
}

/** When each turn of the event begins on the clock. */
function turnsOf(event: Component, start: LocalTime, reader: TimeReader): number[] {
  const [rule, other] = ["RRULE", "RDATE", "EXRULE"].flatMap((name) => event.all(name));
  if (rule === undefined) return [start.clock];
  const date = new Date(1000 * start.clock);
  const own = { BYMONTH: date.getUTCMonth() + 1, BYMONTHDAY: date.getUTCDate(), INTERVAL: 1 };
  const { FREQ, COUNT = "Infinity", UNTIL, WKST: _, ...parts } = partsOf(rule);
  const isYearly = FREQ === "YEARLY" && Number(COUNT) > 0 && (!parts.BYMONTHDAY || parts.BYMONTH) &&
    Object.entries(parts).every(([name, value]) => own[name as keyof typeof own] === Number(value));
  if (!isYearly || other) {
    throw flaw(event, `repeats by a rule that is not read: ${show((other ?? rule).value)}`);
  }
  const [until] = UNTIL ? reader.timesIn({ ...rule, value: UNTIL }, event) : [];
  const last = until ? until.instantOf(until.clock + (until.isDate ? DAY - 1 : 0)) : Infinity;
  const turns = [];
  for (
    let year = date.getUTCFullYear();
    year <= LAST_YEAR && turns.length < Number(COUNT);
    year++
  ) {
    const turn = new Date(new Date(date).setUTCFullYear(year));
    // 29 February comes only in a leap year.
    if (turn.getUTCDate() === own.BYMONTHDAY) turns.push(turn);
  }
  return turns.filter((turn) => turn.getUTCFullYear() >= FIRST_YEAR).map((turn) =>
    turn.getTime() / 1000
  )
    .filter((clock) => start.instantOf(clock) <= last);
}

function partsOf({ value }: Property): Record<string, string | undefined> {
  return Object.fromEntries(
    value.toUpperCase().split(";").filter(Boolean).map((part) => part.split("=")),
  );
}

class TimeReader {
  readonly #definitions: Component[];
  readonly #zone: Zone | undefined;

  constructor(components: Component[], zone: Zone | undefined) {
    this.#definitions = components.filter(({ name }) => name === "VTIMEZONE");
    this.#zone = zone;
  }

  timesIn(property: Property | undefined, event: Component): LocalTime[] {
    return (property?.value ?? "").split(",").map((text) => {
      const clock = clockOf(text);
      if (Number.isNaN(clock)) {
        throw flaw(event, `has no ${property?.name ?? "DTSTART"} that can be read`);
      }
      const isDate = text.length === 8;
      if (text.endsWith("Z")) return { clock, isDate, instantOf: (clock) => clock };
      if (property!.zone && !isDate) {
        return { clock, isDate, instantOf: this.#rulesOf(property!.zone, event) };
      }
      return { clock, isDate, instantOf: (clock) => this.#zone?.instantOf(clock) ?? clock };
    });
  }

  /** By the runtime's rules for a place, or else by the file's own, as for Outlook's names. */
  #rulesOf(name: string, event: Component): (clock: number) => number {
    const definition = this.#definitions.find((zone) => zone.get("TZID")?.value === name);
    try {
      const zone = /\/|^(UTC|GMT)$/.test(name) ? Zone.named(name) : undefined;
      if (zone) return (clock) => zone.instantOf(clock);
    } catch {
      // The runtime has no such place.
    }
    return (clock) => {
      const offset = offsetBy(definition?.components ?? [], clock);
      if (Number.isNaN(offset)) {
        throw flaw(event, `is in the zone ${show(name)}, which is not known`);
      }
      return clock - offset;
    };
  }
}

/** The offset of the observance, summer or winter time, that began last. NaN if one has an odd rule. */
function offsetBy(observances: Component[], clock: number): number {
  const year = new Date(1000 * clock).getUTCFullYear();
  let latest = { onset: -Infinity, offset: NaN };
  for (const observance of observances) {
    const first = clockOf(observance.get("DTSTART")?.value ?? "");
    const rule = observance.get("RRULE");
    const later = rule
      ? [year - 1, year].map((year) => onsetIn(year, first, partsOf(rule)))
      : observance.all("RDATE").flatMap(({ value }) => value.split(",").map(clockOf));
    if ([first, ...later].some(Number.isNaN)) return NaN;
    const onset = Math.max(
      ...[first, ...later].filter((onset) => onset >= first && onset <= clock),
    );
    const [, sign, hours, minutes] =
      /^([+-])(\d\d)(\d\d)/.exec(observance.get("TZOFFSETTO")?.value ?? "") ?? [];
    if (onset > latest.onset) {
      latest = { onset, offset: Number(`${sign}60`) * (60 * Number(hours) + Number(minutes)) };
    }
  }
  return latest.offset;
}

/** For a rule such as "the last Sunday in March". */
function onsetIn(
  year: number,
  first: number,
  { BYMONTH, BYDAY = "", UNTIL }: ReturnType<typeof partsOf>,
): number {
  const weeks = parseInt(BYDAY);
  const weekday = WEEKDAYS.indexOf(BYDAY.slice(-2));
  const earliest = new Date(
    Date.UTC(year, Number(BYMONTH) - (weeks > 0 ? 1 : 0), 7 * weeks + (weeks > 0 ? -6 : 1)),
  );
  const day = earliest.getTime() / 1000 + (weekday - earliest.getUTCDay() + 7) % 7 * DAY;
  const onset = day + (first % DAY + DAY) % DAY;
  return UNTIL && onset > clockOf(UNTIL) + DAY ? first : onset;
}

/** `20270326` or `20270326T130000`, in seconds on the clock. NaN if there is no such time. */
function clockOf(text: string): number {
  const [, year, month, day, hour = "00", minute = "00", second = "00"] =
    /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)Z?)?$/.exec(text) ?? [];
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`);
  return date.getUTCDate() === Number(day) ? date.getTime() / 1000 : NaN;
}

function flaw(event: Component, problem: string): Fault {
  const name = (event.get("SUMMARY") ?? event.get("UID"))?.value.replace(/\\(.)/g, "$1") ?? "";
  const fault = fatalFault(
    `the event ${show(name)} ${problem}`,
    "Correct it, or give its dates one by one. Only an event of every year may repeat.",
  );
  return Object.assign(fault, { line: event.line });
}

const CONTENT_LINE = /^([\w-]+)((?:;(?:[^";:]|"[^"]*")*)*):(.*)$/s;
const MOST_DEPTH = 16;

interface Property {
  readonly name: string;
  readonly value: string;
  /** Its parameter TZID. */
  readonly zone: string | undefined;
}

class Component {
  readonly name: string;
  readonly line: number;
  readonly components: Component[] = [];
  readonly properties: Property[] = [];

  constructor(name: string, line: number) {
    this.name = name;
    this.line = line;
  }

  get(name: string): Property | undefined {
    return this.properties.find((property) => property.name === name);
  }

  all(name: string): Property[] {
    return this.properties.filter((property) => property.name === name);
  }
}

/** The outermost components (RFC 5545, 3.1). Throws a `Fault` with its `line`. */
function componentsOf(text: string): Component[] {
  const open = [new Component("", 0)];
  let line = 1;
  // A line that begins with a space or a tab goes on from the one before.
  for (const folded of text.replace(/\r\n?/g, "\n").split(/\n(?![ \t])/)) {
    const [, word = "", parameters, rest = ""] =
      CONTENT_LINE.exec(folded.replace(/\n[ \t]/g, "")) ?? [];
    const name = word.toUpperCase();
    const value = rest.trim();
    if (name === "BEGIN") {
      const component = new Component(value.toUpperCase(), line);
      open.at(-1)!.components.push(component);
      if (open.push(component) > MOST_DEPTH) throw damaged("it is nested too deeply", line);
    } else if (name === "END") {
      const isOpen = open.length > 1 && open.pop()!.name === value.toUpperCase();
      if (!isOpen) throw damaged(`${show(value)} ends, but has not begun`, line);
    } else if (name !== "" && open.length > 1) {
      const [, quoted, bare] = /;TZID=(?:"([^"]*)"|([^;]*))/i.exec(parameters) ?? [];
      open.at(-1)!.properties.push({ name, value, zone: quoted ?? bare });
    } else if (folded.trim() !== "") throw damaged(`${show(folded)} is no line of one`, line);
    line += folded.split("\n").length;
  }
  if (open.length > 1) throw damaged("it is cut off", line - 1);
  return open[0].components;
}

function damaged(how: string, line: number): Fault {
  return Object.assign(fatalFault(`the iCalendar is damaged: ${how}`, "Export it again."), {
    line,
  });
}
