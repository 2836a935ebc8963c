// Reads a workbook as a feed: it picks the sheet, finds its header, and writes each row as a line of JSON.

import { LARGEST_CHUNK } from "../../base/collections/byte_buffer.ts";
import { fatalFault, Fault, tooLong } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { uniqueNames } from "../../base/field_names.ts";
import { show } from "../../base/text/escape.ts";
import { localeNamed } from "../../time/locale.ts";
import { haveField, holds } from "../csv/csv_header.ts";
import { hintFor, listOf } from "../fields/missing_field.ts";
import { namesRead } from "../fields/fields.ts";
import { neededFields } from "../fields/roles.ts";
import type { InputSettings } from "../settings.ts";
import type { SheetStart } from "../table_style.ts";
import { CellError, type Row, type Sheet, type Workbook } from "./workbook.ts";

/** The header must be among so many first rows that are not empty. */
const HEAD_ROWS = 20;

/** The sheet that the options name, or the first visible one that has the columns; and its header. Throws `Fault`. */
export async function feedSheetOf(
  workbook: Workbook,
  settings: InputSettings,
): Promise<{ sheet: Sheet; header: Row }> {
  const wanted = settings.sheet?.toLowerCase();
  const sheets = workbook.sheets.filter(({ name, isVisible }) =>
    wanted === undefined ? isVisible : name.toLowerCase() === wanted
  );
  const all = listOf(workbook.sheets.map(({ name }) => name));
  if (sheets.length === 0 && wanted !== undefined) {
    throw fatalFault(
      `the workbook has no sheet ${show(settings.sheet)} (found: ${all})`,
      message`Name one of those with {sheet}.`,
    );
  }
  const needed = neededFields(settings);
  let nearest = { name: "", names: [] as string[], missing: needed };
  for (const sheet of sheets) {
    for (const header of await firstRows(workbook, sheet)) {
      const names = namesOf(header).filter(Boolean);
      const missing = needed.filter(({ field }) => !haveField(names, field));
      if (missing.length === 0 && (needed.length > 0 || names.length > 1)) return { sheet, header };
      const gain = nearest.missing.length - missing.length || names.length - nearest.names.length;
      if (gain > 0) nearest = { name: sheet.name, names, missing };
    }
  }
  const [lack] = nearest.missing;
  if (!lack || nearest.name === "") {
    throw fatalFault(
      `the workbook has no table (its sheets: ${all})`,
      "Give a sheet a row with the columns' names.",
    );
  }
  throw fatalFault(
    `the sheet ${show(nearest.name)} has no ${show(lack.field)} column (found: ${
      listOf(nearest.names)
    })`,
    [
      hintFor(lack.role),
      sheets.length > 1 ? message` For another sheet, pass {sheet}: ${all}.` : "",
    ],
  );
}

export async function firstRows(workbook: Workbook, sheet: Sheet): Promise<Row[]> {
  const first: Row[] = [];
  for await (const rows of workbook.rowsOf(sheet)) if (first.push(...rows) >= HEAD_ROWS) break;
  return first.slice(0, HEAD_ROWS);
}

export function namesOf({ cells }: Row): string[] {
  return Array.from(
    cells,
    (cell) => cell instanceof CellError ? cell.text : String(cell ?? "").trim(),
  );
}

/** Each row is on the line of its number, and a fault stands in place of a bad one. Throws `Fault`. */
export async function* sheetFeed(
  workbook: Workbook,
  settings: InputSettings,
): AsyncGenerator<SheetStart | Uint8Array | Fault> {
  const { sheet, header } = await feedSheetOf(workbook, settings);
  await workbook.check(sheet);
  const writer = new RowWriter(namesOf(header), settings);
  const mark = settings.locale === undefined ? "." : localeNamed(settings.locale).decimalMark;
  yield {
    name: sheet.name,
    isOnlyOne: workbook.sheets.length === 1,
    style: {
      separator: mark === "," ? ";" : ",",
      names: namesOf(header).filter(Boolean),
      lineEnd: "\r\n",
      decimalMark: () => mark,
      needsByteOrderMark: () => true,
    },
  };
  const encoder = new TextEncoder();
  let text = "";
  let line = 1;
  for await (const rows of workbook.rowsOf(sheet)) {
    for (const row of rows) {
      if (row.number <= header.number || writer.isHeader(row)) continue;
      const json = writer.jsonOf(row);
      text += "\n".repeat(row.number - line) + (json instanceof Fault ? "" : `${json}\n`);
      line = json instanceof Fault ? row.number : row.number + 1;
      if (text.length < LARGEST_CHUNK / 2 && !(json instanceof Fault)) continue;
      yield encoder.encode(text);
      text = "";
      if (json instanceof Fault) yield json;
    }
  }
  yield encoder.encode(text);
}

class RowWriter {
  readonly #names: string[];
  /** For each column with a name: its key as JSON, and whether it is read. */
  readonly #columns: ({ key: string; isRead: boolean } | undefined)[];
  readonly #maxRecord: number;

  /** Throws `Fault` if two columns have the name of a field. */
  constructor(names: string[], settings: InputSettings) {
    const tested = [...settings.where, ...settings.required].map((test) =>
      String(test).split(/[!=<>~]/)[0].trim()
    );
    const fields = [...namesRead(settings, []), ...tested];
    this.#names = names;
    this.#maxRecord = settings.maxRecord;
    this.#columns = uniqueNames(names).map((key, at) => {
      const isRead = fields.some((field) => holds(names[at], field));
      if (names[at] === "") return undefined;
      if (key === names[at] || !isRead) return { key: `${JSON.stringify(key)}:`, isRead };
      throw fatalFault(
        `two columns are called ${show(names[at])}`,
        "Rename one of them in the header.",
      );
    });
  }

  /** A long sheet may repeat its header. */
  isHeader({ cells }: Row): boolean {
    return this.#names.every((name, at) => name === (cells[at] ?? ""));
  }

  /** A cell under no name has its column's number for a key. */
  jsonOf({ cells }: Row): string | Fault {
    let json = "";
    for (let at = 0; at < Math.max(cells.length, this.#columns.length); at++) {
      const cell = cells[at];
      const column = this.#columns[at];
      if (column === undefined && cell === undefined) continue;
      if (cell instanceof CellError && column?.isRead) {
        return new Fault(
          `the ${show(this.#names[at])} cell has ${show(cell.text)}`,
          message`Correct it in a spreadsheet and save that, or pass {skipInvalid} to go on without the row.`,
        );
      }
      const value = JSON.stringify(cell instanceof CellError ? cell.text : cell ?? null);
      json += `,${column?.key ?? `"column ${at + 1}":`}${value}`;
      if (json.length > this.#maxRecord) return tooLong(this.#maxRecord);
    }
    return `{${json.slice(1)}}`;
  }
}
