// A whole timetable, made in one go once all the jobs are known.

import type { Decimal } from "../core/decimal.ts";
import type { JobTable } from "./job_table.ts";

/** Where each job runs, by row. */
export class Plan {
  /** The slot in which the job begins, or NaN if it is late. */
  readonly start: Float64Array;
  readonly machine: Int32Array;
  /** The accepted rows in time order, up to `count`. */
  readonly rows: Int32Array;
  count = 0;
  /** More machines would get no more jobs on time. */
  isSaturated = false;
  /** No timetable has more weight. It is left out where the plan makes no such claim. */
  bound: Decimal | undefined;

  constructor(table: JobTable) {
    this.start = new Float64Array(table.size).fill(NaN);
    this.machine = new Int32Array(table.size);
    this.rows = new Int32Array(table.size);
  }

  /** Adds the next job in time order. */
  place(row: number, start: number, machine: number): void {
    this.start[row] = start;
    this.machine[row] = machine;
    this.rows[this.count++] = row;
  }

  isOnTime(row: number): boolean {
    return this.start[row] === this.start[row];
  }
}

/** Work that pauses now and then, to yield the share of it that is done. */
export type Task<Result> = Generator<number, Result>;

/**
 * Makes a plan for so many machines. `fewer` is its own plan for one machine less, if there is one.
 */
export type Planner = (machines: number, fewer?: Plan) => Task<Plan>;

/** Runs a task as the part from `from` to `to` of a larger one. */
export function* asPart<Result>(task: Task<Result>, from: number, to: number): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}
