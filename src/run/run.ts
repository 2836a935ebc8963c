// The scheduler as a consumer of jobs. It drives the solver from the first batch to the last result, and
// does no I/O.

import { NONE } from "../base/collections/columns.ts";
import type { Task } from "../base/task.ts";
import type { Threads } from "../base/threads.ts";
import type { Batch } from "../input/batch.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { JobConsumer } from "../input/intake.ts";
import type { Plan } from "../jobs/plan.ts";
import type { Totals } from "../jobs/totals.ts";
import type { Results, View } from "../output/results.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import { type Solver, type SolverContext, type Timetable, timetableOf } from "../solve/solver.ts";
import { Verdicts } from "./verdicts.ts";
import { Views } from "./views.ts";
import { type Planning, Workload } from "./workload.ts";

/** About this much output is made between two pauses of `results`. */
const STEP_BYTES = 1 << 18;
/**
 * Bytes of unjudged records to allow before forcing a batch. It keeps a small feed from being
 * merged over and over.
 */
const PENDING_BYTES = 1 << 24;

export class Run extends Workload implements JobConsumer, Results {
  readonly solver: Solver;
  readonly views: Views = new Views();
  /** Every job has been judged. */
  isClosed = false;
  runs: Plan | undefined;
  readonly #verdicts: Verdicts;
  /** The bytes of records held after the last `settle`. */
  #settledBytes = 0;
  #summaries: Totals[] | undefined;

  constructor(
    feed: HeldFeed,
    settings: SolveSettings,
    solverFor: (context: SolverContext) => Solver,
    { planning, threads }: { planning?: Planning | undefined; threads?: Threads },
  ) {
    const { workingTime, length, required, id, horizon } = feed.settings;
    super(feed, settings, planning);
    this.#verdicts = new Verdicts(this, this.views, threads);
    this.solver = solverFor(this.#verdicts);
    feed.follower = this.solver;
    // A message may have to name a required job, one that no shift can hold, or two with one id.
    const mayNameAny = Boolean(
      this.#verdicts.lateRows || (length && (workingTime || (id && !horizon))),
    );
    if (mayNameAny || required.length > 0) this.held.recordBytes = Infinity;
    if (required.length > 0 && !mayNameAny && !id && !horizon) this.held.requiredRows = [];
  }

  /** Adds a view, before any job. */
  show(view: View): void {
    this.views.add(view);
    this.held.recordBytes = Math.max(this.held.recordBytes, this.views.recordBytes);
    if (this.views.recordBytes > 0) this.held.requiredRows = undefined;
  }

  /** The one way in for jobs. */
  admit(batch: Batch): void {
    const { feed, solver, places, views: { wantsLate } } = this;
    const verdicts = this.#verdicts;
    const { count, figures } = batch;
    const { release, deadline, weight } = figures;
    for (let job = 0; places && job < count; job++) places.enter(figures, job);
    const { pivot, slot } = solver.cutoffFor(figures, count);
    for (let job = 0; job < count; job++) {
      const isLate = (weight[job] <= pivot && deadline[job] <= slot) ||
        solver.rejects(release[job], deadline[job], weight[job]);
      if (weight[job] === Infinity) verdicts.required++;
      else if (isLate && !wantsLate) {
        verdicts.lateSum.add(weight[job]);
        continue;
      }
      const row = feed.hold(batch, job);
      if (isLate) verdicts.late(row);
      else solver.add(row);
    }
    verdicts.throwFailure();
    this.#limitMemory();
  }

  /** Whether `settle` could tell a view something that it is waiting for. */
  get isBehind(): boolean {
    return this.solver.pending > 0 &&
      (this.views.wantsLate || this.feed.settings.horizon !== undefined);
  }

  /** Judges the jobs that are waiting for a batch to fill. */
  settle(): void {
    this.solver.settle();
    this.#verdicts.throwFailure();
    this.#settledBytes = this.held.records.live;
  }

  *news(): Generator<void> {
    for (const _ of this.solver.report()) {
      this.#verdicts.throwFailure();
      this.#settledBytes = this.held.records.live;
      if (this.views.takeNews()) yield;
    }
    this.#verdicts.throwFailure();
    if (this.views.takeNews()) yield;
  }

  /** The feed has ended: every job is now accepted or late. */
  *close(): Task<void> {
    yield* this.feed.work(() => this.#solve());
    this.isClosed = true;
  }

  *#solve(): Task<void> {
    const { lateRows } = this.#verdicts;
    for (const warning of this.planning?.planWarnings(this) ?? []) this.feed.reporter.warn(warning);
    yield* this.solver.close();
    this.#verdicts.throwFailure();
    if (lateRows && this.timeline) {
      this.runs = this.planning!.allRuns(this, this.solver.timetable(), lateRows);
    }
  }

  /** Tells the views of the jobs still held, pausing now and then so that output can be written. */
  *results(): Generator<void> {
    const { views } = this;
    if (views.wantsAccepted) {
      const rows = this.table.rows();
      for (let at = 0; at < rows.length; yield) at = this.#acceptSome(rows, at);
    }
    if (views.placesWanted > 0 && (this.runs || this.table.held > 0)) {
      const timetable = this.runs ? timetableOf(this.runs) : this.solver.timetable();
      timetable.onAhead = this.#verdicts.prefetch;
      while (this.#placeSome(timetable) && views.placesWanted > 0) yield;
    }
    views.ended();
    yield;
  }

  totals(): Totals {
    return this.#withCounts(this.solver.totals());
  }

  summaries(): Totals[] {
    this.#summaries ??= this.solver.summaries().map((line) => this.#withCounts(line));
    return this.#summaries;
  }

  #withCounts(totals: Totals): Totals {
    const { required, earlier } = this.feed.settings;
    return {
      ...totals,
      ...required.length > 0 && { required: this.#verdicts.required },
      ...earlier && { changed: this.planning!.changesOf(this).filter(({ was }) => was).length },
    };
  }

  #limitMemory(): void {
    const { held, solver } = this;
    if (solver.pending > 0 && held.records.live > 1.5 * this.#settledBytes + PENDING_BYTES) {
      this.settle();
    }
    if (held.isWasteful) solver.renumber(held.compact());
  }

  /** Returns where to go on from. */
  #acceptSome(rows: Int32Array, at: number): number {
    for (let bytes = 0; at < rows.length && bytes < STEP_BYTES; at++) {
      this.views.accepted(rows[at]);
      bytes += this.#sizeOf(rows[at]);
    }
    return at;
  }

  /** Returns false once the timetable has run out. */
  #placeSome(timetable: Timetable): boolean {
    for (let bytes = 0; bytes < STEP_BYTES;) {
      const row = timetable.next();
      if (row === NONE) return false;
      (this.runs ? this.views : this.#verdicts).placed(row, timetable);
      bytes += this.#sizeOf(row);
    }
    return true;
  }

  /** A guess at the output for one job. */
  #sizeOf(row: number): number {
    return 64 + (this.held.objects ? 0 : this.held.records.lengthOf(row));
  }
}
