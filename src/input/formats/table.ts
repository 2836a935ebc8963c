// Detects CSV and its kin: a header that has a column for each field that a job needs, and then
// rows.

import { fatalFault, Fault } from "../../base/errors/fault.ts";
import { isUtf8 } from "../../base/text/ascii.ts";
import { show } from "../../base/text/escape.ts";
import { haveField, type Header, readingsOf } from "../csv/csv_header.ts";
import { CsvReader, LEGACY_WARNING } from "../csv/csv_reader.ts";
import { hintFor, listOf } from "../fields/missing_field.ts";
import { neededFields, neededNames } from "../fields/roles.ts";
import { isJson } from "../json/parse_record.ts";
import { textOf } from "../text/json_text.ts";
import { beginsRecord } from "./containers/prefixes.ts";
import type { Format, Reading } from "./format.ts";
import { type Head, HEAD_LINES, type Line, unwrappings } from "./head.ts";

export const table: Format = {
  name: "table",

  recognise(line, head) {
    if (line.envelope !== undefined || line.number > HEAD_LINES) return undefined;
    if (!line.isWhole) {
      return head.isFull && headerIn(line.bytes, head) ? longHeader(line) : undefined;
    }
    const header = headerIn(head.wholeLinesFrom(line), head);
    if (header === undefined) return undefined;
    const end = line.start + header.length;
    const next = head.lines.find(({ start }) => start > end) ??
      (head.isFinal ? head.unfinished : undefined);
    if (next === undefined && !head.isFinal) return "unsure";
    if (next !== undefined && !isRow(next, header)) return undefined;

    const bytes = head.bytes.subarray(line.start, end);
    const names = next && hasRowNumbers(line, header, next, head)
      ? ["", ...header.names]
      : header.names;
    return {
      from: end,
      open(context) {
        if (!isUtf8(bytes)) context.warn("legacy", LEGACY_WARNING);
        const lastLine = line.number + textOf(bytes).split(/\r\n?|\n/).length - 1;
        const reader = new CsvReader(context, { ...header, names }, lastLine);
        context.beginTable(reader.styleOf(head.bytes.subarray(0, end + 1)));
        return reader;
      },
    };
  },

  explain({ lines, settings }) {
    const names = likelyHeader(lines);
    const missing = names && neededFields(settings).find(({ field }) => !haveField(names, field));
    if (names === undefined || missing === undefined) return undefined;
    const { role, field } = missing;
    const hasNumbers = names.some((name) => /^[\d.]+$/.test(name));
    return new Fault(
      `the table has no ${show(field)} column (found: ${listOf(names)})`,
      hasNumbers ? "Put a line with the columns' names above its first row." : hintFor(role),
    );
  },

  /** A header and two rows show lines. */
  lineJudge(settings) {
    const fields = neededNames(settings).map((field) => field.split(/[. ]/)[0].toLowerCase());
    let beginsAsJson: boolean | undefined;
    let header: number[] | undefined;
    let rows = 0;
    return (text) => {
      if (text.trim() !== "") beginsAsJson ??= /^\s*(\[\s*)?(\{|$)/.test(text);
      if (beginsAsJson !== false) return undefined;
      const separators = separatorsIn(text);
      const most = Math.max(...header ?? []);
      const lower = text.toLowerCase();
      const isHeader = fields.length > 0
        ? fields.every((field) => lower.includes(field))
        : Math.max(...separators) > 1;
      if (header && text.trim() !== "" && separators[header.indexOf(most)] >= most) rows++;
      else if (isHeader && rows === 0) header = separators;
      return rows >= 2 ? "sure" : rows > 0 ? "likely" : undefined;
    };
  },
};

function headerIn(bytes: Uint8Array, { settings }: Head): Header | undefined {
  const required = neededNames(settings);
  return readingsOf(bytes).find(({ names }) =>
    required.length > 0
      ? required.every((field) => haveField(names, field))
      : names.filter(Boolean).length > 1
  );
}

function longHeader(line: Line): Reading {
  return {
    from: line.start,
    open() {
      throw fatalFault(
        "the header is longer than the limit of 4 MiB",
        "Leave out some columns, or shorten their names.",
      );
    },
  };
}

/** A line that begins as a JSON record does is a row only if its JSON is just one of its cells. */
function isRow(line: Line, { separator, names }: Header): boolean {
  if (!unwrappings(line).some(({ text }) => beginsRecord(text))) return true;
  const cells = readingsOf(line.bytes).find((row) => row.separator === separator)?.names ?? [];
  const records = cells.filter((cell) => beginsRecord(cell.slice(0, 500)) && isJson(cell));
  return cells.length === names.length && records.length > 0 &&
    records.length < cells.filter(Boolean).length;
}

/** R's `write.table` numbers the rows in a first column, and gives that no name. */
function hasRowNumbers(line: Line, header: Header, firstRow: Line, head: Head): boolean {
  if (!line.text.startsWith('"') || !/^"\d+"/.test(firstRow.text)) return false;
  const readings = readingsOf(head.bytes.subarray(firstRow.start));
  const row = readings.find(({ separator }) => separator === header.separator);
  return row?.names.length === header.names.length + 1;
}

/** The cells of the first line that is as wide as most of those after it. */
function likelyHeader(lines: Line[]): string[] | undefined {
  const rows = lines.map(({ bytes }) => readingsOf(bytes)[0]?.names ?? []);
  // "Starting up, please wait" has a separator too.
  const isAlone = rows.length === 1 && !/[,;] /.test(lines[0].text);
  return rows.find((names, at) => {
    const after = rows.slice(at + 1);
    const alike = after.filter((row) => row.length === names.length);
    return names.length > 1 && (alike.length > after.length / 2 || isAlone);
  });
}

/** How many there are of each separator, outside quotes. */
function separatorsIn(text: string): number[] {
  const unquoted = text.replace(/"[^"]*"/g, "");
  return [..."\t,;|"].map((mark) => unquoted.split(mark).length - 1);
}
