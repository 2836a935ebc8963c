// Reads a source of JSON records, and shares them out between the tuned path and the plain one.

import type { Fault } from "../../base/errors/fault.ts";
import { isLineEnd, LF } from "../../base/text/ascii.ts";
import { Batch, PADDING } from "../batch.ts";
import { InputBuffer } from "../input_buffer.ts";
import { ShapeScanner } from "../scan/json/shape_scanner.ts";
import { Scanner } from "../scan/scanner.ts";
import type { JobSink, LineReader, SourceReader } from "../source_reader.ts";
import { Framer, type Frames } from "./framer.ts";
import { copyOnOneLine, parseRecord } from "./parse_record.ts";
import { colourCodes, strayText } from "./stray_text.ts";

/** The scanner needs whole lines. An unfinished line waits for it up to this length. */
const LONGEST_WAIT = 1 << 20;

/** Lines go to the scanner as long as it takes them, and all else goes through the framer. */
export class JsonReader implements SourceReader, LineReader, Frames {
  readonly lines: LineReader = this;
  /** What is known to be wrong with the whole source. It stands in for the first fault. */
  diagnosis: Fault | undefined;
  readonly #sink: JobSink;
  readonly #framer: Framer;
  readonly scanner: Scanner | undefined;
  readonly #longestWait: number;
  readonly #input: InputBuffer;
  /** One framed record, set on a line of its own. */
  readonly #single: Batch;
  /** The last record lay on a line of its own. */
  #isLined = false;
  #hasRecord = false;

  constructor(sink: JobSink) {
    this.#sink = sink;
    this.#input = new InputBuffer(sink.settings);
    this.#single = Batch.forScanner(sink.settings, 1);
    this.#framer = new Framer(this, sink.settings.maxRecord);
    this.scanner = Scanner.for(sink.settings, sink.tests, (names) => new ShapeScanner(names));
    this.#longestWait = Math.min(sink.settings.maxRecord, LONGEST_WAIT);
  }

  get line(): number {
    return this.#framer.line;
  }

  get isAtFreshLine(): boolean {
    return this.#framer.isAtFreshLine && this.#framer.at === this.#input.length;
  }

  push(chunk: Uint8Array): void {
    this.#input.refill(this.#framer.at, chunk);
    this.#framer.at = 0;
    this.#read(false);
  }

  addScanned(batch: Batch): void {
    this.#sink.addBatch(batch);
    this.#framer.line += batch.lines;
  }

  close(): void {
    this.#read(true);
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

    if (this.#scan(single, 0, length + 1)) return undefined;
    const parsed = parseRecord(single.bytes.subarray(0, length));
    if ("problem" in parsed) return parsed;
    this.#hasRecord = true;
    const isJob = this.#sink.addRecord(parsed);
    // Once a job has drawn the warning, the scanner may take such bytes too.
    if (isJob && !parsed.isUtf8 && this.scanner) this.scanner.finder.anyBytes = true;
  }

  stray(line: string): void {
    if (this.#sink.settings.log === undefined) this.invalid(strayText(line));
    else this.#sink.passOver();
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
    this.#sink.invalid(fault);
  }

  #read(isLast: boolean): void {
    const { batch, length, linesEnd } = this.#input;
    const framer = this.#framer;
    do {
      if (!framer.isAtFreshLine) continue;
      while (framer.at < linesEnd && this.#scan(batch, framer.at, linesEnd)) {
        framer.at = batch.end;
        framer.line += batch.lines;
        this.#isLined = true;
      }
      const mayWait = this.#isLined && !isLast && length - framer.at < this.#longestWait;
      if (mayWait && framer.at >= linesEnd) return;
    } while (framer.step(batch.bytes, length, isLast));
  }

  #scan(batch: Batch, at: number, limit: number): boolean {
    const { fast } = this.#sink;
    if (fast === undefined || this.scanner === undefined) return false;
    this.scanner.scan(batch, at, limit, fast);
    if (batch.lines === 0) return false;
    this.#sink.addBatch(batch);
    this.#hasRecord = true;
    return true;
  }
}
