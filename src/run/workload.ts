// A feed's jobs together with the machines that are to do them, as solvers and views both see them.

import type { FeedTable } from "../jobs/feed_table.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import { Calendar } from "../jobs/calendar/calendar.ts";
import { solverMachines } from "../jobs/calendar/place_map.ts";
import { type Rounding, WorkingTicks } from "../jobs/calendar/working_ticks.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Jobs } from "../output/results.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import { WorkingSlots } from "./working_slots.ts";

export class Workload implements Jobs {
  readonly feed: HeldFeed;
  readonly settings: SolveSettings;
  readonly machines: number;
  readonly held: HeldJobs;
  readonly table: FeedTable;
  #calendar: Calendar | undefined;
  #places: WorkingSlots | undefined;

  constructor(feed: HeldFeed, settings: SolveSettings) {
    const { workingTime, length } = feed.settings;
    this.feed = feed;
    this.machines = settings.machines;
    this.settings = workingTime && !length
      ? { ...settings, machines: solverMachines(workingTime, settings.machines) }
      : settings;
    this.held = feed.held;
    this.table = feed.table;
  }

  get timeline(): Timeline {
    return this.feed.timeline;
  }

  get calendar(): Calendar | undefined {
    const { workingTime } = this.feed.settings;
    if (workingTime === undefined || this.timeline === undefined) return undefined;
    this.#calendar ??= new Calendar(workingTime, this.timeline, this.machines);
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
}
