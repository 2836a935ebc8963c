// Converts a job's exact times to steps of the timeline. Its tuned twin is `fast_timeline.ts`.

import * as decimal from "../../base/decimal.ts";
import type { Decimal } from "../../base/decimal.ts";
import { Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { type Amount, convert } from "../../base/time/amount.ts";
import { DEADLINE_DOWN, type Figures, LENGTH_UP, RELEASE_UP } from "../../jobs/figures.ts";
import { Grid, LocalGrid } from "../../jobs/grid.ts";
import { isReconstructed } from "../../jobs/settings.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { Timeline } from "../../jobs/timeline.ts";
import { FAR } from "../../core/job_table.ts";
import type { Batch } from "../batch.ts";
import { FastGrid } from "../scan/times/fast_grid.ts";
import { FastTimebase } from "../scan/times/fast_timebase.ts";
import type { FastTimeline } from "../scan/times/fast_timeline.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "../warnings/input_stats.ts";
import { lengthMismatch, mismatch } from "./time_kinds.ts";
import type { GivenTimes } from "./roles.ts";

export class JobPlacer {
  /** The first valid job decides whether times are numbers or timestamps, and so sets these. */
  timeline: Timeline | undefined;
  fast: FastTimeline | undefined;
  readonly stats: InputStats;
  readonly #settings: InputSettings;
  readonly #isExact: boolean;
  /** The kinds of the release and the deadline in the last job that has passed `checkKinds`. */
  #passed: (boolean | undefined)[] | undefined;
  /** Under a horizon, the latest deadline that `fast` did not place. */
  #latest: Decimal | undefined;

  /** With `isExact`, a job whose ticks are rounded also gets its exact times. It goes on where `before` has stopped. */
  constructor(settings: InputSettings, stats: InputStats, isExact: boolean, before?: JobPlacer) {
    this.#isExact = isExact;
    this.#settings = settings;
    this.stats = stats;
    if (before?.timeline === undefined) return;
    this.#latest = before.#latestWith(undefined);
    this.#use(before.timeline);
  }

  /** Writes the job's steps to a batch of one. Throws `Fault`, and then nothing has changed. */
  place(given: GivenTimes, batch: Batch): void {
    this.checkKinds(given);
    const first = this.timeline ?? this.#firstTimeline(given);
    const release = this.#releaseOf(given, first) ?? first.opening;
    const deadline = given.deadline
      ? first.own(given.deadline)
      : decimal.add(release, first.own(given.within!));
    const latest = first.horizon && this.#latestWith(deadline)!;
    if (latest) this.#holdToPromise(first, given.release && release, latest);
    const { figures } = batch;
    let timeline = first;
    let usable = Infinity;
    if (first instanceof Grid) {
      const window = first.windowOf(release, deadline);
      figures.release[0] = first.releaseSlot(window);
      figures.deadline[0] = first.deadlineSlot(window);
      if (given.release) usable = first.slotsBetween(release, deadline);
    } else {
      timeline = this.#measure(first as Timebase, given, release, deadline, figures);
    }
    if (this.#settings.continuous || figures.deadline[0] === FAR) {
      batch.window = timeline.windowOf(release, deadline);
    }
    if (this.#isExact && figures.rounding[0] > 0 && !isReconstructed(this.#settings)) {
      batch.window = {
        ...timeline.windowOf(release, deadline),
        length: timeline.own(given.length!),
      };
    }
    if (given.release) {
      this.stats.addWindow(timeline.stepsDown(decimal.subtract(deadline, release)), usable);
    }
    this.#latest = latest;
    this.#use(timeline);
  }

  #releaseOf({ release, took, length }: GivenTimes, timeline: Timeline): Decimal | undefined {
    const stamp = release && timeline.own(release);
    return this.#settings.stampsEnd
      ? decimal.subtract(stamp!, timeline.own((took ?? length)!))
      : stamp;
  }

  /** Writes a job's ticks, and returns the timebase that they are counted on. */
  #measure(
    before: Timebase,
    given: GivenTimes,
    arrival: Decimal,
    deadline: Decimal,
    figures: Figures,
  ): Timebase {
    const release = isReconstructed(this.#settings)
      ? arrival
      : decimal.greater(arrival, before.opening);
    const length = before.own(given.length!);
    const waited = given.waited ? before.own(given.waited) : decimal.ZERO;
    const stamp = given.release && before.own(given.release);
    const exact = [arrival, deadline, length, waited, stamp ?? decimal.ZERO];
    const timebase = before.toMeasure(exact, [decimal.subtract(release, before.origin), length]);
    const from = decimal.subtract(release, timebase.origin);
    const to = decimal.subtract(deadline, timebase.origin);
    figures.release[0] = timebase.stepsUp(from);
    figures.deadline[0] = timebase.deadlineTick(to);
    figures.length[0] = timebase.stepsUp(length);
    figures.waited[0] = timebase.stepsUp(waited);
    figures.stamp[0] = stamp ? timebase.stepsUp(decimal.subtract(stamp, timebase.origin)) : NaN;
    const bitFor = (time: Decimal, bit: number) =>
      !timebase.isFinest || timebase.measures(time) ? 0 : bit;
    figures.rounding[0] = bitFor(from, RELEASE_UP) | bitFor(to, DEADLINE_DOWN) |
      bitFor(length, LENGTH_UP);
    if (figures.length[0] > figures.deadline[0] - figures.release[0]) this.stats.tooLong++;
    return timebase;
  }

  #firstTimeline(given: GivenTimes): Timeline {
    const settings = this.#settings;
    const timestamps = (given.deadline ?? given.release)!.inSeconds;
    return settings.length
      ? new Timebase(settings, timestamps, given.release)
      : LocalGrid.orEven(settings, timestamps);
  }

  #use(timeline: Timeline): void {
    if (timeline !== this.timeline) {
      this.timeline = timeline;
      this.fast = timeline instanceof Timebase
        ? new FastTimebase(timeline, this.#settings, this.stats)
        : timeline.isEven
        ? new FastGrid(timeline as Grid, this.#settings, this.stats)
        : undefined;
    }
    if (this.#latest && this.fast) this.fast.latest = this.#latest;
  }

  /** Throws if the job's times and the options cannot be measured in one unit. */
  checkKinds({ release, deadline, within, length }: GivenTimes): void {
    const settings = this.#settings;
    const time = (deadline ?? release)!;
    const timestamps = time.inSeconds;
    const mismatchOf = (name: "within" | "length", amount: Amount | undefined) =>
      amount && amount.inSeconds !== timestamps && settings.unitPlaces === undefined
        ? lengthMismatch(name, settings[name]!, amount, time)
        : undefined;
    const kinds = [release?.inSeconds, deadline?.inSeconds];
    const isKnown = this.#passed?.every((kind, at) => kind === kinds[at]);
    const fault = (isKnown ? undefined : mismatch(settings, release, deadline)) ??
      mismatchOf("within", within) ?? mismatchOf("length", length);
    if (fault !== undefined) {
      throw Object.assign(fault, { fatal: this.timeline === undefined && !this.#passed });
    }
    this.#passed = kinds;
  }

  #latestWith(deadline: Decimal | undefined): Decimal | undefined {
    const known = [this.#latest, this.fast?.latest, deadline].filter((time) => time !== undefined);
    return known.length > 0 ? known.reduce(decimal.greater) : undefined;
  }

  #holdToPromise(timeline: Timeline, release: Decimal | undefined, latest: Decimal): void {
    const needed = decimal.subtract(latest, release ?? timeline.opening);
    if (decimal.compare(needed, timeline.horizon!) <= 0) return;
    const { horizon, unitPlaces } = this.#settings;
    const amount = convert(
      { value: needed, inSeconds: timeline.timestamps },
      horizon!.inSeconds,
      unitPlaces,
    );
    const text = decimal.formatDecimal(amount) + (horizon!.inSeconds ? "s" : "");
    throw new Fault(
      `${release ? "the release" : "the job has no release, and the start"} is ${text} before ` +
        "the latest deadline, which is beyond the horizon",
      message`It would have been served by {horizon} ${text}; or pass {skipInvalid}.`,
    );
  }
}
