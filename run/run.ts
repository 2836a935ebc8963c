// One feed being solved. It passes jobs to the solver and verdicts to the views, and does no I/O.

import { quotient } from "../core/decimal.ts";
import type { Batch } from "../feed/scan/batch.ts";
import type { Grid, Window } from "../model/grid.ts";
import type { Settings } from "../model/settings.ts";
import { type JobTable, NONE } from "../solve/job_table.ts";
import type { Task } from "../solve/plan.ts";
import type { Outline, Place, Problem, Solver, Timetable } from "../solve/solver.ts";
import { Total, type Totals } from "../solve/total.ts";
import type { Results, Tally, View } from "../views/results.ts";
import { HeldJobs } from "./held_jobs.ts";
import { type OtherSolvers, pickSolver } from "./pick_solver.ts";

/** About this much output is made between two pauses of `results`. */
const STEP_BYTES = 1 << 18;
/**
 * Bytes of unjudged records to allow before forcing a batch. It keeps a small feed from being
 * merged over and over.
 */
const PENDING_BYTES = 1 << 24;

/** A job that the plain path has read. */
export interface ReadJob {
  /** As in a `Batch`. */
  readonly figures: Float64Array;
  readonly window: Window | undefined;
}

export class Run<Job> implements Problem, Results {
  readonly settings: Settings<Job>;
  readonly held: HeldJobs<Job> = new HeldJobs();
  readonly table: JobTable = this.held.table;
  readonly lateTotal: Total = new Total();
  readonly solver: Solver;
  grid!: Grid;
  jobs = 0;
  invalid = 0;
  wantsLate = false;
  /** Set whenever a view has heard something. */
  hasNews = false;
  /** Every job has been judged. */
  isClosed = false;
  readonly #views: View[] = [];
  /** The bytes of records held after the last `settle`. */
  #settledBytes = 0;
  #summaries: Tally[] | undefined;

  constructor(settings: Settings<Job>, solvers: OtherSolvers | undefined) {
    this.settings = settings;
    this.solver = pickSolver(this, solvers);
  }

  /** Adds a view, before any job. */
  show(view: View): void {
    this.#views.push(view);
    this.wantsLate ||= view.late !== undefined;
    if (view.late || view.accepted || view.placed) {
      this.held.recordBytes = Math.max(this.held.recordBytes, view.recordBytes ?? Infinity);
    }
  }

  /** Takes the first job's grid, or one with a finer ruler. */
  useGrid(grid: Grid): void {
    if (this.grid !== undefined) {
      const factor = Number(quotient(this.grid.slot, grid.slot));
      this.table.rescale(factor, this.grid.slot);
      this.solver.rescale(factor);
    }
    this.grid = grid;
  }

  addBatch({ count, view, spans, figures, format }: Batch): void {
    const { held, table, solver } = this, hasLengths = this.settings.length !== undefined;
    for (let job = 0; job < count; job++) {
      const release = figures[4 * job], due = figures[4 * job + 1], weight = figures[4 * job + 2];
      const isLate = solver.rejects(release, due, weight);
      if (isLate && !this.wantsLate) {
        this.lateTotal.add(weight);
        continue;
      }
      const row = table.add(release, due, weight);
      if (hasLengths) table.setLength(row, figures[4 * job + 3]);
      held.putRecord(row, view, spans[2 * job], spans[2 * job + 1], format);
      if (isLate) this.late(row);
      else solver.add(row);
    }
    this.jobs += count;
    this.#limitMemory();
  }

  /** `hold` stores the job's record or object under its row. */
  addOne({ figures, window }: ReadJob, hold: (row: number) => void): void {
    const release = figures[0], due = figures[1], weight = figures[2];
    const isLate = this.solver.rejects(release, due, weight);
    const row = this.table.add(release, due, weight);
    if (this.settings.length) this.table.setLength(row, figures[3]);
    hold(row);
    if (window !== undefined) this.table.windows.set(row, window);
    if (isLate) this.late(row);
    else this.solver.add(row);
    this.jobs++;
    this.#limitMemory();
  }

  /** Whether `settle` could tell a view something that it is waiting for. */
  get isBehind(): boolean {
    return this.solver.pending > 0 && (this.wantsLate || this.settings.horizon !== undefined);
  }

  /** Judges the jobs that are waiting for a batch to fill. */
  settle(): void {
    this.solver.settle();
    this.#settledBytes = this.held.records.live;
  }

  /** The feed has ended: every job is now accepted or late. */
  *close(): Task<void> {
    yield* this.solver.close();
    this.isClosed = true;
  }

  /** Tells the views of the jobs still held, pausing now and then so that output can be written. */
  *results(): Generator<void> {
    if (this.#views.some((view) => view.accepted)) {
      const rows = this.table.rows();
      for (let at = 0; at < rows.length; yield) at = this.#acceptSome(rows, at);
    }
    if (this.wantsPlaces && this.table.held > 0) {
      const timetable = this.solver.timetable();
      while (this.#placeSome(timetable) && this.wantsPlaces) yield;
    }
    for (const view of this.#views) view.ended?.();
    yield;
  }

  tally(): Tally {
    return this.#tallyOf(this.solver.totals());
  }

  summaries(): Tally[] {
    return this.#summaries ??= this.solver.summaries().map((totals) => this.#tallyOf(totals));
  }

  outline(first: number): Outline {
    return this.solver.outline(first);
  }

  get wantsPlaces(): boolean {
    return this.#views.some(wantsPlaces);
  }

  late(row: number): void {
    this.lateTotal.add(this.table.weight[row]);
    if (this.wantsLate) {
      for (const view of this.#views) view.late?.(row);
      this.hasNews = true;
    }
    this.held.drop(row);
  }

  accepted(row: number): void {
    this.#tellAccepted(row);
    if (!this.wantsPlaces) this.held.dropRecord(row);
  }

  placed(row: number, place: Place): void {
    for (const view of this.#views) view.placed?.(row, place);
    this.hasNews = true;
  }

  forget(row: number): void {
    this.held.drop(row);
  }

  #tallyOf(totals: Totals): Tally {
    return { ...totals, jobs: this.jobs, invalid: this.invalid };
  }

  #limitMemory(): void {
    const { held, solver } = this;
    if (solver.pending > 0 && held.records.live > 1.5 * this.#settledBytes + PENDING_BYTES) {
      this.settle();
    }
    if (held.isWasteful) solver.renumber(held.compact());
  }

  #tellAccepted(row: number): void {
    for (const view of this.#views) view.accepted?.(row);
    this.hasNews = true;
  }

  /** Returns where to go on from. */
  #acceptSome(rows: Int32Array, at: number): number {
    for (let bytes = 0; at < rows.length && bytes < STEP_BYTES; bytes += this.#sizeOf(rows[at++])) {
      this.#tellAccepted(rows[at]);
    }
    return at;
  }

  /** Returns false once the timetable has run out. */
  #placeSome(timetable: Timetable): boolean {
    for (let bytes = 0; bytes < STEP_BYTES;) {
      const row = timetable.next();
      if (row === NONE) return false;
      this.placed(row, timetable);
      bytes += this.#sizeOf(row);
    }
    return true;
  }

  /** A guess at the output for one job. */
  #sizeOf(row: number): number {
    return 64 + (this.held.objects ? 0 : this.held.records.lengthOf(row));
  }
}

function wantsPlaces(view: View): boolean {
  return view.placed !== undefined && !view.hasEnoughPlaces;
}
