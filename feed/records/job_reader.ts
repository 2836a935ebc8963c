// Reads a job's values the plain way. The scanner leaves to it all that it is unsure of.

import { newColumn } from "../../core/columns.ts";
import { newFigures } from "../../model/figures.ts";
import type { LengthRule } from "../../model/length.ts";
import type { Message } from "../../model/message.ts";
import { fieldsOf, type Role, type Settings } from "../../model/settings.ts";
import { Batch } from "../scan/batch.ts";
import { readsInteger, scanObject } from "../scan/object_scanner.ts";
import { doubtFirstTime, doubtUnsetTime } from "./doubts.ts";
import { findField, isObject } from "./fields.ts";
import { JobPlacer } from "./job_placer.ts";
import { isNoWeight, readLength, readTime, readWeight, type Warn } from "./job_values.ts";
import { missingField } from "./missing_field.ts";

/** Turns job objects into figures. */
export class JobReader<Job> {
  /** Holds the figures of the job last read. */
  readonly batch: Batch;
  readonly settings: Settings<Job>;
  readonly placer: JobPlacer;
  /** The first job's time was a bigint. */
  usesBigInt = false;
  readonly #fields: Record<Role, LengthRule<Job>["field"]>;
  readonly #warn: Warn;

  /** `before` is the reader of the sources before this one, if its settings were others. */
  constructor(settings: Settings<Job>, warn: Warn, before?: JobReader<Job>) {
    this.batch = new Batch(newFigures(settings, () => newColumn(Float64Array, 1)));
    this.settings = settings;
    this.placer = new JobPlacer(settings, before?.placer);
    this.#fields = fieldsOf(settings);
    this.#warn = warn;
  }

  /** Throws `Fault`. `verbatim` is the same job with its numbers as text, where they lost digits. */
  read(job: Job, verbatim: unknown = job): void {
    const { batch, settings } = this;
    const { quick, census } = this.placer;
    batch.window = undefined;
    if (quick && scanObject(verbatim, settings, quick, batch.figures)) return;
    const { within, defaultWeight } = settings;
    const valueOf = (role: Role, isRequired: boolean) =>
      valueIn(job, verbatim, this.#fields[role], role, isRequired);
    const release = valueOf("release", within !== undefined);
    const deadline = valueOf("deadline", true);
    const limit = valueOf("limit", true);
    const weight = valueOf("weight", defaultWeight === undefined);
    const values = { release, deadline, limit, length: valueOf("length", true) };
    const isWeighed = defaultWeight === undefined || !isNoWeight(weight);
    batch.figures.weight[0] = isWeighed ? readWeight(weight, this.#warn) : defaultWeight;
    if (!this.#placeQuickly(values)) this.#place(values);
    if (isWeighed) census.weighed++;
  }

  #placeQuickly({ release, deadline, limit, length }: Values): boolean {
    const { quick } = this.placer;
    return quick !== undefined && !this.settings.continuous &&
      readsInteger(quick.release, release) && readsInteger(quick.deadline, deadline) &&
      readsInteger(quick.limit, limit) && readsInteger(quick.length, length) &&
      quick.place(release !== undefined, this.batch.figures, 0);
  }

  #place(values: Values): void {
    const { settings, placer } = this;
    const release = readTime("release", values.release);
    const deadline = readTime("deadline", values.deadline);
    const limit = settings.within && readLength("time limit", settings.within, values.limit);
    const length = settings.length && readLength("length", settings.length, values.length);
    const isFirst = placer.timeline === undefined;
    placer.place({ release, deadline, limit, length }, this.batch);

    this.#doubt(
      "unset",
      doubtUnsetTime(release, values.release) ?? doubtUnsetTime(deadline, values.deadline),
    );
    if (!isFirst) return;
    this.usesBigInt = typeof (values.deadline ?? values.release) === "bigint";
    this.#doubt("first", doubtFirstTime(settings, (release ?? deadline)!, release !== undefined));
  }

  #doubt(kind: string, warning: Message | undefined): void {
    if (warning !== undefined) this.#warn(kind, warning);
  }
}

/** A job's times, as it has them. */
type Values = Record<Exclude<Role, "weight">, unknown>;

/** Undefined if the field is not read, or is missing and need not be there. Throws `Fault`. */
function valueIn<Job>(
  job: Job,
  verbatim: unknown,
  field: LengthRule<Job>["field"],
  role: Role,
  isRequired: boolean,
): unknown {
  if (field === undefined) return undefined;
  // A job of any type may serve function fields, and then it simply has no named ones.
  const isRecord = isObject(verbatim) && !Array.isArray(verbatim);
  const value = typeof field === "function"
    ? field(job)
    : isRecord
    ? findField(verbatim, field)
    : undefined;
  if (isRequired && (value === undefined || value === null)) throw missingField(job, role, field);
  return value ?? undefined;
}
