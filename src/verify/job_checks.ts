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
import type { Claim, Fields } from "./claims.ts";
import { MachineTime } from "./machine_time.ts";
import { PriceList } from "./price_list.ts";
import type { ScheduleLines } from "./schedule_lines.ts";
import type { Window } from "./schedule_runs.ts";

/** They are filled in before the first job. */
export interface Claims {
  readonly schedule: ScheduleLines;
  readonly prices: [Claim, Fields][] | undefined;
}

export class JobChecks implements JobConsumer {
  readonly #feed: HeldFeed;
  readonly #claims: Claims;
  #checker: Checker | undefined;
  #time!: MachineTime;

  constructor(feed: HeldFeed, claims: Claims) {
    this.#feed = feed;
    this.#claims = claims;
    feed.held.recordBytes = Infinity;
  }

  admit(batch: Batch): void {
    const feed = this.#feed;
    if (isReconstructed(feed.settings)) return feed.admit(batch);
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
    const { table, held } = this.#feed;
    const checker = this.#started;
    const { release, deadline, length } = this.#windowOf(row);
    checker.see({
      release: this.#time.countedForJob(release),
      deadline: this.#time.countedForJob(deadline),
      length,
      isRequired: table.isRequired(row),
      record: held.bytesOf(row),
      weight: decimalOf(table.worthOf(row)),
    });
    held.drop(row);
  }

  /** The times of the schedule can be read only once the feed has shown what its own count. */
  get #started(): Checker {
    if (this.#checker) return this.#checker;
    const { settings, timeline = new Timebase(settings, false, undefined) } = this.#feed;
    const { schedule, prices } = this.#claims;
    // With no job, nothing shows whether the calendar's times are of the kind that is counted.
    const known = this.#feed.timeline ? settings : { ...settings, workingTime: undefined };
    this.#time = new MachineTime(known, timeline, settings.machines);
    schedule.countIn(this.#time);
    this.#checker = new Checker(
      schedule,
      prices && new PriceList(prices, this.#time),
    );
    return this.#checker;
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
