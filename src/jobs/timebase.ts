// The timeline of jobs that have lengths. It counts in ticks of the last decimal place that any
// time needs, so that none is rounded. A tick is longer only if a double could not count those. The
// origin is near the jobs, and ticks before it are negative.

import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  greater,
  ONE,
  placesOf,
  roundedUp,
  shift,
  times,
  unitsAt,
  ZERO,
} from "../base/decimal.ts";
import { OutOfRange } from "../base/errors/fault.ts";
import type { Amount } from "../base/time/amount.ts";
import type { JobSettings } from "./settings.ts";
import { Timeline } from "./timeline.ts";
import { FAR } from "../core/job_table.ts";

/** A release and a length each stay below this many ticks, so that their sum is exact in a double. */
export const MAX_TICKS = 2 ** 52;
/** Timestamps are cut to the nanosecond. */
const TIMESTAMP_PLACES = 9;
/** Times that would need a longer tick than a second, or a billion units, are a mistake. */
const FEWEST_PLACES = { timestamps: 0, numbers: -9 };

export class Timebase extends Timeline {
  readonly origin: Decimal;
  /** A tick: `10^-tickPlaces`. */
  readonly step: Decimal;
  readonly tickPlaces: number;
  /** A timebase may get finer as the feed is read, and earlier times must be written the same. */
  readonly padsTimes = false;
  /** The most ticks in any length so far, or between a release and the origin. */
  reach = 0;
  /** The feed has more digits than can be counted, so no finer timebase will follow. */
  lacksDigits = false;
  readonly #settings: JobSettings;

  /** Without `tickPlaces`, a tick is what the options need, and at most a second or one unit. */
  constructor(
    settings: JobSettings,
    timestamps: boolean,
    firstRelease: Amount | undefined,
    tickPlaces?: number,
  ) {
    super(settings, timestamps);
    const fewest = timestamps ? 0 : -(settings.unitPlaces ?? 0);
    const edges = [
      ...settings.workingTime?.rows.flatMap(({ from, to }) => [from, to]) ?? [],
      ...settings.earlier?.lines?.flatMap(({ start, end }) => [start, end]) ?? [],
    ];
    const needed = [this.opening, this.horizon ?? ZERO, ...edges.map((edge) => this.own(edge))]
      .reduce((most, time) => Math.max(most, placesOf(time)), fewest);
    this.#settings = settings;
    this.origin = greater(firstRelease ? this.own(firstRelease) : this.opening, this.opening);
    this.tickPlaces = Math.min(tickPlaces ?? needed, timestamps ? TIMESTAMP_PLACES : Infinity);
    this.step = shift(ONE, -this.tickPlaces);
  }

  /** Whether a time between two ticks is rounded, and does not call for a finer timebase. */
  get isFinest(): boolean {
    return this.lacksDigits || (this.timestamps && this.tickPlaces === TIMESTAMP_PLACES);
  }

  /**
   * The timebase for one more job: this, a finer one that measures it exactly, or a coarser one that
   * reaches it. `spans` are its length, and its release's distance from the origin. Throws `Fault`.
   */
  toMeasure(exact: Decimal[], spans: Decimal[]): Timebase {
    const most = this.isFinest ? this.tickPlaces : this.timestamps ? TIMESTAMP_PLACES : Infinity;
    const wanted = Math.min(most, Math.max(this.tickPlaces, ...exact.map(placesOf)));
    const span = spans.map(magnitudeOf).reduce(greater, times(this.step, this.reach));
    const places = placesToReach(span, wanted);
    const timebase = this.#withPlaces(places, places < wanted);
    timebase.reach = timebase.stepsUp(span);
    return timebase;
  }

  /** The finest timebase with up to so many places on which times may move on by `slack`. */
  refined(places: number, slack: Decimal): Timebase {
    if (this.isFinest) return this;
    const span = add(times(this.step, this.reach), slack);
    const timebase = this.#withPlaces(
      Math.max(this.tickPlaces, placesToReach(span, places)),
      false,
    );
    timebase.reach = timebase.stepsUp(span);
    return timebase;
  }

  /** The timebase whose tick is ten of these. Throws `Fault`. */
  coarsened(): Timebase {
    const timebase = this.#withPlaces(this.tickPlaces - 1, true);
    timebase.reach = Math.ceil(this.reach / 10);
    return timebase;
  }

  /** A deadline in ticks. One that is out of range counts as FAR, or as its opposite. */
  deadlineTick(sinceOrigin: Decimal): number {
    return Math.max(-FAR, Math.min(FAR, this.stepsDown(sinceOrigin)));
  }

  #withPlaces(places: number, lacksDigits: boolean): Timebase {
    if (lacksDigits && places < FEWEST_PLACES[this.timestamps ? "timestamps" : "numbers"]) {
      throw new OutOfRange();
    }
    const value = shift(roundedUp(shift(this.origin, places), 0), -places);
    const isSame = places === this.tickPlaces && compare(value, this.origin) === 0;
    const origin = { value, inSeconds: this.timestamps };
    const timebase = isSame ? this : new Timebase(this.#settings, this.timestamps, origin, places);
    timebase.lacksDigits = this.lacksDigits || lacksDigits;
    return timebase;
  }
}

/** The most decimal places, up to `wanted`, at which a span can be counted. */
function placesToReach(span: Decimal, wanted: number): number {
  let places = wanted;
  while (unitsAt(span, places) >= MAX_TICKS - 2) places--;
  return places;
}

function magnitudeOf(value: Decimal): Decimal {
  return value.units < 0n ? times(value, -1) : value;
}

/** Says to which unit the times were rounded. */
export function roundingNote({ step, timestamps }: Timebase, { unitPlaces }: JobSettings): string {
  const isClock = timestamps || unitPlaces !== undefined;
  const tick = isClock
    ? `${formatDecimal(shift(step, 9 - (timestamps ? 0 : unitPlaces!)))}ns`
    : formatDecimal(step);
  return `the times have more digits than can be counted, so they are rounded to ${tick}, each against its job`;
}
