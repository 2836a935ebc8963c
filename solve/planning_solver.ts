// The solver for every model that must see the whole feed first: lengths, policies and comparisons.

import { compare } from "../core/decimal.ts";
import { NONE } from "./job_table.ts";
import { asPart, type Plan, type Planner, type Task } from "./plan.ts";
import { type Outline, type Problem, Solver, type Timetable } from "./solver.ts";
import { Total, type Totals, totalsOf } from "./total.ts";

/** A way to plan, and its name where several are compared. */
export interface Contender {
  readonly policy?: Totals["policy"];
  readonly planner: Planner;
}

/**
 * Holds every job, and at the end has each contender plan for each number of machines that is asked
 * about. The verdicts and the timetable are those of the first contender on the most machines.
 */
export class PlanningSolver extends Solver {
  readonly #contenders: () => Contender[];
  #summaries: Totals[] = [];
  #totals!: Totals;
  #plan!: Plan;

  /** `contenders` is called when the feed has ended. */
  constructor(problem: Problem, contenders: () => Contender[]) {
    super(problem);
    this.#contenders = contenders;
  }

  override *close(): Task<void> {
    const { table, settings: { capacity, machines: most } } = this.problem;
    const contenders = this.#contenders(), least = capacity ? 1 : most, counts = most - least + 1;
    const steps = counts * contenders.length;
    this.#summaries = new Array(steps);
    const possibleWeight = Total.where(table, (row) => table.fits(row)).weight;
    for (const [index, { policy, planner }] of contenders.entries()) {
      let plan: Plan | undefined, totals!: Totals;
      for (let count = 0; count < counts; count++) {
        const step = index * counts + count, machines = least + count;
        // Once nothing can be gained, only the last plan is made, for its timetable.
        if (!plan?.isSaturated || (index === 0 && machines === most)) {
          plan = yield* asPart(planner(machines, plan), step / steps, (step + 1) / steps);
          totals = this.#totalsOf(plan);
        }
        this.#summaries[count * contenders.length + index] = {
          ...capacity && { machines },
          ...policy && { policy, possibleWeight },
          ...totals,
        };
      }
      if (index === 0) [this.#plan, this.#totals] = [plan!, totals];
    }
    for (let row = 0, { size } = table; row < size; row++) {
      if (!this.#plan.isOnTime(row)) this.problem.late(row);
      // A pause lets the late records be written, so that they do not pile up.
      if (row % 4096 === 4095 && this.problem.wantsLate) yield 1;
    }
  }

  override timetable(): Timetable {
    const plan = this.#plan;
    let taken = 0;
    const timetable = {
      slot: 0,
      machine: 0,
      next() {
        if (taken === plan.count) return NONE;
        const row = plan.rows[taken++];
        timetable.slot = plan.start[row];
        timetable.machine = plan.machine[row];
        return row;
      },
    };
    return timetable;
  }

  override outline(first: number): Outline {
    const { table, grid } = this.problem, { rows, count, start } = this.#plan;
    const lastEnd = (last: number, row: number) => Math.max(last, start[row] + table.lengthOf(row));
    return { lastSlot: rows.subarray(0, count).reduce(lastEnd, first), decimals: grid.places };
  }

  override totals(): Totals {
    return this.#totals;
  }

  override summaries(): Totals[] {
    return this.#summaries;
  }

  #totalsOf(plan: Plan): Totals {
    const { table } = this.problem, { bound } = plan;
    const totals = totalsOf(
      Total.where(table, (row) => plan.isOnTime(row)),
      Total.where(table, (row) => !plan.isOnTime(row)),
    );
    return bound
      ? { ...totals, bound, optimal: compare(bound, totals.acceptedWeight) === 0 }
      : totals;
  }
}
