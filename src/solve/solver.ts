// The interface of a solver: jobs go in, and verdicts, a timetable and totals come out.

import type { Decimal } from "../base/decimal.ts";
import type { Fault } from "../base/errors/fault.ts";
import { AHEAD, type Ahead } from "../core/slot_timetable.ts";
import { orderFarDeadlines } from "../jobs/feed_table.ts";
import { NONE } from "../base/collections/columns.ts";
import type { PlaceMap } from "../jobs/calendar/place_map.ts";
import type { Figures } from "../jobs/figures.ts";
import type { Plan } from "../jobs/plan.ts";
import type { Group, MachineCalendars } from "../machines/machine_calendars.ts";
import type { OldRun } from "../machines/old_runs.ts";
import type { Feed } from "../jobs/feed.ts";
import type { PriceCurve } from "../jobs/price_curve.ts";
import type { Timebase } from "../jobs/timebase.ts";
import { type Totals, totalsOf, WeightSum } from "../jobs/totals.ts";
import type { Problem } from "../simulate/problem.ts";
import { QuickTimetable } from "./slots/quick_timetable.ts";

/** What a solver works on, and where it enters its verdicts. */
export interface SolverContext extends Problem {
  readonly feed: Feed;
  /** The jobs that have been found late so far. */
  readonly lateSum: WeightSum;
  /** Whether anyone is waiting to hear of late jobs, of places, or of prices. */
  readonly wantsLate: boolean;
  readonly wantsPlaces: boolean;
  readonly wantsPrices: boolean;
  /** How many more places any view wants to hear of. */
  readonly placesWanted: number;
  /** Under a horizon on the grid: no job to come is released before this step, given the latest deadline. */
  frontier(latest: number): number;
  /** Known once there has been a job. */
  readonly calendars: MachineCalendars;
  /** What the earlier plan has for each row. Known once the feed has ended. */
  readonly oldRuns: ReadonlyMap<number, OldRun>;
  /** What to call a job in a message. */
  nameOf(row: number): string;
  /** The error for a required job that would be late even by itself. */
  hopeless(row: number): Fault;
  /** Hears of rows that will soon be reported, so that their records can be fetched together. */
  readonly prefetch: Ahead;
  /** Reports a late job, and drops its row. For a required one, `fault` may say why it is late. */
  late(row: number, fault?: Fault): void;

  // A solver that can be sure of a job before the feed ends uses these three, in this order.
  accepted(row: number): void;
  placed(row: number, place: Place): void;
  /** Drops the row of an accepted job. */
  forget(row: number): void;
}

/** A job that comes from now on is late if it weighs no more than `pivot`, and is due by `slot`. */
export interface Cutoff {
  readonly pivot: number;
  readonly slot: number;
}

export const NO_CUTOFF: Cutoff = { pivot: -1, slot: 0 };

/** Where a job runs. */
export interface Place {
  /** The step in which it begins. */
  readonly start: number;
  readonly machine: number;
  /** When it begins, if that is not with its step. */
  readonly exactStart?: Decimal | undefined;
  /** The step that its end begins, if it may have paused. */
  readonly end?: number | undefined;
  /** The job is late, and has this place all the same. */
  readonly isLate?: boolean | undefined;
}

/** The prices of a group's open slots, which `slots` counts. */
export interface GroupPrices extends Group {
  readonly slots: PlaceMap;
  readonly curve: PriceCurve;
}

/** Goes through the accepted jobs in time order. It is itself the place of the last one given. */
export interface Timetable extends Place {
  /** The next job's row, or NONE. */
  next(): number;
  /** If this is set, a timetable may tell it of a range of rows that will come next. */
  onAhead?: Ahead | undefined;
}

/** What a table needs to know of a timetable before its first line, to size its columns. */
export interface Outline {
  /** No job ends after this step begins. */
  readonly lastStep: number;
  /** The most decimal places of any time. */
  readonly decimals: number;
}

/**
 * A model's solver. Rows that are still in the table when it has closed are the accepted jobs. The
 * defaults suit a solver that holds every job until the feed ends.
 */
export abstract class Solver {
  /** Jobs added that `settle` has yet to judge. */
  pending = 0;
  /** Whether the totals and the timetable are right after every `add`, not only after `close`. */
  readonly isIncremental: boolean = false;
  /** Where jobs have lengths and prices are wanted: those, once it has closed. */
  timePrices: PriceCurve | undefined;
  protected readonly context: SolverContext;

  constructor(context: SolverContext) {
    this.context = context;
  }

  /** Is shown each batch before any of its jobs. The cutoff may count on all of them being added. */
  cutoffFor(_figures: Figures, _count: number): Cutoff {
    return NO_CUTOFF;
  }

  /** Whether the next job is certainly late, so that it needs no row. */
  rejects(_release: number, _due: number, _weight: number): boolean {
    return false;
  }

  /** Takes the table's newest row. */
  add(_row: number): void {}

  /** Judges the pending jobs, now or in the next `report`, without waiting for a batch to fill. */
  settle(): void {}

  /** Between two chunks of input: reports what has become certain, and yields so that it can be written. */
  report(): Iterable<number> {
    return [];
  }

  /** Follows a compaction of the table: row `r` is now `moved[r]`. */
  renumber(_moved: Int32Array): void {}

  /** These two follow a change of the table's tick. */
  willCoarsen(): void {}

  changedTick(_before: Timebase): void {}

  /**
   * The feed has ended: judges every job that is left. Long work is done as the result is iterated,
   * and yields the share done.
   */
  close(): Iterable<number> {
    this.settle();
    return [];
  }

  /** The places of the jobs in the table. */
  timetable(): Timetable {
    const { table, settings } = this.context;
    return new QuickTimetable(
      table,
      table.rows(),
      settings.machines,
      0,
      orderFarDeadlines(this.context),
    );
  }

  /** On the grid, where machines differ. */
  groupPrices?(): GroupPrices[];

  /** `first` is the timetable's first step. */
  outline(first: number): Outline {
    const { table, timeline, settings } = this.context;
    const lastRelease = table.rows().reduce(
      (last, row) => Math.max(last, table.release[row]),
      first,
    );
    const lastStep = lastRelease + Math.ceil(table.held / settings.machines) + timeline.stages;
    return { lastStep, decimals: timeline.places };
  }

  totals(): Totals {
    const { table, lateSum, invalid } = this.context;
    return totalsOf(WeightSum.where(table, (row) => table.state[row] !== 0), lateSum, invalid);
  }

  /** The lines of the summary: these totals alone, or one for each number of machines or policy. */
  summaries(): Totals[] {
    return [this.totals()];
  }
}

/** The plan must have been listed. */
export function timetableOf(plan: Plan): Timetable {
  let taken = 0;
  const timetable = {
    start: 0,
    end: undefined as number | undefined,
    machine: 0,
    isLate: false,
    onAhead: undefined as Ahead | undefined,
    next() {
      const rows = plan.inOrder;
      if (taken === rows.length) return NONE;
      if (taken % AHEAD === 0) {
        timetable.onAhead?.(rows, taken, Math.min(rows.length, taken + AHEAD));
      }
      const row = rows[taken];
      taken++;
      timetable.isLate = plan.late?.[row] === 1;
      timetable.start = plan.start[row];
      timetable.end = plan.end?.[row];
      timetable.machine = plan.machine[row];
      return row;
    },
  };
  return timetable;
}
