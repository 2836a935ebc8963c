// The solver for `--length` under `--horizon`. It solves each component as soon as that is over. One that
// goes on is cut: the early part of its plan is kept, and the other jobs and the busy machines are
// carried over. The cuts depend on the jobs alone, so pauses in the input change nothing.

import { collectGarbage } from "../../../base/collect_garbage.ts";
import { add, compare, decimalOf, greater, subtract, ZERO } from "../../../base/decimal.ts";
import { finish, type Task } from "../../../base/task.ts";
import { retryWithCoarserTick } from "../../../jobs/change_tick.ts";
import { gapWarning, heaviest, type Totals, WeightSum } from "../../../jobs/totals.ts";
import { comparedPolicies, rulesOf } from "../../../simulate/replays.ts";
import { StreamingTotals } from "../../../simulate/streaming_totals.ts";
import type { SolverContext } from "../../solver.ts";
import { StreamingSolver } from "../../streaming_solver.ts";
import { mayFit } from "../bounds/loosened.ts";
import { KeptJobs } from "./kept_jobs.ts";
import { Piece } from "./piece.ts";
import { RollingBound } from "./rolling_bound.ts";
import * as tuning from "../parameters.ts";

export class RollingSolver extends StreamingSolver {
  /** The present component's jobs that are still in doubt, in release order. */
  #open: number[] = [];
  /** The component's latest deadline, and the longest window among those jobs. */
  #end = -Infinity;
  #longest = 0;
  /** When each machine comes free, and the bound. Both are kept only once the component has been cut. */
  readonly #free = new Map<number, number>();
  #cutBound: RollingBound | undefined;
  readonly #kept = new KeptJobs();
  #lastRelease = -Infinity;
  #planned = 0;
  /** How much more weight could at most have been on time in the components that are over. */
  #gap = ZERO;
  readonly #possible = new WeightSum();
  readonly #queues: StreamingTotals[];

  constructor(context: SolverContext) {
    super(context);
    const { settings } = context;
    const policies = settings.compare ? comparedPolicies(settings) : [];
    this.#queues = policies.map((policy) =>
      new StreamingTotals(rulesOf(settings, policy, settings.machines))
    );
  }

  override *close(): Task<void> {
    super.close();
    yield* retryWithCoarserTick(this.context.feed, () => this.#endComponent());
    this.#serveBefore(Infinity);
    const warning = gapWarning([this.totals()]);
    if (warning) this.context.feed.warn(warning);
  }

  override renumber(moved: Int32Array): void {
    super.renumber(moved);
    for (let at = 0; at < this.#open.length; at++) this.#open[at] = moved[this.#open[at]];
    this.#kept.renumber(moved);
  }

  /** The jobs that are kept would no longer fit their places on a coarser timebase. So the component is cut here, and they leave now. */
  override willCoarsen(): void {
    if (this.#open.length > 0) finish(this.#solve(this.#lastRelease));
    this.#serveBefore(Infinity);
    if (this.#cutBound === undefined) return;
    // No later job may begin before them, on any machine that the next piece could use.
    const machines = Math.min(
      this.context.settings.machines,
      this.#free.size + this.context.table.held,
    );
    for (let machine = 1; machine <= machines; machine++) {
      this.#free.set(machine, Math.max(this.#free.get(machine) ?? -Infinity, this.#lastRelease));
    }
  }

  override totals(): Totals {
    const totals = super.totals();
    return {
      ...totals,
      optimal: this.#gap.units === 0n,
      bound: add(totals.acceptedWeight, this.#gap),
    };
  }

  override summaries(): Totals[] {
    const best = this.totals();
    if (this.#queues.length === 0) return [best];
    const queues = this.#queues.map((queue) => queue.totals(best.invalid));
    // A queue's timetable is a timetable too, should a cut ever leave ours behind it.
    const heavier = heaviest([best, ...queues]);
    const bound = greater(best.bound!, heavier.acceptedWeight);
    const first = {
      ...heavier,
      policy: "best" as const,
      bound,
      optimal: compare(bound, heavier.acceptedWeight) === 0,
    };
    return [first, ...queues].map((line) => ({ ...line, possibleWeight: this.#possible.weight }));
  }

  protected release(row: number, order: number, deadline: number): void {
    const { table } = this.context;
    const release = table.release[row];
    this.#lastRelease = release;
    for (const queue of this.#queues) queue.release(table, row, order, deadline);
    if (!table.fits(row)) return this.#dropUnfit(row);
    this.#possible.add(table.weight[row]);
    if (table.lengthOf(row) === 0) return this.#keep(row, release, 1);
    if (release >= this.#end) finish(this.#endComponent());
    else if (this.#isLong(release)) finish(this.#solve(release - this.#longest));
    this.#open.push(row);
    this.#cutBound?.add(table, row);
    this.#end = Math.max(this.#end, table.deadline[row]);
    this.#longest = Math.max(this.#longest, table.deadline[row] - release);
  }

  protected reach(frontier: number): void {
    if (frontier === Infinity) return;
    if (frontier >= this.#end) finish(this.#endComponent());
    this.#serveBefore(
      this.#open.length > 0
        ? Math.min(frontier, this.context.table.release[this.#open[0]])
        : frontier,
    );
  }

  protected retime(converted: (time: number) => number, factor: number): void {
    for (const queue of this.#queues) queue.retime(converted, factor);
    if (factor === 1) return;
    this.#kept.retime(converted);
    for (const [machine, time] of this.#free) this.#free.set(machine, converted(time));
    this.#end = converted(this.#end);
    this.#lastRelease = converted(this.#lastRelease);
    this.#cutBound?.restart();
    const { table } = this.context;
    const unfit = this.#open.filter((row) => !table.fits(row));
    this.#carry(this.#open.filter((row) => table.fits(row)));
    for (const row of unfit) this.#dropUnfit(row);
  }

  /** Whether the component should be cut, before a job that is released at `time`. */
  #isLong(time: number): boolean {
    const jobs = this.#open.length;
    if (jobs < tuning.SPARSE_PIECE_JOBS) return false;
    const windows = (time - this.context.table.release[this.#open[0]]) / this.#longest;
    return windows >=
      (jobs >= tuning.PIECE_JOBS ? tuning.PIECE_WINDOWS : tuning.SPARSE_PIECE_WINDOWS);
  }

  *#endComponent(): Task<void> {
    const isRoomy = this.#cutBound === undefined &&
      this.#open.length <= this.context.settings.machines;
    if (isRoomy) {
      this.#open.forEach((row, at) => this.#keep(row, this.context.table.release[row], at + 1));
    } else if (this.#open.length > 0) yield* this.#solve(Infinity);
    if (this.#cutBound) {
      this.#cutBound.restart();
      this.#gap = add(this.#gap, this.#cutBound.gap());
      this.#cutBound = undefined;
      this.#free.clear();
    }
    this.#carry([]);
  }

  /** Plans the open jobs, and judges those that begin before `cut`, or could not begin later. */
  *#solve(cut: number): Task<void> {
    const { context } = this;
    const { table } = context;
    const open = this.#open;
    if (cut < Infinity && this.#cutBound === undefined) {
      this.#cutBound = new RollingBound(context.settings.machines);
      for (const row of open) this.#cutBound.add(table, row);
    }
    const bound = this.#cutBound;
    const piece = new Piece(context, open, this.#free);
    const before = tuning.EARLY_JOBS + this.#planned;
    const plan = yield* piece.plan(before * (before + open.length) / (2 * tuning.EARLY_JOBS));
    if (
      Math.floor((this.#planned + open.length) / tuning.PIECE_JOBS) >
        this.#planned / tuning.PIECE_JOBS
    ) {
      collectGarbage();
    }
    this.#planned += open.length;
    if (bound) {
      yield* bound.price(cut, open.every((_, job) => plan.isOnTime(job)) ? undefined : piece.table);
    } else {
      const { weight } = WeightSum.where(piece.table, (job) => plan.isOnTime(job));
      this.#gap = add(this.#gap, subtract(plan.upperBound!, weight));
    }

    const carried: number[] = [];
    for (let job = 0; job < open.length; job++) {
      const row = open[job];
      const isOnTime = plan.isOnTime(job);
      const start = isOnTime ? plan.start[job] : table.deadline[row] - table.lengthOf(row);
      if (start >= cut) carried.push(row);
      else {
        (isOnTime ? bound?.onTime : bound?.late)?.add(table.weight[row]);
        if (isOnTime) this.#keep(row, start, plan.machine[job]);
        else context.late(row);
      }
    }
    this.#carry(carried);
  }

  #carry(rows: number[]): void {
    const { release, deadline } = this.context.table;
    this.#open = rows;
    this.#longest = rows.reduce(
      (longest, row) => Math.max(longest, deadline[row] - release[row]),
      0,
    );
  }

  #keep(row: number, start: number, machine: number): void {
    const length = this.context.table.lengthOf(row);
    this.#kept.add(row, start, length === 0 ? 0 : machine);
    if (this.#cutBound && length > 0) {
      this.#free.set(machine, Math.max(this.#free.get(machine) ?? -Infinity, start + length));
    }
  }

  /** A job that does not fit its window. It counts for the bound if that may be only because its times were rounded. */
  #dropUnfit(row: number): void {
    const { table } = this.context;
    if (mayFit(table, row)) this.#gap = add(this.#gap, decimalOf(table.weight[row]));
    this.context.late(row);
  }

  #serveBefore(limit: number): void {
    this.#kept.takeBefore(limit, (row, start, machine) => this.serve(row, start, machine));
  }
}
