// Reads the lines of a text log as jobs.

import { Fault, FIX_OR_SKIP, tooLong } from "../../base/errors/fault.ts";
import { CR, isSpace, LF, NUL, RECORD_SEPARATOR } from "../../base/text/ascii.ts";
import { excerpt } from "../../base/text/escape.ts";
import type { Batch } from "../batch.ts";
import { InputBuffer } from "../input_buffer.ts";
import { Scanner } from "../scan/scanner.ts";
import type { JobSink, LineReader, SourceReader } from "../source_reader.ts";
import type { Layout } from "./cells.ts";
import { LineFinder, LineWriter } from "./line_records.ts";

/** What the lines of one log look like. */
export interface Grammar {
  readonly layout: Layout;
  /** What to call a line in a message: "a request as nginx logs it". */
  readonly line: string;
  /** Whether a line that the layout has just refused was meant as a request, and so is damaged. */
  isDamaged(text: string): boolean;
  /** For a line that says how the next ones are laid out: their layout. Throws `Fault`. */
  directive?(text: string): Layout | undefined;
}

/** So much of an odd line is looked at. */
const PREVIEW = 2000;

/** Lines go to the scanner as long as it takes them. Any other is written as JSON, and read as that. */
export class TextReader implements SourceReader, LineReader {
  readonly lines: LineReader = this;
  line = 1;
  readonly #sink: JobSink;
  readonly #grammar: Grammar;
  readonly #input: InputBuffer;
  #layout: Layout | undefined;
  #writer!: LineWriter;
  scanner: Scanner | undefined;
  /** The first byte that is still needed. */
  #at = 0;
  /** The rest of a line that is too long is being passed over. */
  #isSkipping = false;
  /** The last chunk ended in a return, which may be the first half of a line end. */
  #isAfterReturn = false;

  constructor(sink: JobSink, grammar: Grammar) {
    this.#sink = sink;
    this.#grammar = grammar;
    this.#input = new InputBuffer(sink.settings);
    this.#use(grammar.layout);
  }

  push(chunk: Uint8Array): void {
    const input = this.#input;
    input.refill(this.#at, this.#withLineFeeds(chunk));
    this.#at = 0;
    while (this.#at < input.linesEnd) {
      if (this.#isSkipping || !this.#scan()) {
        this.#readLine(input.batch.bytes.indexOf(LF, this.#at));
      }
    }
    const { maxRecord } = this.#sink.settings;
    if (!this.#isSkipping && input.length - this.#at <= maxRecord + 1) return;
    if (!this.#isSkipping) this.#sink.invalid(tooLong(maxRecord));
    this.#isSkipping = true;
    this.#at = input.length;
  }

  get isAtFreshLine(): boolean {
    return !this.#isSkipping && !this.#isAfterReturn && this.#at === this.#input.length;
  }

  addScanned(batch: Batch): void {
    batch.writer = this.#writer;
    if (batch.count > 0) this.#sink.addBatch(batch);
    this.line += batch.lines;
  }

  close(): void {
    if (this.#at < this.#input.length) this.#readLine(this.#input.length);
  }

  /** The chunk with a line feed for each return that ends a line by itself. */
  #withLineFeeds(whole: Uint8Array): Uint8Array {
    const chunk = whole.subarray(this.#isAfterReturn && whole[0] === LF ? 1 : 0);
    if (whole.length > 0) this.#isAfterReturn = whole.at(-1) === CR;
    let copy: Uint8Array | undefined;
    for (let at = chunk.indexOf(CR); at >= 0; at = chunk.indexOf(CR, at + 1)) {
      if (chunk[at + 1] === LF) continue;
      copy ??= chunk.slice();
      copy[at] = LF;
    }
    return copy ?? chunk;
  }

  #use(layout: Layout): void {
    if (layout === this.#layout) return;
    const { settings, tests } = this.#sink;
    this.#layout = layout;
    const hasZone = settings.zone !== undefined;
    this.#writer = new LineWriter(layout, hasZone);
    this.#input.batch.writer = this.#writer;
    this.scanner = Scanner.for(settings, tests, (names) => new LineFinder(layout, names, hasZone));
  }

  #scan(): boolean {
    const { batch, linesEnd } = this.#input;
    const { fast } = this.#sink;
    if (fast === undefined || this.scanner === undefined) return false;
    this.scanner.scan(batch, this.#at, linesEnd, fast);
    this.addScanned(batch);
    this.#at = batch.end;
    return batch.lines > 0;
  }

  #readLine(lineEnd: number): void {
    const { bytes } = this.#input.batch;
    const start = contentStart(bytes, this.#at, lineEnd);
    const end = lineEnd > start && bytes[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd;
    if (!this.#isSkipping && !bytes.subarray(start, end).every(isSpace)) this.#read(start, end);
    this.#isSkipping = false;
    this.#at = lineEnd + 1;
    this.line++;
  }

  #read(start: number, end: number): void {
    const sink = this.#sink;
    const grammar = this.#grammar;
    const { bytes, view } = this.#input.batch;
    if (end - start > sink.settings.maxRecord) {
      return sink.invalid(tooLong(sink.settings.maxRecord));
    }
    const record = this.#writer.parse(view, start, end);
    if (record !== undefined) return void sink.addRecord(record);
    const text = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + PREVIEW)));
    const next = grammar.directive?.(text);
    if (next !== undefined) return this.#use(next);
    if (sink.settings.log !== undefined && !grammar.isDamaged(text)) return sink.passOver();
    sink.invalid(
      new Fault(`the line is cut off, or is not ${grammar.line}: ${excerpt(text)}`, FIX_OR_SKIP),
    );
  }
}

/** Passes a byte-order mark, and the padding that may set off a record. */
export function contentStart(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  while (start < end && (bytes[start] === NUL || bytes[start] === RECORD_SEPARATOR)) start++;
  return start;
}
