// The jobs of a feed that are in memory, with all that reading has found out about them.

import type { Message } from "../base/errors/message.ts";
import type { Task } from "../base/task.ts";
import { changeTick } from "../jobs/change_tick.ts";
import type { Feed } from "../jobs/feed.ts";
import { optionalFigures } from "../jobs/figures.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { roundingNote, Timebase } from "../jobs/timebase.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Batch } from "./batch.ts";
import { HeldJobs } from "./held_jobs.ts";
import type { Reporter } from "./reporter.ts";
import type { InputSettings } from "./settings.ts";
import type { InputStats } from "./warnings/input_stats.ts";

/** Keeps times of its own, which must follow when the table's are counted in another tick. */
export interface TickFollower {
  /** The table's times are about to be rounded to a longer tick. */
  willCoarsen(): void;
  /** The times were counted on `before`, and now on the feed's timeline. */
  changedTick(before: Timebase): void;
}

/** As a consumer of jobs, it keeps them all. */
export class HeldFeed implements Feed {
  readonly settings: InputSettings;
  readonly stats: InputStats;
  readonly reporter: Reporter;
  readonly held: HeldJobs;
  readonly table: FeedTable;
  timeline!: Timeline;
  follower: TickFollower | undefined;
  readonly #hasOptionalFigures: boolean;

  constructor(settings: InputSettings, stats: InputStats, reporter: Reporter) {
    const optional = optionalFigures(settings);
    this.held = new HeldJobs(settings.horizon !== undefined);
    this.table = this.held.table;
    this.settings = settings;
    this.stats = stats;
    this.reporter = reporter;
    this.table.keepOptional(optional);
    this.#hasOptionalFigures = optional.length > 0;
  }

  get invalid(): number {
    return this.stats.invalid;
  }

  admit(batch: Batch): void {
    for (let job = 0; job < batch.count; job++) this.hold(batch, job);
  }

  /** Keeps one job of a batch, and returns its row. */
  hold(batch: Batch, job: number): number {
    const { table } = this;
    const { figures, window } = batch;
    const row = table.add(figures.release[job], figures.deadline[job], figures.weight[job]);
    if (this.#hasOptionalFigures) table.addOptional(row, figures, job);
    if (window !== undefined) table.windows.set(row, window);
    this.held.put(row, batch, job);
    return row;
  }

  /** Takes the first job's timeline, or a timebase with another tick. */
  useTimeline(timeline: Timeline): void {
    const before = this.timeline as Timebase | undefined;
    if (before && (timeline as Timebase).tickPlaces <= before.tickPlaces) {
      this.follower?.willCoarsen();
    }
    this.timeline = timeline;
    if (before === undefined) return;
    changeTick(this.table, before, timeline as Timebase);
    this.follower?.changedTick(before);
  }

  warn(warning: Message): void {
    this.reporter.warn(warning);
  }

  note(finding: Message): void {
    this.reporter.note(finding);
  }

  /** Does a consumer's work on the whole feed, and then says if times had to be rounded. Throws `FeedError`. */
  *work<Result>(task: () => Iterable<number, Result>): Task<Result> {
    try {
      const result = yield* task();
      if (this.timeline instanceof Timebase && this.timeline.lacksDigits) {
        this.note(roundingNote(this.timeline, this.settings));
      }
      return result;
    } catch (error) {
      throw this.reporter.explain(error);
    }
  }
}
