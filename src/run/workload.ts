// A feed's jobs together with the machines that are to do them, as solvers and views both see them.

import type { HeldFeed } from "../input/held_feed.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { machinesDiffer } from "../jobs/settings.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Fleet } from "../machines/fleet.ts";
import type { MachineCalendars } from "../machines/machine_calendars.ts";
import type { OldRun } from "../machines/old_runs.ts";
import type { Jobs } from "../output/results.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { WorkingSlots } from "../jobs/calendar/place_map.ts";

export type Planning = typeof import("./planning.ts");

export class Workload implements Jobs {
  readonly feed: HeldFeed;
  readonly settings: SolveSettings;
  readonly fleet: Fleet;
  readonly held: HeldJobs;
  readonly table: FeedTable;
  /** It must be given if `needsPlanning`. */
  readonly planning: Planning | undefined;
  /** For a capacity curve, the most machines. */
  readonly #mostTried: number | undefined;
  /** On the grid, a calendar that only says how many machines work is hidden from the solver. */
  readonly #hidesCalendar: boolean;
  #places: WorkingSlots | undefined;
  #calendars: MachineCalendars | undefined;
  #oldRuns: Map<number, OldRun> | undefined;

  constructor(feed: HeldFeed, settings: SolveSettings, planning: Planning | undefined) {
    const { workingTime, length } = feed.settings;
    this.feed = feed;
    this.planning = planning;
    this.fleet = feed.stats.fleet;
    this.#mostTried = settings.capacity ? settings.machines : undefined;
    this.#hidesCalendar = workingTime !== undefined && !length && !machinesDiffer(feed.settings);
    this.settings = this.#hidesCalendar
      ? { ...settings, machines: planning!.solverMachines(workingTime!, settings.machines) }
      : settings;
    this.held = feed.held;
    this.table = feed.table;
  }

  get machines(): number {
    return this.#mostTried ?? this.fleet.count;
  }

  get timeline(): Timeline {
    return this.feed.timeline;
  }

  get places(): WorkingSlots | undefined {
    if (this.#places || !this.#hidesCalendar || !this.timeline) return this.#places;
    const { Calendar, WorkingSlots } = this.planning!;
    const calendar = new Calendar(this.feed.settings.workingTime!, this.timeline, this.machines);
    this.#places = new WorkingSlots(calendar, this.timeline, this.settings.machines);
    return this.#places;
  }

  get calendars(): MachineCalendars {
    const { feed, fleet, timeline, machines } = this;
    if (this.#calendars?.timeline !== timeline) {
      this.#calendars = new this.planning!.MachineCalendars(
        feed.settings,
        fleet,
        timeline,
        machines,
      );
      this.#oldRuns = undefined;
    }
    return this.#calendars!;
  }

  get oldRuns(): ReadonlyMap<number, OldRun> {
    const { feed } = this;
    const calendars = feed.settings.earlier && this.timeline && this.calendars;
    this.#oldRuns ??= calendars
      ? this.planning!.oldRunsOf(feed, feed.stats.ids!, calendars)
      : new Map();
    return this.#oldRuns;
  }
}
