// Holds a source's first lines until they show its format, and then stands for that format's reader.
// This file and all the formats are loaded only for a source that is not plainly JSON.

import type { Fault } from "../../base/errors/fault.ts";
import { isLineEnd, LF } from "../../base/text/ascii.ts";
import { JsonReader } from "../json/json_reader.ts";
import type { Found, LineReader, ReadingContext, SourceReader } from "../source_reader.ts";
import { ContainerReader, type Envelope } from "./containers/container_reader.ts";
import { Prefixes } from "./containers/prefixes.ts";
import type { Reading } from "./format.ts";
import type { FormatMatch } from "./format_matches.ts";
import { FORMATS, logsNamed } from "./formats.ts";
import { Head, type Line, unwrappings } from "./head.ts";
import { table } from "./table.ts";
import * as matches from "./format_matches.ts";

/** A source that is silent for this many milliseconds is judged by the lines that have come. */
const PATIENCE = 3000;

export class FormatDetector implements SourceReader {
  readonly #context: ReadingContext;
  /** The option `format`, while a request is sought. A server may say a great deal before its first. */
  #logName: string | undefined;
  #head: Head;
  /** The head's lines that are known to be no requests. */
  #seen = 0;
  /** The first lines, once the head has had to drop them, and how many it has dropped. */
  #firstHead: Head | undefined;
  #dropped = 0;
  /** The line that a format has recognised. */
  #line = 1;
  /** A table's header has come, and its first row is waited for without a limit. */
  #awaitsRow = false;
  #silence = 0;
  #reader: SourceReader | undefined;
  /** What that reader has yet to be given of the head. */
  readonly #backlog: Uint8Array[] = [];

  constructor(context: ReadingContext, logName?: string) {
    this.#context = context;
    this.#logName = logName;
    this.#head = new Head(context.settings, logName === undefined ? undefined : Infinity);
  }

  get line(): number {
    return this.#reader?.line ?? this.#line;
  }

  get lines(): LineReader | undefined {
    return this.#reader?.lines;
  }

  get isHoldingLines(): boolean {
    const mayWait = this.#logName === undefined && this.#context.settings.skipInvalid;
    return this.#reader === undefined && this.#seen < this.#head.lines.length && !mayWait;
  }

  read(chunk: Uint8Array): Iterable<Found> {
    if (this.#reader) return this.#reader.read(chunk);
    this.#hold(chunk);
    return this.#catchUp();
  }

  *#catchUp(): Generator<Found> {
    for (const bytes of this.#backlog.splice(0)) yield* this.#reader!.read(bytes);
  }

  #hold(chunk: Uint8Array): void {
    const head = this.#head;
    // A long line that trickles in is not looked at again for every few bytes.
    const isNews = chunk.some(isLineEnd) ||
      (this.#logName === undefined && (head.bytes.length < 64 || chunk.length > 64));
    head.append(chunk);
    head.isFinal = head.isFull;
    this.#silence = 0;
    if (isNews || head.isFinal) this.#detect(false);
    if (this.#reader !== undefined || this.#logName === undefined || !head.isFull) return;
    if (this.#logName === "auto") this.#giveUpLog(false);
    else this.#dropLines();
  }

  *waited(milliseconds: number): Generator<Found> {
    this.#silence += milliseconds;
    if (!this.isHoldingLines || this.#awaitsRow || this.#silence <= PATIENCE) return;
    this.#head.isFinal = true;
    this.#detect(false);
    yield* this.#catchUp();
  }

  *close(): Generator<Found> {
    this.#head.isFinal = true;
    if (this.#reader === undefined) this.#detect(true);
    if (this.#reader === undefined && this.#logName === "auto") this.#giveUpLog(true);
    yield* this.#catchUp();
    if (this.#reader !== undefined) return yield* this.#reader.close();
    if ((this.#firstHead ?? this.#head).lines.length > 0) throw this.#noRequests();
  }

  #detect(hasEnded: boolean): void {
    this.#head.findLines(hasEnded);
    if (this.#logName === undefined) this.#detectPlain();
    else this.#detectLog(hasEnded);
  }

  #detectPlain(): void {
    const head = this.#head;
    const lines = head.unfinished ? [...head.lines, head.unfinished] : head.lines;
    for (const line of lines.flatMap(unwrappings)) {
      for (const format of FORMATS) {
        const reading = format.recognise(line, head);
        this.#awaitsRow = reading === "unsure";
        if (reading === "unsure") return;
        this.#line = line.number;
        if (reading !== undefined) return this.#begin(reading, line.envelope);
      }
    }
    if (head.isFinal || head.hasEnoughLines) this.#beginUnknown();
  }

  #detectLog(hasEnded: boolean): void {
    const head = this.#head;
    const isAuto = this.#logName === "auto";
    const formats = logsNamed(this.#logName!);
    for (; this.#seen < head.lines.length; this.#seen++) {
      const match = matches.formatMatchAt(head, this.#seen, formats);
      if (match === "unsure") return;
      // Under `auto`, logfmt may be the noise before a server's own lines.
      const isLog = match &&
        (!isAuto || match.reading.log.stamp || matches.isEnough(match, head.settings));
      if (isLog) return this.#beginLog(match);
      if (isAuto && isPlainJob(head.lines[this.#seen], head)) return this.#giveUpLog(hasEnded);
    }
  }

  /** The source is no server's log, so it is read as if no format had been asked for. */
  #giveUpLog(hasEnded: boolean): void {
    const { bytes } = this.#head;
    try {
      this.#context.supply(undefined);
    } catch (error) {
      throw matches.unreadableLog(this.#head) ?? error;
    }
    this.#logName = undefined;
    this.#seen = 0;
    this.#head = new Head(this.#context.settings);
    this.#head.append(bytes);
    this.#head.isFinal = hasEnded || this.#head.isFull;
    this.#detect(hasEnded);
  }

  #beginLog({ format, reading, line }: FormatMatch): void {
    const { log, record, from } = reading;
    this.#line = line.number;
    const fault = matches.faultOfLog(format, log, record, this.#context.settings);
    const likely = fault && log.took === undefined
      ? matches.likelyFormatMatch(this.#head)?.reading.log
      : undefined;
    if (likely?.took) throw matches.noRequests(this.#logName!, likely.name, "");
    if (fault) throw matches.unreadableLog(this.#head) ?? fault;
    this.#context.supply(log);
    this.#context.passOver(from === undefined ? 0 : this.#seen);
    this.#begin(reading, line.envelope);
  }

  /**
   * A text log is read only now, since its lines may also be noise among JSON records. Otherwise JSON
   * may still come, so its reader takes over, and what is known stands in for its first fault.
   */
  #beginUnknown(): void {
    const head = this.#head;
    const match = matches.likelyFormatMatch(head);
    const isReadable = match !== undefined && matches.isEnough(match, head.settings);
    const lack = isReadable
      ? matches.lackOfDuration(match.format, match.reading.log, head.settings)
      : undefined;
    if (isReadable && lack === undefined) return this.#begin(match.reading, match.line.envelope);
    const reader = new JsonReader(this.#context);
    reader.diagnosis = matches.unreadableLog(head) ?? lack ??
      (match && matches.needsFormat(match, head.settings));
    for (const format of FORMATS) reader.diagnosis ??= format.explain?.(head);
    this.#begin({ open: () => reader }, new Prefixes());
  }

  #begin({ from, before, open }: Reading, envelope: Envelope | undefined): void {
    const context = this.#context;
    this.#reader = envelope ? new ContainerReader(context, envelope, open(context)) : open(context);
    // Blank lines stand for the dropped ones, so that the reader's line numbers are right.
    if (from === undefined) this.#backlog.push(new Uint8Array(this.#dropped).fill(LF));
    if (before) this.#backlog.push(before);
    this.#backlog.push(this.#head.bytes.subarray(from));
  }

  #dropLines(): void {
    const { lines, rest } = this.#head.found;
    if (lines === this.#dropped) throw this.#noRequests();
    this.#context.passOver(this.#head.lines.length);
    this.#firstHead ??= this.#head;
    this.#head = new Head(this.#context.settings, Infinity, lines);
    this.#head.append(rest);
    this.#dropped = lines;
    this.#seen = 0;
  }

  #noRequests(): Fault {
    const head = this.#firstHead ?? this.#head;
    const first = head.lines[0] ?? head.unfinished;
    return matches.unreadableLog(head) ?? matches.noRequests(
      this.#logName!,
      matches.likelyFormatMatch(head)?.format.name,
      first.text,
    );
  }
}

/** Whether a line is a record with the fields that the options name, or the header of a table of those. */
function isPlainJob(line: Line, head: Head): boolean {
  const records = unwrappings(line).flatMap((inner) => matches.jsonIn(inner) ?? []);
  if (records.length > 0) {
    return records.some((record) => matches.hasNeededFields(record, head.settings));
  }
  return table.recognise(line, head) !== undefined;
}
