// Reads a calendar from a file: rows of `from` and `to`, a list of dates, or an iCalendar.

import { fatalFault } from "../../base/errors/fault.ts";
import { show } from "../../base/text/escape.ts";
import { Notation, type NotationSettings } from "../../time/notation.ts";
import { type CalendarEntry, entriesOf } from "../calendar_rows.ts";
import { beginsRecord } from "../formats/containers/prefixes.ts";
import { isICalendar } from "./icalendar.ts";
import {
  cellsOf,
  explainAt,
  hasColumns,
  type SideFile,
  type SideKind,
  type SideRecord,
} from "./side_file.ts";

const SPANS = [["from", "to"], ["start", "end"]];
const anyNotation = new Notation({ zone: undefined });

export const CALENDAR: SideKind = {
  noun: "calendar",
  hint: "A calendar has the columns from and to, or a list of dates in its first column.",
  suits: [
    (rows) => SPANS.some((names) => hasColumns(rows, ...names)),
    (rows) => rows.some((cells) => anyNotation.isDate(cells.find(Boolean))),
  ],
};

/** Throws `FeedError`. */
export async function calendarIn(
  file: SideFile,
  settings: NotationSettings,
): Promise<CalendarEntry[]> {
  const { text, firstRows, name } = file;
  const notation = new Notation(settings);
  const [from, to] = SPANS.find((names) => hasColumns(firstRows, ...names)) ?? SPANS[0];
  const hasRecords = hasColumns(firstRows, from, to) || beginsRecord(text.slice(0, 500)) ||
    /^\s*\[|\bfrom[=:]|"from"/.test(text.slice(0, 500));
  let records: { record: unknown; source: string | undefined; line: number }[];
  if (isICalendar(text)) records = [{ record: text, source: name, line: 1 }];
  else records = hasRecords ? await file.records(from, to) : datesIn(file, notation);
  return entriesOf(records, notation, explainAt);
}

/** The first cell of each line, from the first that is a date. Throws `FeedError`. */
function datesIn(
  file: SideFile,
  notation: Notation,
): (Omit<SideRecord, "record"> & { record: string })[] {
  const dates = [];
  const lines = file.text.split(/\r\n?|\n/);
  const flaw = (problem: string, line: number) =>
    explainAt(fatalFault(problem, CALENDAR.hint), { source: file.name, line });
  for (const [at, line] of lines.entries()) {
    if (/^[\s,;"]*$/.test(line)) continue;
    const readings = [[line.trim()], ...cellsOf(line)];
    const [first, ...others] = readings.find(([cell]) => notation.isDate(cell)) ?? [];
    const isHeading = first === undefined && dates.length === 0 &&
      !/^\W*\d+\W+\w+\W+\d\d/.test(line);
    if (isHeading) continue;
    if (first === undefined) throw flaw(`${show(line)} does not begin with a date`, at + 1);
    if (others.some((cell) => notation.isDate(cell))) {
      throw flaw("the row has a second date, but its columns are not called from and to", at + 1);
    }
    dates.push({ record: first, source: file.name, line: at + 1 });
  }
  if (dates.length === 0 && lines.filter((line) => line.trim()).length > 1) {
    throw flaw('the table has no "from" column, and no dates in its first', 1);
  }
  return dates;
}
