// Tells from its first lines what a source is that does not begin with JSON: a table, a container's
// log, or JSON after all. This file and all that it imports are loaded only for such a source.

import { CR, isLineEnd, latin1, LF } from "../../core/ascii.ts";
import { fatalFault } from "../../model/fault.ts";
import { requiredNames } from "../../model/settings.ts";
import { beginsRecord, Prefixes, shapeOf } from "./container_prefix.ts";
import { ContainerReader } from "./container_reader.ts";
import { type Header, holds, readingsOf } from "./csv_header.ts";
import { CsvReader, LEGACY_WARNING } from "./csv_reader.ts";
import { diagnose } from "./diagnosis.ts";
import { DOCKER_FILE, isDockerLine } from "./docker_file.ts";
import { InputBuffer } from "./input_buffer.ts";
import { JsonReader } from "./json_reader.ts";
import { isUtf8, textOf } from "./json_text.ts";
import { isJson } from "./parse_record.ts";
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
    if (isFull) this.#detect("full");
    else if (length < 64 || chunk.length > 64 || chunk.some(isLineEnd)) this.#detect();
  }

  waited(milliseconds: number): void {
    if (this.isInDoubt && (this.#silence += milliseconds) > PATIENCE && !this.#findHeader()) {
      this.#detect("silent");
    }
  }

  close(): void {
    if (this.#reader === undefined) this.#detect("ended");
    this.#reader!.close();
  }

  /** Starts a reader if the format is known by now, or if there is a reason to wait no longer. */
  #detect(reason?: "ended" | "full" | "silent"): void {
    const lines = this.#lines, { bytes } = this.#held.batch, isLast = reason !== undefined;
    const unfinished = this.#findLines(reason === "ended"), found = this.#findHeader();
    if (reason === "full" && !found) this.#refuseLongHeader();

    const record = [...lines, unfinished].find((line) =>
      line !== undefined && line.holds !== "text"
    );
    if (found) {
      const after = lines.find((line) => line.start > found.line.start + found.header.length);
      if (after ? this.#isRow(after, found.header) : isLast && !unfinished) {
        return this.#readTable(found.line, found.header, after);
      }
      if (!record || (!after && !isLast)) return;
    } else if (!record && !isLast && this.#number <= HEADER_LINES + 1) return;

    const json = new JsonReader(this.#sink), { settings } = this.#sink;
    if (!record) {
      json.diagnosis = diagnose(
        lines.map(({ start, end }) => bytes.subarray(start, end)),
        settings,
      );
    }
    const isDocker = record !== undefined && isDockerLine(bytes.subarray(record.start, record.end));
    const envelope = isDocker ? DOCKER_FILE : record?.holds === "json" ? undefined : new Prefixes();
    this.#reader = envelope ? new ContainerReader(this.#sink, envelope, json) : json;
    this.#reader.push(bytes.subarray(0, this.#held.length));
  }

  /** A line that begins as a record does is still a row, if its JSON is just one of its cells. */
  #isRow({ start, end, holds }: Line, { separator, names }: Header): boolean {
    if (holds === "text") return true;
    const readings = readingsOf(this.#held.batch.bytes.subarray(start, end));
    const cells = readings.find((row) => row.separator === separator)?.names ?? [];
    const records = cells.filter((cell) => beginsRecord(cell) && isJson(cell));
    return cells.length === names.length && records.length > 0 &&
      records.length < cells.filter(Boolean).length;
  }

  /** Throws `Fault` if the line that has not ended yet begins as a header. */
  #refuseLongHeader(): void {
    if (this.#lines.some((line) => line.holds !== "text")) return;
    const line = this.#held.batch.bytes.subarray(this.#next, this.#held.length);
    if (line.length < HEADER_BYTES / 2 || !this.#headerIn(line)) return;
    if (beginsRecord(latin1(line.subarray(0, 500)))) return;
    this.#headerLine = this.#number;
    throw fatalFault(
      "the header is longer than the limit of 4 MiB",
      "Leave out some columns, or shorten their names.",
    );
  }

  #readTable(line: Line, header: Header, firstRow: Line | undefined): void {
    const { batch: { bytes }, length } = this.#held, end = line.start + header.length;
    this.#headerLine = line.number;
    const text = textOf(bytes.subarray(line.start, end));
    if (!isUtf8(bytes.subarray(line.start, end))) this.#sink.warn("legacy", LEGACY_WARNING);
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
    for (const line of this.#lines) {
      if (line.holds !== "text" || line.number > HEADER_LINES) return undefined;
      const header = this.#headerIn(this.#held.batch.bytes.subarray(line.start, this.#next));
      if (header) return { line, header };
    }
  }

  #headerIn(bytes: Uint8Array): Header | undefined {
    const required = requiredNames(this.#sink.settings);
    return readingsOf(bytes).find(({ names }) =>
      required.length > 0
        ? required.every((field) => names.some((name) => holds(name, field)))
        : names.filter(Boolean).length > 1
    );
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
        const mayBeDocker = '{"log"'.startsWith(text.slice(0, 6));
        return holds === "json" && text.includes('"') && !mayBeDocker ? line : undefined;
      }
      if (text.trim() !== "") this.#lines.push(line);
      this.#next = Math.min(length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
      this.#number++;
    }
  }
}
