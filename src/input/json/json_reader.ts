// Reads a source of JSON records, and shares them out between the tuned path and the plain one.

import type { Fault } from "../../base/errors/fault.ts";
import { isLineEnd, LF } from "../../base/text/ascii.ts";
import { Batch, PADDING } from "../batch.ts";
import { InputBuffer } from "../input_buffer.ts";
import { ShapeScanner } from "../scan/json/shape_scanner.ts";
import { Scanner } from "../scan/scanner.ts";
import type { Found, LineReader, ReadingContext, SourceReader } from "../source_reader.ts";
import { Framer, type Frames } from "./framer.ts";
import { colourCodes, copyOnOneLine, parseRecord, strayText } from "./parse_record.ts";
import { plainLines } from "./plain_lines.ts";

/** The scanner needs whole lines. An unfinished line waits for it up to this length. */
const LONGEST_WAIT = 1 << 20;

/** Lines go to the scanner as long as it takes them, and all else goes through the framer. */
export class JsonReader implements SourceReader, LineReader, Frames {
  readonly lines: LineReader = this;
  /** What is known to be wrong with the whole source. It stands in for the first fault. */
  diagnosis: Fault | undefined;
  readonly #context: ReadingContext;
  readonly #framer: Framer;
  readonly scanner: Scanner | undefined;
  readonly #longestWait: number;
  readonly #input: InputBuffer;
  /** One framed record, set on a line of its own. */
  readonly #single: Batch;
  /** The last record lay on a line of its own. */
  #isLined = false;
  #hasRecord = false;
  /** What the framer has found in its last step, and the line on which that began. */
  readonly #found: Found[] = [];
  #foundLine: number | undefined;

  constructor(context: ReadingContext) {
    this.#context = context;
    this.#input = new InputBuffer(context.settings);
    this.#single = Batch.forScanner(context.settings, 1);
    this.#framer = new Framer(this, context.settings.maxRecord);
    this.scanner = Scanner.for(context.settings, context.tests, (names) => new ShapeScanner(names));
    this.#longestWait = Math.min(context.settings.maxRecord, LONGEST_WAIT);
  }

  get line(): number {
    return this.#foundLine ?? this.#framer.line;
  }

  get isAtFreshLine(): boolean {
    return this.#framer.isAtFreshLine && this.#framer.at === this.#input.length;
  }

  read(chunk: Uint8Array): Iterable<Found> {
    this.#input.refill(this.#framer.at, chunk);
    this.#framer.at = 0;
    return this.#read(false);
  }

  *takeScanned(batch: Batch): Generator<Found> {
    yield batch;
    this.#framer.line += batch.lines;
  }

  close(): Iterable<Found> {
    return this.#read(true);
  }

  record(start: number, end: number, spansLines: boolean): Fault | undefined {
    const single = this.#single;
    const { bytes } = this.#input.batch;
    const record = bytes.subarray(start, end);
    if (single.bytes.length < record.length + PADDING) {
      single.use(new Uint8Array(2 * record.length + PADDING));
    }
    let length = record.length;
    if (spansLines) length = copyOnOneLine(record, single.bytes);
    else single.bytes.set(record);
    single.bytes[length] = LF;

    this.#isLined = !spansLines && bytes[end] === LF;

    const found = this.#scan(single, 0, length + 1)
      ? single
      : parseRecord(single.bytes.subarray(0, length));
    if ("problem" in found) return found;
    this.#hasRecord = true;
    this.#found.push(found);
  }

  stray(line: string): void {
    if (this.#context.settings.log === undefined) this.invalid(strayText(line));
    else this.#context.passOver();
  }

  invalid(fault: Fault): void {
    if (!this.#hasRecord) {
      const { at } = this.#framer;
      const { batch, length } = this.#input;
      const ahead = batch.bytes.subarray(at, Math.min(length, at + 400));
      const end = ahead.findIndex(isLineEnd);
      fault = this.diagnosis ?? colourCodes(end < 0 ? ahead : ahead.subarray(0, end)) ?? fault;
      this.diagnosis = undefined;
    }
    this.#found.push(fault);
  }

  *#read(isLast: boolean): Generator<Found> {
    const { batch, length, linesEnd } = this.#input;
    const framer = this.#framer;
    let parsesLines = this.scanner === undefined;
    for (let hasMore = true; hasMore;) {
      if (framer.isAtFreshLine) {
        if (parsesLines && this.#isLined) {
          parsesLines = false;
          yield* plainLines(batch, framer, linesEnd, this.#context);
        }
        while (framer.at < linesEnd && this.#scan(batch, framer.at, linesEnd)) {
          yield* this.takeScanned(batch);
          framer.at = batch.end;
          this.#isLined = true;
        }
        const mayWait = this.#isLined && !isLast && length - framer.at < this.#longestWait;
        if (mayWait && framer.at >= linesEnd) return;
      }
      this.#foundLine = framer.line;
      hasMore = framer.step(batch.bytes, length, isLast);
      while (this.#found.length > 0) yield this.#found.shift()!;
      this.#foundLine = undefined;
    }
  }

  #scan(batch: Batch, at: number, limit: number): boolean {
    const { fast } = this.#context;
    if (fast === undefined || this.scanner === undefined) return false;
    this.scanner.finder.anyBytes = this.#context.takesAnyBytes;
    this.scanner.scan(batch, at, limit, fast);
    if (batch.lines === 0) return false;
    this.#hasRecord = true;
    return true;
  }
}
