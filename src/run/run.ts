// The scheduler as a consumer of jobs. It passes them to the solver, and its verdicts to the views,
// and does no I/O.

import { NONE } from "../base/collections/columns.ts";
import type { Fault } from "../base/errors/fault.ts";
import type { Task } from "../base/task.ts";
import type { Threads } from "../base/threads.ts";
import type { Batch, JobConsumer } from "../input/batch.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import { Calendar } from "../jobs/calendar/calendar.ts";
import { solverMachines } from "../jobs/calendar/place_map.ts";
import { type Rounding, WorkingTicks } from "../jobs/calendar/working_ticks.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Totals } from "../jobs/totals.ts";
import { WeightSum } from "../jobs/weight_sum.ts";
import { nameOf } from "../output/cells.ts";
import type { Results, View } from "../output/results.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { Ahead } from "../core/slot_timetable.ts";
import type { Place, Solver, SolverContext, Timetable } from "../solve/solver.ts";
import { hopelessFault, overfullFault } from "./overfull.ts";
import { planWarnings } from "./plan_warnings.ts";
import { WorkingSlots } from "./working_slots.ts";

/** About this much output is made between two pauses of `results`. */
const STEP_BYTES = 1 << 18;
/**
 * Bytes of unjudged records to allow before forcing a batch. It keeps a small feed from being
 * merged over and over.
 */
const PENDING_BYTES = 1 << 24;

export class Run<Job> implements JobConsumer, SolverContext, Results {
  readonly feed: HeldFeed<Job>;
  /** As the solver sees them. Behind a calendar, it may have one machine that stands for them all. */
  readonly settings: SolveSettings;
  /** The machines that the user has. */
  readonly machines: number;
  readonly held: HeldJobs<Job>;
  readonly table: FeedTable;
  readonly lateSum: WeightSum = new WeightSum();
  readonly solver: Solver;
  threads: Threads | undefined;
  wantsLate = false;
  /** Set whenever a view has heard something. */
  hasNews = false;
  /** Every job has been judged. */
  isClosed = false;
  readonly #views: View[] = [];
  /** The bytes of records held after the last `settle`. */
  #settledBytes = 0;
  #summaries: Totals[] | undefined;
  #calendar: Calendar | undefined;
  #places: WorkingSlots | undefined;
  #requiredJobs = 0;
  /** Why a required job is late. It is thrown once the solver is between two jobs. */
  #failure: Fault | undefined;

  constructor(
    feed: HeldFeed<Job>,
    settings: SolveSettings,
    solverFor: (context: SolverContext) => Solver,
  ) {
    const { workingTime, length, required } = feed.settings;
    this.feed = feed;
    this.machines = settings.machines;
    this.settings = workingTime && !length
      ? { ...settings, machines: solverMachines(workingTime, settings.machines) }
      : settings;
    this.held = feed.held;
    this.table = feed.table;
    this.solver = solverFor(this);
    feed.follower = this.solver;
    this.held.records.reusesHoles = feed.settings.horizon === undefined;
    const hasId = feed.settings.options.id !== undefined && !feed.settings.horizon;
    // A message may have to name a required job, one that no shift can hold, or two with one id.
    if (required.length > 0 || (length && (workingTime || hasId))) this.held.recordBytes = Infinity;
  }

  get timeline(): Timeline {
    return this.feed.timeline;
  }

  get invalid(): number {
    return this.feed.invalid;
  }

  /** These two are known once there has been a job, if the machines ever stop. */
  get calendar(): Calendar | undefined {
    const { workingTime } = this.feed.settings;
    this.#calendar ??= workingTime && new Calendar(workingTime, this.timeline, this.machines);
    return this.#calendar;
  }

  get places(): WorkingSlots | undefined {
    const calendar = this.feed.settings.length ? undefined : this.calendar;
    this.#places ??= calendar && new WorkingSlots(calendar, this.timeline, this.settings.machines);
    return this.#places;
  }

  workingTicks(rounding?: Rounding): WorkingTicks | undefined {
    const { calendar, table, timeline } = this;
    // A release may be loosened by a tick.
    const first = table.rows().reduce((first, row) => Math.min(first, table.release[row]), 0) - 1;
    return calendar &&
      new WorkingTicks(calendar, timeline, this.feed.settings.workingTime!.pauses, first, rounding);
  }

  frontier(latest: number): number {
    const { places, timeline: { horizonSteps } } = this;
    return places?.stepsBefore(places.latest - horizonSteps) ?? Math.max(0, latest - horizonSteps);
  }

  /** Adds a view, before any job. */
  show(view: View): void {
    this.#views.push(view);
    this.wantsLate ||= view.late !== undefined;
    if (view.late || view.accepted || view.placed) {
      this.held.recordBytes = Math.max(this.held.recordBytes, view.recordBytes ?? Infinity);
    }
  }

  /** The one way in for jobs. */
  admit(batch: Batch): void {
    const { feed, solver, places } = this;
    const { count, figures } = batch;
    const { release, deadline, weight } = figures;
    for (let job = 0; job < count; job++) {
      if (places !== undefined) places.enter(figures, job);
      const isLate = solver.rejects(release[job], deadline[job], weight[job]);
      if (weight[job] === Infinity) this.#requiredJobs++;
      else if (isLate && !this.wantsLate) {
        this.lateSum.add(weight[job]);
        continue;
      }
      const row = feed.hold(batch, job);
      if (isLate) this.late(row);
      else solver.add(row);
    }
    this.#throwFailure();
    this.#limitMemory();
  }

  /** Whether `settle` could tell a view something that it is waiting for. */
  get isBehind(): boolean {
    return this.solver.pending > 0 && (this.wantsLate || this.feed.settings.horizon !== undefined);
  }

  /** Judges the jobs that are waiting for a batch to fill. */
  settle(): void {
    this.solver.settle();
    this.#throwFailure();
    this.#settledBytes = this.held.records.live;
  }

  *news(): Generator<void> {
    for (const _ of this.solver.report()) {
      this.#throwFailure();
      this.#settledBytes = this.held.records.live;
      yield* this.#anyNews();
    }
    this.#throwFailure();
    yield* this.#anyNews();
  }

  /** The feed has ended: every job is now accepted or late. */
  *close(): Task<void> {
    for (const warning of planWarnings(this, this.#places)) this.feed.reporter.warn(warning);
    yield* this.feed.work(() => this.solver.close());
    this.#throwFailure();
    this.isClosed = true;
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
      timetable.onAhead = this.prefetch;
      while (this.#placeSome(timetable) && this.wantsPlaces) yield;
    }
    for (const view of this.#views) view.ended?.();
    yield;
  }

  totals(): Totals {
    return this.#withRequired(this.solver.totals());
  }

  summaries(): Totals[] {
    this.#summaries ??= this.solver.summaries().map((line) => this.#withRequired(line));
    return this.#summaries;
  }

  get placesWanted(): number {
    let most = 0;
    for (const view of this.#views) {
      if (view.placed) most = Math.max(most, view.placesWanted ?? Infinity);
    }
    return most;
  }

  get wantsPlaces(): boolean {
    return this.placesWanted > 0;
  }

  get wantsPrices(): boolean {
    return this.#views.some((view) => view.wantsPrices);
  }

  readonly prefetch: Ahead = (rows, from, to) => this.held.records.prefetch(rows, from, to);

  late(row: number): void {
    if (this.table.isRequired(row)) {
      this.#failure ??= overfullFault(this, row);
      this.#requiredJobs--;
      return this.held.drop(row);
    }
    this.lateSum.add(this.table.weight[row]);
    if (this.wantsLate) {
      for (const view of this.#views) view.late?.(row);
      this.hasNews = true;
    }
    this.held.drop(row);
  }

  accepted(row: number): void {
    this.#tellAccepted(row);
    if (!this.wantsPlaces && !this.table.isRequired(row)) this.held.dropRecord(row);
  }

  placed(row: number, place: Place): void {
    if (this.#failure) return;
    if (this.#places !== undefined) place = this.#places.truePlace(place);
    for (const view of this.#views) view.placed?.(row, place);
    this.hasNews = true;
  }

  forget(row: number): void {
    this.held.drop(row);
  }

  nameOf(row: number): string {
    return nameOf(this, row);
  }

  hopeless(row: number): Fault {
    return hopelessFault(this, row);
  }

  #withRequired(totals: Totals): Totals {
    return this.feed.settings.required.length > 0
      ? { ...totals, required: this.#requiredJobs }
      : totals;
  }

  *#anyNews(): Generator<void> {
    if (!this.hasNews) return;
    this.hasNews = false;
    yield;
  }

  #throwFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw this.feed.reporter.explainWholeFeed(failure);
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
