// Finds hours and calendar rows that do something else than their writer is likely to have meant.

import { add, compare, lesser } from "../../base/decimal.ts";
import { Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { show } from "../../base/text/escape.ts";
import { counted } from "../../base/text/numbers.ts";
import type { Timeline } from "../timeline.ts";
import { Calendar } from "./calendar.ts";
import { DAY, WEEK } from "../../time/clock.ts";
import type { Exception, Shift, WorkingTime } from "./working_time.ts";

/** A day on which the clocks are put forward has no more. */
const SHORTEST_DAY = DAY - 3600;

/** A warning for each kind of slip that there is. */
export function* slipsIn(
  workingTime: WorkingTime,
  timeline: Timeline,
  machines: number,
): Generator<Fault> {
  const undone = workingTime.hours.find(isUndone);
  if (undone) {
    yield new Fault(
      message`{hours} ${show(undone.written)} is undone by a span that comes after it`,
      "The later span wins, so write a break after its shift.",
    );
  }
  const counting = workingTime.rows.find((row) => row.unreadCount !== undefined);
  if (counting) {
    yield new Fault(
      `${counting.place}: the row closes every machine, and its ${
        show(counting.unreadCount)
      } is not read`,
      'If that is how many machines work, call its column "machines".',
    );
  }
  const usual = new Calendar({ ...workingTime, rows: [] }, timeline, machines);
  const isSlip = (row: Exception, index: number, rows: Exception[]) =>
    workingTime.hours.length > 0
      ? opensByMistake(row, usual, timeline)
      : row.machines === undefined && !rows.slice(0, index).some((other) => overlap(row, other));
  const [first, ...others] = workingTime.rows.filter((row) => !row.isOvertime).filter(isSlip);
  if (first === undefined) return;
  const more = others.length > 0 ? `, and so for ${counted(others.length, "more row")}` : "";
  yield first.machines === undefined
    ? new Fault(
      `${first.place}: "machines" is empty, so all of them work for the whole row, day and night${more}`,
      "For a holiday, write 0 there.",
    )
    : new Fault(
      message`${first.place}: this row also opens the time that {hours} closes, such as nights${more}`,
      "To change only the working hours, give each day a row from its first hour to its last.",
    );
}

/** Whether a span with a count of its own lies inside a later one, and changes no earlier one. */
function isUndone(shift: Shift, index: number, hours: Shift[]): boolean {
  // Sunday's night shift reaches into Monday.
  const coversIt = (other: Shift) =>
    other.machines !== shift.machines &&
    [0, WEEK].some((later) => other.from <= shift.from + later && shift.to + later <= other.to);
  return shift.machines !== undefined && hours.slice(index + 1).some(coversIt) &&
    !hours.slice(0, index).some(coversIt);
}

function overlap(a: Exception, b: Exception): boolean {
  return compare(a.from.value, b.to.value) < 0 && compare(b.from.value, a.to.value) < 0;
}

/** Whether a row opens closed time, and does not look like overtime. */
function opensByMistake(row: Exception, usual: Calendar, timeline: Timeline): boolean {
  const { machines } = row;
  const from = timeline.own(row.from);
  const to = timeline.own(row.to);
  const lastsDays = compare(to, add(from, timeline.ofSeconds(SHORTEST_DAY))) >= 0;
  const firstWeek = usual.spans(from, lesser(to, add(from, timeline.ofSeconds(WEEK))));
  const counts = firstWeek.map((span) => span.machines);
  if (machines === 0 || !counts.includes(0)) return false;
  if (machines === undefined) return lastsDays;
  return counts.some((count) => count > machines || (lastsDays && count > 0 && count < machines));
}
