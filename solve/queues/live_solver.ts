// The solver for `--policy` under `--horizon`: the replay keeps up with the feed, and only the jobs
// that wait are held.

import { RowSorter } from "../../core/sort_rows.ts";
import { HELD } from "../job_table.ts";
import { type Problem, Solver, type Timetable } from "../solver.ts";
import { Total, type Totals, totalsOf } from "../total.ts";
import { Replay } from "./replay.ts";
import { releaseAll } from "./replay_planner.ts";

const LEAST_BATCH = 1024;
/** A row's state once the replay has it. Until then it is HELD. */
const RELEASED = 2;

/**
 * No job to come is released before the latest deadline less the horizon, so up to there the replay
 * is safe.
 */
export class LiveSolver extends Solver {
  readonly #replay: Replay;
  readonly #onTime = new Total();
  readonly #sorter = new RowSorter();
  #latest = -Infinity;

  constructor(problem: Problem) {
    super(problem);
    const place = { slot: 0, machine: 0 };
    this.#replay = new Replay(problem.settings.policy!, problem.settings.machines, {
      late: (row) => problem.late(row),
      onTime: (row, slot, machine) => {
        this.#onTime.add(problem.table.weight[row]);
        problem.accepted(row);
        place.slot = slot;
        place.machine = machine;
        problem.placed(row, place);
        problem.forget(row);
      },
    });
  }

  override add(row: number): void {
    const { table } = this.problem;
    this.#latest = Math.max(this.#latest, table.due[row]);
    if (++this.pending >= Math.max(LEAST_BATCH, table.held / 2)) this.settle();
  }

  override settle(): void {
    this.#advance(this.#latest - this.problem.grid.horizonSlots);
  }

  override close(): Iterable<number> {
    this.#advance(Infinity);
    return [];
  }

  override renumber(moved: Int32Array): void {
    this.#replay.renumber(moved);
  }

  override rescale(factor: number): void {
    this.#latest *= factor;
    this.#replay.rescale(factor);
  }

  override timetable(): Timetable {
    throw new Error("a live solver has placed every job by the time it closes");
  }

  override totals(): Totals {
    return totalsOf(this.#onTime, this.problem.lateTotal);
  }

  #advance(frontier: number): void {
    const { table } = this.problem;
    const rows = this.#sorter.sort(table.borrowRows(HELD), table.release);
    let count = 0;
    while (count < rows.length && table.release[rows[count]] < frontier) {
      table.state[rows[count++]] = RELEASED;
    }
    releaseAll(this.#replay, table, rows.subarray(0, count));
    this.#replay.runUntil(frontier);
    this.pending = 0;
  }
}
