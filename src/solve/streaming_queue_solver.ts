// The solver for `--policy` under `--horizon`: the replay keeps up with the feed, and only the jobs
// that wait are held.

import type { Column } from "../base/collections/columns.ts";
import { Replay } from "../simulate/replay.ts";
import { rulesOf } from "../simulate/replays.ts";
import type { SolverContext } from "./solver.ts";
import { StreamingSolver } from "./streaming_solver.ts";

export class StreamingQueueSolver extends StreamingSolver {
  readonly #replay: Replay;

  constructor(context: SolverContext) {
    super(context);
    const { settings } = context;
    this.#replay = new Replay(rulesOf(settings, settings.policy!, settings.machines), {
      late: (row) => context.late(row),
      onTime: (row, start, machine) => this.serve(row, start, machine),
    });
  }

  override renumber(moved: Int32Array): void {
    super.renumber(moved);
    this.#replay.renumber(moved);
  }

  protected release(row: number, order: number, deadline: number): void {
    this.#replay.releaseRow(this.context.table, row, row, order, deadline);
  }

  protected reach(frontier: number): void {
    this.#replay.runUntil(frontier);
  }

  protected retime(converted: (time: number) => number, factor: number, deadlines: Column): void {
    this.#replay.retime(converted, factor, (row) => deadlines[row]);
  }
}
