// Seeded random numbers that are the same on every runtime.

/** Marsaglia's xorshift generator. */
export class Random {
  #state = 0x2545f491;

  /** From 0 up to, but not including, 1. */
  next(): number {
    let state = this.#state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.#state = state;
    return (state >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return this.next() * limit | 0;
  }
}
