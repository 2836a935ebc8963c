// Buffers the first lines of a source, until they show its format.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { CR, isLineEnd, LF } from "../../base/text/ascii.ts";
import type { InputSettings } from "../settings.ts";
import { contentStart } from "../text/text_reader.ts";
import type { Envelope } from "./containers/container_reader.ts";
import { DOCKER_TEXT, isDockerLine } from "./containers/docker_file.ts";
import { envelopesOf } from "./containers/prefixes.ts";

/** A format must show within this many lines, and this many bytes. */
export const HEAD_LINES = 20;
const HEAD_BYTES = 1 << 22;
/** A line's `text` has at most this many bytes. */
const TEXT_BYTES = 2000;

const decoder = new TextDecoder();

/** A line that is not blank. */
export interface Line {
  readonly number: number;
  /** Where it begins in the head. */
  readonly start: number;
  /** Without the line end, and without the wrapping of `envelope`. */
  readonly bytes: Uint8Array;
  /** Its beginning. */
  readonly text: string;
  /** Its end has come. */
  readonly isWhole: boolean;
  readonly envelope?: Envelope;
}

export class Head {
  readonly settings: InputSettings;
  /** The whole lines. */
  readonly lines: Line[] = [];
  unfinished: Line | undefined;
  /** No more will be added: the source has ended or gone silent, or the head is full. */
  isFinal = false;
  readonly #buffer = new ByteBuffer();
  /** Where the next line begins, and its number. */
  #next = 0;
  #number = 1;

  readonly #mostLines: number;

  /** `linesBefore` have been dropped. */
  constructor(settings: InputSettings, mostLines = 2 * HEAD_LINES, linesBefore = 0) {
    this.settings = settings;
    this.#mostLines = mostLines;
    this.#number += linesBefore;
  }

  /** The lines that have been found, blank ones too, and the bytes after them. */
  get found(): { lines: number; rest: Uint8Array } {
    return { lines: this.#number - 1, rest: this.bytes.subarray(this.#next) };
  }

  get bytes(): Uint8Array {
    return this.#buffer.bytes.subarray(0, this.#buffer.length);
  }

  get isFull(): boolean {
    return this.#buffer.length > HEAD_BYTES;
  }

  get hasEnoughLines(): boolean {
    return this.#number > HEAD_LINES + 1;
  }

  append(chunk: Uint8Array): void {
    this.#buffer.append(chunk);
  }

  /** The bytes from a line's start to the end of the whole lines. */
  wholeLinesFrom(line: Line): Uint8Array {
    return this.bytes.subarray(line.start, this.#next);
  }

  /** Adds the lines that have come. Once the source has ended, the last needs no line end. */
  findLines(hasEnded: boolean): void {
    const { bytes } = this;
    this.unfinished = undefined;
    while (this.#next < bytes.length && this.lines.length < this.#mostLines) {
      let end = this.#next;
      while (end < bytes.length && !isLineEnd(bytes[end])) end++;
      const start = contentStart(bytes, this.#next, end);
      // A return may be the first half of a line end.
      const isWhole = hasEnded || end + (bytes[end] === CR ? 1 : 0) < bytes.length;
      const content = bytes.subarray(start, end);
      const line = {
        number: this.#number,
        start,
        bytes: content,
        text: beginningOf(content),
        isWhole,
      };
      if (!isWhole) {
        this.unfinished = line;
        return;
      }
      if (line.text.trim() !== "") this.lines.push(line);
      this.#next = Math.min(
        bytes.length,
        end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1),
      );
      this.#number++;
    }
  }
}

/** The line as it is, and then without each wrapping that it could have. */
export function unwrappings(line: Line): Line[] {
  return [line, ...envelopesOf(line.bytes).map((envelope) => opened(line, envelope))];
}

/** The same for a log, whose own layout may take a wrapping for a part of it: the bare line comes last. */
export function logUnwrappings(line: Line): Line[] {
  if (isDockerLine(line.bytes)) return [opened(line, DOCKER_TEXT)];
  const [bare, ...inner] = unwrappings(line);
  return [...inner, bare];
}

export function opened(line: Line, envelope: Envelope): Line {
  const { bytes } = envelope.open(line.bytes, undefined);
  const content = bytes.subarray(0, bytes.findLastIndex((byte) => !isLineEnd(byte)) + 1);
  return { ...line, bytes: content, text: beginningOf(content), envelope };
}

function beginningOf(bytes: Uint8Array): string {
  return decoder.decode(bytes.subarray(0, TEXT_BYTES));
}
