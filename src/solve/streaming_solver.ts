// The base of the solvers for queues or lengths under a horizon. They take the jobs in release
// order while the feed is being read, and have placed every one by its end.

import { type Column, moveRows, newColumn, resized } from "../base/collections/columns.ts";
import { RowSorter } from "../base/collections/sort_rows.ts";
import { numberOf, ONE, shift } from "../base/decimal.ts";
import { tickOn } from "../jobs/change_tick.ts";
import { orderFarDeadlines } from "../jobs/feed_table.ts";
import { HELD } from "../core/job_table.ts";
import type { Timebase } from "../jobs/timebase.ts";
import { type Totals, totalsOf, WeightSum } from "../jobs/totals.ts";
import { StreamingWaits } from "../trace/streaming_waits.ts";
import { Solver, type SolverContext, type Timetable } from "./solver.ts";

const LEAST_BATCH = 1024;
/** A row's state once it has been released. Until then it is HELD. */
const RELEASED = 2;

/** No job to come is released before the latest deadline less the horizon, so up to there the order is sure. */
export abstract class StreamingSolver extends Solver {
  readonly #waiting: StreamingWaits;
  readonly #onTime = new WeightSum();
  readonly #place = { start: 0, machine: 0 };
  readonly #sorter = new RowSorter();
  /** Each row's place in the input. Rows move, and a queue's ties must not. */
  #order: Float64Array = newColumn(Float64Array);
  #jobs = 0;
  #latest = -Infinity;

  constructor(context: SolverContext) {
    super(context);
    this.#waiting = new StreamingWaits(context.feed);
  }

  /** Takes the next row in release order. `deadline` is its own, or its rank among the far ones. */
  protected abstract release(row: number, order: number, deadline: number): void;
  /** Every job that is released before `frontier` has been taken. It is Infinity at the end. */
  protected abstract reach(frontier: number): void;
  /** Converts every time that is kept, and multiplies every length by `factor`. */
  protected abstract retime(
    converted: (time: number) => number,
    factor: number,
    deadlines: Column,
  ): void;

  override add(row: number): void {
    const { table } = this.context;
    if (row >= this.#order.length) this.#order = resized(this.#order, table.deadline.length);
    this.#order[row] = this.#jobs;
    this.#jobs++;
    this.#latest = Math.max(this.#latest, table.deadline[row]);
    this.pending++;
    if (this.pending >= Math.max(LEAST_BATCH, table.held / 2)) this.settle();
  }

  override settle(): void {
    this.#advance(this.#latest - this.context.timeline.horizonSteps);
  }

  override close(): Iterable<number> {
    this.#advance(Infinity);
    return [];
  }

  override renumber(moved: Int32Array): void {
    moveRows(this.#order, moved);
  }

  override changedTick(before: Timebase): void {
    const timebase = this.context.timeline as Timebase;
    const converted = (time: number) => tickOn(timebase, before, time);
    const factor = numberOf(shift(ONE, timebase.tickPlaces - before.tickPlaces));
    // On a coarser timebase the latest deadline must not move on.
    this.#latest = converted(this.#latest) - (timebase.tickPlaces < before.tickPlaces ? 1 : 0);
    this.retime(converted, factor, orderFarDeadlines(this.context));
    this.#waiting.retime(converted, factor);
  }

  override timetable(): Timetable {
    throw new Error("every job has been placed by the time that the feed ends");
  }

  override totals(): Totals {
    return totalsOf(this.#onTime, this.context.lateSum, this.context.invalid);
  }

  /** Reports a job on time, and forgets it. They must come in time order. */
  protected serve(row: number, start: number, machine: number): void {
    const { context } = this;
    this.#onTime.add(context.table.weight[row]);
    context.accepted(row);
    this.#place.start = start;
    this.#place.machine = machine;
    context.placed(row, this.#place);
    context.forget(row);
  }

  #advance(frontier: number): void {
    const { table } = this.context;
    const deadlines = orderFarDeadlines(this.context);
    if (deadlines !== table.deadline) this.retime((time) => time, 1, deadlines);
    const rows = this.#sorter.sort(table.borrowRows(HELD), table.release);
    for (let at = 0; at < rows.length && table.release[rows[at]] < frontier; at++) {
      const row = rows[at];
      table.state[row] = RELEASED;
      if (table.optional.length) this.#waiting.takeOut(row);
      this.release(row, this.#order[row], deadlines[row]);
    }
    this.reach(frontier);
    this.pending = 0;
    this.#waiting.check(frontier === Infinity);
  }
}
