// Counts jobs and adds up their weights, exactly.

import { add, type Decimal, decimalOf, ZERO } from "../base/decimal.ts";
import type { FeedTable } from "./feed_table.ts";

/**
 * A count of jobs and the sum of their weights. Whole numbers and short decimals add up exactly, so
 * 0.1 + 0.2 is 0.3 and the order does not matter. Other fractions get a compensated binary sum,
 * and only that part is rounded.
 */
export class WeightSum {
  count = 0;
  // The sum is in three parts: what outgrew a double, whole numbers with billionths, and the rest.
  #large: Decimal = ZERO;
  #whole = 0;
  #billionths = 0;
  #binary = 0;
  #binaryError = 0;

  static of(jobs: FeedTable, rows: Int32Array): WeightSum {
    const total = new WeightSum();
    for (let at = 0; at < rows.length; at++) total.add(jobs.worthOf(rows[at]));
    return total;
  }

  /** The total of the rows that pass a test. */
  static where(jobs: FeedTable, test: (row: number) => boolean): WeightSum {
    const total = new WeightSum();
    for (let row = 0; row < jobs.size; row++) if (test(row)) total.add(jobs.worthOf(row));
    return total;
  }

  add(weight: number): void {
    this.count++;
    const whole = this.#whole + weight;
    if (Math.floor(weight) === weight && whole <= Number.MAX_SAFE_INTEGER) this.#whole = whole;
    else this.#addAwkward(weight);
  }

  get weight(): Decimal {
    const exact = add(this.#large, this.#small());
    if (this.#binary === 0) return exact;
    return add(exact, decimalOf(this.#binary + this.#binaryError));
  }

  #addAwkward(weight: number): void {
    const whole = Math.floor(weight);
    if (this.#whole + whole > Number.MAX_SAFE_INTEGER || this.#billionths > 1e15) {
      this.#large = add(this.#large, this.#small());
      this.#billionths = 0;
      this.#whole = 0;
    }
    if (whole === weight) {
      this.#large = add(this.#large, decimalOf(weight));
      return;
    }
    const scale = weight < 1e6 ? 1e9 : 1e3;
    const units = Math.round(weight * scale);
    if (units < 1e15 && units / scale === weight) {
      this.#whole += whole;
      this.#billionths += (units - whole * scale) * (1e9 / scale);
      return;
    }
    const sum = this.#binary + weight;
    const taken = sum - this.#binary;
    this.#binaryError += (this.#binary - (sum - taken)) + (weight - taken);
    this.#binary = sum;
  }

  #small(): Decimal {
    if (this.#billionths === 0) return decimalOf(this.#whole);
    return add(decimalOf(this.#whole), { units: BigInt(this.#billionths), scale: 9 });
  }
}
