// Converts a job's times to steps without BigInt. Its plain twin is `job_placer.ts`.

import type { DateOrder } from "../../../time/locale.ts";
import { NONE } from "../../../base/collections/columns.ts";
import { add, type Decimal, shift, subtract, unitsAt } from "../../../base/decimal.ts";
import type { LengthRule } from "../../../base/time/length.ts";
import type { Figures } from "../../../jobs/figures.ts";
import { Timebase } from "../../../jobs/timebase.ts";
import type { Timeline } from "../../../jobs/timeline.ts";
import { Notation } from "../../../time/notation.ts";
import type { Batch } from "../../batch.ts";
import { fieldsOf, type Role, type RoleHolding } from "../../fields/roles.ts";
import { needsRelease } from "../../fields/time_kinds.ts";
import type { InputSettings } from "../../settings.ts";
import type { InputCounts, InputStats } from "../../warnings/input_stats.ts";
import { FastLength } from "./fast_length.ts";
import { FastTime } from "./fast_time.ts";
import { REST_PLACES, Ticks } from "./ticks.ts";

/** All that placing some jobs has changed beside their figures, as another thread can be sent it. */
export interface ScanNotes extends InputCounts {
  /** Under a horizon: the latest deadline that all of them allow, and their own latest, as whole ticks and rests. */
  readonly promise: number[];
  /** On a timebase: its reach. */
  readonly reach: number;
}

/**
 * A scanner reads a job's values into the fields here, and then calls `place`. Whatever cannot be
 * done exactly returns false, and is left to the plain path.
 */
export abstract class FastTimeline {
  /** A time is its own step's number, and nothing but a release and a deadline is to be read. */
  countsSteps = false;
  /** Text with a point among its first digits is to be left to the plain path. */
  mindsPoints = false;
  /** The order of day and month, once that is settled. */
  dateOrder: DateOrder | undefined;
  readonly stats: InputStats;
  readonly release: FastTime;
  readonly deadline: FastTime;
  readonly within: FastLength | undefined;
  readonly length: FastLength | undefined;
  readonly took: FastLength | undefined;
  readonly waited: FastLength | undefined;
  /** Those of the six that read a field, by its role. */
  readonly readers: [Role, FastTime | FastLength][];
  /** The length that leads from a stamp back to the release, if stamps mark the end. */
  readonly #lag: FastLength | undefined;
  readonly #timeline: Timeline;
  /** A tick is `10^-places`. */
  readonly #places: number;
  readonly #isUsable: boolean;
  readonly #needsRelease: boolean;
  /** No job begins before this tick. */
  protected readonly opening: number;
  readonly #horizon: Ticks | undefined;
  /** Under a horizon: the latest deadline placed, and the latest that the job at hand allows. */
  readonly #latest = new Ticks();
  readonly #allowed = new Ticks();
  /** The least that any job has allowed, since notes were last taken. */
  readonly #leastAllowed = new Ticks();

  constructor(timeline: Timeline, settings: InputSettings, stats: InputStats, places: number) {
    const { timestamps, horizon } = timeline;
    const hasUnit = settings.unitPlaces !== undefined;
    this.stats = stats;
    const { stamps, deadlineStamps } = new Notation(settings);
    this.release = new FastTime(timeline, places, stamps);
    this.deadline = new FastTime(timeline, places, deadlineStamps);
    const fastLengthOf = (rule: LengthRule | undefined) =>
      rule && new FastLength(rule, timeline, places, hasUnit, stamps);
    this.within = fastLengthOf(settings.within);
    this.length = fastLengthOf(settings.length);
    this.took = fastLengthOf(settings.took);
    this.waited = fastLengthOf(settings.waited);
    this.readers = fieldsOf(settings).filter(({ role }) => role in this)
      .map(({ role }) => [role, this[role as RoleHolding<"time" | "length">]!]);
    this.#lag = settings.stampsEnd ? this.took ?? this.length : undefined;
    this.opening = Number(unitsAt(subtract(timeline.opening, timeline.origin), places));
    this.#timeline = timeline;
    this.#places = places;
    this.#needsRelease = needsRelease(settings, timestamps);
    this.#horizon = horizon && new Ticks();
    this.#latest.whole = -Infinity;
    this.#leastAllowed.whole = Infinity;
    this.#isUsable = Math.abs(places) <= (timestamps ? 9 : REST_PLACES) &&
      (this.#horizon?.setDecimal(shift(horizon!, places)) ?? true);
  }

  /** Writes the steps of the times just read to the figures of a job. */
  abstract place(hasRelease: boolean, figures: Figures, job: number): boolean;

  /** Does the same for times that are whole numbers, where `countsSteps` holds. The release may be NONE. */
  placeSteps(release: number, deadline: number, figures: Figures, job: number): void {
    figures.release[job] = Math.max(0, release);
    figures.deadline[job] = deadline;
    if (release !== NONE) this.stats.addWindow(deadline - release, Infinity);
  }

  /** The latest deadline placed here. */
  get latest(): Decimal | undefined {
    if (!Number.isFinite(this.#latest.whole)) return undefined;
    return add(this.#timeline.origin, shift(this.#latest.toDecimal(), -this.#places));
  }

  /** Takes a later one from the plain path. If that is out of range, no more jobs are placed here. */
  set latest(deadline: Decimal) {
    const ticks = shift(subtract(deadline, this.#timeline.origin), this.#places);
    if (!this.#latest.setDecimal(ticks)) this.#latest.whole = Infinity;
  }

  /** For a helper thread: what it has learnt since the last call, which it forgets. */
  takeNotes(): ScanNotes {
    const latest = this.#latest;
    const allowed = this.#leastAllowed;
    const promise = allowed.whole < Infinity
      ? [allowed.whole, allowed.rest, latest.whole, latest.rest]
      : [];
    latest.whole = -Infinity;
    allowed.whole = Infinity;
    return {
      ...this.stats.take(),
      promise,
      reach: this.#timeline instanceof Timebase ? this.#timeline.reach : 0,
    };
  }

  /** Whether jobs that a helper has placed keep the horizon's promise, given those before them. */
  agreesWith({ promise }: ScanNotes): boolean {
    if (promise.length === 0) return true;
    this.#allowed.set(promise[0], promise[1]);
    return !this.#allowed.precedes(this.#latest);
  }

  /** Goes on as if those jobs had been placed here. */
  addNotes(notes: ScanNotes, batch: Batch): void {
    const { promise, reach } = notes;
    this.stats.add(notes, batch.figures.kind.subarray(0, batch.count));
    if (this.#timeline instanceof Timebase) {
      this.#timeline.reach = Math.max(this.#timeline.reach, reach);
    }
    if (promise.length === 0) return;
    this.deadline.set(promise[2], promise[3]);
    if (this.#latest.precedes(this.deadline)) this.#latest.set(promise[2], promise[3]);
  }

  /** Works out the times that the job does not give itself. */
  protected complete(hasRelease: boolean): boolean {
    if (!this.#isUsable || (!hasRelease && this.#needsRelease)) return false;
    if (!hasRelease) this.release.set(this.opening, 0);
    const { within } = this;
    if (this.#lag !== undefined && !this.#goBack(this.#lag)) return false;
    return within === undefined ||
      (!within.isApproximate && this.deadline.setSum(this.release, within));
  }

  /** Digits that were not read cannot carry into a whole tick, as long as no other time has a rest. */
  #goBack(lag: FastLength): boolean {
    const { release, within } = this;
    const mayCarry = release.rest > 0 || (within?.rest ?? 0) > 0 || this.#horizon !== undefined;
    return !(lag.isApproximate && mayCarry) && release.setDifference(release, lag);
  }

  /** Whether the job keeps the horizon's promise. If so, its deadline counts from now on. */
  protected keepsPromise(): boolean {
    if (this.#horizon === undefined) return true;
    const { deadline } = this;
    const allowed = this.#allowed;
    allowed.setSum(this.release, this.#horizon);
    if (allowed.precedes(deadline) || allowed.precedes(this.#latest)) return false;
    if (this.#latest.precedes(deadline)) this.#latest.set(deadline.whole, deadline.rest);
    if (allowed.precedes(this.#leastAllowed)) this.#leastAllowed.set(allowed.whole, allowed.rest);
    return true;
  }
}
