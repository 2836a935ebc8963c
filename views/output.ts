// The buffer that a view writes to, and the caller empties.

import { viewOf } from "../core/ascii.ts";

const encoder = new TextEncoder();

/** One buffer is used over and over, so a long output makes no garbage. */
export class Output {
  view: DataView = viewOf(new Uint8Array(4096));
  length = 0;

  /** Makes room for `extra` more bytes. */
  reserve(extra: number): void {
    if (this.length + extra <= this.view.byteLength) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.#bytes(0, this.length));
    this.view = viewOf(larger);
  }

  writeText(text: string): void {
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.#bytes(this.length, 3 * text.length)).written;
  }

  /** What was written since the last call. It is valid until the next write. */
  take(): Uint8Array {
    const bytes = this.#bytes(0, this.length);
    this.length = 0;
    return bytes;
  }

  #bytes(start: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, start, length);
  }
}
