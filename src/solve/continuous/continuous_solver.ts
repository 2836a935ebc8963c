// The solver for `--continuous`: jobs of one length that may start at any time, on one machine.

import { NONE } from "../../base/collections/columns.ts";
import { add, type Decimal, decimalOf, placesOf, unitsAt } from "../../base/decimal.ts";
import { fatalFault, type Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { type JobSettings, offerLength } from "../../jobs/settings.ts";
import { type Outline, type Place, Solver, type Timetable } from "../solver.ts";
import { CrowdedInterval, type FreeJob, solveOffGrid } from "./off_grid.ts";

/** Off the grid, a later job can bring back one that looked late, so all are held until the end. */
export class ContinuousSolver extends Solver {
  readonly #places: (Place & { row: number; exactStart: Decimal })[] = [];

  /** Throws `Fault` past the limit on work. */
  override close(): Iterable<number> {
    const { table, timeline: grid, feed: { settings } } = this.context;
    const { windows } = table;
    const rows = Array.from(table.rows());
    if (rows.length === 0) return [];
    const weights = rows.map((row) => decimalOf(table.weight[row]));
    const weightScale = weights.reduce((most, { scale }) => Math.max(most, scale), 0);
    let scale = grid.step.scale;
    for (const { release } of windows.values()) scale = Math.max(scale, release.scale);

    const jobs = rows.map((row, index): FreeJob => ({
      release: unitsAt(windows.get(row)!.release, scale),
      deadline: unitsAt(windows.get(row)!.deadline, scale),
      value: unitsAt(weights[index], weightScale),
      weight: table.weight[row],
    }));
    const timeOf = (units: bigint) => add(grid.origin, { units, scale });
    try {
      solveOffGrid(jobs, unitsAt(grid.step, scale));
    } catch (error) {
      throw error instanceof CrowdedInterval
        ? crowded(error, (at) => grid.format(timeOf(at)), settings)
        : error;
    }

    jobs.forEach(({ start }, index) => {
      if (start === undefined) return this.context.late(rows[index]);
      const slot = grid.stepsDown({ units: start, scale });
      this.#places.push({ row: rows[index], start: slot, machine: 1, exactStart: timeOf(start) });
    });
    this.#places.sort((a, b) => a.start - b.start);
    return [];
  }

  override timetable(): Timetable {
    const places = this.#places.values();
    return {
      start: 0,
      machine: 1,
      next() {
        const place = places.next().value;
        return place === undefined ? NONE : Object.assign(this, place).row;
      },
    };
  }

  override outline(first: number): Outline {
    const { lastStep, decimals } = super.outline(first);
    const finest = (most: number, { exactStart }: Place) => Math.max(most, placesOf(exactStart!));
    return { lastStep, decimals: this.#places.reduce(finest, decimals) };
  }
}

function crowded(
  { jobs, from, to }: CrowdedInterval,
  format: (time: bigint) => string,
  settings: JobSettings,
): Fault {
  const fault = fatalFault(
    `${jobs} jobs crowd the stretch from ${format(from)} to ${format(to)}, ` +
      "which is past the limit on work for an exact answer off the grid",
    message`Leave out {continuous} to schedule on the grid, where there is no such limit.`,
  );
  return settings.stages > 1 ? fault : offerLength(fault, settings);
}
