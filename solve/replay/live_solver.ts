// The solver for `--policy` under `--horizon`: the replay keeps up with the feed, and only the jobs
// that wait are held.

import type { Column } from "../../core/columns.ts";
import type { Ledger } from "../solver.ts";
import { PassingSolver } from "./passing_solver.ts";
import { Replay } from "./replay.ts";
import { rulesOf } from "./replays.ts";

export class LiveSolver extends PassingSolver {
  readonly #replay: Replay;

  constructor(ledger: Ledger) {
    super(ledger);
    const { settings } = ledger;
    this.#replay = new Replay(rulesOf(settings, settings.policy!, settings.machines), {
      late: (row) => ledger.late(row),
      onTime: (row, start, machine) => this.serve(row, start, machine),
    });
  }

  override renumber(moved: Int32Array): void {
    super.renumber(moved);
    this.#replay.renumber(moved);
  }

  protected release(row: number, order: number, deadline: number): void {
    const { table } = this.ledger;
    this.#replay.release(
      row,
      order,
      table.release[row],
      deadline,
      table.lengthOf(row),
      table.weight[row],
      table.kindOf(row),
    );
  }

  protected reach(frontier: number): void {
    this.#replay.runUntil(frontier);
  }

  protected retime(converted: (time: number) => number, factor: number, deadlines: Column): void {
    this.#replay.retime(converted, factor, (row) => deadlines[row]);
  }
}
