// Takes a container runtime's prefix off each line, and joins the lines that it has cut.

import { isDigit, LF } from "../../core/ascii.ts";
import { beginsRecord, LONGEST_PREFIX, shapeOf } from "./container_prefix.ts";
import type { SourceReader } from "./source_reader.ts";

/** A line's prefix, and what it says. */
interface Prefix {
  readonly bytes: Uint8Array;
  readonly stream?: string | undefined;
  /** The line goes on in the next one of its stream. */
  readonly isPartial?: boolean;
}

const NO_PREFIX: Prefix = { bytes: new Uint8Array(0) }, LINE_FEED = Uint8Array.of(LF);

/**
 * Stands before a reader of JSON. The first record fixes the prefix's shape for the whole source,
 * which may be that it has none. Line numbers stay those of the file.
 */
export class ContainerReader implements SourceReader {
  readonly #reader: SourceReader;
  readonly #maxRecord: number;
  #shape: RegExp | "none" | undefined;
  /** The beginning of a line, while it is too short to tell its prefix. */
  #head: Uint8Array = new Uint8Array(0);
  /** The prefix of the line being passed on, and whether its end is still to come. */
  #prefix = NO_PREFIX;
  #isMidLine = false;
  /** The stream whose line is being joined, and the line feeds left out of it so far. */
  #joining: string | undefined;
  #owedLines = 0;
  /** Other lines that came between its parts. */
  #deferred: Uint8Array[] = [];
  #deferredBytes = 0;
  #output = new Uint8Array(1024);
  #length = 0;

  constructor(reader: SourceReader, maxRecord: number) {
    this.#reader = reader;
    this.#maxRecord = maxRecord;
  }

  get line(): number {
    return this.#reader.line;
  }

  push(chunk: Uint8Array): void {
    if (this.#shape === "none") return this.#reader.push(chunk);
    this.#strip(chunk, false);
    this.#flush();
  }

  close(): void {
    this.#strip(new Uint8Array(0), true);
    while (this.#joining !== undefined) this.#endJoining();
    this.#flush();
    this.#reader.close();
  }

  #strip(chunk: Uint8Array, isLast: boolean): void {
    if (this.#head.length > 0) {
      const both = new Uint8Array(this.#head.length + chunk.length);
      both.set(this.#head);
      both.set(chunk, this.#head.length);
      [chunk, this.#head] = [both, NO_PREFIX.bytes];
    }
    for (let at = 0; at < chunk.length;) {
      const feed = chunk.indexOf(LF, at), end = feed < 0 ? chunk.length : feed + 1;
      if (!this.#isMidLine) {
        if (feed < 0 && end - at < LONGEST_PREFIX && !isLast) {
          this.#head = chunk.slice(at);
          return;
        }
        this.#prefix = this.#prefixAt(chunk, at, feed < 0 ? end : feed);
        if (this.#shape === "none") return this.#write(chunk.subarray(at));
      }
      const wasMidLine = this.#isMidLine, line = chunk.subarray(at, at = end);
      this.#isMidLine = feed < 0;
      this.#pass(line, wasMidLine ? 0 : this.#prefix.bytes.length);
    }
  }

  /** Passes on a line, or a piece of one, from `from` on. */
  #pass(line: Uint8Array, from: number): void {
    const { stream, isPartial } = this.#prefix, isWhole = !this.#isMidLine;
    if (this.#joining !== undefined && stream !== this.#joining) {
      this.#deferred.push(line.slice());
      // A line whose end never comes is given up, and so refused as cut off.
      if ((this.#deferredBytes += line.length) > this.#maxRecord) this.#endJoining();
    } else if (isPartial && isWhole) {
      this.#write(line.subarray(from, -1));
      this.#joining = stream;
      this.#owedLines++;
    } else {
      this.#write(line.subarray(from));
      if (isWhole && this.#joining !== undefined) this.#endJoining();
    }
  }

  #endJoining(): void {
    const deferred = this.#deferred.splice(0), owed = this.#owedLines;
    this.#joining = undefined;
    this.#owedLines = this.#deferredBytes = 0;
    for (let count = 0; count < owed; count++) this.#write(LINE_FEED);
    if (deferred.length > 0) this.#isMidLine = false;
    for (const piece of deferred) this.#strip(piece, true);
  }

  #prefixAt(bytes: Uint8Array, start: number, end: number): Prefix {
    if (this.#prefix !== NO_PREFIX && isLike(this.#prefix.bytes, bytes, start)) return this.#prefix;
    const text: string = Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(start, Math.min(end, start + LONGEST_PREFIX)),
    );
    this.#shape ??= beginsRecord(text) ? "none" : shapeOf(text);
    const match = this.#shape instanceof RegExp ? this.#shape.exec(text) : null;
    if (match === null) return NO_PREFIX;
    const { stream, tag } = match.groups ?? {};
    return { bytes: bytes.slice(start, start + match[0].length), stream, isPartial: tag === "P" };
  }

  #write(bytes: Uint8Array): void {
    if (this.#length + bytes.length > this.#output.length) {
      const larger = new Uint8Array(2 * (this.#length + bytes.length));
      larger.set(this.#output);
      this.#output = larger;
    }
    this.#output.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #flush(): void {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) this.#reader.push(this.#output.subarray(0, length));
  }
}

/** Whether a record follows a prefix that differs from the last only in its digits, as most do. */
function isLike(prefix: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let at = 0; at < prefix.length; at++) {
    const byte = bytes[start + at];
    if (byte !== prefix[at] && !(isDigit(byte) && isDigit(prefix[at]))) return false;
  }
  return bytes[start + prefix.length] === 0x7b;
}
