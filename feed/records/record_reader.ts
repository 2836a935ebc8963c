// Buffers a source's JSON text, and shares it out between the tuned path and the plain one.

import { LF, NUL } from "../../core/ascii.ts";
import type { Fault } from "../../model/fault.ts";
import { Batch, PADDING } from "../scan/batch.ts";
import type { Scanner } from "../scan/scanner.ts";
import { Framer, type Frames } from "./framer.ts";
import { copyOnOneLine, type ParsedRecord, parseRecord } from "./parse_record.ts";

/** Scanned jobs are handed on in runs that stay in the processor's cache. */
const BATCH_JOBS = 512;
/** The scanner needs whole lines. An unfinished line waits for it up to this length. */
const LONGEST_WAIT = 1 << 20;

/** Where a reader's jobs go. */
export interface JobSink {
  /** Undefined until the first job has shown what kind of times the feed has. */
  readonly scanner: Scanner | undefined;
  addBatch(batch: Batch): void;
  addRecord(record: ParsedRecord): void;
  invalid(fault: Fault): void;
}

/** Turns the UTF-8 bytes of one source into jobs: by the scanner if it will, else by the framer. */
export class RecordReader implements Frames {
  readonly #sink: JobSink;
  readonly #framer: Framer;
  readonly #longestWait: number;
  /** The bytes not yet taken. */
  readonly #input = Batch.of(new Uint8Array(1024), BATCH_JOBS);
  /** One framed record, set on a line of its own. */
  readonly #single = Batch.of(new Uint8Array(1024), 1);
  #length = 0;
  /** Where the last whole line ends. */
  #linesEnd = 0;
  /** The last record lay on a line of its own. */
  #isLined = false;

  constructor(sink: JobSink, maxRecord: number) {
    this.#sink = sink;
    this.#framer = new Framer(this, maxRecord);
    this.#longestWait = Math.min(maxRecord, LONGEST_WAIT);
  }

  /** The line of the record being read. */
  get line(): number {
    return this.#framer.line;
  }

  /** The chunk is copied, so its owner may reuse it. */
  push(chunk: Uint8Array): void {
    this.#makeRoom(chunk.length);
    const lineEnd = chunk.lastIndexOf(LF);
    if (lineEnd >= 0) this.#linesEnd = this.#length + lineEnd + 1;
    this.#input.bytes.set(chunk, this.#length);
    this.#length += chunk.length;
    this.#read(false);
  }

  /** Takes the next lines as scanned elsewhere, unless they may continue what came before. */
  takeScanned(batch: Batch): boolean {
    const framer = this.#framer;
    if (!framer.isAtFreshLine || framer.at < this.#length) return false;
    this.#sink.addBatch(batch);
    framer.line += batch.count;
    return true;
  }

  close(): void {
    this.#read(true);
  }

  record(start: number, end: number, spansLines: boolean): Fault | undefined {
    const single = this.#single, record = this.#input.bytes.subarray(start, end);
    if (single.bytes.length < record.length + PADDING) {
      single.use(new Uint8Array(2 * record.length + PADDING));
    }
    let length = record.length;
    if (spansLines) length = copyOnOneLine(record, single.bytes);
    else single.bytes.set(record);
    single.bytes[length] = LF;

    this.#isLined = !spansLines && this.#input.bytes[end] === LF;

    if (this.#scan(single, 0, length + 1)) return undefined;
    const parsed = parseRecord(single.bytes.subarray(0, length));
    if ("problem" in parsed) return parsed;
    this.#sink.addRecord(parsed);
  }

  invalid(fault: Fault): void {
    this.#sink.invalid(fault);
  }

  #read(isLast: boolean): void {
    const input = this.#input, framer = this.#framer, length = this.#length;
    // The framer looks a few bytes ahead, and must not see old ones there.
    input.bytes.fill(NUL, length, length + 4);
    do {
      if (!framer.isAtFreshLine) continue;
      while (framer.at < this.#linesEnd && this.#scan(input, framer.at, this.#linesEnd)) {
        framer.at = input.end;
        framer.line += input.count;
        this.#isLined = true;
      }
      const mayWait = this.#isLined && !isLast && length - framer.at < this.#longestWait;
      if (mayWait && framer.at >= this.#linesEnd) return;
    } while (framer.step(input.bytes, length, isLast));
  }

  #scan(batch: Batch, at: number, limit: number): boolean {
    const scanner = this.#sink.scanner;
    if (scanner === undefined) return false;
    scanner.scan(batch, at, limit);
    if (batch.count > 0) this.#sink.addBatch(batch);
    return batch.count > 0;
  }

  #makeRoom(extra: number): void {
    const { bytes } = this.#input, taken = this.#framer.at;
    if (taken > 0) bytes.copyWithin(0, taken, this.#length);
    this.#framer.at = 0;
    this.#length -= taken;
    this.#linesEnd = Math.max(0, this.#linesEnd - taken);
    const needed = this.#length + extra + PADDING;
    if (needed <= bytes.length) return;
    this.#input.use(new Uint8Array(2 * needed));
    this.#input.bytes.set(bytes.subarray(0, this.#length));
  }
}
