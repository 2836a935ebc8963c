// A growable buffer of bytes, which one side writes to and the other empties.

import { viewOf } from "../text/ascii.ts";

const encoder = new TextEncoder();

/** One buffer is used over and over, so a long output makes no garbage. */
export class ByteBuffer {
  bytes: Uint8Array = new Uint8Array(4096);
  view: DataView = viewOf(this.bytes);
  length = 0;

  /** Makes room for `extra` more bytes. */
  reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + extra));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length] = byte;
    this.length++;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  writeText(text: string): void {
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** What was written since the last call. It is valid until the next write. */
  take(): Uint8Array {
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }
}

/** A larger chunk is read in parts, which bounds the reader's buffer and the output of a step. */
export const LARGEST_CHUNK = 1 << 18;
