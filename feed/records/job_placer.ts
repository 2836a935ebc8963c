// Puts a job's exact times on the run's timeline. Its tuned twin is `scan/quick_timeline.ts`.

import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  greater,
  subtract,
  ZERO,
} from "../../core/decimal.ts";
import { type Amount, convert } from "../../model/amount.ts";
import { Fault, SKIP } from "../../model/fault.ts";
import { DEADLINE_DOWN, type Figures, LENGTH_UP, RELEASE_UP } from "../../model/figures.ts";
import { Grid } from "../../model/grid.ts";
import { message, option } from "../../model/message.ts";
import { Ruler } from "../../model/ruler.ts";
import { isRevised, type Role, type Settings } from "../../model/settings.ts";
import { misfit } from "../../model/time_kinds.ts";
import { FAR, type Timeline } from "../../model/timeline.ts";
import type { Batch } from "../scan/batch.ts";
import { Census } from "../scan/census.ts";
import { QuickGrid } from "../scan/quick_grid.ts";
import { QuickRuler } from "../scan/quick_ruler.ts";
import type { QuickTimeline } from "../scan/quick_timeline.ts";
import { lengthMisfit } from "./length_misfit.ts";

/**
 * What a job and the options say of its times. It has a deadline, or a release and a limit. Where
 * stamps mark the end, `release` is that end.
 */
export type GivenTimes = Readonly<Record<Exclude<Role, "weight" | "kind">, Amount | undefined>>;

export class JobPlacer {
  /** The first valid job decides whether times are numbers or timestamps, and so sets these. */
  timeline: Timeline | undefined;
  quick: QuickTimeline | undefined;
  readonly census: Census;
  readonly #settings: Settings;
  #hasJob = false;
  /** Under a horizon, the latest deadline that `quick` did not place. */
  #latest: Decimal | undefined;

  /** It goes on where `before` has stopped. */
  constructor(settings: Settings, before?: JobPlacer) {
    this.#settings = settings;
    this.census = before?.census ?? new Census();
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
      : add(release, first.own(given.limit!));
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
      timeline = this.#measure(first as Ruler, given, release, deadline, figures);
    }
    if (this.#settings.continuous || figures.deadline[0] === FAR) {
      batch.window = timeline.windowOf(release, deadline);
    }
    if (this.#settings.verify && figures.rounding[0] > 0 && !isRevised(this.#settings)) {
      batch.window = {
        ...timeline.windowOf(release, deadline),
        length: timeline.own(given.length!),
      };
    }
    if (given.release) {
      this.census.addWindow(timeline.stepsDown(subtract(deadline, release)), usable);
    }
    this.#latest = latest;
    this.#use(timeline);
  }

  #releaseOf({ release, took, length }: GivenTimes, timeline: Timeline): Decimal | undefined {
    const stamp = release && timeline.own(release);
    return this.#settings.stampsEnd ? subtract(stamp!, timeline.own((took ?? length)!)) : stamp;
  }

  /** Writes a job's ticks, and returns the ruler that they are counted on. */
  #measure(
    before: Ruler,
    given: GivenTimes,
    arrival: Decimal,
    deadline: Decimal,
    figures: Figures,
  ): Ruler {
    const release = isRevised(this.#settings) ? arrival : greater(arrival, before.opening);
    const length = before.own(given.length!);
    const waited = given.waited ? before.own(given.waited) : ZERO;
    const stamp = given.release && before.own(given.release);
    const exact = [arrival, deadline, length, waited, stamp ?? ZERO];
    const ruler = before.toMeasure(exact, [subtract(release, before.origin), length]);
    const from = subtract(release, ruler.origin);
    const to = subtract(deadline, ruler.origin);
    figures.release[0] = ruler.stepsUp(from);
    figures.deadline[0] = ruler.deadlineTick(to);
    figures.length[0] = ruler.stepsUp(length);
    figures.waited[0] = ruler.stepsUp(waited);
    figures.stamp[0] = stamp ? ruler.stepsUp(subtract(stamp, ruler.origin)) : NaN;
    const bitFor = (time: Decimal, bit: number) =>
      !ruler.isFinest || ruler.measures(time) ? 0 : bit;
    figures.rounding[0] = bitFor(from, RELEASE_UP) | bitFor(to, DEADLINE_DOWN) |
      bitFor(length, LENGTH_UP);
    if (figures.length[0] > figures.deadline[0] - figures.release[0]) this.census.tooLong++;
    return ruler;
  }

  #firstTimeline(given: GivenTimes): Timeline {
    const settings = this.#settings;
    const timestamps = (given.deadline ?? given.release)!.inSeconds;
    return settings.length
      ? new Ruler(settings, timestamps, given.release)
      : new Grid(settings, timestamps);
  }

  #use(timeline: Timeline): void {
    if (timeline !== this.timeline) {
      this.timeline = timeline;
      this.quick = timeline instanceof Ruler
        ? new QuickRuler(timeline, this.#settings, this.census)
        : new QuickGrid(timeline as Grid, this.#settings, this.census);
    }
    if (this.#latest) this.quick!.latest = this.#latest;
  }

  /** Throws if the job's times and the options cannot be measured in one unit. */
  checkKinds({ release, deadline, limit, length }: GivenTimes): void {
    const settings = this.#settings;
    const time = (deadline ?? release)!;
    const timestamps = time.inSeconds;
    const misfitOf = (name: "within" | "length", amount: Amount | undefined) =>
      amount && amount.inSeconds !== timestamps && settings.unitPlaces === undefined
        ? lengthMisfit(name, settings[name]!, amount, time)
        : undefined;
    const fault = misfit(settings, release, deadline) ?? misfitOf("within", limit) ??
      misfitOf("length", length);
    if (fault !== undefined) {
      throw Object.assign(fault, { fatal: this.timeline === undefined && !this.#hasJob });
    }
    this.#hasJob = true;
  }

  #latestWith(deadline: Decimal | undefined): Decimal | undefined {
    const known = [this.#latest, this.quick?.latest, deadline].filter((time) => time !== undefined);
    return known.length > 0 ? known.reduce(greater) : undefined;
  }

  #holdToPromise(timeline: Timeline, release: Decimal | undefined, latest: Decimal): void {
    const needed = subtract(latest, release ?? timeline.opening);
    if (compare(needed, timeline.horizon!) <= 0) return;
    const { horizon, unitPlaces } = this.#settings;
    const amount = convert(
      { value: needed, inSeconds: timeline.timestamps },
      horizon!.inSeconds,
      unitPlaces,
    );
    const text = formatDecimal(amount) + (horizon!.inSeconds ? "s" : "");
    throw new Fault(
      `${release ? "the release" : "the job has no release, and the start"} is ${text} before ` +
        "the latest deadline, which is beyond the horizon",
      message`It would have been served by ${option("horizon")} ${text}; or pass ${SKIP}.`,
    );
  }
}
