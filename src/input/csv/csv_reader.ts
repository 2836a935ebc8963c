// Reads the rows of a table as jobs, from just after its header.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { fatalFault, Fault, FIX_OR_SKIP, tooLong } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { type Fields, uniqueNames } from "../../base/field_names.ts";
import { CR, isLineEnd, isUtf8, LF } from "../../base/text/ascii.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { counted } from "../../base/text/numbers.ts";
import { parseLength } from "../../base/time/length.ts";
import { parseTime } from "../../base/time/timestamp.ts";
import type { Batch } from "../batch.ts";
import { totalRow } from "../fields/missing_field.ts";
import { namesOfFigures, namesRead } from "../fields/fields.ts";
import { neededNames } from "../fields/roles.ts";
import { InputBuffer } from "../input_buffer.ts";
import { type ParsedRecord, parseRecord } from "../json/parse_record.ts";
import { CsvScanner } from "../scan/csv_scanner.ts";
import { Scanner } from "../scan/scanner.ts";
import type { InputSettings } from "../settings.ts";
import type { Found, LineReader, ReadingContext, SourceReader } from "../source_reader.ts";
import type { TableStyle } from "../table_style.ts";
import { type Header, holds, namesIn } from "./csv_header.ts";
import { CsvRow, type RowEnd } from "./csv_row.ts";
import { cellText, RowToJson } from "./row_to_json.ts";

const SEMICOLON = 0x3b;
/** An unfinished row that is longer than this is split again only when it has doubled. */
const LONG_ROW = 1 << 16;
/**
 * How often the same lines may be read again after a bad quote. Past that, a row must end on its
 * own line, which keeps the time linear.
 */
const MAX_REREADINGS = 8;

/** Rows go to the scanner as long as it takes them. Any other is read by way of JSON. */
export class CsvReader implements SourceReader, LineReader {
  readonly lines: LineReader = this;
  line: number;
  readonly #context: ReadingContext;
  readonly #header: Header;
  readonly #row: CsvRow;
  readonly #writer: RowToJson;
  readonly scanner: Scanner | undefined;
  readonly #input: InputBuffer;
  readonly #json = new ByteBuffer();
  /** The columns whose numbers the notation reads, and so must see as they were typed. */
  readonly #typed: { key: string; column: number }[];
  /** The first byte that is still needed. */
  #at = 0;
  /** The rest of this line is being passed over. At first that is the header's line end. */
  #isSkipping = true;
  #retryLength = 0;
  /** The furthest line that a bad quote has reached, and how many more have come before it. */
  #reached = 0;
  #rereadings = 0;

  /** `line` is the header's last. Throws `Fault` if two columns have the name of a field. */
  constructor(context: ReadingContext, header: Header, line: number) {
    const { names, separator } = header;
    const keys = uniqueNames(names);
    const fields = namesRead(context.settings, context.tests);
    const twice = names.find((name, at) =>
      keys[at] !== name && fields.some((field) => holds(name, field))
    );
    if (twice !== undefined) {
      throw fatalFault(
        `two columns are called ${show(twice)}`,
        "Rename one of them in the header.",
      );
    }
    const figures = namesOfFigures(context.settings);
    const tested = context.tests.map(({ field }) => String(field));
    const isAmong = (key: string, fields: string[]) =>
      fields.some((field) => field.toLowerCase() === key.toLowerCase());
    const { marks } = context.notation;
    marks.hasSemicolons = separator === SEMICOLON;
    const { weight, weightByWord } = context.settings;
    const meanings = keys.map((key) => {
      const isWeight = typeof weight === "string" && isAmong(key, [weight]);
      if (!isAmong(key, figures) || (isWeight && weightByWord)) return undefined;
      return (text: string) => marks.plain(text, isWeight ? weight : undefined);
    });
    this.#typed = keys.map((key, column) => ({ key, column }))
      .filter(({ key }) => isAmong(key, [...figures, ...tested]));
    this.line = line;
    this.#context = context;
    this.#header = header;
    this.#row = new CsvRow(separator);
    this.#writer = new RowToJson(separator, keys, meanings);
    this.#input = new InputBuffer(context.settings);
    this.#input.batch.writer = this.#writer;
    this.scanner = Scanner.for(context.settings, context.tests, (wanted) => {
      const indexes = keys.map((key) => wanted.findIndex((field) => holds(key, field)));
      const isPlain = keys.every((key, at) =>
        indexes[at] < 0 ||
        (key.toLowerCase() === wanted[indexes[at]] && indexes.indexOf(indexes[at]) === at &&
          wanted.filter((field) => holds(key, field)).length === 1)
      );
      if (!isPlain || couldBeJob(names, context.settings)) return undefined;
      return new CsvScanner(separator, indexes);
    });
  }

  /** `beginning` is the source up to just after the header. */
  styleOf(beginning: Uint8Array): TableStyle {
    const separator = String.fromCharCode(this.#header.separator);
    const isMarked = beginning[0] === 0xef && beginning[1] === 0xbb || !isUtf8(beginning);
    const { marks } = this.#context.notation;
    return {
      separator,
      names: this.#header.names,
      lineEnd: beginning.at(-1) === CR ? "\r\n" : "\n",
      decimalMark: () => separator === "," ? "." : marks.mark ?? (separator === ";" ? "," : "."),
      needsByteOrderMark: () => isMarked || this.#writer.sawLegacyText,
    };
  }

  *read(chunk: Uint8Array): Generator<Found> {
    const input = this.#input;
    input.refill(this.#at, chunk);
    this.#at = 0;
    const mayEndRow = input.length >= this.#retryLength && chunk.some(isLineEnd);
    if (mayEndRow || this.#isSkipping || input.length > this.#context.settings.maxRecord) {
      yield* this.#read(false);
    }
  }

  get isAtFreshLine(): boolean {
    return !this.#isSkipping && this.#at === this.#input.length;
  }

  *takeScanned(batch: Batch): Generator<Found> {
    batch.writer = this.#writer;
    yield batch;
    this.line += batch.lines;
  }

  close(): Iterable<Found> {
    return this.#read(true);
  }

  *#read(isLast: boolean): Generator<Found> {
    const { length } = this.#input;
    this.#retryLength = 0;
    while (!this.#isSkipping || this.#skipLine(isLast)) {
      yield* this.#scanRows();
      if (this.#at === length || !(yield* this.#readRow(isLast))) return;
    }
  }

  *#scanRows(): Generator<Found> {
    const { batch, linesEnd } = this.#input;
    const { fast } = this.#context;
    while (fast && this.scanner && this.#at < linesEnd) {
      this.scanner.scan(batch, this.#at, linesEnd, fast);
      if (batch.lines === 0) return;
      yield* this.takeScanned(batch);
      this.#at = batch.end;
    }
  }

  /** Returns false if that needs more bytes. */
  *#readRow(isLast: boolean): Generator<Found, boolean> {
    const { batch: { bytes, view }, length } = this.#input;
    const row = this.#row;
    // Each of several joined files may begin with a byte-order mark.
    const start = this.#at +
      (bytes[this.#at] === 0xef && view.getUint16(this.#at + 1) === 0xbbbf ? 3 : 0);
    const maySpanLines = this.line >= this.#reached || this.#rereadings < MAX_REREADINGS;
    const ending = row.split(view, start, length, maySpanLines);
    const isTooLong = row.end - start > this.#context.settings.maxRecord;
    if (row.end === length && !isLast && !isTooLong) {
      if (length - start > LONG_ROW) this.#retryLength = 2 * (length - start);
      return false;
    }
    const fault = this.#faultOf(ending, isTooLong, start);
    if (fault !== undefined) yield fault;
    else if (!this.#isFiller(start)) yield this.#recordAt(start);
    // After a bad quote, the lines that it seemed to enclose may be rows of their own.
    if (ending === "whole" && row.end < length + Number(isLast)) {
      this.#at = row.end;
      this.line += row.lineBreaks;
    } else {
      this.#rereadings = this.line < this.#reached ? this.#rereadings + 1 : 0;
      this.#reached = Math.max(this.#reached, this.line + row.lineBreaks);
    }
    this.#isSkipping = true;
    return true;
  }

  #faultOf(ending: RowEnd, isTooLong: boolean, start: number): Fault | undefined {
    const row = this.#row;
    const { maxRecord } = this.#context.settings;
    if (ending === "whole" || (isTooLong && row.lineBreaks === 0)) {
      return isTooLong ? tooLong(maxRecord) : undefined;
    }
    const problem = ending === "text after quote" && row.lineBreaks === 0
      ? "a cell goes on after its closing quote"
      : `a quote is not closed${isTooLong ? ` within ${maxRecord} bytes` : ""}`;
    return new Fault(
      `${problem}: ${this.#preview(start)}`,
      message`Write a quote inside a quoted cell as "", or pass {skipInvalid} to go on without the row.`,
    );
  }

  /** Whether the row is empty, or begins a table again as in files that were joined. */
  #isFiller(start: number): boolean {
    const row = this.#row;
    const { names } = this.#header;
    const { view } = this.#input.batch;
    if (row.isEmpty) return true;
    if (row.count !== names.length) return /^("?sep=.|#TYPE )/.test(this.#preview(start));
    // A byte becomes no less than a third of a character, so a far longer cell is no name.
    if (row.bytesOf(view, 0).length > 4 * names[0].length + 1024) return false;
    const first = cellText(row.bytesOf(view, 0), row.isQuoted(0)).trim();
    return first === names[0] && namesIn(row, view).every((name, at) => name === names[at]);
  }

  #recordAt(start: number): Found {
    const { count, end } = this.#row;
    const columns = this.#header.names.length;
    const writer = this.#writer;
    if (count !== columns) {
      const problem = `the row has ${counted(count, "cell")}, but the header has ${columns}`;
      const hint = count > columns
        ? message`Put quotes around a cell that holds the separator, or pass {skipInvalid}.`
        : FIX_OR_SKIP;
      return totalRow(namesIn(this.#row, this.#input.batch.view)) ??
        new Fault(`${problem}: ${this.#preview(start)}`, hint);
    }
    const { view } = this.#input.batch;
    this.#json.reserve(writer.roomFor(view, start, end));
    const length = writer.writeJson(view, start, end, this.#json.view, 0, true);
    if (writer.sawLegacyText) {
      this.#context.warn("legacy", LEGACY_WARNING);
      if (this.scanner) this.scanner.finder.anyBytes = true;
    }
    const record = parseRecord(this.#json.bytes.subarray(0, length)) as ParsedRecord;
    const verbatim = { ...record.verbatim as Fields };
    for (const { key, column } of this.#typed) {
      const text = cellText(this.#row.bytesOf(view, column), this.#row.isQuoted(column));
      if (/^[\d+-]*[.,][\d.,]*$/.test(text)) verbatim[key] = text;
    }
    return { ...record, verbatim, bytes: this.#input.batch.bytes.subarray(start, end), writer };
  }

  /** Passes the next line end. Returns false if it has not come yet. */
  #skipLine(isLast: boolean): boolean {
    const { batch: { bytes }, length } = this.#input;
    while (this.#at < length && !isLineEnd(bytes[this.#at])) this.#at++;
    const isReturn = bytes[this.#at] === CR;
    if (this.#at === length || (isReturn && this.#at + 1 === length && !isLast)) return false;
    this.#at += isReturn && bytes[this.#at + 1] === LF ? 2 : 1;
    this.line++;
    this.#isSkipping = false;
    return true;
  }

  #preview(start: number): string {
    const { batch, length } = this.#input;
    const text = new TextDecoder().decode(
      batch.bytes.subarray(start, Math.min(length, start + 200)),
    );
    return excerpt(text.split(/[\r\n]/)[0]);
  }
}

/** Whether the scanner would take a repeat of the header for a job, since its names are figures. */
function couldBeJob(names: string[], settings: InputSettings): boolean {
  return neededNames(settings).every((field) =>
    names.some((name) => holds(name, field) && (parseTime(name) ?? parseLength(name)))
  );
}

export const LEGACY_WARNING = "some bytes are not UTF-8, and are read as Windows-1252; " +
  "for another code page, convert the file first with iconv";
