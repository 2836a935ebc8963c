// The table of the jobs in memory: a row for each, and a column for each of its numbers.

import * as columns from "../base/collections/columns.ts";
import type { Column } from "../base/collections/columns.ts";
import type { Figures, OptionalFigure } from "./figures.ts";
import type { ExactWindow } from "./timeline.ts";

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
  /** The columns of the optional figures that the run has. */
  optional: Partial<Record<OptionalFigure, Column>> = {};
  state: Uint8Array = columns.newColumn(Uint8Array);
  /** Rows in use, dropped ones included. */
  size = 0;
  /** Rows not dropped. */
  held = 0;
  /** Until this is set, the release column is never written and so takes no memory. */
  hasReleases = false;
  /** Exact times, for the few jobs whose steps do not tell enough. */
  windows: Map<number, ExactWindow> = new Map();
  #optionalNames: OptionalFigure[] = [];
  #rareNames: OptionalFigure[] = [];
  #moved: Int32Array = columns.NO_ROWS;
  #lent: Int32Array = columns.NO_ROWS;

  /** Says which optional figures the jobs have, before there is any job. */
  keepOptional(names: OptionalFigure[]): void {
    this.optional = {};
    this.#optionalNames = names;
    this.#rareNames = names.filter((name) => name !== "length" && name !== "rounding");
    for (const name of names) this.optional[name] = columns.newColumn(Int32Array);
  }

  /** Appends a job and returns its row. */
  add(release: number, deadline: number, weight: number): number {
    const row = this.size;
    if (row === this.deadline.length) this.#grow();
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

  /** Gives the newest row the optional figures of a job. */
  addOptional(row: number, figures: Figures, job: number): void {
    const { optional } = this;
    // These two are named, since every job with a length has them, and a lookup by name is slow.
    if (optional.length !== undefined) {
      optional.length = columns.withValue(optional.length, row, figures.length[job]);
      optional.rounding![row] = figures.rounding[job];
    }
    for (const name of this.#rareNames) {
      optional[name] = columns.withValue(optional[name]!, row, figures[name][job]);
    }
  }

  /** A table of some rows, in their order, with their lengths. */
  part(rows: Int32Array): JobTable {
    const part = new JobTable();
    part.release = columns.gathered(this.release, rows);
    part.deadline = columns.gathered(this.deadline, rows);
    part.weight = columns.gathered(this.weight, rows);
    part.optional.length = columns.gathered(this.optional.length!, rows);
    part.optional.rounding = rows.map((row) => this.optional.rounding![row]);
    part.state = new Uint8Array(rows.length).fill(HELD);
    part.size = rows.length;
    part.held = rows.length;
    part.hasReleases = true;
    return part;
  }

  /** Readies the releases and deadlines to be changed in place. */
  widenTimes(): void {
    this.release = columns.widened(this.release, this.size);
    this.deadline = columns.widened(this.deadline, this.size);
  }

  lengthOf(row: number): number {
    const { length } = this.optional;
    return length === undefined ? 1 : length[row];
  }

  isRequired(row: number): boolean {
    return this.weight[row] === Infinity;
  }

  /** What a job counts for in the totals. */
  worthOf(row: number): number {
    const weight = this.weight[row];
    return weight === Infinity ? this.optional.ownWeight![row] : weight;
  }

  kindOf(row: number): number {
    const { kind } = this.optional;
    return kind === undefined ? 0 : kind[row];
  }

  /** Whether the job could be on time if it had a machine to itself. */
  fits(row: number): boolean {
    return this.lengthOf(row) <= this.deadline[row] - this.release[row];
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
    for (const column of Object.values(this.optional)) columns.moveRows(column, moved);
    this.size = to;
    this.windows = new Map(Array.from(this.windows, ([row, window]) => [moved[row], window]));
    return moved;
  }

  #widen(row: number, release: number, deadline: number, weight: number): void {
    if (this.hasReleases) this.release = columns.withValue(this.release, row, release);
    this.deadline = columns.withValue(this.deadline, row, deadline);
    this.weight = columns.withValue(this.weight, row, weight);
  }

  #grow(): void {
    const capacity = columns.nextCapacity(this.deadline.length);
    this.release = this.hasReleases
      ? columns.resized(this.release, capacity)
      : new Int32Array(capacity);
    this.deadline = columns.resized(this.deadline, capacity);
    this.weight = columns.resized(this.weight, capacity);
    this.state = columns.resized(this.state, capacity);
    for (const name of this.#optionalNames) {
      this.optional[name] = columns.resized(this.optional[name]!, capacity);
    }
  }
}
