// A list of exact numbers that takes ten bytes for each, where an object would take sixty.

import { nextCapacity, resized } from "../base/collections/columns.ts";
import type { Decimal } from "../base/decimal.ts";

/** Stands for the scale of a number that has too many digits for its place. */
const LARGE = -1;

export class DecimalColumn {
  #units = new BigInt64Array(16);
  #scales = new Int16Array(16);
  readonly #large = new Map<number, Decimal>();

  get(index: number): Decimal {
    const scale = this.#scales[index];
    return scale === LARGE ? this.#large.get(index)! : { units: this.#units[index], scale };
  }

  /** `index` is at most one past the last. */
  set(index: number, value: Decimal): void {
    if (index === this.#units.length) {
      this.#units = resized(this.#units, nextCapacity(index));
      this.#scales = resized(this.#scales, nextCapacity(index));
    }
    this.#units[index] = value.units;
    const fits = this.#units[index] === value.units;
    this.#scales[index] = fits ? value.scale : LARGE;
    if (!fits) this.#large.set(index, value);
  }
}
