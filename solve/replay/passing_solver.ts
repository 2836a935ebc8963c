// What the solvers with queues or lengths share under `--horizon`: they take the jobs in release
// order as the feed passes, and have placed every one by its end.

import { type Column, moveRows, newColumn, resized } from "../../core/columns.ts";
import { numberOf, ONE, shift } from "../../core/decimal.ts";
import { RowSorter } from "../../core/sort_rows.ts";
import type { Ruler } from "../../model/ruler.ts";
import { tickOn } from "../change_tick.ts";
import { orderFarDeadlines } from "../far_deadlines.ts";
import { HELD } from "../job_table.ts";
import { LiveWaiting } from "../revise/live_waiting.ts";
import { type Ledger, Solver, type Timetable } from "../solver.ts";
import { type Totals, totalsOf } from "../totals.ts";
import { WeightSum } from "../weight_sum.ts";

const LEAST_BATCH = 1024;
/** A row's state once it has been released. Until then it is HELD. */
const RELEASED = 2;

/** No job to come is released before the latest deadline less the horizon, so up to there the order is sure. */
export abstract class PassingSolver extends Solver {
  readonly #waiting: LiveWaiting;
  readonly #onTime = new WeightSum();
  readonly #place = { start: 0, machine: 0 };
  readonly #sorter = new RowSorter();
  /** Each row's place in the input. Rows move, and a queue's ties must not. */
  #order: Float64Array = newColumn(Float64Array);
  #jobs = 0;
  #latest = -Infinity;

  constructor(ledger: Ledger) {
    super(ledger);
    this.#waiting = new LiveWaiting(ledger);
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
    const { table } = this.ledger;
    if (row >= this.#order.length) this.#order = resized(this.#order, table.deadline.length);
    this.#order[row] = this.#jobs;
    this.#jobs++;
    this.#latest = Math.max(this.#latest, table.deadline[row]);
    this.pending++;
    if (this.pending >= Math.max(LEAST_BATCH, table.held / 2)) this.settle();
  }

  override settle(): void {
    this.#advance(this.#latest - this.ledger.timeline.horizonSteps);
  }

  override close(): Iterable<number> {
    this.#advance(Infinity);
    return [];
  }

  override renumber(moved: Int32Array): void {
    moveRows(this.#order, moved);
  }

  override changedTick(before: Ruler): void {
    const ruler = this.ledger.timeline as Ruler;
    const converted = (time: number) => tickOn(ruler, before, time);
    const factor = numberOf(shift(ONE, ruler.tickPlaces - before.tickPlaces));
    // On a coarser ruler the latest deadline must not move on.
    this.#latest = converted(this.#latest) - (ruler.tickPlaces < before.tickPlaces ? 1 : 0);
    this.retime(converted, factor, orderFarDeadlines(this.ledger));
    this.#waiting.retime(converted, factor);
  }

  override timetable(): Timetable {
    throw new Error("every job has been placed by the time that the feed ends");
  }

  override totals(): Totals {
    return totalsOf(this.#onTime, this.ledger.lateSum, this.ledger.invalid);
  }

  /** Reports a job on time, and forgets it. They must come in time order. */
  protected serve(row: number, start: number, machine: number): void {
    const { ledger } = this;
    this.#onTime.add(ledger.table.weight[row]);
    ledger.accepted(row);
    this.#place.start = start;
    this.#place.machine = machine;
    ledger.placed(row, this.#place);
    ledger.forget(row);
  }

  #advance(frontier: number): void {
    const { table } = this.ledger;
    const deadlines = orderFarDeadlines(this.ledger);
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
