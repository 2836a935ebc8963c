// The plain path, as a stage: it takes one record at a time, tests it, and yields it as a batch of one job.

import { Doubt, Fault } from "../base/errors/fault.ts";
import { isObject } from "../base/field_names.ts";
import { markRequired } from "../jobs/figures.ts";
import type { Batch, JsonWriter } from "./batch.ts";
import { findField } from "./fields/fields.ts";
import type { JobReader } from "./fields/job_reader.ts";
import { totalRow, unitsRow } from "./fields/missing_field.ts";
import type { Values } from "./fields/roles.ts";
import type { Spreader } from "./fields/spreader.ts";
import type { FieldTest } from "./formats/log.ts";
import type { Position } from "./reporter.ts";
import type { InputStats } from "./warnings/input_stats.ts";

/** A job object or a parsed record. */
export interface PlainRecord {
  readonly job: unknown;
  /** The same with its numbers as text, where they lost digits. */
  readonly verbatim: unknown;
  /** What is kept of it, if not the object. With a `writer`, that is not yet JSON. */
  readonly bytes?: Uint8Array | undefined;
  readonly writer?: JsonWriter | undefined;
  /** What the functions among its fields have given already. */
  readonly called?: Values | undefined;
  /** What was odd about its text. */
  readonly hadNaN?: boolean;
  readonly isUtf8?: boolean;
}

/** A job that waits to be spread. */
export interface WaitingJob extends PlainRecord, Position {
  readonly isRequired: boolean;
}

/** What the stage asks of the feed that it is a part of. */
export interface RecordContext {
  readonly jobReader: JobReader;
  readonly tests: readonly FieldTest[];
  readonly stats: InputStats;
  readonly position: Position;
  /** Counts a bad record, or throws. */
  invalid(fault: Fault, position?: Position): void;
}

export class RecordReader {
  /** Holds jobs back whose times were cut. */
  spreader: Spreader<WaitingJob> | undefined;
  readonly #context: RecordContext;

  constructor(context: RecordContext) {
    this.#context = context;
  }

  /** The record as a job. Undefined if it is none, or must wait to be spread. */
  read(record: PlainRecord): Batch | Doubt | undefined {
    const { jobReader, stats, tests } = this.#context;
    const { job, verbatim, bytes, writer } = record;
    let isRequired = false;
    try {
      if (tests.length > 0 && !this.#passesFilters(record)) return undefined;
      for (const test of tests) {
        if (test.option === "required" && passes(test, record)) isRequired = true;
      }
      const id = stats.ids?.unusedIdOf(verbatim, stats.table?.names);
      if (this.spreader) {
        const kept = {
          job: bytes ? undefined : job,
          verbatim: undefined,
          bytes: bytes?.slice(),
          writer,
        };
        const waiting = { ...kept, isRequired, ...this.#context.position };
        this.spreader.add(jobReader.given(job, verbatim), waiting);
      } else jobReader.read(job, verbatim, record.called);
      stats.ids?.add(id!);
    } catch (error) {
      if (error instanceof Doubt) return error;
      if (!(error instanceof Fault)) throw error;
      const isFirst = stats.records === 0;
      if (isFirst) error.record = verbatim;
      const cells = stats.table && isObject(verbatim) && !error.fatal
        ? Object.values(verbatim)
        : [];
      return void this.#context.invalid(
        totalRow(cells) ?? (isFirst ? unitsRow(cells) : undefined) ?? error,
      );
    }
    stats.records++;
    return this.spreader ? undefined : this.#batchOf(record, isRequired);
  }

  /** The jobs that have waited, and whose times can be shared by no more. */
  *spreadJobs(hasEnded: boolean): Generator<Batch> {
    for (const { job, item } of this.spreader?.take(hasEnded) ?? []) {
      try {
        this.#context.jobReader.place(job);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.#context.invalid(error, item);
        continue;
      }
      yield this.#batchOf(item, item.isRequired);
    }
  }

  #passesFilters(record: PlainRecord): boolean {
    const { tests, stats } = this.#context;
    const failed = tests.find((test) => test.option !== "required" && !passes(test, record));
    if (failed) stats[failed.option ? "leftOut" : "passedOver"]++;
    return failed === undefined;
  }

  /** For the job that the job reader has just placed. */
  #batchOf({ job, bytes, writer }: PlainRecord, isRequired: boolean): Batch {
    const { batch, placer } = this.#context.jobReader;
    batch.timeline = placer.timeline;
    if (isRequired) markRequired(batch.figures, 0);
    if (bytes) batch.setRecord(bytes, writer);
    else batch.setObject(job);
    this.#context.stats.jobs++;
    return batch;
  }
}

function passes(test: FieldTest, { job, verbatim }: PlainRecord): boolean {
  const { field } = test;
  if (typeof field === "function") return test.passes(field(job as never));
  return test.passes(isObject(verbatim) ? findField(verbatim, field) : undefined, job as object);
}
