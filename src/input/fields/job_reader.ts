// Reads a job's values from a parsed record. This is the plain path, to which the scanner leaves
// all that it is unsure of.

import { newColumn } from "../../base/collections/columns.ts";
import type { Message } from "../../base/errors/message.ts";
import { isObject } from "../../base/field_names.ts";
import { isNoWeight, readLength, readTime, readWeight, type Warn } from "../../base/job_values.ts";
import { TimestampReader } from "../../base/time/timestamp_reader.ts";
import { zoneOf } from "../../base/time/zone.ts";
import { newFigures } from "../../jobs/figures.ts";
import { failureOf, OK, statusOf } from "../../jobs/status.ts";
import { Timebase } from "../../jobs/timebase.ts";
import { Batch } from "../batch.ts";
import { isDuration } from "../formats/log.ts";
import { readsInteger, scanObject } from "../scan/object_scanner.ts";
import type { FastTimeline } from "../scan/times/fast_timeline.ts";
import type { InputSettings } from "../settings.ts";
import { CutTimes } from "../warnings/cut_times.ts";
import {
  dateAloneWarning,
  firstTimeWarning,
  isDateAlone,
  midnightWarning,
  unsetTimeWarning,
} from "../warnings/input_warnings.ts";
import { findFieldOrPair } from "./fields.ts";
import { type GivenTimes, JobPlacer } from "./job_placer.ts";
import { missingField } from "./missing_field.ts";
import { describeRequest } from "./request_figures.ts";
import { fieldsOf, type Role } from "./roles.ts";

/** A job as it and the options give it, exactly. */
export interface GivenJob extends GivenTimes {
  readonly weight: number;
  /** The value that shows its kind. */
  readonly kind: unknown;
  readonly status: number;
  readonly instance: unknown;
}

/** A job's values, as it has them. */
type Values = Record<Role, unknown> & { weight: number; status: number };

/** Turns job objects into figures. */
export class JobReader<Job> {
  /** Holds the figures of the job last read. */
  readonly batch: Batch;
  readonly settings: InputSettings<Job>;
  readonly placer: JobPlacer;
  /** Give the exact times of a job whose ticks are rounded. */
  readonly #isExact: boolean;
  readonly #fields: ReturnType<typeof fieldsOf<Job>>;
  readonly #warn: Warn;
  readonly #cutTimes: CutTimes | undefined;
  readonly #stamps: TimestampReader;
  readonly #deadlineStamps: TimestampReader;
  #isFirst: boolean;
  #isWeighed = false;
  /** How many more deadlines that are dates alone to look at. */
  #datesToSee = 100;

  /** `before` is the reader of the sources before this one, if its settings were others. */
  constructor(settings: InputSettings<Job>, warn: Warn, isExact: boolean, before?: JobReader<Job>) {
    const { options, length, slot } = settings;
    this.batch = new Batch(newFigures(settings, () => newColumn(Float64Array, 1)));
    this.settings = settings;
    this.placer = new JobPlacer(settings, isExact, before?.placer);
    this.#isExact = isExact;
    this.#fields = fieldsOf(settings);
    this.#warn = warn;
    this.#stamps = new TimestampReader(zoneOf(settings));
    this.#deadlineStamps = new TimestampReader(zoneOf(settings), settings.dueBy);
    this.#isFirst = this.placer.timeline === undefined;
    this.#cutTimes = (length ?? slot) && options.spread === undefined ? new CutTimes() : undefined;
  }

  /** What the tuned path needs, once it may be taken. */
  get fast(): FastTimeline | undefined {
    const { timeline, fast } = this.placer;
    const mayRound = this.#isExact && timeline instanceof Timebase && timeline.lacksDigits;
    return mayRound || this.#cutTimes?.isWatching ? undefined : fast;
  }

  /** Throws `Fault`. `verbatim` is the same job with its numbers as text, where they lost digits. */
  read(job: Job, verbatim: unknown = job): void {
    const { batch, settings, fast } = this;
    batch.window = undefined;
    if (fast && scanObject(verbatim, settings, fast, batch.figures)) return;
    const values = this.#valuesOf(job, verbatim);
    if (fast && this.#placeQuickly(values, fast)) {
      this.#label(values);
      this.#count();
      return;
    }
    const given = this.#exactly(values);
    this.place(given);
    this.#warnOfOddities(given, values, job);
  }

  /** The first half of `read`, for a caller who changes the job before `place`. Throws `Fault`. */
  given(job: Job, verbatim: unknown): GivenJob {
    const values = this.#valuesOf(job, verbatim);
    const given = this.#exactly(values);
    this.placer.checkKinds(given);
    this.#warnOfOddities(given, values, job);
    return given;
  }

  /** Throws `Fault`. */
  place(given: GivenJob): void {
    this.batch.window = undefined;
    this.placer.place(given, this.batch);
    this.#label(given);
  }

  /** Writes the figures that are no times. */
  #label({ weight, kind, status, instance }: GivenJob | Values): void {
    const { by, outcome } = this.settings;
    if (outcome !== undefined) describeRequest(this.batch.figures, 0, kind, status, instance);
    this.batch.figures.weight[0] = weight;
    if (by !== undefined) this.batch.figures.kind[0] = this.placer.stats.kindOf(kind, by.isUrl);
  }

  #valuesOf(job: Job, verbatim: unknown): Values {
    const { within, stampsEnd, defaultWeight } = this.settings;
    const valueOf = (role: Role, isNeeded: boolean) =>
      valueIn(job, verbatim, this.#fields[role], role, isNeeded);
    const release = valueOf("release", within !== undefined || stampsEnd);
    const deadline = valueOf("deadline", true);
    const limit = valueOf("limit", true);
    const worth = valueOf("weight", defaultWeight === undefined);
    const status = this.#fields.status ? statusOf(valueOf("status", false)) : OK;
    // A request that failed may have no duration, and then it counts as none at all.
    const durationOf = (role: "length" | "took" | "waited") =>
      failureOf(status) && this.#fields[role] && !isDuration(valueOf(role, false))
        ? this.settings[role]!.amount ? 0 : "0s"
        : valueOf(role, true);
    const length = durationOf("length");
    const took = durationOf("took");
    const waited = durationOf("waited");
    this.#isWeighed = defaultWeight === undefined || !isNoWeight(worth);
    const weight = this.#isWeighed ? readWeight(worth, this.#warn) : defaultWeight!;
    const kind = valueOf("kind", false);
    const instance = valueOf("instance", false);
    return { release, deadline, limit, weight, length, took, waited, kind, status, instance };
  }

  #placeQuickly(values: Values, fast: FastTimeline): boolean {
    return !this.settings.continuous &&
      readsInteger(fast.release, values.release) &&
      readsInteger(fast.deadline, values.deadline) &&
      readsInteger(fast.limit, values.limit) &&
      readsInteger(fast.length, values.length) &&
      readsInteger(fast.took, values.took) &&
      readsInteger(fast.waited, values.waited) &&
      fast.place(values.release !== undefined, this.batch.figures, 0);
  }

  #exactly(values: Values): GivenJob {
    const { within, length, took, waited, stampsEnd } = this.settings;
    const stamps = this.#stamps;
    return {
      release: readTime(stampsEnd ? "end" : "release", values.release, stamps),
      deadline: readTime("deadline", values.deadline, this.#deadlineStamps),
      limit: within && readLength("time limit", within, values.limit, stamps),
      length: length && readLength("length", length, values.length, stamps),
      took: took && readLength("duration", took, values.took, stamps),
      waited: waited && readLength("wait", waited, values.waited, stamps),
      weight: values.weight,
      kind: values.kind,
      status: values.status,
      instance: values.instance,
    };
  }

  #count(): void {
    if (this.#isWeighed) this.placer.stats.weighed++;
  }

  /** Counts a valid job, and warns of what looks wrong with it. */
  #warnOfOddities(given: GivenJob, values: Values, job: Job): void {
    const { settings } = this;
    const { release, deadline } = given;
    const tell = (kind: string, warning: Message | undefined) =>
      warning && this.#warn(kind, warning);
    this.#count();
    tell(
      "unset",
      unsetTimeWarning(release, values.release) ?? unsetTimeWarning(deadline, values.deadline),
    );
    if (this.#cutTimes?.isWatching) tell("cut", this.#cutTimes.add(given, settings));
    if (this.#datesToSee > 0 && isDateAlone(values.deadline)) {
      const warning = midnightWarning(settings, values.deadline, given.length);
      tell("midnight", warning);
      this.#datesToSee = warning ? 0 : this.#datesToSee - 1;
    }
    if (this.placer.fast) this.placer.fast.deadline.takesDates = this.#datesToSee === 0;
    if (!this.#isFirst) return;
    this.#isFirst = false;
    this.placer.stats.usesBigInt = typeof (values.deadline ?? values.release) === "bigint";
    tell("first", firstTimeWarning(settings, (release ?? deadline)!, release !== undefined));
    tell("date", dateAloneWarning(settings, values.release, job));
  }
}

/** Undefined if the field is not read, or is missing and need not be there. Throws `Fault`. */
export function valueIn<Job>(
  job: Job,
  verbatim: unknown,
  field: ((job: Job) => unknown) | string | undefined,
  role: Role,
  isNeeded: boolean,
): unknown {
  if (field === undefined) return undefined;
  // A job of any type may serve function fields, and then it simply has no named ones.
  const isRecord = isObject(verbatim) && !Array.isArray(verbatim);
  const value = typeof field === "function"
    ? field(job)
    : isRecord
    ? findFieldOrPair(verbatim, field, role)
    : undefined;
  if (isNeeded && (value === undefined || value === null)) throw missingField(job, role, field);
  return value ?? undefined;
}
