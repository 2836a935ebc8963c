// Buffers the bytes of a source that have come and are not yet parsed.

import { LF, NUL } from "../base/text/ascii.ts";
import { Batch, PADDING } from "./batch.ts";
import type { InputSettings } from "./settings.ts";

/** Scanned jobs are handed on in runs that stay in the processor's cache. */
const BATCH_JOBS = 512;

export class InputBuffer {
  /** Holds the bytes, and is filled with the jobs that are scanned in them. */
  readonly batch: Batch;
  length = 0;
  /** Where the last whole line ends. */
  linesEnd = 0;

  constructor(settings: InputSettings) {
    this.batch = Batch.forScanner(settings, BATCH_JOBS);
  }

  /** Drops the first `taken` bytes, and adds a chunk at the end. */
  refill(taken: number, chunk: Uint8Array): void {
    const { batch } = this;
    const old = batch.bytes;
    const left = this.length - taken;
    if (left + chunk.length + PADDING > old.length) {
      batch.use(new Uint8Array(2 * (left + chunk.length + PADDING)));
      batch.bytes.set(old.subarray(taken, this.length));
    } else if (taken > 0) old.copyWithin(0, taken, this.length);
    const lineEnd = chunk.lastIndexOf(LF);
    this.linesEnd = lineEnd >= 0 ? left + lineEnd + 1 : Math.max(0, this.linesEnd - taken);
    batch.bytes.set(chunk, left);
    this.length = left + chunk.length;
    // Readers look a few bytes ahead, and must not see old ones there.
    batch.bytes.fill(NUL, this.length, this.length + 4);
  }
}
