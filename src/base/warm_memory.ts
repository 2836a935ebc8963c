// Shared memory whose pages a helper thread faults in ahead of use. A page fault costs more than
// filling the page, and is the largest cost of a run that keeps many records.

/** Memory that is never touched costs only addresses. */
const SIZE = 2 ** 30;
const SYSTEM_PAGE = 4096;
/** So many bytes are kept warm beyond those in use, and so many are touched in one go. */
const AHEAD = 1 << 22;
const STEP = 1 << 17;
// The first words count the bytes that were handed out, and those that were touched.
const USED = 0;
const TOUCHED = 1;

export class WarmMemory {
  readonly memory: SharedArrayBuffer;
  readonly #words: Int32Array;

  /** A helper is given the main thread's memory. */
  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(SIZE)) {
    this.memory = memory;
    this.#words = new Int32Array(memory);
  }

  /** Zeros that are never given back. Undefined once all is used. */
  take(bytes: number): Uint8Array | undefined {
    const start = Math.max(SYSTEM_PAGE, this.#words[USED]);
    if (start + bytes > SIZE) return undefined;
    Atomics.store(this.#words, USED, start + bytes);
    return new Uint8Array(this.memory, start, bytes);
  }

  /** For a helper with nothing else to do. Returns false if there was nothing to touch. */
  warm(): boolean {
    const words = this.#words;
    const used = Atomics.load(words, USED);
    const from = Math.max(used, Atomics.load(words, TOUCHED));
    if (used === 0 || from >= Math.min(used + AHEAD, SIZE - STEP)) return false;
    Atomics.store(words, TOUCHED, from + STEP);
    // This writes, but changes nothing, so it does no harm if the main thread is already there.
    for (let at = from; at < from + STEP; at += SYSTEM_PAGE) {
      Atomics.compareExchange(words, at >> 2, 0, 0);
    }
    return true;
  }
}
