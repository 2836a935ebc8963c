// Reads the lines of a text log as jobs.

import { Fault, FIX_OR_SKIP, tooLong } from "../../base/errors/fault.ts";
import { CR, isSpace, LF, NUL, RECORD_SEPARATOR } from "../../base/text/ascii.ts";
import { excerpt } from "../../base/text/escape.ts";
import type { Batch } from "../batch.ts";
import { InputBuffer } from "../input_buffer.ts";
import { Scanner } from "../scan/scanner.ts";
import type { Found, LineReader, ReadingContext, SourceReader } from "../source_reader.ts";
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
  readonly #context: ReadingContext;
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

  constructor(context: ReadingContext, grammar: Grammar) {
    this.#context = context;
    this.#grammar = grammar;
    this.#input = new InputBuffer(context.settings);
    this.#use(grammar.layout);
  }

  *read(chunk: Uint8Array): Generator<Found> {
    const input = this.#input;
    input.refill(this.#at, this.#withLineFeeds(chunk));
    this.#at = 0;
    while (this.#at < input.linesEnd) {
      if (!this.#isSkipping && this.#scan()) yield* this.takeScanned(input.batch);
      else yield* this.#readLine(input.batch.bytes.indexOf(LF, this.#at));
    }
    const { maxRecord } = this.#context.settings;
    if (!this.#isSkipping && input.length - this.#at <= maxRecord + 1) return;
    if (!this.#isSkipping) yield tooLong(maxRecord);
    this.#isSkipping = true;
    this.#at = input.length;
  }

  get isAtFreshLine(): boolean {
    return !this.#isSkipping && !this.#isAfterReturn && this.#at === this.#input.length;
  }

  *takeScanned(batch: Batch): Generator<Found> {
    batch.writer = this.#writer;
    if (batch.count > 0) yield batch;
    this.line += batch.lines;
  }

  *close(): Generator<Found> {
    if (this.#at < this.#input.length) yield* this.#readLine(this.#input.length);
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
    const { settings, tests } = this.#context;
    this.#layout = layout;
    const hasZone = settings.zone !== undefined;
    this.#writer = new LineWriter(layout, hasZone);
    this.#input.batch.writer = this.#writer;
    this.scanner = Scanner.for(settings, tests, (names) => new LineFinder(layout, names, hasZone));
  }

  #scan(): boolean {
    const { batch, linesEnd } = this.#input;
    const { fast } = this.#context;
    if (fast === undefined || this.scanner === undefined) return false;
    this.scanner.scan(batch, this.#at, linesEnd, fast);
    this.#at = batch.end;
    return batch.lines > 0;
  }

  *#readLine(lineEnd: number): Generator<Found> {
    const { bytes } = this.#input.batch;
    const start = contentStart(bytes, this.#at, lineEnd);
    const end = lineEnd > start && bytes[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd;
    const isPassed = this.#isSkipping || bytes.subarray(start, end).every(isSpace);
    const found = isPassed ? undefined : this.#recordAt(start, end);
    if (found) yield found;
    this.#isSkipping = false;
    this.#at = lineEnd + 1;
    this.line++;
  }

  /** Undefined for a line that is no request. */
  #recordAt(start: number, end: number): Found | undefined {
    const context = this.#context;
    const grammar = this.#grammar;
    const { bytes, view } = this.#input.batch;
    if (end - start > context.settings.maxRecord) {
      return tooLong(context.settings.maxRecord);
    }
    const record = this.#writer.parse(view, start, end);
    if (record !== undefined) return record;
    const text = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + PREVIEW)));
    const next = grammar.directive?.(text);
    if (next !== undefined) return void this.#use(next);
    if (context.settings.log !== undefined && !grammar.isDamaged(text)) {
      return void context.passOver();
    }
    return new Fault(
      `the line is cut off, or is not ${grammar.line}: ${excerpt(text)}`,
      FIX_OR_SKIP,
    );
  }
}

/** Passes a byte-order mark, and the padding that may set off a record. */
export function contentStart(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  while (start < end && (bytes[start] === NUL || bytes[start] === RECORD_SEPARATOR)) start++;
  return start;
}
