// Pulls the pieces of one source, until it ends, its signal aborts or its reader gives up.

import type { InputSettings } from "../settings.ts";
import { PAUSED, PauseDetector } from "./pause_detector.ts";
import { readSource } from "./read_source.ts";
import { cancelSource, type OpenSource } from "./source.ts";

/** UTF-8 bytes, or a group of job objects. */
export type Piece = Uint8Array | unknown[];

export class Puller {
  readonly #source: OpenSource;
  readonly #pieces: AsyncGenerator<Piece>;
  readonly #signal: AbortSignal | undefined;
  readonly #pauses: PauseDetector;
  #pending: Promise<IteratorResult<Piece>> | undefined;
  #stopping: Promise<unknown> | undefined;
  readonly #onAbort = (): void => void this.stop(this.#signal!.reason);

  constructor(source: OpenSource, settings: InputSettings, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#pieces = readSource(source, settings);
    this.#signal = signal;
    this.#pauses = new PauseDetector(signal);
    signal?.addEventListener("abort", this.#onAbort);
  }

  /** The next piece, or undefined at the end. With `mindsPauses`, it also returns when the input has gone quiet. */
  next(): Promise<Piece | undefined>;
  next(mindsPauses: boolean): Promise<Piece | undefined | typeof PAUSED>;
  async next(mindsPauses = false): Promise<Piece | undefined | typeof PAUSED> {
    this.#signal?.throwIfAborted();
    this.#pending ??= this.#pieces.next();
    const next = await this.#pauses.wait(this.#pending, mindsPauses);
    if (next === PAUSED) return next;
    this.#pending = undefined;
    if (!next.done) return next.value;
    this.#stopping ??= Promise.resolve();
    await this.stop(undefined);
  }

  /** Cancels the source, unless it has ended. */
  async stop(reason: unknown): Promise<void> {
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#pauses.wake();
    this.#stopping ??= Promise.allSettled([
      cancelSource(this.#source, reason),
      this.#pieces.return(undefined),
    ]);
    // A generator that is stuck in a read will not return until that read does.
    if (this.#pending === undefined) await this.#stopping;
  }
}
