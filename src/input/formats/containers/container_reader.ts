// Takes each line out of what a container runtime has wrapped it in, and joins the lines that the
// runtime has cut.

import { ByteBuffer } from "../../../base/collections/byte_buffer.ts";
import { tooLong } from "../../../base/errors/fault.ts";
import { LF } from "../../../base/text/ascii.ts";
import type { Found, ReadingContext, SourceReader } from "../../source_reader.ts";

/** What one line of a container's log holds. */
export interface Part {
  /** With the line end, unless it is partial. */
  readonly bytes: Uint8Array;
  readonly stream?: string | undefined;
  /** The line goes on in the next one of its stream. */
  readonly isPartial?: boolean;
}

/** One runtime's way to wrap lines. */
export interface Envelope {
  /** `joining` is the stream whose last line was partial, if there is one. */
  open(line: Uint8Array, joining: string | undefined): Part;
  /** The source has turned out to have no envelope after all. */
  readonly isAbsent?: boolean;
}

/** A line may be this much longer than the longest record, for its envelope. */
const ENVELOPE_BYTES = 1 << 20;
const LINE_FEED = Uint8Array.of(LF);

/** Stands before the reader of a format. Line numbers stay those of the file. */
export class ContainerReader implements SourceReader {
  readonly #context: ReadingContext;
  readonly #envelope: Envelope;
  readonly #reader: SourceReader;
  readonly #unfinished = new ByteBuffer();
  readonly #opened = new ByteBuffer();
  /** The rest of a line that is too long is being passed over. */
  #isSkipping = false;
  /** The stream whose line is being joined, and the line feeds left out of it so far. */
  #joining: string | undefined;
  #owedLines = 0;
  /** Other lines that came between its parts. */
  #deferred: Uint8Array[] = [];
  #deferredBytes = 0;

  constructor(context: ReadingContext, envelope: Envelope, reader: SourceReader) {
    this.#context = context;
    this.#envelope = envelope;
    this.#reader = reader;
  }

  get line(): number {
    return this.#reader.line;
  }

  *read(chunk: Uint8Array): Generator<Found> {
    let at = 0;
    while (at < chunk.length && !this.#envelope.isAbsent) {
      const end = chunk.indexOf(LF, at) + 1 || chunk.length;
      this.#addPiece(chunk.subarray(at, end));
      if (this.#unfinished.length > this.#context.settings.maxRecord + ENVELOPE_BYTES) {
        yield* this.#giveUpLine();
      }
      at = end;
    }
    yield* this.#flush();
    if (at < chunk.length) yield* this.#reader.read(chunk.subarray(at));
  }

  *close(): Generator<Found> {
    if (this.#unfinished.length > 0) this.#addLine(this.#unfinished.take());
    while (this.#joining !== undefined) this.#endJoining();
    yield* this.#flush();
    yield* this.#reader.close();
  }

  /** Takes the bytes up to a line's end, or up to the chunk's. */
  #addPiece(piece: Uint8Array): void {
    const unfinished = this.#unfinished;
    const endsLine = piece[piece.length - 1] === LF;
    if (this.#isSkipping) {
      this.#isSkipping = !endsLine;
      if (endsLine) this.#opened.append(LINE_FEED);
    } else if (endsLine && unfinished.length === 0) {
      this.#addLine(piece);
    } else {
      unfinished.append(piece);
      if (endsLine) this.#addLine(unfinished.take());
    }
  }

  *#giveUpLine(): Generator<Found> {
    this.#unfinished.take();
    this.#isSkipping = true;
    yield* this.#flush();
    yield tooLong(this.#context.settings.maxRecord);
  }

  #addLine(line: Uint8Array): void {
    const { bytes, stream, isPartial } = this.#envelope.open(line, this.#joining);
    if (this.#joining !== undefined && stream !== this.#joining) return this.#defer(line);
    this.#opened.append(bytes);
    if (isPartial) {
      this.#joining = stream;
      this.#owedLines++;
    } else if (this.#joining !== undefined) {
      this.#endJoining();
    }
  }

  #defer(line: Uint8Array): void {
    this.#deferred.push(line.slice());
    this.#deferredBytes += line.length;
    // A line whose end never comes is given up, and so refused as cut off.
    if (this.#deferredBytes > this.#context.settings.maxRecord) this.#endJoining();
  }

  #endJoining(): void {
    for (; this.#owedLines > 0; this.#owedLines--) this.#opened.append(LINE_FEED);
    this.#joining = undefined;
    this.#deferredBytes = 0;
    for (const line of this.#deferred.splice(0)) this.#addLine(line);
  }

  #flush(): Iterable<Found> {
    return this.#opened.length > 0 ? this.#reader.read(this.#opened.take()) : [];
  }
}
