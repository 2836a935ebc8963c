// Pulls the pieces of one source, until it ends, its signal aborts or its reader gives up. It also
// notices when the input goes quiet, so that results need not wait for a full batch.

import type { InputSettings } from "../settings.ts";
import { type Piece, readSource } from "./read_source.ts";
import { cancelSource, type OpenSource } from "../../base/source.ts";

/** How often a waiting reader looks at whether its input has slowed, in milliseconds. */
export const INTERVAL = 50;
/**
 * An interval was spent mostly waiting. So a trickle counts as a pause, and a source that keeps the
 * reader busy never does: its output does not depend on timing.
 */
export const PAUSED: unique symbol = Symbol("paused");

export class Puller {
  readonly #source: OpenSource;
  readonly #pieces: AsyncGenerator<Piece>;
  readonly #signal: AbortSignal | undefined;
  #pending: Promise<IteratorResult<Piece>> | undefined;
  #stopping: Promise<unknown> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #intervalBegan = performance.now();
  #waited = 0;
  #resolveSleep: (nothing: undefined) => void = () => {};
  readonly #onAbort = (): void => void this.stop(this.#signal!.reason);

  constructor(source: OpenSource, settings: InputSettings, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#pieces = readSource(source, settings);
    this.#signal = signal;
    signal?.addEventListener("abort", this.#onAbort);
  }

  /** The next piece, or undefined at the end. */
  next(): Promise<Piece | undefined>;
  next(mindsPauses: boolean): Promise<Piece | undefined | typeof PAUSED>;
  async next(mindsPauses = false): Promise<Piece | undefined | typeof PAUSED> {
    this.#signal?.throwIfAborted();
    this.#pending ??= this.#pieces.next();
    const next = await (this.#signal || mindsPauses ? this.#wait(mindsPauses) : this.#pending);
    if (next === PAUSED) return next;
    this.#pending = undefined;
    if (!next.done) return next.value;
    this.#stopping ??= Promise.resolve();
    await this.stop(undefined);
  }

  /** Cancels the source, unless it has ended. */
  async stop(reason: unknown): Promise<void> {
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#wake();
    const pieces = this.#pieces;
    this.#stopping ??= Promise.allSettled([cancelSource(this.#source, reason), pieces.return(0)]);
    // A generator that is stuck in a read will not return until that read does.
    if (this.#pending === undefined) await this.#stopping;
  }

  /** Waits for the pending piece, but not past an abort or a pause. */
  async #wait(mindsPauses: boolean): Promise<IteratorResult<Piece> | typeof PAUSED> {
    const signal = this.#signal;
    // A piece that is left behind may fail with nobody to hear it.
    this.#pending!.catch(() => {});
    for (;;) {
      const began = performance.now();
      const elapsed = began - this.#intervalBegan;
      if (elapsed >= INTERVAL) {
        const wasIdle = this.#waited > 0.8 * elapsed;
        // A source that never waits would starve the timer of `AbortSignal.timeout`.
        if (!wasIdle && signal) await new Promise((resolve) => setTimeout(resolve));
        this.#intervalBegan = performance.now();
        this.#waited = 0;
        if (wasIdle && mindsPauses) return PAUSED;
      }
      signal?.throwIfAborted();
      if (mindsPauses) this.#timer ??= setTimeout(() => this.#wake(), INTERVAL);
      const next = await new Promise<IteratorResult<Piece> | undefined>((resolve, reject) => {
        // Store `resolve` itself. V8 puts a closure that is assigned to a field in the old
        // generation, where one for each wait would pile up.
        this.#resolveSleep = resolve;
        this.#pending!.then(resolve, reject);
      });
      signal?.throwIfAborted();
      this.#waited += performance.now() - began;
      if (next) return next;
    }
  }

  #wake(): void {
    // Deno takes milliseconds to load its timers, even to clear none.
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#resolveSleep(undefined);
  }
}
