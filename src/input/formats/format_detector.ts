// Holds a source's first lines until a format recognises one, and then stands for that format's
// reader. This file and all the formats are loaded only for a source that does not begin with JSON.

import { isLineEnd } from "../../base/text/ascii.ts";
import { JsonReader } from "../json/json_reader.ts";
import type { JobSink, LineReader, SourceReader } from "../source_reader.ts";
import { ContainerReader, type Envelope } from "./containers/container_reader.ts";
import { Prefixes } from "./containers/prefixes.ts";
import type { Reading } from "./format.ts";
import { isEnough, lackOfDuration, likelyFormatMatch, needsFormat } from "./format_matches.ts";
import { FORMATS } from "./formats.ts";
import { Head, unwrappings } from "./head.ts";

/** A source that is silent for this many milliseconds after a bad line is waited for no longer. */
const PATIENCE = 3000;

export class FormatDetector implements SourceReader {
  readonly #sink: JobSink;

  readonly #head: Head;
  /** The line that a format has recognised. */
  #line = 1;
  /** A format has asked for more lines. */
  #isAsked = false;
  #silence = 0;
  #reader: SourceReader | undefined;

  constructor(sink: JobSink) {
    this.#sink = sink;

    this.#head = new Head(sink.settings);
  }

  get line(): number {
    return this.#reader?.line ?? this.#line;
  }

  get lines(): LineReader | undefined {
    return this.#reader?.lines;
  }

  get isInDoubt(): boolean {
    return this.#reader === undefined && this.#head.lines.length > 0 &&
      !this.#sink.settings.skipInvalid;
  }

  push(chunk: Uint8Array): void {
    if (this.#reader) return this.#reader.push(chunk);
    const head = this.#head;
    // A long line that trickles in is not looked at again for every few bytes.
    const isNews = head.bytes.length < 64 || chunk.length > 64 || chunk.some(isLineEnd);
    head.append(chunk);
    head.isFinal = head.isFull;
    this.#silence = 0;
    if (isNews || head.isFinal) this.#detect(false);
  }

  waited(milliseconds: number): void {
    this.#silence += milliseconds;
    if (!this.isInDoubt || this.#isAsked || this.#silence <= PATIENCE) return;
    this.#head.isFinal = true;
    this.#detect(false);
  }

  close(): void {
    this.#head.isFinal = true;
    if (this.#reader === undefined) this.#detect(true);
    this.#reader!.close();
  }

  #detect(hasEnded: boolean): void {
    const head = this.#head;
    head.findLines(hasEnded);
    const lines = head.unfinished ? [...head.lines, head.unfinished] : head.lines;
    for (const line of lines.flatMap(unwrappings)) {
      for (const format of FORMATS) {
        const reading = format.recognise(line, head);
        this.#isAsked = reading === "unsure";
        if (reading === "unsure") return;
        this.#line = line.number;
        if (reading !== undefined) return this.#begin(reading, line.envelope);
      }
    }
    if (head.isFinal || head.hasEnoughLines) this.#beginUnknown();
  }

  /**
   * A text log is read only now, since its lines may also be noise among JSON records. Otherwise JSON
   * may still come, so its reader takes over, and what is known stands in for its first fault.
   */
  #beginUnknown(): void {
    const head = this.#head;
    const match = likelyFormatMatch(head);
    const isReadable = match !== undefined && isEnough(match, head.settings);
    const lack = isReadable
      ? lackOfDuration(match.format, match.reading.log, head.settings)
      : undefined;
    if (isReadable && lack === undefined) {
      return this.#begin(match.reading, match.line.envelope);
    }
    const reader = new JsonReader(this.#sink);
    reader.diagnosis = lack ?? (match && needsFormat(match, head.settings));
    for (const format of FORMATS) reader.diagnosis ??= format.explain?.(head);
    this.#begin({ open: () => reader }, new Prefixes());
  }

  #begin({ from, open }: Reading, envelope: Envelope | undefined): void {
    const sink = this.#sink;
    this.#reader = envelope ? new ContainerReader(sink, envelope, open(sink)) : open(sink);
    this.#reader.push(this.#head.bytes.subarray(from));
  }
}
