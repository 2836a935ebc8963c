// The solver for every model that must see the whole feed first: lengths, policies and comparisons.

import type { Decimal } from "../base/decimal.ts";
import { asPart, type Task } from "../base/task.ts";
import { retryWithCoarserTick } from "../jobs/change_tick.ts";
import type { Plan, Planner } from "../jobs/plan.ts";
import { gapWarning, type Totals, totalsOfPlan, WeightSum } from "../jobs/totals.ts";
import { comparedPolicies, Replays, rulesOf } from "../simulate/replays.ts";
import { reconstruct } from "../trace/reconstruct.ts";
import { type Outline, Solver, type SolverContext, type Timetable, timetableOf } from "./solver.ts";

/** The late jobs between two pauses, in which their records can be written. */
const LATE_STEP = 4096;

/**
 * Holds every job. At the end it makes a plan for each number of machines that is asked about, and
 * for a comparison replays the policies beside it. The verdicts are those of the last plan.
 */
export class WholeFeedSolver extends Solver {
  readonly #plannerFor: (context: SolverContext, replays: Replays) => Planner;
  readonly #summaries: Totals[] = [];
  #totals!: Totals;
  #plan!: Plan;

  constructor(
    context: SolverContext,
    plannerFor: (context: SolverContext, replays: Replays) => Planner,
  ) {
    super(context);
    this.#plannerFor = plannerFor;
  }

  override *close(): Task<void> {
    const { table } = this.context;
    const { byRelease } = reconstruct(this.context.feed);
    yield* retryWithCoarserTick(this.context.feed, () => this.#solve(byRelease));
    const warning = gapWarning(this.#summaries);
    if (warning) this.context.feed.warn(warning);
    if (this.context.wantsPrices && this.#plan.priceTime) {
      this.timePrices = yield* this.#plan.priceTime();
    }
    const { size } = table;
    for (let row = 0; row < size; row++) {
      if (!this.#plan.isOnTime(row)) this.context.late(row);
      if ((row + 1) % LATE_STEP === 0 && this.context.wantsLate) yield 1;
    }
  }

  override timetable(): Timetable {
    return timetableOf(this.#plan);
  }

  override outline(first: number): Outline {
    const { table, timeline } = this.context;
    const { inOrder, start } = this.#plan;
    const lastEnd = (last: number, row: number) => Math.max(last, start[row] + table.lengthOf(row));
    return { lastStep: inOrder.reduce(lastEnd, first), decimals: timeline.places };
  }

  override totals(): Totals {
    return this.#totals;
  }

  override summaries(): Totals[] {
    return this.#summaries;
  }

  *#solve(byRelease: Int32Array): Task<void> {
    const { table, settings } = this.context;
    const replays = new Replays(this.context, byRelease);
    const planner = this.#plannerFor(this.context, replays);
    const possibleWeight = WeightSum.where(table, (row) => table.fits(row)).weight;
    const counts = settings.capacity ? settings.machines : 1;
    this.#summaries.length = 0;
    for (let count = 0; count < counts; count++) {
      const machines = settings.machines - counts + count + 1;
      const task = this.#addLines(machines, planner, replays, possibleWeight);
      yield* asPart(task, count / counts, (count + 1) / counts);
    }
  }

  /** Adds the summary's lines for one number of machines. */
  *#addLines(
    machines: number,
    planner: Planner,
    replays: Replays,
    possibleWeight: Decimal,
  ): Task<void> {
    const { settings } = this.context;
    const compared = (settings.compare ? comparedPolicies(settings) : []).map((policy) =>
      rulesOf(settings, policy, machines)
    );
    replays.expect(compared);
    // Once nothing can be gained, only the last plan is made, for its timetable.
    const fewer = this.#summaries.length > 0 ? this.#plan : undefined;
    if (!fewer?.isSaturated || machines === settings.machines) {
      this.#plan = yield* planner(machines, fewer);
      this.#totals = totalsOfPlan(this.context, this.#plan);
    }
    const label = { ...settings.capacity && { machines }, possibleWeight };
    this.#summaries.push({ ...label, ...settings.compare && { policy: "best" }, ...this.#totals });
    for (const rules of compared) {
      const totals = yield* asPart(replays.totals(rules), 1, 1);
      this.#summaries.push({ ...label, policy: rules.policy, ...totals });
    }
  }
}
