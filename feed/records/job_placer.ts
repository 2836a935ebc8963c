// Puts a job's exact times on the run's timeline. Its tuned twin is `scan/quick_timeline.ts`.

import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  greater,
  roundedUp,
  subtract,
} from "../../core/decimal.ts";
import { type Amount, convert } from "../../model/amount.ts";
import { Fault, SKIP } from "../../model/fault.ts";
import { Grid } from "../../model/grid.ts";
import { message, option } from "../../model/message.ts";
import { Ruler } from "../../model/ruler.ts";
import type { Settings } from "../../model/settings.ts";
import { misfit } from "../../model/time_kinds.ts";
import { FAR, type Timeline } from "../../model/timeline.ts";
import type { Batch } from "../scan/batch.ts";
import { Census } from "../scan/census.ts";
import { QuickGrid } from "../scan/quick_grid.ts";
import { QuickRuler } from "../scan/quick_ruler.ts";
import type { QuickTimeline } from "../scan/quick_timeline.ts";
import { lengthMisfit } from "./job_values.ts";

/** What a job and the options say of its times. It has a deadline, or a release and a limit. */
export type GivenTimes = Record<"release" | "deadline" | "limit" | "length", Amount | undefined>;

export class JobPlacer {
  /** The first valid job decides whether times are numbers or timestamps, and so sets these. */
  timeline: Timeline | undefined;
  quick: QuickTimeline | undefined;
  readonly census: Census;
  readonly #settings: Settings;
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
    this.#checkKinds(given);
    const first = this.timeline ?? this.#firstTimeline(given);
    const release = given.release ? first.own(given.release) : first.opening;
    const deadline = given.deadline
      ? first.own(given.deadline)
      : add(release, first.own(given.limit!));
    const latest = first.horizon && this.#latestWith(deadline)!;
    if (latest) this.#holdToPromise(first, given.release && release, latest);

    const { figures } = batch;
    const window = first.windowOf(release, deadline);
    let timeline = first;
    let usable = Infinity;
    if (first instanceof Grid) {
      figures.release[0] = first.releaseSlot(window);
      figures.deadline[0] = first.deadlineSlot(window);
      if (given.release) usable = first.slotsBetween(release, deadline);
    } else {
      const exact = first.own(given.length!);
      const length = first.timestamps ? roundedUp(exact, 9) : exact;
      const ruler = (first as Ruler).toMeasure({ release, deadline, length });
      figures.release[0] = ruler.stepsUp(window.release);
      figures.deadline[0] = ruler.deadlineTick(window);
      figures.length[0] = ruler.stepsUp(length);
      if (figures.length[0] > figures.deadline[0] - figures.release[0]) this.census.tooLong++;
      timeline = ruler;
    }
    if (this.#settings.continuous || figures.deadline[0] === FAR) batch.window = window;
    if (given.release) {
      this.census.addWindow(timeline.stepsDown(subtract(deadline, release)), usable);
    }
    this.#latest = latest;
    this.#use(timeline);
  }

  #firstTimeline({ release, deadline }: GivenTimes): Timeline {
    const settings = this.#settings;
    const timestamps = (deadline ?? release)!.inSeconds;
    return settings.length
      ? new Ruler(settings, timestamps, release)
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
  #checkKinds({ release, deadline, limit, length }: GivenTimes): void {
    const settings = this.#settings;
    const timestamps = (deadline ?? release)!.inSeconds;
    const misfitOf = (name: "within" | "length", amount: Amount | undefined) =>
      amount && amount.inSeconds !== timestamps && settings.unitPlaces === undefined
        ? lengthMisfit(name, settings[name]!, amount)
        : undefined;
    const fault = misfit(settings, release, deadline) ?? misfitOf("within", limit) ??
      misfitOf("length", length);
    if (fault !== undefined) throw Object.assign(fault, { fatal: this.timeline === undefined });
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
