// The table of a feed's jobs: the core's, with a column for each figure that only some runs have.

import * as columns from "../base/collections/columns.ts";
import type { Column } from "../base/collections/columns.ts";
import { quotient } from "../base/decimal.ts";
import { HELD, JobTable } from "../core/job_table.ts";
import { farInOrder } from "../core/slot_timetable.ts";
import type { Figures, OptionalFigure } from "./figures.ts";
import type { ExactWindow, Timeline } from "./timeline.ts";

export class FeedTable extends JobTable {
  /** The columns of the optional figures that the run has. */
  optional: Partial<Record<OptionalFigure, Column>> = {};
  /** Exact times, for the few jobs whose steps do not tell enough. */
  windows: Map<number, ExactWindow> = new Map();
  #optionalNames: OptionalFigure[] = [];
  #rareNames: OptionalFigure[] = [];

  /** Says which optional figures the jobs have, before there is any job. */
  keepOptional(names: OptionalFigure[]): void {
    this.optional = {};
    this.#optionalNames = names;
    this.#rareNames = names.filter((name) => name !== "length" && name !== "rounding");
    for (const name of names) this.optional[name] = columns.newColumn(Int32Array);
  }

  /** Gives the newest row the optional figures of a job. */
  addOptional(row: number, figures: Figures, job: number): void {
    const { optional } = this;
    // These two are named, since every job with a length has them, and a lookup by name is slow.
    if (optional.length !== undefined) {
      optional.length = columns.withValue(optional.length, row, figures.length[job]);
      optional.rounding![row] = figures.rounding[job];
    }
    for (const name of this.#rareNames) {
      optional[name] = columns.withValue(optional[name]!, row, figures[name][job]);
    }
  }

  /** A table of some rows, in their order, with their lengths. */
  part(rows: Int32Array): FeedTable {
    const part = new FeedTable();
    part.release = columns.gathered(this.release, rows);
    part.deadline = columns.gathered(this.deadline, rows);
    part.weight = columns.gathered(this.weight, rows);
    part.optional.length = columns.gathered(this.optional.length!, rows);
    part.optional.rounding = rows.map((row) => this.optional.rounding![row]);
    part.state = new Uint8Array(rows.length).fill(HELD);
    part.size = rows.length;
    part.held = rows.length;
    part.hasReleases = true;
    return part;
  }

  /** Readies the releases and deadlines to be changed in place. */
  widenTimes(): void {
    this.release = columns.widened(this.release, this.size);
    this.deadline = columns.widened(this.deadline, this.size);
  }

  lengthOf(row: number): number {
    const { length } = this.optional;
    return length === undefined ? 1 : length[row];
  }

  isRequired(row: number): boolean {
    return this.weight[row] === Infinity;
  }

  /** What a job counts for in the totals. */
  worthOf(row: number): number {
    const weight = this.weight[row];
    return weight === Infinity ? this.optional.ownWeight![row] : weight;
  }

  /** An index into the fleet's choices. */
  choiceOf(row: number): number {
    return this.optional.choice?.[row] ?? 0;
  }

  kindOf(row: number): number {
    const { kind } = this.optional;
    return kind === undefined ? 0 : kind[row];
  }

  /** Whether the job could be on time if it had a machine to itself. */
  fits(row: number): boolean {
    return this.lengthOf(row) <= this.deadline[row] - this.release[row];
  }

  override drop(row: number): void {
    super.drop(row);
    if (this.windows.size > 0) this.windows.delete(row);
  }

  override compact(): Int32Array {
    const moved = super.compact();
    for (const column of Object.values(this.optional)) columns.moveRows(column, moved);
    this.windows = new Map(Array.from(this.windows, ([row, window]) => [moved[row], window]));
    return moved;
  }

  protected override grow(): void {
    super.grow();
    for (const name of this.#optionalNames) {
      this.optional[name] = columns.resized(this.optional[name]!, this.deadline.length);
    }
  }
}

/** The deadlines, with those in order that are too far away to be counted in steps. */
export function orderFarDeadlines(
  { table, timeline }: { table: FeedTable; timeline: Timeline },
): Column {
  const steps = new Map<number, bigint>();
  for (const [row, { deadline }] of table.windows) {
    steps.set(row, quotient(deadline, timeline.step));
  }
  return farInOrder(table, steps);
}
