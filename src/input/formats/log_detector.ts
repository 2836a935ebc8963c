// Under `--format`, holds a source's lines until one is a request, and then stands for the reader of
// its format. A server may say a great deal before its first request.

import type { Fault } from "../../base/errors/fault.ts";
import { isLineEnd, LF } from "../../base/text/ascii.ts";
import type { JobSink, LineReader, SourceReader } from "../source_reader.ts";
import { ContainerReader } from "./containers/container_reader.ts";
import { FormatDetector } from "./format_detector.ts";
import {
  faultOfLog,
  type FormatMatch,
  formatMatchAt,
  hasRequiredFields,
  isEnough,
  jsonIn,
  likelyFormatMatch,
  noRequests,
} from "./format_matches.ts";
import { logsNamed } from "./formats.ts";
import { Head, type Line, unwrappings } from "./head.ts";
import type { LogFormat } from "./logs/log_format.ts";
import { table } from "./table.ts";

/** A source that is silent for this many milliseconds is judged by the lines that have come. */
const PATIENCE = 3000;

export class LogDetector implements SourceReader {
  readonly #sink: JobSink;
  readonly #named: string;
  readonly #formats: LogFormat[];
  #head: Head;
  /** The head's lines that have been looked at. */
  #seen = 0;
  /** The first lines, once the head has had to drop them, and how many it has dropped. */
  #firstHead: Head | undefined;
  #dropped = 0;
  #line = 1;
  #silence = 0;
  #reader: SourceReader | undefined;

  constructor(sink: JobSink) {
    this.#sink = sink;
    this.#named = sink.settings.options.format!;
    this.#formats = logsNamed(this.#named);
    this.#head = new Head(sink.settings, Infinity);
  }

  get line(): number {
    return this.#reader?.line ?? this.#line;
  }

  /** Whether a line has been recognised, and only more lines are waited for. */
  get lines(): LineReader | undefined {
    return this.#reader?.lines;
  }

  get isInDoubt(): boolean {
    return this.#reader ? this.#reader.isInDoubt === true : this.#seen < this.#head.lines.length;
  }

  push(chunk: Uint8Array): void {
    if (this.#reader) return this.#reader.push(chunk);
    const head = this.#head;
    head.append(chunk);
    head.isFinal = head.isFull;
    this.#silence = 0;
    if (head.isFinal || chunk.some(isLineEnd)) this.#detect(false);
    if (this.#reader !== undefined || !head.isFull) return;
    if (this.#named === "auto") this.#beginPlain();
    else this.#dropLines();
  }

  waited(milliseconds: number): void {
    if (this.#reader) return this.#reader.waited?.(milliseconds);
    this.#silence += milliseconds;
    this.#head.isFinal = this.#silence > PATIENCE;
    if (this.#head.isFinal) this.#detect(false);
  }

  close(): void {
    this.#head.isFinal = true;
    if (this.#reader === undefined) this.#detect(true);
    if (this.#reader === undefined && this.#named === "auto") this.#beginPlain();
    if (this.#reader !== undefined) return this.#reader.close();
    if ((this.#firstHead ?? this.#head).lines.length > 0) throw this.#noRequests();
  }

  #detect(hasEnded: boolean): void {
    const head = this.#head;
    head.findLines(hasEnded);
    for (; this.#seen < head.lines.length; this.#seen++) {
      const match = formatMatchAt(head, this.#seen, this.#formats);
      if (match === "unsure") return;
      // Under `auto`, logfmt may be the noise before a server's own lines.
      const isLog = match &&
        (this.#named !== "auto" || match.reading.log.stamp || isEnough(match, head.settings));
      if (isLog) return this.#begin(match);
      if (this.#named === "auto" && isPlainJob(head.lines[this.#seen], head)) {
        return this.#beginPlain();
      }
    }
  }

  #begin(match: FormatMatch): void {
    const sink = this.#sink;
    const { format, reading: { log, record, from, open }, line } = match;
    this.#line = line.number;
    const fault = faultOfLog(format, log, record, sink.settings);
    const likely = fault && log.took === undefined
      ? likelyFormatMatch(this.#head)?.reading.log
      : undefined;
    if (fault) throw likely?.took ? noRequests(this.#named, likely.name, "") : fault;
    sink.supply(log);
    sink.passOver(from === undefined ? 0 : this.#seen);
    this.#reader = line.envelope
      ? new ContainerReader(sink, line.envelope, open(sink))
      : open(sink);
    // Blank lines stand for the dropped ones, so that the reader's line numbers are right.
    if (from === undefined) this.#reader.push(new Uint8Array(this.#dropped).fill(LF));
    this.#reader.push(this.#head.bytes.subarray(from));
  }

  /** The source is no server's log, so it is read as if no format had been asked for. */
  #beginPlain(): void {
    this.#sink.supply(undefined);
    this.#reader = new FormatDetector(this.#sink);
    this.#reader.push(this.#head.bytes);
  }

  #dropLines(): void {
    const { lines, rest } = this.#head.found;
    if (lines === this.#dropped) throw this.#noRequests();
    this.#sink.passOver(this.#head.lines.length);
    this.#firstHead ??= this.#head;
    this.#head = new Head(this.#sink.settings, Infinity, lines);
    this.#head.append(rest);
    this.#dropped = lines;
    this.#seen = 0;
  }

  #noRequests(): Fault {
    const head = this.#firstHead ?? this.#head;
    const first = head.lines[0] ?? head.unfinished;
    return noRequests(this.#named, likelyFormatMatch(head)?.format.name, first.text);
  }
}

/** Whether a line is a record with the fields that the options name, or the header of a table of those. */
function isPlainJob(line: Line, head: Head): boolean {
  const records = unwrappings(line).flatMap((inner) => jsonIn(inner) ?? []);
  if (records.length > 0) return records.some((record) => hasRequiredFields(record, head.settings));
  return table.recognise(line, head) !== undefined;
}
