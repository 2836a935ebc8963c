// The error of a task that never started.

const REASONS = {
  expired: "its deadline passed while it waited",
  shed: "it made room for others",
  closed: "the limiter is closed",
};

/**
 * A `Limiter` has refused a task, which never started. So it is safe to try again.
 *
 * @example
 * ```ts
 * import { LateError, Limiter } from "@punctual/schedule/queue";
 * import assert from "node:assert/strict";
 *
 * const limiter = new Limiter({ concurrency: 1 });
 * await limiter.close();
 * await assert.rejects(limiter.run(() => {}), new LateError("closed"));
 * ```
 */
export class LateError extends Error {
  /** Always `"LateError"`. */
  override readonly name = "LateError";
  /** Its time passed, it made room for others, or the limiter was closed. */
  readonly reason: "expired" | "shed" | "closed";

  /** The error for a reason. */
  constructor(reason: "expired" | "shed" | "closed") {
    super(`the task was refused: ${REASONS[reason]}`);
    this.reason = reason;
  }
}
