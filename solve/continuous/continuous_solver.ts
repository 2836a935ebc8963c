import { add, type Decimal, decimalOf, quotient, unitsAt } from "../../core/decimal.ts";
import { type JobTable, NONE } from "../job_table.ts";
import { CrowdedStretch, type FreeJob, solveOffGrid } from "./off_grid.ts";
import type { Solver } from "../solver.ts";
import { fatalFault, type Fault } from "../../model/fault.ts";
import type { Grid, Window } from "../../model/grid.ts";

/** Off the grid a later job can bring back one that looked late, so all are held until the end. */
export const HOLD_ALL: Solver = {
  pending: 0,
  rejects: () => false,
  add() {},
  settle() {},
  renumber() {},
};

/** The optimum with starts at any time, dealt out as a `Timetable` deals its jobs. */
export class ContinuousTimetable {
  /** The slot in which the row that `next` last returned begins. */
  slot = 0;
  readonly machine = 1;
  /** The exact start of each accepted row. */
  readonly starts = new Map<number, Decimal>();
  readonly #slots = new Map<number, number>();
  readonly #rows: number[];

  /** Throws `Fault` past the limit on work. */
  constructor(table: JobTable, windows: Map<number, Window>, grid: Grid) {
    const rows = Array.from(table.rows()),
      weights = rows.map((row) => decimalOf(table.weight[row]));
    const weightScale = weights.reduce((most, { scale }) => Math.max(most, scale), 0);
    let scale = grid.slot.scale;
    for (const { release } of windows.values()) scale = Math.max(scale, release.scale);

    const jobs = rows.map((row, index): FreeJob => ({
      release: unitsAt(windows.get(row)!.release, scale),
      deadline: unitsAt(windows.get(row)!.deadline, scale),
      value: unitsAt(weights[index], weightScale),
      weight: table.weight[row],
    }));
    const timeOf = (units: bigint) => add(grid.start, { units, scale });
    try {
      solveOffGrid(jobs, unitsAt(grid.slot, scale));
    } catch (error) {
      throw error instanceof CrowdedStretch
        ? crowded(error, (at) => grid.format(timeOf(at)))
        : error;
    }

    jobs.forEach(({ start }, index) => {
      if (start === undefined) return;
      this.starts.set(rows[index], timeOf(start));
      this.#slots.set(rows[index], Number(quotient({ units: start, scale }, grid.slot)));
    });
    this.#rows = [...this.starts.keys()].sort((a, b) => this.#slots.get(b)! - this.#slots.get(a)!);
  }

  next(): number {
    const row = this.#rows.pop() ?? NONE;
    this.slot = this.#slots.get(row) ?? 0;
    return row;
  }
}

function crowded({ jobs, from, to }: CrowdedStretch, format: (time: bigint) => string): Fault {
  return fatalFault(
    `${jobs} jobs crowd the stretch from ${format(from)} to ${format(to)}, ` +
      "which is past the limit on work for an exact answer off the grid",
    "Leave out --continuous to schedule on the grid, where there is no such limit.",
  );
}
