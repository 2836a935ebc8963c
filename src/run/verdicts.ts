// Takes a solver's verdicts: it sums them up, tells the views, and lets go of the jobs that are done with.

import type { Fault } from "../base/errors/fault.ts";
import type { Threads } from "../base/threads.ts";
import type { Ahead } from "../core/slot_timetable.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { MachineCalendars } from "../machines/machine_calendars.ts";
import type { OldRun } from "../machines/old_runs.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import type { Timeline } from "../jobs/timeline.ts";
import { WeightSum } from "../jobs/totals.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { Place, SolverContext } from "../solve/solver.ts";
import type { Views } from "./views.ts";
import type { Workload } from "./workload.ts";

export class Verdicts implements SolverContext {
  readonly feed: HeldFeed;
  readonly table: FeedTable;
  readonly settings: SolveSettings;
  readonly threads: Threads | undefined;
  readonly lateSum: WeightSum = new WeightSum();
  /** The required jobs that have not been found late. */
  required = 0;
  /** Where late jobs may yet be printed, their rows. Their records stay, and no row is added or moved after the first. */
  readonly lateRows: number[] | undefined;
  readonly #jobs: Workload;
  readonly #views: Views;
  /** Why a required job is late. It is thrown once the solver is between two jobs. */
  #failure: Fault | undefined;

  constructor(jobs: Workload, views: Views, threads: Threads | undefined) {
    this.feed = jobs.feed;
    this.table = jobs.table;
    this.settings = jobs.settings;
    this.threads = threads;
    this.lateRows = jobs.feed.settings.finishLate || jobs.feed.settings.earlier ? [] : undefined;
    this.#jobs = jobs;
    this.#views = views;
  }

  get timeline(): Timeline {
    return this.feed.timeline;
  }

  get invalid(): number {
    return this.feed.invalid;
  }

  get wantsLate(): boolean {
    return this.#views.wantsLate;
  }

  get placesWanted(): number {
    return this.#views.placesWanted;
  }

  get wantsPlaces(): boolean {
    return this.placesWanted > 0 || this.lateRows !== undefined;
  }

  get wantsPrices(): boolean {
    return this.#views.wantsPrices;
  }

  readonly prefetch: Ahead = (rows, from, to) => this.feed.held.records.prefetch(rows, from, to);

  get calendars(): MachineCalendars {
    return this.#jobs.calendars;
  }

  get oldRuns(): ReadonlyMap<number, OldRun> {
    return this.#jobs.oldRuns;
  }

  frontier(latest: number): number {
    const { places, timeline: { horizonSteps } } = this.#jobs;
    return places?.stepsBefore(places.latest - horizonSteps) ?? Math.max(0, latest - horizonSteps);
  }

  late(row: number, fault?: Fault): void {
    if (this.table.isRequired(row)) {
      this.#failure ??= fault ?? this.#jobs.planning!.overfullFault(this.#jobs, row);
      this.required--;
    } else {
      this.lateSum.add(this.table.weight[row]);
      if (this.#views.wantsLate) this.#views.late(row);
    }
    if (this.lateRows?.push(row)) this.table.drop(row);
    else this.feed.held.drop(row);
  }

  accepted(row: number): void {
    this.#views.accepted(row);
    if (!this.wantsPlaces && !this.table.isRequired(row)) this.feed.held.dropRecord(row);
  }

  placed(row: number, place: Place): void {
    if (this.#failure) return;
    const isMapped = this.feed.settings.workingTime !== undefined;
    this.#views.placed(row, (isMapped && this.#jobs.places?.truePlace(place)) || place);
  }

  forget(row: number): void {
    this.feed.held.drop(row);
  }

  nameOf(row: number): string {
    return this.#jobs.planning!.nameOf(this.#jobs, row);
  }

  hopeless(row: number): Fault {
    return this.#jobs.planning!.hopelessFault(this.#jobs, row);
  }

  /** Throws `FeedError` if a required job has been found late. */
  throwFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw this.feed.reporter.explainWholeFeed(failure);
  }
}
