// Tells from its first lines what a source is that does not begin with JSON: a table, a container's
// log, or JSON after all. This file and all that it imports are loaded only for such a source.

import { CR, isLineEnd, LF } from "../../core/ascii.ts";
import { requiredNames } from "../../model/settings.ts";
import { beginsRecord, shapeOf } from "./container_prefix.ts";
import { ContainerReader } from "./container_reader.ts";
import { cellText } from "./csv_format.ts";
import { type Header, holds, readingsOf } from "./csv_header.ts";
import { CsvReader, LEGACY_WARNING } from "./csv_reader.ts";
import { diagnose } from "./diagnosis.ts";
import { InputBuffer } from "./input_buffer.ts";
import { JsonReader } from "./json_reader.ts";
import type { JobSink, SourceReader } from "./source_reader.ts";

/** A header must be among this many first lines, and within this many bytes. */
const HEADER_LINES = 20, HEADER_BYTES = 1 << 22;
/**
 * A source that is silent for this many milliseconds after a bad line is not waited for any longer.
 */
const PATIENCE = 3000;

/** A line that is not blank. */
interface Line {
  readonly number: number;
  readonly start: number;
  readonly end: number;
  /** What its beginning shows. */
  readonly holds: "json" | "prefixed json" | "text";
}

/** Holds the first lines until they tell the format, and then stands for that format's reader. */
export class FormatDetector implements SourceReader {
  readonly #sink: JobSink;
  readonly #held = new InputBuffer();
  readonly #lines: Line[] = [];
  /** Where the next line begins, and its number. */
  #next = 0;
  #number = 1;
  /** The line that a fault of the header is on. */
  #headerLine = 1;
  #silence = 0;
  #reader: SourceReader | undefined;

  constructor(sink: JobSink) {
    this.#sink = sink;
  }

  get line(): number {
    return this.#reader?.line ?? this.#headerLine;
  }

  get isInDoubt(): boolean {
    return this.#reader === undefined && this.#lines.length > 0 && !this.#sink.settings.skipInvalid;
  }

  push(chunk: Uint8Array): void {
    if (this.#reader) return this.#reader.push(chunk);
    const { length } = this.#held, isFull = length + chunk.length > HEADER_BYTES;
    this.#held.refill(0, chunk);
    this.#silence = 0;
    if (isFull || length < 64 || chunk.length > 64 || chunk.some(isLineEnd)) this.#detect(isFull);
  }

  waited(milliseconds: number): void {
    if (this.isInDoubt && (this.#silence += milliseconds) > PATIENCE && !this.#findHeader()) {
      this.#detect(true);
    }
  }

  close(): void {
    if (this.#reader === undefined) this.#detect(true);
    this.#reader!.close();
  }

  /** Starts a reader if the format is known by now, or if `isLast` says that no more will tell. */
  #detect(isLast: boolean): void {
    const lines = this.#lines, { bytes } = this.#held.batch;
    const unfinished = this.#findLines(isLast), found = this.#findHeader();
    const record = [...lines, unfinished].find((line) =>
      line !== undefined && line.holds !== "text"
    );
    if (found) {
      const after = lines.find((line) => line.start > found.line.start + found.header.length);
      if (after ? after.holds === "text" : isLast) {
        return this.#readTable(found.line, found.header, after);
      }
      if (!record) return;
    } else if (!record && !isLast && this.#number <= HEADER_LINES + 1) return;

    const json = new JsonReader(this.#sink), { settings } = this.#sink;
    if (!record) {
      json.diagnosis = diagnose(
        lines.map(({ start, end }) => bytes.subarray(start, end)),
        settings,
      );
    }
    this.#reader = record?.holds === "json" ? json : new ContainerReader(json, settings.maxRecord);
    this.#reader.push(bytes.subarray(0, this.#held.length));
  }

  #readTable(line: Line, header: Header, firstRow: Line | undefined): void {
    const { batch: { bytes }, length } = this.#held, end = line.start + header.length;
    this.#headerLine = line.number;
    const text = cellText(
      bytes.subarray(line.start, end),
      false,
      () => this.#sink.warn("legacy", LEGACY_WARNING),
    );
    // R's `write.table` numbers the rows in a first column, and gives that no name.
    const row = firstRow &&
      readingsOf(bytes.subarray(firstRow.start, length)).find(({ separator }) =>
        separator === header.separator
      );
    if (
      text.startsWith('"') && row?.names.length === header.names.length + 1 &&
      bytes[firstRow!.start] === 0x22 && /^\d+$/.test(row.names[0])
    ) {
      header = { ...header, names: ["", ...header.names] };
    }
    this.#reader = new CsvReader(
      this.#sink,
      header,
      line.number + text.split(/\r\n?|\n/).length - 1,
    );
    this.#reader.push(bytes.subarray(end, length));
  }

  /** The first line with a column for each required field, unless a record comes before it. */
  #findHeader(): { line: Line; header: Header } | undefined {
    const required = requiredNames(this.#sink.settings), { bytes } = this.#held.batch;
    const suits = ({ names }: Header) =>
      required.length > 0
        ? required.every((field) => names.some((name) => holds(name, field)))
        : names.filter(Boolean).length > 1;
    for (const line of this.#lines) {
      if (line.holds !== "text" || line.number > HEADER_LINES) return undefined;
      const header = readingsOf(bytes.subarray(line.start, this.#next)).find(suits);
      if (header) return { line, header };
    }
  }

  /**
   * Adds the lines that have come. Returns the last if it has no end yet, but is sure to be JSON.
   */
  #findLines(isLast: boolean): Line | undefined {
    const { batch: { bytes }, length } = this.#held;
    while (this.#next < length && this.#lines.length < 2 * HEADER_LINES) {
      let start = this.#next, end = start;
      while (end < length && !isLineEnd(bytes[end])) end++;
      if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) {
        start += 3;
      }
      while (start < end && (bytes[start] === 0 || bytes[start] === 0x1e)) start++;
      const text = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 500)));
      const holds = beginsRecord(text) ? "json" : shapeOf(text) ? "prefixed json" : "text";
      const line: Line = { number: this.#number, start, end, holds };
      if (!isLast && end + (bytes[end] === CR ? 1 : 0) >= length) {
        return holds === "json" && text.includes('"') ? line : undefined;
      }
      if (text.trim() !== "") this.#lines.push(line);
      this.#next = Math.min(length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
      this.#number++;
    }
  }
}
