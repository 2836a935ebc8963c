// Plans one piece of a rolling horizon, on machines that may still be busy with the piece before.

import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Task } from "../../../base/task.ts";
import type { FeedTable } from "../../../jobs/feed_table.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Policy } from "../../../queues/policies.ts";
import type { Problem } from "../../../simulate/problem.ts";
import { Replays } from "../../../simulate/replays.ts";
import { lengthsPlanner } from "../lengths_planner.ts";
import { BUSY_WORTH, FEW_JOBS } from "../parameters.ts";

/** A piece's jobs as a table of their own. After them comes a job for each busy machine, which stands for what it still has to do. */
export class Piece {
  readonly table: FeedTable;
  readonly #problem: Problem;
  readonly #jobs: number;
  /** The machines that the last rows stand for. */
  readonly #busy: number[] = [];

  /** `rows` are in release order. `free` says when each machine that has run comes free. */
  constructor(problem: Problem, rows: readonly number[], free: ReadonlyMap<number, number>) {
    const opening = problem.table.release[rows[0]] - 1;
    for (const [machine, time] of free) if (time > opening + 1) this.#busy.push(machine);
    // The first job holds the busy machines' rows, until they are filled in.
    this.table = problem.table.part(Int32Array.from(rows.concat(this.#busy.map(() => rows[0]))));
    if (this.#busy.length > 0) {
      fillBusy(this.table, opening, this.#busy.map((machine) => free.get(machine)!));
    }
    this.#problem = {
      settings: problem.settings,
      timeline: problem.timeline,
      invalid: 0,
      table: this.table,
    };
    this.#jobs = rows.length;
  }

  /** Its first rows are the piece's, on the true machines. Its bound holds if no machine was busy. */
  *plan(feedJobs: number): Task<Plan> {
    const { table, settings: { machines } } = this.#problem;
    const replays = new Replays(this.#problem, sortRows(table.rows(), table.release));
    const seeds: Policy[] = table.size <= FEW_JOBS ? ["edf"] : ["edf", "shed", "densest"];
    let plan = yield* lengthsPlanner(this.#problem, replays, { seeds, effort: 1, feedJobs })(
      machines,
    );
    // A busy machine's job comes before all others, so this queue is sure to run it.
    if (this.#busy.some((_, at) => !plan.isOnTime(this.#jobs + at))) {
      plan = yield* replays.plan({ policy: "densest", machines });
    }
    this.#renumber(plan);
    return plan;
  }

  /** Gives each busy machine its own number back, and the others the lowest that are left. */
  #renumber(plan: Plan): void {
    const numbers = new Map(
      this.#busy.map((machine, at) => [plan.machine[this.#jobs + at], machine]),
    );
    const taken = new Set(this.#busy);
    let next = 1;
    for (let job = 0; job < this.#jobs && taken.size > 0; job++) {
      if (!plan.isOnTime(job)) continue;
      if (!numbers.has(plan.machine[job])) {
        while (taken.has(next)) next++;
        taken.add(next);
        numbers.set(plan.machine[job], next);
      }
      plan.machine[job] = numbers.get(plan.machine[job])!;
    }
  }
}

/** Makes the table's last rows jobs that can run only from `opening` until each of `ends`. */
function fillBusy(table: FeedTable, opening: number, ends: number[]): void {
  const jobs = table.size - ends.length;
  let heaviest = 0;
  let weights = 0;
  let work = 0;
  for (let job = 0; job < jobs; job++) {
    heaviest = Math.max(heaviest, table.weight[job]);
    weights += table.weight[job];
    work += table.lengthOf(job);
  }
  for (const [at, end] of ends.entries()) {
    const worth = BUSY_WORTH * (heaviest + weights / work * (end - opening));
    table.release[jobs + at] = opening;
    table.deadline[jobs + at] = end;
    table.weight[jobs + at] = Math.min(Math.ceil(worth) || 1, Number.MAX_VALUE);
    table.optional.length![jobs + at] = end - opening;
    table.optional.rounding![jobs + at] = 0;
  }
}
