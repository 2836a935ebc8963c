// What a scanner hands to the run: the figures of many jobs, and where their records lie.

import { viewOf } from "../../core/ascii.ts";

/** Slack after the data, so that reading a word ahead never leaves the buffer. */
export const PADDING = 96;

/**
 * A larger chunk is read in parts, which bounds both the reader's buffer and the output of a step.
 */
export const LARGEST_CHUNK = 1 << 18;

/** Writes records of another form as JSON. That is put off until a record is printed. */
export interface RecordFormat {
  /** The most bytes that a record can take as JSON, with slack for a word more. */
  roomFor(source: DataView, start: number, end: number): number;
  /** Returns the place after the JSON. */
  writeJson(source: DataView, start: number, end: number, target: DataView, at: number): number;
}

/** Jobs scanned from consecutive lines of one buffer. */
export class Batch {
  count = 0;
  /** Where the scanner stopped. */
  end = 0;
  /** How the records become JSON, if they are not. */
  format: RecordFormat | undefined;
  bytes!: Uint8Array;
  view!: DataView;
  /** For each job: where its record begins and ends. */
  readonly spans: Int32Array;
  /** For each job: its release slot, its due slot, its weight, and its length in slots. */
  readonly figures: Float64Array;

  constructor(bytes: Uint8Array, spans: Int32Array, figures: Float64Array) {
    this.spans = spans;
    this.figures = figures;
    this.use(bytes);
  }

  static of(bytes: Uint8Array, capacity: number): Batch {
    return new Batch(bytes, new Int32Array(2 * capacity), new Float64Array(4 * capacity));
  }

  get capacity(): number {
    return this.spans.length >> 1;
  }

  use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
