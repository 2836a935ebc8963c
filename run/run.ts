import { BatchSolver } from "../solve/slots/batch_solver.ts";
import type { Decimal } from "../core/decimal.ts";
import { EagerSolver } from "../solve/slots/eager_solver.ts";
import { HorizonSolver } from "../solve/slots/horizon_solver.ts";
import { NONE } from "../solve/job_table.ts";
import type { Solver } from "../solve/solver.ts";
import { Timetable } from "../solve/slots/slot_timetable.ts";
import { Total } from "../solve/total.ts";
import type { Batch } from "../feed/scan/batch.ts";
import type { Grid, Window } from "../model/grid.ts";
import type { Settings } from "../model/settings.ts";
import type { Results, Tally, View } from "../views/results.ts";
import { sweep } from "../solve/slots/capacity_curve.ts";
import { ContinuousTimetable, HOLD_ALL } from "../solve/continuous/continuous_solver.ts";
import { orderFarDeadlines } from "../solve/slots/far_deadlines.ts";
import { Holdings } from "./held_jobs.ts";

/** The output between two pauses of `results`, roughly. */
const STEP_BYTES = 1 << 18;
/** Waiting records may outgrow the settled ones by this much, however few they are. */
const PENDING_BYTES = 1 << 24;

/** A job that the general path has read. */
export interface Figures {
  readonly release: number;
  readonly due: number;
  readonly weight: number;
  readonly window: Window | undefined;
}

/** One feed being solved: jobs are pushed in, and views hear the verdicts. It does no I/O. */
export class Run<Job> implements Results {
  readonly settings: Settings<Job>;
  readonly held: Holdings<Job> = new Holdings();
  /** Set by `begin`. */
  grid!: Grid;
  jobs = 0;
  invalid = 0;
  /** Set whenever a view has heard something. */
  hasNews = false;
  /** Every job has been judged. */
  isClosed = false;
  readonly #isEager: boolean;
  readonly #views: View[] = [];
  #hearsLate = false;
  #solver: Solver = HOLD_ALL;
  #continuous: ContinuousTimetable | undefined;
  readonly #late = new Total();
  /** The accepted jobs that a horizon has let go of. */
  readonly #certain = new Total();
  #settledBytes = 0;
  #capacity: Tally[] | undefined;

  /** An eager run knows after each job which one is late, whatever their order, and holds the rest. */
  constructor(settings: Settings<Job>, isEager = false) {
    this.settings = settings;
    this.#isEager = isEager;
  }

  /** Adds a view, before any job. */
  show(view: View): void {
    this.#views.push(view);
    this.#hearsLate ||= view.late !== undefined;
  }

  /** Picks the solver, once the first job has fixed the grid. */
  begin(grid: Grid): void {
    const { table } = this.held, { machines, continuous } = this.settings;
    const late = (row: number) => this.#dropLate(row);
    this.grid = grid;
    if (continuous) return;
    if (this.#isEager) this.#solver = new EagerSolver(table, machines, late);
    else if (!grid.horizon) this.#solver = new BatchSolver(table, machines, late, this.#hearsLate);
    else {
      this.#solver = new HorizonSolver(table, machines, grid.horizonSlots, {
        late,
        accepted: (row) => {
          this.#certain.add(table.weight[row]);
          this.#accept(row);
        },
        placed: (row, slot, machine) => this.#place(row, slot, machine),
        wantsPlaces: () => this.#wantsPlaces(),
        forget: (row) => this.held.drop(row),
      });
    }
  }

  addBatch({ count, view, spans, figures }: Batch): void {
    const { table, records } = this.held, solver = this.#solver;
    for (let job = 0; job < count; job++) {
      const release = figures[3 * job], due = figures[3 * job + 1], weight = figures[3 * job + 2];
      const loses = solver.rejects(release, due, weight);
      if (loses && !this.#hearsLate) {
        this.#late.add(weight);
        continue;
      }
      const row = table.add(release, due, weight);
      records.put(row, view, spans[2 * job], spans[2 * job + 1]);
      if (loses) this.#dropLate(row);
      else solver.add(row);
    }
    this.jobs += count;
    this.#tidy();
  }

  /** `hold` stores the job's record or object under its row. */
  addOne({ release, due, weight, window }: Figures, hold: (row: number) => void): void {
    const loses = this.#solver.rejects(release, due, weight);
    const row = this.held.table.add(release, due, weight);
    hold(row);
    if (window !== undefined) this.held.windows.set(row, window);
    if (loses) this.#dropLate(row);
    else this.#solver.add(row);
    this.jobs++;
    this.#tidy();
  }

  /** Whether `settle` could tell a view something that it is waiting for. */
  get isBehind(): boolean {
    return this.#solver.pending > 0 && (this.#hearsLate || this.settings.horizon !== undefined);
  }

  /** Judges the jobs that are waiting for a batch to fill. */
  settle(): void {
    this.#solver.settle();
    this.#settledBytes = this.held.records.live;
  }

  /** The feed has ended: every job is now accepted or late. */
  close(): void {
    if (this.#solver instanceof HorizonSolver) this.#solver.close();
    else this.settle();
    if (this.settings.continuous && this.jobs > 0) {
      const { table, windows } = this.held;
      this.#continuous = new ContinuousTimetable(table, windows, this.grid);
      for (const row of table.rows()) if (!this.#continuous.starts.has(row)) this.#dropLate(row);
    }
    this.isClosed = true;
  }

  /** Tells the views of the accepted jobs, pausing now and then so that output can be written. */
  *results(): Generator<void> {
    const { table, windows } = this.held;
    if (this.#views.some((view) => view.accepted)) {
      const rows = table.rows();
      for (let at = 0; at < rows.length; yield) at = this.#acceptSome(rows, at);
    }
    if (this.#wantsPlaces() && table.held > 0) {
      const timetable = this.#continuous ??
        new Timetable(
          table,
          table.rows(),
          this.settings.machines,
          0,
          orderFarDeadlines(table, windows, this.grid),
        );
      while (this.#placeSome(timetable) && this.#wantsPlaces()) yield;
    }
    for (const view of this.#views) view.ended?.();
    yield;
  }

  startOf(row: number, slot: number): Decimal {
    return this.#continuous?.starts.get(row) ?? this.grid.timeAt(slot);
  }

  tally(): Tally {
    const { table } = this.held, late = this.#late;
    const accepted = this.#solver instanceof HorizonSolver
      ? this.#certain
      : Total.of(table, table.rows());
    return {
      jobs: this.jobs,
      accepted: accepted.count,
      late: late.count,
      invalid: this.invalid,
      acceptedWeight: accepted.weight,
      lateWeight: late.weight,
    };
  }

  capacity(): Tally[] {
    return this.#capacity ??= sweep(this.held.table, this.tally(), this.settings.machines);
  }

  #tidy(): void {
    const held = this.held, solver = this.#solver;
    if (solver.pending > 0 && held.records.live > 1.5 * this.#settledBytes + PENDING_BYTES) {
      this.settle();
    }
    if (held.isWasteful) solver.renumber(held.compact());
  }

  #dropLate(row: number): void {
    this.#late.add(this.held.table.weight[row]);
    if (this.#hearsLate) {
      for (const view of this.#views) view.late?.(row);
      this.hasNews = true;
    }
    this.held.drop(row);
  }

  #acceptSome(rows: Int32Array, at: number): number {
    for (let bytes = 0; at < rows.length && bytes < STEP_BYTES; bytes += this.#sizeOf(rows[at++])) {
      this.#accept(rows[at]);
    }
    return at;
  }

  #accept(row: number): void {
    for (const view of this.#views) view.accepted?.(row);
    this.hasNews = true;
  }

  /** Returns false once the timetable has run out. */
  #placeSome(timetable: Timetable | ContinuousTimetable): boolean {
    for (let bytes = 0; bytes < STEP_BYTES;) {
      const row = timetable.next();
      if (row === NONE) return false;
      this.#place(row, timetable.slot, timetable.machine);
      bytes += this.#sizeOf(row);
    }
    return true;
  }

  #place(row: number, slot: number, machine: number): void {
    for (const view of this.#views) view.placed?.(row, slot, machine);
    this.hasNews = true;
  }

  #wantsPlaces(): boolean {
    return this.#views.some(wantsPlaces);
  }

  #sizeOf(row: number): number {
    return 64 + (this.held.hasRecords ? this.held.records.lengthOf(row) : 0);
  }
}

function wantsPlaces(view: View): boolean {
  return view.placed !== undefined && !view.hasEnoughPlaces;
}
