// Plans one piece of a passing feed, on machines that may still be busy with the piece before.

import { sortRows } from "../../../core/sort_rows.ts";
import type { Task } from "../../../core/task.ts";
import type { Policy } from "../../../queues/policies.ts";
import { JobTable } from "../../job_table.ts";
import type { Plan } from "../../plan.ts";
import { type Feed, Replays } from "../../replay/replays.ts";
import { lengthsPlanner } from "../lengths_planner.ts";
import { BUSY_WORTH, FEW_JOBS } from "../parameters.ts";

/** A piece's jobs as a table of their own. After them comes a job for each busy machine, which stands for what it still has to do. */
export class Piece {
  readonly table: JobTable;
  readonly #feed: Feed;
  readonly #jobs: number;
  /** The machines that the last rows stand for. */
  readonly #busy: number[] = [];

  /** `rows` are in release order. `free` says when each machine that has run comes free. */
  constructor(feed: Feed, rows: readonly number[], free: ReadonlyMap<number, number>) {
    const table = feed.table.part(Int32Array.from(rows));
    const opening = table.release[0] - 1;
    for (const [machine, time] of free) if (time > table.release[0]) this.#busy.push(machine);
    this.table = this.#busy.length === 0
      ? table
      : withBusy(table, opening, this.#busy.map((machine) => free.get(machine)!));
    this.#feed = {
      settings: feed.settings,
      timeline: feed.timeline,
      invalid: 0,
      table: this.table,
    };
    this.#jobs = rows.length;
  }

  /** Its first rows are the piece's, on the true machines. Its bound holds if no machine was busy. */
  *plan(feedJobs: number): Task<Plan> {
    const { table, settings: { machines } } = this.#feed;
    const replays = new Replays(this.#feed, sortRows(table.rows(), table.release));
    const seeds: Policy[] = table.size <= FEW_JOBS ? ["edf"] : ["edf", "shed", "densest"];
    let plan = yield* lengthsPlanner(this.#feed, replays, { seeds, effort: 1, feedJobs })(machines);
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

/** The table with one more job for each of `ends`, which can run only from `opening` until then. */
function withBusy(jobs: JobTable, opening: number, ends: number[]): JobTable {
  const table = new JobTable();
  const lengths = new Float64Array(jobs.size + ends.length);
  let heaviest = 0;
  let weights = 0;
  let work = 0;
  for (let job = 0; job < jobs.size; job++) {
    table.add(jobs.release[job], jobs.deadline[job], jobs.weight[job]);
    lengths[job] = jobs.lengthOf(job);
    heaviest = Math.max(heaviest, jobs.weight[job]);
    weights += jobs.weight[job];
    work += lengths[job];
  }
  for (const end of ends) {
    const worth = BUSY_WORTH * (heaviest + weights / work * (end - opening));
    lengths[table.add(opening, end, Math.min(Math.ceil(worth) || 1, Number.MAX_VALUE))] = end -
      opening;
  }
  table.optional = { length: lengths, rounding: new Int32Array(table.size) };
  return table;
}
