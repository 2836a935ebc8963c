// Finds where the frames of a Zstandard stream end.

import { damagedArchive } from "../../base/errors/fault.ts";

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;

/** A piece of one frame. */
export interface FramePiece {
  readonly bytes: Uint8Array;
  readonly endsFrame: boolean;
}

/**
 * Cuts a Zstandard stream at the ends of its frames, by their headers (RFC 8878, section 3.1).
 * `node:zlib` stops after one frame of a chunk and takes a cut-off frame for a whole one, silently.
 */
export class ZstdFrames {
  #expected: "magic" | "skippable size" | "descriptor" | "block" = "magic";
  /** The header field being read, lowest byte first. */
  #field: number[] = [];
  /** The bytes to pass over before it. */
  #body = 0;
  #checksum = 0;
  /** The bytes at hand belong to no frame with content. */
  #isSkippable = true;

  /** Whether the stream may end here. */
  get isBetweenFrames(): boolean {
    return this.#expected === "magic" && this.#body === 0 && this.#field.length === 0;
  }

  /** The pieces in the next chunk, less skippable frames. Throws where a frame is missing. */
  *split(chunk: Uint8Array): Generator<FramePiece> {
    let start = 0;
    for (let at = 0; at < chunk.length;) {
      if (this.#body > 0) {
        const passed = Math.min(this.#body, chunk.length - at);
        this.#body -= passed;
        at += passed;
      } else {
        const beginsFrame = this.#take(chunk[at]);
        at++;
        if (beginsFrame) {
          // The magic number may have straddled two chunks.
          yield { bytes: Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd), endsFrame: false };
          start = at;
        }
      }
      if (!this.isBetweenFrames) continue;
      if (!this.#isSkippable) yield { bytes: chunk.subarray(start, at), endsFrame: true };
      this.#isSkippable = true;
    }
    if (!this.#isSkippable) yield { bytes: chunk.subarray(start), endsFrame: false };
  }

  /** Takes a byte of a header. Returns true if it completes the magic number of a real frame. */
  #take(byte: number): boolean {
    const expected = this.#expected;
    if (this.#field.push(byte) < (expected === "descriptor" ? 1 : expected === "block" ? 3 : 4)) {
      return false;
    }
    const value = this.#field.splice(0).reduceRight((high, low) => 256 * high + low);
    if (expected === "magic") {
      this.#isSkippable = value !== FRAME_MAGIC;
      if (this.#isSkippable && value - value % 16 !== SKIPPABLE_MAGIC) {
        throw damagedArchive("zstd", "followed by other data");
      }
      this.#expected = this.#isSkippable ? "skippable size" : "descriptor";
      return !this.#isSkippable;
    }
    if (expected === "skippable size") {
      this.#body = value;
      this.#expected = "magic";
    } else if (expected === "descriptor") {
      const oneSegment = value >> 5 & 1;
      this.#body = 1 - oneSegment + [0, 1, 2, 4][value & 3] + [oneSegment, 2, 4, 8][value >> 6];
      this.#checksum = value & 4;
      this.#expected = "block";
    } else {
      const isLast = value & 1;
      const isOneByte = (value >> 1 & 3) === 1;
      this.#body = (isOneByte ? 1 : value >> 3) + (isLast ? this.#checksum : 0);
      if (isLast) this.#expected = "magic";
    }
    return false;
  }
}
