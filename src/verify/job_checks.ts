// Shows each job of a feed to the checker, in exact times, as soon as its figures are final.

import { add, decimalOf, times } from "../base/decimal.ts";
import { finish, type Task } from "../base/task.ts";
import type { Batch } from "../input/batch.ts";
import type { JobConsumer } from "../input/intake.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import { DEADLINE_DOWN, LENGTH_UP, RELEASE_UP } from "../jobs/figures.ts";
import { isReconstructed, nanosecondPlaces } from "../jobs/settings.ts";
import { Timebase } from "../jobs/timebase.ts";
import { reconstruct } from "../trace/reconstruct.ts";
import { type Checked, Checker } from "./checker.ts";
import type { PlanLine } from "../jobs/earlier_plan.ts";
import { MachineCalendars } from "../machines/machine_calendars.ts";
import { linesByRow, type OldRun, oldRunsOf } from "../machines/old_runs.ts";
import { Claim, type Fields, parse } from "./claims.ts";
import { FleetPrices } from "./fleet_prices.ts";
import { FleetTime } from "./fleet_time.ts";
import type { ScheduleLines } from "./schedule_lines.ts";
import type { Window } from "./schedule_runs.ts";

/** They are filled in before the first job. */
export interface Claims {
  readonly schedule: ScheduleLines;
  /** The schedule's lines if it is a table. Their jobs are known only once the feed has ended. */
  rows: PlanLine[];
  readonly prices: [Claim, Fields][] | undefined;
}

export class JobChecks implements JobConsumer {
  readonly #feed: HeldFeed;
  readonly #claims: Claims;
  #checker: Checker | undefined;
  #oldRuns = new Map<number, OldRun>();

  constructor(feed: HeldFeed, claims: Claims) {
    this.#feed = feed;
    this.#claims = claims;
    feed.held.recordBytes = Infinity;
  }

  admit(batch: Batch): void {
    const feed = this.#feed;
    const { fleet, ids } = feed.stats;
    if (isReconstructed(feed.settings) || fleet.isNamedByFeed || ids) return feed.admit(batch);
    for (let job = 0; job < batch.count; job++) this.#show(feed.hold(batch, job));
    if (feed.held.isWasteful) feed.held.compact();
  }

  /** Once the feed has ended. Throws `FeedError`. */
  close(): Checked {
    finish(this.#feed.work(() => this.#showHeldJobs()));
    try {
      return this.#started.finish();
    } catch (error) {
      throw this.#feed.reporter.explain(error);
    }
  }

  *#showHeldJobs(): Task<void> {
    if (isReconstructed(this.#feed.settings)) reconstruct(this.#feed);
    for (const row of this.#feed.table.rows()) this.#show(row);
    yield 1;
  }

  #show(row: number): void {
    const { table, held, stats, timeline } = this.#feed;
    const checker = this.#started;
    const { release, deadline, length } = this.#windowOf(row);
    const old = this.#oldRuns.get(row);
    const run = old?.isRunning ? old.booking : undefined;
    checker.see({
      release,
      deadline,
      length,
      choice: stats.fleet.choices[table.choiceOf(row)],
      running: run &&
        { start: timeline.timeAt(run.from), end: timeline.timeAt(run.to), machine: run.machine },
      isRequired: table.isRequired(row),
      record: held.bytesOf(row),
      weight: decimalOf(table.worthOf(row)),
    });
    held.drop(row);
  }

  /** The times of the schedule can be read only once the feed has shown what its own count. */
  get #started(): Checker {
    if (this.#checker) return this.#checker;
    const { settings, stats, timeline = new Timebase(settings, false, undefined) } = this.#feed;
    const { schedule, prices, rows } = this.#claims;
    // With no job, nothing shows whether the calendar's times are of the kind that is counted.
    const known = this.#feed.timeline ? settings : { ...settings, workingTime: undefined };
    const calendars = new MachineCalendars(known, stats.fleet, timeline);
    const time = new FleetTime(known, calendars);
    if (settings.earlier && stats.jobs > 0) {
      this.#oldRuns = oldRunsOf(this.#feed, stats.ids!, calendars);
    }
    if (rows.length > 0) this.#addRows();
    schedule.countIn(time);
    this.#checker = new Checker(
      schedule,
      prices && new FleetPrices(prices, time),
      stats.fleet,
      settings.finishLate,
    );
    return this.#checker;
  }

  /** Gives each row of a table the record of the job that has its id. */
  #addRows(): void {
    const { held, stats } = this.#feed;
    const { schedule, rows } = this.#claims;
    const jobOf = new Map(Array.from(linesByRow(rows, stats.ids!), ([row, line]) => [line, row]));
    for (const line of rows) {
      const claim = new Claim(line.source!, line.line);
      if (!jobOf.has(line)) throw claim.flaw("the job is not in the feed");
      schedule.add(claim, {
        ...line,
        job: parse(new TextDecoder().decode(held.bytesOf(jobOf.get(line)!))),
      });
    }
  }

  /** A time that is known only as rounded against the job is moved a tick in its favour. */
  #windowOf(row: number): Window {
    const { table, timeline, settings } = this.#feed;
    const isSpreadRoughly = table.optional.stamp !== undefined &&
      (timeline as Timebase).tickPlaces < nanosecondPlaces(settings, timeline.timestamps);
    const rounding = (table.optional.rounding?.[row] ?? 0) |
      (isSpreadRoughly ? RELEASE_UP | DEADLINE_DOWN : 0);
    const tickFor = (bit: number) => rounding & bit ? 1 : 0;
    const exact = table.windows.get(row);
    return {
      release: settings.continuous || exact?.length
        ? add(timeline.origin, exact!.release)
        : timeline.timeAt(table.release[row] - tickFor(RELEASE_UP)),
      deadline: exact
        ? add(timeline.origin, exact.deadline)
        : timeline.timeAt(table.deadline[row] + tickFor(DEADLINE_DOWN)),
      length: exact?.length ?? times(timeline.step, table.lengthOf(row) - tickFor(LENGTH_UP)),
    };
  }
}
