// A component is a group of jobs whose windows overlap no other job's, so it can be solved by
// itself.

import { keepWhere } from "../../base/collections/columns.ts";
import { type Decimal, decimalOf, unitsAt } from "../../base/decimal.ts";
import { OutOfRange } from "../../base/errors/fault.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import type { Plan } from "../../jobs/plan.ts";
import { FAR } from "../../core/job_table.ts";

/** Keeps the rows that fit their windows and need a machine. A job of length 0 is in no component. */
export function timedRows(table: FeedTable, rows: Int32Array): Int32Array {
  return keepWhere(rows, (row) => table.lengthOf(row) > 0 && table.fits(row));
}

/** Cuts rows, given in release order, into components. */
export function* componentsOf(table: FeedTable, rows: Int32Array): Generator<Int32Array> {
  let next = 0;
  for (let first = 0; first < rows.length; first = next) {
    let end = table.deadline[rows[next]];
    next++;
    while (next < rows.length && table.release[rows[next]] < end) {
      end = Math.max(end, table.deadline[rows[next]]);
      next++;
    }
    yield rows.subarray(first, next);
  }
}

/** A component's jobs in release order. Times are whole, and count from the first release. */
export class Component {
  readonly count: number;
  readonly machines: number;
  readonly origin: number;
  readonly release: Float64Array;
  readonly deadline: Float64Array;
  readonly length: Float64Array;
  /** Weights in multiples of `unit`. They are whole if `isWhole`, and else at most about 1. */
  readonly value: Float64Array;
  readonly unit: Decimal;
  /** Values and all their sums are exact, so a bound may be rounded down to a whole number. */
  readonly isWhole: boolean;
  /** Jobs are due in the order of their release, as under one time limit. */
  readonly isInOrder: boolean = true;
  readonly #table: FeedTable;
  readonly #rows: Int32Array;

  /** Throws `Fault` if the times are out of range. */
  constructor(table: FeedTable, rows: Int32Array, machines: number) {
    const count = rows.length;
    this.count = count;
    const origin = table.release[rows[0]];
    this.origin = origin;
    this.machines = Math.min(machines, count);
    this.release = new Float64Array(count);
    this.deadline = new Float64Array(count);
    this.length = new Float64Array(count);
    this.value = new Float64Array(count);
    this.#table = table;
    this.#rows = rows;
    let allDone = 0;
    for (let job = 0; job < count; job++) {
      this.release[job] = table.release[rows[job]] - origin;
      this.length[job] = table.lengthOf(rows[job]);
      allDone += this.length[job];
      this.value[job] = table.weight[rows[job]];
    }
    // A timetable without needless waiting is over by then, so no deadline need be later.
    allDone += this.release[count - 1];
    for (let job = 0; job < count; job++) {
      const deadline = Math.min(table.deadline[rows[job]] - origin, allDone);
      this.deadline[job] = deadline;
      if (job > 0 && deadline < this.deadline[job - 1]) this.isInOrder = false;
      if (Math.max(deadline, origin + deadline) >= FAR) throw new OutOfRange();
    }
    const wholeUnit = makeWhole(this.value);
    this.isWhole = wholeUnit !== undefined;
    this.unit = wholeUnit ?? makeSmall(this.value);
  }

  /** Some of its jobs by themselves, in the same order. */
  part(jobs: Int32Array): Component {
    return new Component(this.#table, jobs.map((job) => this.#rows[job]), this.machines);
  }

  /** The weights as whole numbers in some unit, without any rounding. */
  exactValues(): bigint[] {
    const weights = Array.from(this.#rows, (row) => decimalOf(this.#table.weight[row]));
    const scale = weights.reduce((most, { scale }) => Math.max(most, scale), 0);
    return weights.map((weight) => unitsAt(weight, scale));
  }

  valueOf({ start }: Plan): number {
    let sum = 0;
    for (let job = 0; job < this.count; job++) {
      if (!Number.isNaN(start[job])) sum += this.value[job];
    }
    return sum;
  }

  /** Exactly, whatever the weights. */
  isHeavier(a: Plan, b: Plan): boolean {
    if (this.isWhole) return this.valueOf(a) > this.valueOf(b);
    const sign = (job: number) =>
      BigInt(Number.isNaN(b.start[job])) - BigInt(Number.isNaN(a.start[job]));
    return this.exactValues().reduce((sum, value, job) => sum + sign(job) * value, 0n) > 0n;
  }

  /**
   * More than the rounding error in a bound of about `size`, by the proof in docs/algorithms.md.
   */
  errorIn(size: number): number {
    return (this.count + 8) * 2 ** -49 * size;
  }

  /** Makes a bound that was computed in doubles true. */
  safeBound(bound: number): number {
    const safe = bound + this.errorIn(bound);
    return this.isWhole ? Math.floor(safe) : safe;
  }
}

/** Divides short decimals by their greatest common divisor, and returns it. Others stay. */
function makeWhole(weights: Float64Array): Decimal | undefined {
  let scale = 0;
  let factor = 1;
  let sum = 0;
  let divisor = 0;
  for (let job = 0; job < weights.length; job++) {
    const weight = weights[job];
    for (; Math.round(weight * factor) / factor !== weight; factor *= 10) {
      scale++;
      if (scale > 9) return undefined;
    }
    sum += weight;
  }
  if (!(sum * factor < (scale === 0 ? 2 ** 53 : 1e15))) return undefined;
  for (let job = 0; job < weights.length; job++) {
    let rest = Math.round(weights[job] * factor);
    weights[job] = rest;
    while (rest > 0 && divisor !== 1) [divisor, rest] = [rest, divisor % rest];
  }
  for (let job = 0; divisor > 1 && job < weights.length; job++) weights[job] /= divisor;
  return { units: BigInt(divisor), scale };
}

/** Divides weights by the greatest, so that no sum overflows, and returns that. */
function makeSmall(weights: Float64Array): Decimal {
  const greatest = weights.reduce((most, weight) => Math.max(most, weight));
  for (let job = 0; job < weights.length; job++) weights[job] /= greatest;
  return decimalOf(greatest);
}
