// The error that the library throws for bad data.

/**
 * Bad data. The message says where, what is wrong and the way out.
 *
 * @example
 * ```ts
 * import { FeedError, schedule } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * assert.throws(
 *   () => schedule([{ deadline: 1, weight: 2 }, { deadline: 2 }]),
 *   (error) => error instanceof FeedError && error.line === 2,
 * );
 * ```
 */
export class FeedError extends Error {
  /** Always `"FeedError"`. */
  override readonly name = "FeedError";
  /** The line on which the record begins, from 1. For job objects, the job's position. */
  readonly line: number;

  /** An error about the record on `line`. */
  constructor(message: string, line: number, options?: ErrorOptions) {
    super(message, options);
    this.line = line;
  }
}
