// The figures of the jobs that are held, in columns that every solver shares.

import {
  type Column,
  newColumn,
  nextCapacity,
  NO_ROWS,
  resized,
  widened,
} from "../core/columns.ts";
import { type Decimal, times } from "../core/decimal.ts";
import { FAR, type Window } from "../model/grid.ts";

/** No row. */
export const NONE = -1;

/** The state of a row that was just added. 0 is a dropped row; a solver may use the other bits. */
export const HELD = 1;

/**
 * The jobs held, one row each. A job may use the slots `release <= slot < due`.
 *
 * Rows are always in input order, so a row's number is all that the tie rule needs.
 */
export class JobTable {
  release: Column = newColumn(Int32Array);
  due: Column = newColumn(Int32Array);
  weight: Column = newColumn(Int32Array);
  /** In slots. Without this column every job takes one. */
  length: Column | undefined;
  state: Uint8Array = newColumn(Uint8Array);
  /** Rows in use, dropped ones included. */
  size = 0;
  /** Rows not dropped. */
  held = 0;
  /** Until this is set, the release column is never written and so takes no memory. */
  hasReleases = false;
  /** Exact times, for the few jobs whose slot numbers do not tell enough. */
  windows: Map<number, Window> = new Map();
  #moved: Int32Array = NO_ROWS;
  #lent: Int32Array = NO_ROWS;

  /** Appends a job and returns its row. */
  add(release: number, due: number, weight: number): number {
    const row = this.size++;
    if (row === this.due.length) this.#grow();
    if (release !== 0) this.hasReleases = true;
    if (this.hasReleases) this.release[row] = release;
    this.due[row] = due;
    this.weight[row] = weight;
    if (
      this.due[row] !== due || this.weight[row] !== weight ||
      (release !== 0 && this.release[row] !== release)
    ) {
      this.#widen(row, release, due, weight);
    }
    this.state[row] = HELD;
    this.held++;
    return row;
  }

  /** Gives the newest row its length. */
  setLength(row: number, length: number): void {
    let column = this.length ??= new Int32Array(this.due.length);
    if ((length | 0) !== length) column = this.length = widened(column, row);
    column[row] = length;
  }

  lengthOf(row: number): number {
    return this.length === undefined ? 1 : this.length[row];
  }

  /** Whether the job could be on time if it had a machine to itself. */
  fits(row: number): boolean {
    return this.lengthOf(row) <= this.due[row] - this.release[row];
  }

  /** Multiplies every time by `factor`. A deadline goes no further than slot FAR. */
  rescale(factor: number, oldTick: Decimal): void {
    for (const row of this.rows()) {
      if (this.due[row] * factor < FAR || this.windows.has(row)) continue;
      const release = times(oldTick, this.release[row]);
      this.windows.set(row, { release, deadline: times(oldTick, this.due[row]) });
    }
    const scaled = (narrow: Column) => {
      const column = widened(narrow, this.size);
      for (let row = 0; row < this.size; row++) {
        column[row] = Math.max(-FAR, Math.min(FAR, column[row] * factor));
      }
      return column;
    };
    this.release = scaled(this.release);
    this.due = scaled(this.due);
    this.length &&= scaled(this.length);
  }

  drop(row: number): void {
    this.state[row] = 0;
    this.held--;
    if (this.windows.size > 0) this.windows.delete(row);
    if (row === this.size - 1) this.size--;
  }

  /** The tie rule: the heavier job ranks higher, and of equals the one read first. */
  outranks(a: number, b: number): boolean {
    const weight = this.weight;
    return weight[a] > weight[b] || (weight[a] === weight[b] && a < b);
  }

  /** The rows whose state has any of `bits`, in input order. */
  rows(bits = 0xff, rows: Int32Array = newColumn(Int32Array, this.held)): Int32Array {
    let count = 0;
    for (let row = 0; row < this.size; row++) {
      if (this.state[row] & bits) rows[count++] = row;
    }
    return count === rows.length ? rows : rows.subarray(0, count);
  }

  /**
   * The same in a buffer that is reused, so valid until the next call. An endless feed's garbage
   * would otherwise outweigh all that it holds.
   */
  borrowRows(bits: number): Int32Array {
    if (this.#lent.length < this.held) this.#lent = newColumn(Int32Array, this.due.length);
    return this.rows(bits, this.#lent);
  }

  /** Closes the gaps. Returns each old row's new number, or NONE, valid until the next call. */
  compact(): Int32Array {
    const { release, due, weight, length, state, size, hasReleases } = this;
    if (this.#moved.length < size) this.#moved = new Int32Array(due.length);
    const moved = this.#moved;
    let to = 0;
    for (let row = 0; row < size; row++) {
      if (state[row] === 0) {
        moved[row] = NONE;
        continue;
      }
      if (hasReleases) release[to] = release[row];
      due[to] = due[row];
      weight[to] = weight[row];
      if (length !== undefined) length[to] = length[row];
      state[to] = state[row];
      moved[row] = to++;
    }
    this.size = to;
    this.windows = new Map(Array.from(this.windows, ([row, window]) => [moved[row], window]));
    return moved.subarray(0, size);
  }

  #widen(row: number, release: number, due: number, weight: number): void {
    if (this.release[row] !== release) (this.release = widened(this.release, row))[row] = release;
    if (this.due[row] !== due) (this.due = widened(this.due, row))[row] = due;
    if (this.weight[row] !== weight) (this.weight = widened(this.weight, row))[row] = weight;
  }

  #grow(): void {
    const capacity = nextCapacity(this.due.length);
    this.release = this.hasReleases ? resized(this.release, capacity) : new Int32Array(capacity);
    this.due = resized(this.due, capacity);
    this.weight = resized(this.weight, capacity);
    this.length &&= resized(this.length, capacity);
    this.state = resized(this.state, capacity);
  }
}
