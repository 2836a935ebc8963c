// One feed being solved. It passes jobs to the solver and verdicts to the views, and does no I/O.

import { NONE } from "../base/collections/columns.ts";
import type { Message } from "../base/errors/message.ts";
import type { Task } from "../base/task.ts";
import type { Threads } from "../base/threads.ts";
import type { Batch } from "../input/batch.ts";
import { HeldJobs } from "../input/held_jobs.ts";
import type { Reporter } from "../input/reporter.ts";
import type { Settings } from "../input/settings.ts";
import type { InputStats } from "../input/warnings/input_stats.ts";
import { changeTick } from "../jobs/change_tick.ts";
import { optionalFigures } from "../jobs/figures.ts";
import type { JobTable } from "../jobs/job_table.ts";
import { roundingNote, Timebase } from "../jobs/timebase.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Totals } from "../jobs/totals.ts";
import { WeightSum } from "../jobs/weight_sum.ts";
import type { Remarks, Results, View } from "../output/results.ts";
import { BatchSolver } from "../solve/slots/batch_solver.ts";
import type { Outline, Place, Solver, SolverContext, Timetable } from "../solve/solver.ts";
import { modelOf } from "./models.ts";

/** About this much output is made between two pauses of `results`. */
const STEP_BYTES = 1 << 18;
/**
 * Bytes of unjudged records to allow before forcing a batch. It keeps a small feed from being
 * merged over and over.
 */
const PENDING_BYTES = 1 << 24;

/** The parts beyond the default model, which the command loads only when it needs them. */
export type OptionalParts = typeof import("./optional_parts.ts");

export class Run<Job> implements SolverContext, Results {
  settings!: Settings<Job>;
  readonly held: HeldJobs<Job> = new HeldJobs();
  readonly table: JobTable = this.held.table;
  readonly lateSum: WeightSum = new WeightSum();
  solver!: Solver;
  timeline!: Timeline;
  remarks!: Remarks;
  threads: Threads | undefined;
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
  #summaries: Totals[] | undefined;

  readonly #parts: OptionalParts | undefined;
  readonly #reporter: Reporter;
  #hasOptionalFigures = false;

  /** `parts` must be given unless the model is the default one. Throws `BadOption`. */
  constructor(settings: Settings<Job>, parts: OptionalParts | undefined, reporter: Reporter) {
    this.#parts = parts;
    this.#reporter = reporter;
    this.configure(settings);
  }

  /** Takes the settings. Until the first job, a format may add to them. */
  configure(settings: Settings<Job>): void {
    const model = modelOf(settings);
    const optional = optionalFigures(settings);
    this.#parts?.checkNames(settings);
    this.settings = settings;
    this.table.keepOptional(optional);
    this.#hasOptionalFigures = optional.length > 0;
    this.solver = model === undefined ? new BatchSolver(this) : this.#parts!.SOLVERS[model](this);
  }

  /** Adds a view, before any job. */
  show(view: View): void {
    this.#views.push(view);
    this.wantsLate ||= view.late !== undefined;
    if (view.late || view.accepted || view.placed) {
      this.held.recordBytes = Math.max(this.held.recordBytes, view.recordBytes ?? Infinity);
    }
  }

  /** Takes the first job's timeline, or a timebase with another tick. */
  useTimeline(timeline: Timeline): void {
    const before = this.timeline as Timebase | undefined;
    if (before && (timeline as Timebase).tickPlaces <= before.tickPlaces) this.solver.willCoarsen();
    this.timeline = timeline;
    if (before === undefined) return;
    changeTick(this.table, before, timeline as Timebase);
    this.solver.changedTick(before);
  }

  warn(warning: Message): void {
    this.#reporter.warn(warning);
  }

  note(finding: Message): void {
    this.#reporter.note(finding);
  }

  /** The one way in for jobs. */
  admit(batch: Batch): void {
    const { held, table, solver } = this;
    const { count, figures, window } = batch;
    const { release, deadline, weight } = figures;
    for (let job = 0; job < count; job++) {
      const isLate = solver.rejects(release[job], deadline[job], weight[job]);
      if (isLate && !this.wantsLate) {
        this.lateSum.add(weight[job]);
        continue;
      }
      const row = table.add(release[job], deadline[job], weight[job]);
      if (this.#hasOptionalFigures) table.addOptional(row, figures, job);
      if (window !== undefined) table.windows.set(row, window);
      held.put(row, batch, job);
      if (isLate) this.late(row);
      else solver.add(row);
    }
    this.jobs += count;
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
  *close(stats: InputStats): Task<void> {
    this.remarks = { notes: this.#reporter.notes, warnings: this.#reporter.warnings, stats };
    yield* this.solver.close();
    this.isClosed = true;
    if (this.timeline instanceof Timebase && this.timeline.lacksDigits) {
      this.note(roundingNote(this.timeline, this.settings));
    }
  }

  /** Tells the views of the jobs still held, pausing now and then so that output can be written. */
  *results(): Generator<void> {
    if (this.#views.some((view) => view.accepted)) {
      const rows = this.table.rows();
      let at = 0;
      while (at < rows.length) {
        at = this.#acceptSome(rows, at);
        yield;
      }
    }
    if (this.wantsPlaces && this.table.held > 0) {
      const timetable = this.solver.timetable();
      while (this.#placeSome(timetable) && this.wantsPlaces) yield;
    }
    for (const view of this.#views) view.ended?.();
    yield;
  }

  totals(): Totals {
    return this.solver.totals();
  }

  summaries(): Totals[] {
    this.#summaries ??= this.solver.summaries();
    return this.#summaries;
  }

  outline(first: number): Outline {
    return this.solver.outline(first);
  }

  get wantsPlaces(): boolean {
    return this.#views.some(wantsPlaces);
  }

  get wantsPrices(): boolean {
    return this.#views.some((view) => view.wantsPrices);
  }

  late(row: number): void {
    this.lateSum.add(this.table.weight[row]);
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
    for (let bytes = 0; at < rows.length && bytes < STEP_BYTES; at++) {
      this.#tellAccepted(rows[at]);
      bytes += this.#sizeOf(rows[at]);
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
