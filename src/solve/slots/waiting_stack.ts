// A stack of the accepted jobs that compete with a newcomer, for `arrival_rule.ts`.

import { countUpTo, newColumn, nextCapacity, resized } from "../../base/collections/columns.ts";

/** Emptied layers are cleared away once they outnumber the others by so many. */
const SPARE_LAYERS = 64;

/**
 * How much work of each release would still be waiting, were the newest always served first. It lies
 * in layers, one for each release, with the oldest at the bottom. The machines have had no rest
 * since the bottom layer's release. Amounts of work are whole numbers.
 */
export class WaitingStack {
  /** In all layers. */
  work = 0;
  #releases: Float64Array = newColumn(Float64Array);
  /** A layer's work. An emptied layer has instead, negated, how far down to look for another. */
  #amounts: Float64Array = newColumn(Float64Array);
  #bottom = 0;
  #top = -1;
  /** The layers that were emptied since they were last cleared away. */
  #emptied = 0;

  /** The stack must not be empty. */
  get oldestRelease(): number {
    return this.#releases[this.#bottom];
  }

  /** Adds some work that is released no earlier than any other. */
  push(release: number, amount: number): void {
    if (this.work === 0 || this.#releases[this.#top] !== release) this.#addLayer(release);
    this.#amounts[this.#top] = Math.max(0, this.#amounts[this.#top]) + amount;
    this.work += amount;
  }

  /** Does up to so much of the newest work. */
  serve(amount: number): void {
    if (amount >= this.work) return this.clear();
    const amounts = this.#amounts;
    let top = this.#top;
    this.work -= amount;
    for (; amounts[top] <= amount; top--) amount -= Math.max(0, amounts[top]);
    amounts[top] -= amount;
    this.#top = top;
  }

  /**
   * Takes out up to so much work, whose release is not before the oldest, and returns how much. If
   * that work has been served, its time goes to what was next in line then. So either way it comes
   * out of the last layer up to its release.
   */
  remove(release: number, most: number): number {
    const amounts = this.#amounts;
    const last = countUpTo(this.#releases, release, this.#bottom + 1, this.#top + 1) - 1;
    const layer = this.#lastWithWork(last);
    const removed = Math.min(most, amounts[layer]);
    amounts[layer] -= removed;
    this.work -= removed;
    if (this.work === 0) this.clear();
    else if (amounts[layer] === 0) {
      amounts[layer] = -1;
      this.#emptied++;
      while (amounts[this.#bottom] < 0) this.#bottom++;
    }
    return removed;
  }

  clear(): void {
    this.work = 0;
    this.#bottom = 0;
    this.#top = -1;
    this.#emptied = 0;
  }

  /** Looks down from a layer, and shortens the way for the next time. */
  #lastWithWork(from: number): number {
    const amounts = this.#amounts;
    let found = from;
    while (amounts[found] < 0) found += amounts[found] | 0;
    for (let passed = from; passed > found;) {
      const next = passed + (amounts[passed] | 0);
      amounts[passed] = found - passed;
      passed = next;
    }
    return found;
  }

  #addLayer(release: number): void {
    if (2 * this.#emptied > this.#top + SPARE_LAYERS) this.#dropEmptied();
    this.#top++;
    if (this.#top === this.#amounts.length) {
      this.#releases = resized(this.#releases, nextCapacity(this.#top));
      this.#amounts = resized(this.#amounts, this.#releases.length);
    }
    this.#releases[this.#top] = release;
    this.#amounts[this.#top] = 0;
  }

  #dropEmptied(): void {
    let kept = 0;
    for (let layer = this.#bottom; layer <= this.#top; layer++) {
      if (this.#amounts[layer] < 0) continue;
      this.#releases[kept] = this.#releases[layer];
      this.#amounts[kept] = this.#amounts[layer];
      kept++;
    }
    this.#bottom = 0;
    this.#top = kept - 1;
    this.#emptied = 0;
  }
}
