// The data structure behind the arrival rule.

import { newColumn, nextCapacity, resized } from "../../core/columns.ts";

/** Emptied layers are cleared away once they outnumber the jobs by so many. */
const SPARE_LAYERS = 64;

/**
 * How many jobs of each release would still be waiting, were the newest always served first. They
 * lie in layers, one for each release, with the oldest at the bottom. The machines have had no rest
 * since the bottom layer's release.
 */
export class WaitingStack {
  /** The jobs in all layers. */
  size = 0;
  #releases: Float64Array = newColumn(Float64Array);
  /** A layer's jobs. An emptied layer has instead, negated, how far down to look for another. */
  #counts: Int32Array = newColumn(Int32Array);
  #bottom = 0;
  #top = -1;

  /** The stack must not be empty. */
  get oldestRelease(): number {
    return this.#releases[this.#bottom];
  }

  /** Adds a job that is released no earlier than any other. */
  push(release: number): void {
    if (this.size === 0 || this.#releases[this.#top] !== release) this.#addLayer(release);
    this.#counts[this.#top] = Math.max(0, this.#counts[this.#top]) + 1;
    this.size++;
  }

  /** Fills so many places with the newest jobs. */
  serve(places: number): void {
    if (places >= this.size) return this.clear();
    const counts = this.#counts;
    let left = places | 0;
    let top = this.#top;
    this.size -= left;
    for (; counts[top] <= left; top--) left -= Math.max(0, counts[top]);
    counts[top] -= left;
    this.#top = top;
  }

  /**
   * Takes out a job whose release is not before the oldest. If it has been served, its place goes
   * to the job that was next in line then, so the effect is the same: the last layer up to its
   * release loses one.
   */
  remove(release: number): void {
    const counts = this.#counts;
    const last = this.#lastLayerBy(release);
    let layer = last;
    while (counts[layer] < 0) layer += counts[layer];
    for (let passed = last; passed > layer;) {
      const next = passed + counts[passed];
      counts[passed] = layer - passed;
      passed = next;
    }
    counts[layer] = counts[layer] > 1 ? counts[layer] - 1 : -1;
    this.size--;
    if (this.size === 0) return this.clear();
    while (counts[this.#bottom] < 0) this.#bottom++;
  }

  clear(): void {
    this.size = 0;
    this.#bottom = 0;
    this.#top = -1;
  }

  #lastLayerBy(release: number): number {
    const releases = this.#releases;
    let low = this.#bottom;
    let high = this.#top;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (releases[middle] <= release) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #addLayer(release: number): void {
    if (this.#top > 2 * this.size + SPARE_LAYERS) this.#dropEmptied();
    this.#top++;
    if (this.#top === this.#counts.length) {
      this.#releases = resized(this.#releases, nextCapacity(this.#top));
      this.#counts = resized(this.#counts, this.#releases.length);
    }
    this.#releases[this.#top] = release;
    this.#counts[this.#top] = 0;
  }

  #dropEmptied(): void {
    let kept = 0;
    for (let layer = this.#bottom; layer <= this.#top; layer++) {
      if (this.#counts[layer] < 0) continue;
      this.#releases[kept] = this.#releases[layer];
      this.#counts[kept] = this.#counts[layer];
      kept++;
    }
    this.#bottom = 0;
    this.#top = kept - 1;
  }
}
