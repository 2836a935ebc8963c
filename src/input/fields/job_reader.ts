// Reads a job's values from a parsed record. This is the plain path, to which the scanner leaves
// all that it is unsure of.

import { newColumn } from "../../base/collections/columns.ts";
import { isObject } from "../../base/field_names.ts";
import { isNoWeight, readLength, readTime, type Warn } from "../../base/job_values.ts";
import type { Amount } from "../../base/time/amount.ts";
import type { LengthRule } from "../../base/time/length.ts";
import { newFigures } from "../../jobs/figures.ts";
import { failureOf, statusOf } from "../../jobs/status.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { Notation } from "../../time/notation.ts";
import { Batch } from "../batch.ts";
import { isDuration } from "../formats/log.ts";
import { readsInteger, scanObject, takesObjects } from "../scan/object_scanner.ts";
import type { FastTimeline } from "../scan/times/fast_timeline.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "../warnings/input_stats.ts";
import { Oddities } from "../warnings/oddities.ts";
import { findFieldOrPair } from "./fields.ts";
import { JobPlacer } from "./job_placer.ts";
import { missingField, totalRow } from "./missing_field.ts";
import { weightOf } from "./weights.ts";
import {
  type FieldOrFunction,
  fieldsOf,
  type GivenJob,
  type Labeller,
  labellersOf,
  nounOf,
  type Role,
  type RoleField,
  type RoleHolding,
  ROLES,
  type Values,
} from "./roles.ts";

/** Stands for no deadline: the start of the year 9999, or a number beyond any count of steps. */
const NEVER = {
  inSeconds: { units: 253370764800n, scale: 0 },
  bare: { units: 10n ** 40n, scale: 0 },
};

/** What the job readers of all a feed's sources share. */
export interface JobReading {
  readonly stats: InputStats;
  readonly warn: Warn;
  /** Give the exact times of a job whose ticks are rounded. */
  readonly isExact: boolean;
}

/** Turns job objects into figures. */
export class JobReader {
  /** Holds the figures of the job last read. */
  readonly batch: Batch;
  readonly settings: InputSettings;
  readonly notation: Notation;
  readonly placer: JobPlacer;
  readonly scansObjects: boolean;
  readonly #reading: JobReading;
  readonly #fields: RoleField[];
  readonly #labellers: [Role, Labeller][];
  readonly #oddities: Oddities;

  /** `before` is the reader of the sources before this one. */
  constructor(
    settings: InputSettings,
    notation: Notation,
    reading: JobReading,
    before?: JobReader,
  ) {
    this.batch = new Batch(newFigures(settings, () => newColumn(Float64Array, 1)));
    this.settings = settings;
    this.notation = notation;
    this.placer = new JobPlacer(settings, reading.stats, reading.isExact, before?.placer);
    this.#reading = reading;
    this.#fields = fieldsOf(settings);
    this.#labellers = labellersOf(settings, reading.stats);
    this.scansObjects = this.#labellers.length === 0 && takesObjects(settings);
    this.#oddities = new Oddities(
      settings,
      notation,
      reading.stats,
      reading.warn,
      this.placer.timeline === undefined,
    );
  }

  /** What the tuned path needs, once it may be taken. */
  get fast(): FastTimeline | undefined {
    const { timeline, fast } = this.placer;
    const mayRound = this.#reading.isExact && timeline instanceof Timebase && timeline.lacksDigits;
    return mayRound || this.#oddities.seesEveryJob ? undefined : fast;
  }

  /**
   * Throws `Fault`. `verbatim` is the same job with its numbers as text, where they lost digits. `called`
   * is what `scanObject` has found, if that has refused the job.
   */
  read(job: unknown, verbatim: unknown, called: Values | undefined): void {
    const { batch, settings, fast } = this;
    batch.window = undefined;
    if (fast && this.scansObjects && called === undefined) {
      called = scanObject(job, verbatim, settings, fast, batch.figures, 0);
      if (called === undefined) return;
    }
    const values = this.#valuesOf(job, verbatim, called);
    const weight = this.#weightOf(values);
    if (fast && this.#placeQuickly(values, fast)) return this.#label(weight, values);
    const given = this.#exactly(weight, values);
    this.place(given);
    this.#oddities.see(given, job, this.placer.fast);
  }

  /** The first half of `read`, for a caller who changes the job before `place`. Throws `Fault`. */
  given(job: unknown, verbatim: unknown): GivenJob {
    const values = this.#valuesOf(job, verbatim);
    const given = this.#exactly(this.#weightOf(values), values);
    this.placer.checkKinds(given);
    this.#oddities.see(given, job, this.placer.fast);
    return given;
  }

  /** Throws `Fault`. */
  place(given: GivenJob): void {
    this.batch.window = undefined;
    this.placer.place(given, this.batch);
    this.#label(given.weight, given.values);
  }

  /** Writes the figures that are no times. */
  #label(weight: number, values: Values): void {
    const { figures } = this.batch;
    figures.weight[0] = weight;
    const { stats } = this.#reading;
    if (!isNoWeight(values.weight)) stats.weighed++;
    if (values.deadline === undefined) stats.withoutDeadline++;
    if (values.length === undefined) stats.withoutLength++;
    for (const [role, labeller] of this.#labellers) labeller.write(values[role], figures, 0);
  }

  /** `called` has what the functions of some roles have already given. */
  #valuesOf(job: unknown, verbatim: unknown, called?: Values): Values {
    const values: Values = {};
    for (const { role, field } of this.#fields) {
      const isKnown = called !== undefined && typeof field === "function" && role in called;
      values[role] = isKnown ? called[role] ?? undefined : valueIn(job, verbatim, field, role);
    }
    const hasFailed = "status" in values && failureOf(statusOf(values.status)) !== undefined;
    for (const { role, field, isNeeded } of this.#fields) {
      const isDurationRole = ROLES[role].holds === "length" && role !== "within";
      if (hasFailed && isDurationRole && !isDuration(values[role])) {
        // A request that failed may have no duration, and then it counts as none at all.
        values[role] = this.settings[role as RoleHolding<"length">]!.amount ? 0 : "0s";
      } else if (values[role] === undefined || (values[role] === "" && ROLES[role].fallback)) {
        const isRow = this.#reading.stats.table !== undefined;
        if (isNeeded) throw missingField(job, role, field, isRow);
        // With a default for what it lacks, a total would pass for a heavy job.
        const total = isRow && ROLES[role].fallback && totalRow(Object.values(verbatim as object));
        if (total) throw total;
        values[role] = undefined;
      }
    }
    for (const [role, labeller] of this.#labellers) labeller.check?.(values[role]);
    return values;
  }

  #weightOf({ weight }: Values): number {
    return weightOf(weight, this.settings, this.notation, this.#reading.warn);
  }

  #placeQuickly(values: Values, fast: FastTimeline): boolean {
    return !this.settings.continuous &&
      fast.readers.every(([role, reader]) =>
        (values[role] !== undefined || role === "release") && readsInteger(reader, values[role])
      ) &&
      fast.place(values.release !== undefined, this.batch.figures, 0);
  }

  #exactly(weight: number, values: Values): GivenJob {
    const { settings, notation } = this;
    const lengthOf = (role: RoleHolding<"length">, rule: LengthRule | undefined = settings[role]) =>
      rule && readLength(nounOf(role), rule, values[role], notation);
    const release = readTime(settings.stampsEnd ? "end" : "release", values.release, notation);
    const lacksLength = settings.length?.field !== undefined && values.length === undefined;
    const length = lacksLength ? settings.defaultLength : lengthOf("length");
    return {
      release,
      deadline: readTime("deadline", values.deadline, notation, true) ??
        this.#defaultDeadline(release, length),
      within: lengthOf("within"),
      length,
      took: lengthOf("took"),
      waited: lengthOf("waited"),
      weight,
      values,
    };
  }

  #defaultDeadline(release: Amount | undefined, length: Amount | undefined): Amount | undefined {
    const { defaultDeadline, start, slot, unitPlaces } = this.settings;
    if (defaultDeadline !== "none") return defaultDeadline;
    const isInSeconds = unitPlaces === undefined && (length ?? slot)?.inSeconds === true;
    const inSeconds = this.placer.timeline?.timestamps ?? (release ?? start)?.inSeconds ??
      isInSeconds;
    return { value: inSeconds ? NEVER.inSeconds : NEVER.bare, inSeconds };
  }
}

/** Undefined if the job lacks the field, or has null there. Throws `Fault`. */
export function valueIn(
  job: unknown,
  verbatim: unknown,
  field: FieldOrFunction,
  role: Role,
): unknown {
  if (typeof field === "function") return field(job as never) ?? undefined;
  // A job of any type may serve function fields, and then it simply has no named ones.
  const isRecord = isObject(verbatim) && !Array.isArray(verbatim);
  return isRecord ? findFieldOrPair(verbatim, field, role) ?? undefined : undefined;
}
