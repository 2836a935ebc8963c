// Notices when the input has gone quiet, so that results need not wait for a full batch.

/** How often a waiting run looks at whether its input has slowed, in milliseconds. */
export const INTERVAL = 50;

export const PAUSED: unique symbol = Symbol("paused");

/**
 * Waits for input, but not past an abort or a pause. A pause is an interval spent mostly waiting, so a
 * trickle counts as one, and a source that keeps the run busy never does: its output does not
 * depend on timing.
 */
export class PauseDetector {
  readonly #signal: AbortSignal | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #intervalBegan = performance.now();
  #waited = 0;
  #wake: (nothing: undefined) => void = () => {};

  constructor(signal: AbortSignal | undefined) {
    this.#signal = signal;
  }

  async wait<Value>(input: Promise<Value>, mindsPauses: boolean): Promise<Value | typeof PAUSED> {
    const signal = this.#signal;
    if (signal === undefined && !mindsPauses) return await input;
    // An input that is left behind may fail with nobody to hear it.
    input.catch(() => {});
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
      const arrived = await this.#sleep(input, mindsPauses);
      signal?.throwIfAborted();
      this.#waited += performance.now() - began;
      if (arrived) return arrived.value;
    }
  }

  /** Ends the current sleep and its timer. */
  wake(): void {
    // Deno takes milliseconds to load its timers, even to clear none.
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wake(undefined);
  }

  #sleep<Value>(input: Promise<Value>, wakes: boolean): Promise<{ value: Value } | undefined> {
    if (wakes) this.#timer ??= setTimeout(() => this.wake(), INTERVAL);
    return new Promise((resolve, reject) => {
      // Store `resolve` itself. V8 puts a closure that is assigned to a field in the old
      // generation, where one for each wait would pile up.
      this.#wake = resolve;
      input.then((value) => resolve({ value }), reject);
    });
  }
}
