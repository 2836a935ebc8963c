// A stable radix sort of row numbers by a column of whole numbers.

import { type Column, newColumn, NO_ROWS } from "./columns.ts";

/** Up to this many rows, setting up the radix sort would cost more than it saves. */
const FEW = 24;

/** A sorter that keeps its buffers for the next time. */
export class RowSorter {
  #spare: Int32Array = NO_ROWS;
  #next: Int32Array = NO_ROWS;

  /**
   * Sorts in place; equal rows keep their order. The radix is about the number of rows, so
   * values that lie close together take one pass.
   */
  sort(rows: Int32Array, column: Column): Int32Array {
    const length = rows.length;
    let isSorted = true;
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 0; at < length; at++) {
      const value = column[rows[at]];
      if (value < least) least = value;
      if (value >= greatest) greatest = value;
      else isSorted = false;
    }
    if (isSorted) return rows;
    if (length <= FEW) return sortByInsertion(rows, column);

    // Values past 2^53 are even, so they stay exact when an even number is taken from them.
    least = 2 * Math.floor(least / 2);
    const range = greatest - least + 1;
    const base = range <= 2 * length + 64 ? range : 2 ** (32 - Math.clz32(length + 64));
    // A sorter that is used again gets room to spare.
    const growth = this.#spare === NO_ROWS ? 1 : 4;
    if (this.#spare.length < length) this.#spare = newColumn(Int32Array, growth * length);
    if (this.#next.length <= base) this.#next = newColumn(Int32Array, growth * base + 1);
    const spare = this.#spare.subarray(0, length);
    const next = this.#next.subarray(0, base + 1);
    for (let unit = 1; unit <= greatest - least; unit *= base) {
      next.fill(0);
      for (let at = 0; at < length; at++) next[digitOf(column[rows[at]] - least, unit, base) + 1]++;
      for (let digit = 1; digit < base; digit++) next[digit] += next[digit - 1];
      for (let at = 0; at < length; at++) {
        const digit = digitOf(column[rows[at]] - least, unit, base);
        spare[next[digit]] = rows[at];
        next[digit]++;
      }
      rows.set(spare);
    }
    return rows;
  }
}

export function sortRows(rows: Int32Array, column: Column): Int32Array {
  return new RowSorter().sort(rows, column);
}

function sortByInsertion(rows: Int32Array, column: Column): Int32Array {
  for (let next = 1; next < rows.length; next++) {
    const row = rows[next];
    let at = next;
    for (; at > 0 && column[rows[at - 1]] > column[row]; at--) rows[at] = rows[at - 1];
    rows[at] = row;
  }
  return rows;
}

function digitOf(value: number, unit: number, base: number): number {
  if (unit === 1 && value < base) return value | 0;
  const shifted = Math.floor(value / unit);
  return shifted - Math.floor(shifted / base) * base | 0;
}
