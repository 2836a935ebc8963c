// A whole timetable, made in one go once all its jobs are known.

import { NO_ROWS } from "../base/collections/columns.ts";
import { RowSorter } from "../base/collections/sort_rows.ts";
import type { Decimal } from "../base/decimal.ts";
import type { Task } from "../base/task.ts";
import type { FeedTable } from "./feed_table.ts";
import type { PriceCurve } from "./price_curve.ts";

/** Where each job runs. Jobs are the rows of a table, or those of a part of it. */
export class Plan {
  /** The step in which the job begins, or NaN if it is late. */
  readonly start: Float64Array;
  /** When each job ends, if jobs may pause. */
  end: Float64Array | undefined;
  /** 1 for each job that is late and has a place all the same, if there may be such. */
  late: Uint8Array | undefined;
  /** From 1. */
  readonly machine: Int32Array;
  /** The jobs on time, in time order, once they have been listed. */
  inOrder: Int32Array = NO_ROWS;
  /** More machines would get no more jobs on time. */
  isSaturated = false;
  /** No timetable has more weight. It is left out where the plan makes no such claim. */
  upperBound: Decimal | undefined;
  /** Where the plan has a bound: works out prices that prove one. */
  priceTime: (() => Task<PriceCurve>) | undefined;

  /** At first, every job is late. */
  constructor(jobs: number) {
    this.start = new Float64Array(jobs).fill(NaN);
    this.machine = new Int32Array(jobs);
  }

  place(job: number, start: number, machine: number): void {
    this.start[job] = start;
    this.machine[job] = machine;
  }

  /** Lists the rows that are on time by start and machine. One of length 0 comes before one that begins with it. */
  list(table: FeedTable, rows: Int32Array, sorter: RowSorter = new RowSorter()): void {
    const ties = this.machine.map((number, row) => table.lengthOf(row) === 0 ? 0 : number);
    this.inOrder = sorter.sort(sorter.sort(rows, ties), this.start);
  }

  /** A plan with the same places. */
  copy(): Plan {
    const copy = new Plan(this.start.length);
    copy.start.set(this.start);
    copy.machine.set(this.machine);
    return copy;
  }

  isOnTime(job: number): boolean {
    return !Number.isNaN(this.start[job]);
  }
}

/** Makes a plan for so many machines. `fewer` is its own plan for one machine less, if it has one. */
export type Planner = (machines: number, fewer?: Plan) => Task<Plan>;
