// Reads a small file that goes beside the feed, such as a calendar: as text, or one sheet of a workbook.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { fatalFault, Fault } from "../../base/errors/fault.ts";
import { FeedError } from "../../base/errors/feed_error.ts";
import { renderMessage } from "../../base/errors/message.ts";
import type { Fields } from "../../base/field_names.ts";
import { resultOf } from "../../base/task.ts";
import { escapeControls, stringify } from "../../base/text/escape.ts";
import { readingsOf } from "../csv/csv_header.ts";
import { FeedReader } from "../feed_reader.ts";
import { listOf } from "../fields/missing_field.ts";
import { Intake } from "../intake.ts";
import type { Input } from "../read_feed.ts";
import { type Position, Reporter, reportingTo } from "../reporter.ts";
import type { InputSettings } from "../settings.ts";
import type { Found } from "../source_reader.ts";
import { decode } from "../sources/decode.ts";
import { bytesOf } from "../sources/read_source.ts";
import { openSource } from "../../base/source.ts";
import { textOf } from "../text/json_text.ts";

const HEAD_LINES = 20;
const LARGEST_TEXT = 2 ** 28;

/** What kind of file is wanted. */
export interface SideKind {
  /** As in "the calendar". */
  readonly noun: string;
  /** Says which columns it has. */
  readonly hint: string;
  /** Tests of a sheet's first rows. A sheet that passes an earlier one is preferred. */
  readonly suits: ((rows: string[][]) => boolean)[];
}

interface Feed {
  readonly settings: InputSettings;
  readonly isSameFile: boolean;
}

/** A record, and where it stands. */
export interface SideRecord extends Position {
  readonly record: Fields;
}

export class SideFile {
  /** With the sheet, if it is one. */
  readonly name: string | undefined;
  readonly sheet: string | undefined;
  /** UTF-8, or a code page. A sheet is held as CSV. */
  readonly bytes: Uint8Array;
  readonly #kind: SideKind;

  private constructor(
    name: string | undefined,
    sheet: string | undefined,
    bytes: Uint8Array,
    kind: SideKind,
  ) {
    this.name = sheet === undefined ? name : `${name ?? ""}[${escapeControls(sheet)}]`;
    this.sheet = sheet;
    this.bytes = bytes;
    this.#kind = kind;
  }

  /** The feed's own sheet is passed over. Throws `FeedError`. */
  static async read(
    { name, source }: Input,
    kind: SideKind,
    feed: Feed | undefined,
  ): Promise<SideFile> {
    const buffer = new ByteBuffer();
    let sheet: string | undefined;
    async function* readSheet(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      sheet = yield* sheetAsCsv(chunks, kind, feed);
    }
    const encoder = new TextEncoder();
    const chunks = {
      next: async () => {
        const { done, value } = await source.next();
        if (done) return { done, value };
        const text = typeof value === "string" ? value : undefined;
        return { done, value: bytesOf(value) ?? encoder.encode(text ?? `${stringify(value)}\n`) };
      },
    } as AsyncIterator<Uint8Array>;
    try {
      for await (const chunk of decode(chunks, readSheet)) {
        buffer.append(chunk);
        if (buffer.length > LARGEST_TEXT) {
          throw fatalFault(`the ${kind.noun} has over 256 MiB`, kind.hint);
        }
      }
    } catch (error) {
      throw explainAt(error, { source: name, line: 1 });
    }
    return new SideFile(name, sheet, buffer.take(), kind);
  }

  /** Without a byte-order mark. */
  get text(): string {
    return textOf(this.bytes).replace(/^(\ufeff|ï»¿)/, "");
  }

  /** The cells of its first lines, at each separator that they could have. */
  get firstRows(): string[][] {
    return this.text.split(/\r\n?|\n/, 10 * HEAD_LINES).filter((line) => /[^\s,;]/.test(line))
      .slice(0, HEAD_LINES).flatMap(cellsOf);
  }

  /** Its records, in any form that a feed may have. A table's header has these two columns. Throws `FeedError`. */
  async records(column: string, otherColumn = column): Promise<SideRecord[]> {
    const reader = new RecordCollector(column, otherColumn);
    const input = {
      ...this.name !== undefined && { name: this.name },
      source: openSource([this.bytes]),
    };
    try {
      await resultOf(new Intake(reader, (feed) => feed).read([input]));
    } catch (error) {
      // The ways out for a feed are options, which do not apply here.
      const fault = error instanceof FeedError && error.cause as Fault;
      if (!fault || !renderMessage(fault.hint, () => "\0").includes("\0")) throw error;
      throw explainAt(new Fault(fault.problem, this.#kind.hint), {
        source: this.name,
        line: error.line,
      });
    }
    return reader.records;
  }
}

/** A line's cells, at each separator that it could have. */
export function cellsOf(line: string): string[][] {
  return readingsOf(new TextEncoder().encode(line)).map(({ names }) => names);
}

/** Whether some row has all these names, in any letter case. */
export function hasColumns(rows: string[][], ...names: string[]): boolean {
  return rows.some((cells) =>
    names.every((name) => cells.some((cell) => cell.toLowerCase() === name))
  );
}

/** A fault as a `FeedError`; anything else as it is. */
export function explainAt(error: unknown, { source, line }: Position): unknown {
  const position = { source, line: (error instanceof Fault && error.line) || line };
  return new Reporter(reportingTo({}), () => position).explain(error);
}

/** Returns the sheet's name. */
async function* sheetAsCsv(
  chunks: AsyncIterable<Uint8Array>,
  kind: SideKind,
  feed: Feed | undefined,
): AsyncGenerator<Uint8Array, string> {
  const { Workbook } = await import("../workbook/workbook.ts");
  const { feedSheetOf, firstRows, namesOf } = await import("../workbook/sheet_feed.ts");
  const workbook = await Workbook.open(chunks);
  // A workbook of several sheets may be the feed's under another name, or through a pipe.
  const mayHaveFeed = feed && (feed.isSameFile || workbook.sheets.length > 1);
  const taken = mayHaveFeed &&
    (await feedSheetOf(workbook, feed.settings).catch(() => undefined))?.sheet;
  const sheets = workbook.sheets.filter((sheet) => sheet.isVisible && sheet !== taken);
  const heads = await Promise.all(
    sheets.map(async (sheet) => (await firstRows(workbook, sheet)).map(namesOf)),
  );
  const sheet = kind.suits.map((suits) => sheets[heads.findIndex(suits)]).find((sheet) => sheet);
  if (sheet === undefined) {
    const names = listOf(sheets.map(({ name }) => name));
    throw fatalFault(`no sheet of the workbook is a ${kind.noun} (looked at: ${names})`, kind.hint);
  }
  const rows = [];
  for await (const some of workbook.rowsOf(sheet)) rows.push(...some);
  const left = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex((cell) => cell !== undefined)),
    Infinity,
  );
  const right = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  let line = 1;
  for (const row of rows) {
    const cells = Object.assign(new Array<string>(right).fill(""), namesOf(row)).slice(left);
    const quoted = cells.map((cell) =>
      /[",;|\t\r\n]/.test(cell) ? `"${cell.replace(/[\r\n]+/g, "; ").replaceAll('"', '""')}"` : cell
    );
    yield new TextEncoder().encode(`${"\n".repeat(row.number - line)}${quoted.join(",")}`);
    line = row.number;
  }
  return sheet.name;
}

/** Keeps the records that a feed's readers find, and makes no jobs of them. */
class RecordCollector extends FeedReader {
  readonly records: SideRecord[] = [];

  constructor(column: string, otherColumn: string) {
    const purpose = { mode: {}, reporting: reportingTo({}), logParts: undefined };
    super({ release: false, deadline: column, weight: otherColumn }, purpose);
  }

  override jobsIn(findings: Iterable<Found>): Iterable<never> {
    for (const found of findings) {
      if (!("verbatim" in found)) throw found;
      this.records.push({ record: found.verbatim as Fields, ...this.position });
    }
    return [];
  }
}
