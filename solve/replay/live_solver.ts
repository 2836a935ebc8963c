// The solver for `--policy` under `--horizon`: the replay keeps up with the feed, and only the jobs
// that wait are held.

import { moveRows, newColumn, resized } from "../../core/columns.ts";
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
import { Replay } from "./replay.ts";
import { rulesOf } from "./replays.ts";

const LEAST_BATCH = 1024;
/** A row's state once the replay has it. Until then it is HELD. */
const RELEASED = 2;

/**
 * No job to come is released before the latest deadline less the horizon, so up to there the replay
 * is safe.
 */
export class LiveSolver extends Solver {
  readonly #replay: Replay;
  readonly #waiting: LiveWaiting;
  readonly #onTime = new WeightSum();
  readonly #sorter = new RowSorter();
  /** Each row's place in the input. Rows move, and the queue's ties must not. */
  #order: Float64Array = newColumn(Float64Array);
  #jobs = 0;
  #latest = -Infinity;

  constructor(ledger: Ledger) {
    super(ledger);
    const { settings } = ledger;
    this.#waiting = new LiveWaiting(ledger);
    const place = { start: 0, machine: 0 };
    this.#replay = new Replay(rulesOf(settings, settings.policy!, settings.machines), {
      late: (row) => ledger.late(row),
      onTime: (row, start, machine) => {
        this.#onTime.add(ledger.table.weight[row]);
        ledger.accepted(row);
        place.start = start;
        place.machine = machine;
        ledger.placed(row, place);
        ledger.forget(row);
      },
    });
  }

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
    this.#replay.renumber(moved);
  }

  override changedTick(before: Ruler): void {
    const ruler = this.ledger.timeline as Ruler;
    const converted = (time: number) => tickOn(ruler, before, time);
    const factor = numberOf(shift(ONE, ruler.tickPlaces - before.tickPlaces));
    // On a coarser ruler the latest deadline must not move on.
    this.#latest = converted(this.#latest) - (ruler.tickPlaces < before.tickPlaces ? 1 : 0);
    this.#replay.retime(converted, factor, orderFarDeadlines(this.ledger));
    this.#waiting.retime(converted, factor);
  }

  override timetable(): Timetable {
    throw new Error("a live solver has placed every job by the time it closes");
  }

  override totals(): Totals {
    return totalsOf(this.#onTime, this.ledger.lateSum, this.ledger.invalid);
  }

  #advance(frontier: number): void {
    const { table } = this.ledger;
    const replay = this.#replay;
    const deadlines = orderFarDeadlines(this.ledger);
    if (deadlines !== table.deadline) replay.retime((time) => time, 1, deadlines);
    const rows = this.#sorter.sort(table.borrowRows(HELD), table.release);
    for (let at = 0; at < rows.length && table.release[rows[at]] < frontier; at++) {
      const row = rows[at];
      table.state[row] = RELEASED;
      if (table.optional.length) this.#waiting.takeOut(row);
      replay.release(
        row,
        this.#order[row],
        table.release[row],
        deadlines[row],
        table.lengthOf(row),
        table.weight[row],
        table.kindOf(row),
      );
    }
    replay.runUntil(frontier);
    this.pending = 0;
    this.#waiting.check(frontier === Infinity);
  }
}
