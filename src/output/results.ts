// The interface between a run and its views: what a view is told, and what it may ask.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import type { Decimal } from "../base/decimal.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import type { WorkingSlots } from "../jobs/calendar/place_map.ts";
import type { Fleet } from "../machines/fleet.ts";
import type { MachineCalendars } from "../machines/machine_calendars.ts";
import type { OldRun } from "../machines/old_runs.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import type { Plan } from "../jobs/plan.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Totals } from "../jobs/totals.ts";
import type { SolveSettings } from "../simulate/problem.ts";
import type { Place, Solver } from "../solve/solver.ts";

/** Hears a run's verdicts. A row or a place is valid only during the call. */
export interface View {
  late?(row: number): void;
  /** In input order, or under a horizon as each becomes certain. */
  accepted?(row: number): void;
  /** In time order. */
  placed?(row: number, place: Place): void;
  /** Nothing more will come. */
  ended?(): void;
  /** The first bytes of a record that it reads, if not all. The run keeps no more than is read. */
  readonly recordBytes?: number;
  /** It will ask for the prices, which take work where jobs have lengths. */
  readonly wantsPrices?: boolean;
  /** How many more places it needs to hear of, if not all. */
  readonly placesWanted?: number;
}

/** A run's jobs and machines. */
export interface Jobs {
  /** As the solver sees them. */
  readonly settings: SolveSettings;
  /** The machines that the user has, where no calendar says otherwise. */
  readonly machines: number;
  readonly feed: HeldFeed;
  readonly fleet: Fleet;
  /** Known once there has been a job. */
  readonly calendars: MachineCalendars;
  /** Where a calendar is hidden from the solver, the table counts in the solver's steps. The places that views hear are in slots. */
  readonly places: WorkingSlots | undefined;
  /** What the earlier plan has for each row. Known once the feed has ended. */
  readonly oldRuns: ReadonlyMap<number, OldRun>;
  readonly table: FeedTable;
  readonly held: HeldJobs;
  /** Known once there has been a job. */
  readonly timeline: Timeline;
}

/** What a view may ask of a run. */
export interface Results extends Jobs {
  readonly solver: Solver;
  /** The whole timetable, where late jobs may be in it. Known once every job is judged. */
  readonly runs: Plan | undefined;
  /** The totals of the verdicts that the views hear. Known once the feed has ended. */
  totals(): Totals;
  /** The lines of the summary. Known once the feed has ended. */
  summaries(): Totals[];
}

/** Where a table is shown. */
export interface Screen {
  /** Infinity where lines may be as long as they like. */
  readonly columns: number;
  readonly bold: boolean;
}

export const NO_SCREEN: Screen = { columns: Infinity, bold: false };

/** A summary's keys in their order, with each exact figure passed through `figure`. */
export function membersOf(
  totals: Totals,
  figure: (value: Decimal) => unknown,
): Record<string, unknown> {
  const { machines, policy, jobs, accepted, late, invalid, optimal, bound, required, changed } =
    totals;
  const members: Record<string, unknown> = {};
  if (machines !== undefined) members.machines = machines;
  if (policy) members.policy = policy;
  members.jobs = jobs;
  members.accepted = accepted;
  members.late = late;
  members.invalid = invalid;
  members.acceptedWeight = figure(totals.acceptedWeight);
  members.lateWeight = figure(totals.lateWeight);
  if (bound) Object.assign(members, { optimal, bound: figure(bound) });
  if (required !== undefined) members.required = required;
  if (changed !== undefined) members.changed = changed;
  return members;
}

export function timeJson(timeline: Timeline, time: Decimal): string {
  return timeline.timestamps ? `"${timeline.format(time)}"` : timeline.format(time);
}

export function startOf(place: Place, timeline: Timeline): Decimal {
  return place.exactStart ?? timeline.timeAt(place.start);
}

/** The steps from a job's start to its end. */
export function stepsOf({ table, timeline }: Results, row: number, { start, end }: Place): number {
  return end === undefined ? table.lengthOf(row) * timeline.stages : end - start;
}

/** Makes a view that writes to `output`. */
export type ViewMaker = (results: Results, output: ByteBuffer, screen: Screen) => View;
