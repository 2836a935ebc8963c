// The table of the jobs in memory: a row for each, and a column for each of its numbers.

import * as columns from "../base/collections/columns.ts";
import type { Column } from "../base/collections/columns.ts";

/** The last step. Later deadlines count as this one: no feed has jobs enough to fill it. */
export const FAR = 2 ** 53;
/** The latest slot for a release. It leaves room to count the slots after it exactly. */
export const LAST_RELEASE = FAR - 2 ** 32;

/** The state of a row that was just added. 0 is a dropped row; a solver may use the other bits. */
export const HELD = 1;

/**
 * The jobs held, one row each. A job may use the steps from its release up to, but not including,
 * its deadline. Rows are always in input order, so a row's number is all that the tie rule needs.
 */
export class JobTable {
  release: Column = columns.newColumn(Int32Array);
  deadline: Column = columns.newColumn(Int32Array);
  weight: Column = columns.newColumn(Int32Array);
  state: Uint8Array = columns.newColumn(Uint8Array);
  /** Rows in use, dropped ones included. */
  size = 0;
  /** Rows not dropped. */
  held = 0;
  /** Until this is set, the release column is never written and so takes no memory. */
  hasReleases = false;
  #moved: Int32Array = columns.NO_ROWS;
  #lent: Int32Array = columns.NO_ROWS;

  /** Appends a job and returns its row. */
  add(release: number, deadline: number, weight: number): number {
    const row = this.size;
    if (row === this.deadline.length) this.grow();
    if (release !== 0) this.hasReleases = true;
    if (this.hasReleases) this.release[row] = release;
    this.deadline[row] = deadline;
    this.weight[row] = weight;
    const isWhole = this.deadline[row] === deadline && this.weight[row] === weight &&
      (release === 0 || this.release[row] === release);
    if (!isWhole) this.#widen(row, release, deadline, weight);
    this.state[row] = HELD;
    this.size++;
    this.held++;
    return row;
  }

  drop(row: number): void {
    this.state[row] = 0;
    this.held--;
    if (row === this.size - 1) this.size--;
  }

  /** The tie rule: the heavier job ranks higher, and of equals the one read first. */
  outranks(a: number, b: number): boolean {
    const weight = this.weight;
    return weight[a] > weight[b] || (weight[a] === weight[b] && a < b);
  }

  /** The rows whose state has any of `bits`, in input order. */
  rows(bits = 0xff, rows: Int32Array = columns.newColumn(Int32Array, this.held)): Int32Array {
    let count = 0;
    for (let row = 0; row < this.size; row++) {
      if (this.state[row] & bits) {
        rows[count] = row;
        count++;
      }
    }
    return count === rows.length ? rows : rows.subarray(0, count);
  }

  /**
   * The same in a buffer that is reused, so valid until the next call. An endless feed's garbage
   * would otherwise outweigh all that it holds.
   */
  borrowRows(bits: number): Int32Array {
    if (this.#lent.length < this.held) {
      this.#lent = columns.newColumn(Int32Array, this.deadline.length);
    }
    return this.rows(bits, this.#lent);
  }

  /** Whether dropped rows take up enough room to be worth a pass over the rest. */
  get isWasteful(): boolean {
    return this.size - this.held > this.held / 2 + 1024;
  }

  /** Closes the gaps. Returns each old row's new number, or NONE, valid until the next call. */
  compact(): Int32Array {
    const { release, deadline, weight, state, size, hasReleases } = this;
    if (this.#moved.length < size) this.#moved = new Int32Array(deadline.length);
    const moved = this.#moved.subarray(0, size);
    let to = 0;
    for (let row = 0; row < size; row++) {
      if (state[row] === 0) {
        moved[row] = columns.NONE;
        continue;
      }
      if (hasReleases) release[to] = release[row];
      deadline[to] = deadline[row];
      weight[to] = weight[row];
      state[to] = state[row];
      moved[row] = to;
      to++;
    }
    this.size = to;
    return moved;
  }

  #widen(row: number, release: number, deadline: number, weight: number): void {
    if (this.hasReleases) this.release = columns.withValue(this.release, row, release);
    this.deadline = columns.withValue(this.deadline, row, deadline);
    this.weight = columns.withValue(this.weight, row, weight);
  }

  protected grow(): void {
    const capacity = columns.nextCapacity(this.deadline.length);
    this.release = this.hasReleases
      ? columns.resized(this.release, capacity)
      : new Int32Array(capacity);
    this.deadline = columns.resized(this.deadline, capacity);
    this.weight = columns.resized(this.weight, capacity);
    this.state = columns.resized(this.state, capacity);
  }
}
