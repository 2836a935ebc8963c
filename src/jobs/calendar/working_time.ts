// The options `hours` and `calendar`, parsed: when the machines work, and how many of them.

import { BadOption, mustBe } from "../../base/errors/bad_option.ts";
import { message } from "../../base/errors/message.ts";
import { show } from "../../base/text/escape.ts";
import type { Amount } from "../../base/time/amount.ts";
import { DAY, parseTimeOfDay } from "../../time/clock.ts";

const DAY_NAMES = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const EXAMPLE = "'Mon-Fri 06:00-22:00' or 'Sat 08:00-12:00=1'";

/** A stretch of time, and its machines. Undefined leaves their number to the option `machines`. */
export interface Staffed<Time> {
  readonly from: Time;
  readonly to: Time;
  readonly machines: number | undefined;
}

/** One day's part of a span of weekly hours, and that span as it was written. */
export interface Shift extends Staffed<number> {
  readonly written: string;
}

/** A calendar's row, and where it stands: `closed.csv:2`, or `row 1`. */
export interface Exception extends Staffed<Amount> {
  readonly place: string;
  /** The list of machines that it is about, if not all. */
  readonly only?: unknown;
  /** It says outright that it opens them. */
  readonly isOvertime?: boolean;
  /** For a closed span: its end, where that is a date alone; and a column of whole numbers that is not read. */
  readonly firstOpenDay?: string | undefined;
  readonly unreadCount?: string | undefined;
}

/** Where stretches overlap, the later wins, and any row wins over the hours. */
export interface WorkingTime {
  /** In seconds since Monday began, on the clock. If there are none, the machines never stop. */
  readonly hours: Shift[];
  readonly rows: Exception[];
  /** A job may stop when work ends, and go on when it begins again. */
  readonly pauses: boolean;
}

/** The numbers of machines that are given outright, but for 0. */
export function countsIn({ hours, rows }: WorkingTime): number[] {
  return [...new Set([...hours, ...rows].flatMap(({ machines }) => machines || []))];
}

/** Reads `Mon-Fri 06:00-22:00`, as a stretch for each day. Throws `BadOption`. */
export function parseHours(text: string): Shift[] {
  const [, days, opens, closes, count] =
    /^\s*(\D*?)\s*(\d[\d:]*) *[-–] *([\d:]+)(?: *= *(\d{1,15}))?\s*$/
      .exec(text.slice(0, 500)) ?? [];
  if (opens === undefined) throw mustBe("hours", `a span such as ${EXAMPLE}`, text);
  const from = parseTimeOfDay("hours", opens);
  const until = parseTimeOfDay("hours", closes);
  if (from === DAY) throw new BadOption(message`{hours} cannot begin at 24:00: write 00:00`);
  const to = until > from ? until : until + DAY;
  const machines = count === undefined ? undefined : Number(count);
  return (days || "mon-sun").split(",").flatMap(daysIn)
    .map((day) => ({ from: day * DAY + from, to: day * DAY + to, machines, written: text }));
}

/** The days of `Mon` or `Fri-Mon`, from 0 for Monday. */
function daysIn(range: string): number[] {
  const [first, last = first, ...more] = range.split(/[-–]/).map(dayNamed);
  if (more.length > 0) throw mustBe("hours", `a span such as ${EXAMPLE}`, range);
  return Array.from({ length: (last - first + 7) % 7 + 1 }, (_, days) => (first + days) % 7);
}

function dayNamed(word: string): number {
  const name = word.trim().toLowerCase();
  const day = DAY_NAMES.findIndex((full) => name.length >= 3 && full.startsWith(name));
  if (day >= 0) return day;
  throw new BadOption(
    message`{hours} has ${show(word)}, which is none of Mon, Tue, Wed, Thu, Fri, Sat and Sun`,
  );
}
