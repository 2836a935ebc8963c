// Reads jobs from bytes or objects, and hands them to one consumer. That is built only for the first
// job, when the format is known and so the settings are final.

import { fatalFault, Fault, FIX_OR_SKIP } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { isObject } from "../base/field_names.ts";
import type { Warn } from "../base/job_values.ts";
import { stringify } from "../base/text/escape.ts";
import { markRequired } from "../jobs/figures.ts";
import type { FeedOptions } from "../jobs/options.ts";
import { isReconstructed } from "../jobs/settings.ts";
import type { Batch, JobConsumer, JsonWriter } from "./batch.ts";
import type { TableStyle } from "./csv/csv_header.ts";
import { findField } from "./fields/fields.ts";
import { JobReader } from "./fields/job_reader.ts";
import type { Spreader } from "./fields/spreader.ts";
import type { WhereTest } from "./fields/where.ts";
import type { FieldTest, Log } from "./formats/log.ts";
import { HeldFeed } from "./held_feed.ts";
import type { ParsedRecord } from "./json/parse_record.ts";
import type { OptionRules } from "./option_rules.ts";
import { type Position, Reporter, type Reporting } from "./reporter.ts";
import type { FastTimeline } from "./scan/times/fast_timeline.ts";
import { type InputSettings, inputSettingsOf } from "./settings.ts";
import type { JobSink, SourceReader } from "./source_reader.ts";
import { reportOnFeed } from "./warnings/closing_warnings.ts";
import type { InputStats } from "./warnings/input_stats.ts";

/** The command loads these only for a run that needs them. */
export type LogParts = typeof import("./log_parts.ts");

/** What a command brings to the reading of a feed. */
export interface Purpose<Job, Consumer> {
  readonly rules: OptionRules;
  readonly reporting: Reporting;
  /** They must be given if `needsLogParts`. */
  readonly logParts: LogParts | undefined;
  /** Give the exact times of a job whose ticks are rounded. */
  readonly isExact?: boolean;
  consumerOf(feed: HeldFeed<Job>): Consumer;
}

export function needsLogParts({ format, spread, where, required }: FeedOptions<never>): boolean {
  return (format ?? spread ?? where ?? required) !== undefined;
}

/** A job as it will be kept: its record, or else the caller's object. */
interface Kept<Job> {
  readonly job: Job | undefined;
  readonly record: Uint8Array | undefined;
  readonly writer: JsonWriter | undefined;
  readonly isRequired: boolean;
}

const encoder = new TextEncoder();

export class FeedReader<Job, Consumer extends JobConsumer = JobConsumer> implements JobSink {
  /** Set by a caller who has other threads scan the current source. It then takes the chunks. */
  deliver: ((chunk: Uint8Array) => void) | undefined;
  /** The bytes of the current source that have been added. */
  bytes = 0;
  /** The consumer, once it has been built. */
  started: Consumer | undefined;
  readonly reporter: Reporter;
  /** It reads by the current source's settings. */
  jobReader: JobReader<Job>;
  /** The current source's reader, once it has given bytes. */
  source: SourceReader | undefined;
  tests: readonly FieldTest[];
  /** The settings before any format has added to them. */
  readonly given: InputSettings<Job>;
  readonly #purpose: Purpose<Job, Consumer>;
  /** Those of the source that has the first job. */
  #feedSettings: InputSettings<Job>;
  #feed: HeldFeed<Job> | undefined;
  readonly #userTests: WhereTest[];
  #spreader: Spreader<Kept<Job> & Position> | undefined;
  #sourceName: string | undefined;
  /** The current source has shown its format, or needs none. */
  #isKnown: boolean;
  /** The records that have been jobs, invalid or left out, and how many of them came before this source. */
  #records = 0;
  #recordsBefore = 0;
  #objects = 0;
  readonly warn: Warn = (kind, warning) => this.reporter.warnHere(kind, warning);

  /** Throws `BadOption`. */
  constructor(options: FeedOptions<Job>, purpose: Purpose<Job, Consumer>) {
    const settings = inputSettingsOf(options, purpose.rules);
    this.reporter = new Reporter(purpose.reporting, () => this.#position);
    this.given = settings;
    this.#feedSettings = settings;
    this.#purpose = purpose;
    this.#userTests = purpose.logParts?.userTests(settings) ?? [];
    this.tests = this.#userTests;
    this.#isKnown = options.format === undefined;
    this.jobReader = this.#newJobReader(settings, undefined);
    this.#spreader = this.#newSpreader();
  }

  /** Under the option `format`, neither of these may be asked for before the first job or the end. */
  get feed(): HeldFeed<Job> {
    return this.#feed ?? this.#start();
  }

  get consumer(): Consumer {
    if (this.started === undefined) this.#start();
    return this.started!;
  }

  get settings(): InputSettings<Job> {
    return this.jobReader.settings;
  }

  get fast(): FastTimeline | undefined {
    return this.#spreader ? undefined : this.jobReader.fast;
  }

  get stats(): InputStats {
    return this.jobReader.placer.stats;
  }

  supply(log: Log | undefined): void {
    const { rules, logParts } = this.#purpose;
    const isFirst = this.#records === 0;
    const before = isFirst ? undefined : this.#feedSettings;
    const settings = logParts!.settingsForSource(this.given, rules, log, before);
    this.jobReader = this.#newJobReader(settings, this.jobReader);
    if (isFirst) {
      this.#feedSettings = settings;
      this.#spreader = this.#newSpreader();
    }
    this.tests = [...logParts!.requestTests(settings), ...this.#userTests];
    this.#isKnown = true;
    const reading = logParts!.describeReading(settings);
    if (reading) this.reporter.note([`read as ${log!.name}: `, reading]);
  }

  /** Begins a source. Each has its own format, and counts its lines from 1. */
  open(name: string | undefined): void {
    this.#sourceName = name;
    this.source = undefined;
    this.deliver = undefined;
    this.bytes = 0;
    this.#isKnown = this.given.options.format === undefined;
    this.#recordsBefore = this.#recordsSoFar;
  }

  /** Goes back to the settings as they were given, for a source that is to show its own format. */
  forgetFormat(): void {
    if (!this.#isKnown) this.jobReader = this.#newJobReader(this.given, this.jobReader);
  }

  /** Takes UTF-8 bytes, at most `LARGEST_CHUNK` of them. `source` must have been set. */
  addChunk(chunk: Uint8Array): void {
    this.bytes += chunk.length;
    if (this.deliver) this.deliver(chunk);
    else this.source!.push(chunk);
  }

  endSource(): void {
    this.source?.close();
    for (const record of this.settings.log?.unfinished?.() ?? []) {
      // The line on which it began was counted as no request.
      this.stats.passedOver--;
      this.#add(record as Job, record);
    }
    const isLog = this.#isKnown
      ? this.settings.log !== undefined && this.source !== undefined
      : this.#objects > 0;
    if (isLog && this.#recordsSoFar === this.#recordsBefore && this.stats.passedOver > 0) {
      throw fatalFault(
        "no record is a request with a duration",
        message`Check {format}, and the log.`,
      );
    }
  }

  /** Ends the feed, and returns its consumer, which has had every job. */
  close(): Consumer {
    try {
      if (this.source === undefined) this.endSource();
      this.#admitSpread(true);
    } catch (error) {
      throw this.reporter.explain(error);
    }
    // A fault from here on is about the whole feed, so it names no file.
    this.#sourceName = undefined;
    reportOnFeed(this.settings, this.stats, this.#userTests, this.reporter);
    return this.consumer;
  }

  addObject(job: Job): void {
    this.#objects++;
    if (!this.#isKnown && !this.#recognise(job)) return;
    const { feed } = this;
    if (!feed.needsJson || feed.held.recordBytes === 0) {
      return void this.#add(job, job);
    }
    let record;
    try {
      record = encoder.encode(stringify(job));
    } catch {
      return this.invalid(new Fault("the job cannot be written as JSON", FIX_OR_SKIP));
    }
    this.#add(job, job, record);
  }

  addBatch(batch: Batch): void {
    this.#records += batch.count;
    this.stats.jobs += batch.count;
    this.consumer.admit(batch);
  }

  addRecord({ bytes, job, verbatim, isUtf8, hadNaN }: ParsedRecord, writer?: JsonWriter): boolean {
    if (!this.#add(job as Job, verbatim, bytes, writer)) return false;
    if (hadNaN) this.warn("NaN", "NaN and Infinity are not JSON; they are written as null");
    if (!isUtf8) this.warn("UTF-8", "some bytes are not UTF-8; they pass through unchanged");
    return true;
  }

  beginTable(table: TableStyle): void {
    this.stats.table ??= table;
  }

  passOver(lines = 1): void {
    this.stats.passedOver += lines;
  }

  invalid(fault: Fault, position?: Position): void {
    if (fault.fatal || !this.given.skipInvalid) throw this.reporter.explain(fault, position);
    this.stats.invalid++;
    this.reporter.skipped(fault, position);
  }

  get #position(): Position {
    return { source: this.#sourceName, line: this.source?.line ?? Math.max(1, this.#objects) };
  }

  get #recordsSoFar(): number {
    return this.#records + this.stats.invalid + this.stats.leftOut;
  }

  #start(): HeldFeed<Job> {
    this.#feed = new HeldFeed(this.#feedSettings, this.stats, this.reporter);
    this.started = this.#purpose.consumerOf(this.#feed);
    return this.#feed;
  }

  #newJobReader(settings: InputSettings<Job>, before: JobReader<Job> | undefined): JobReader<Job> {
    return new JobReader(settings, this.warn, this.#purpose.isExact ?? false, before);
  }

  #newSpreader(): Spreader<Kept<Job> & Position> | undefined {
    const { settings } = this;
    return settings.spread && !isReconstructed(settings)
      ? new this.#purpose.logParts!.Spreader(settings)
      : undefined;
  }

  /** Whether a job object shows the feed's format. Those before it are no requests. */
  #recognise(job: Job): boolean {
    try {
      const log = this.#purpose.logParts!.logOfObject(job, this.given);
      if (log === "no request") this.passOver();
      else this.supply(log);
      return this.#isKnown;
    } catch (error) {
      throw this.reporter.explain(error);
    }
  }

  /** Reads one job the plain way, and returns whether it was one. */
  #add(job: Job, verbatim: unknown, record?: Uint8Array, writer?: JsonWriter): boolean {
    const { jobReader } = this;
    let isRequired = false;
    try {
      if (this.tests.length > 0) {
        if (!this.#passesFilters(job, verbatim)) return false;
        isRequired = this.#userTests.filter((test) =>
          test.option === "required" && passes(test, job, verbatim)
        ).length > 0;
      }
      if (this.#spreader) {
        const kept = { job: record ? undefined : job, record: record?.slice(), writer, isRequired };
        this.#spreader.add(jobReader.given(job, verbatim), { ...kept, ...this.#position });
      } else {
        jobReader.read(job, verbatim);
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (this.#records === 0) error.record = verbatim;
      this.invalid(error);
      return false;
    }
    this.#records++;
    if (this.#spreader) this.#admitSpread(false);
    else this.#admit({ job, record, writer, isRequired });
    return true;
  }

  #passesFilters(job: Job, verbatim: unknown): boolean {
    const failed = this.tests.find((test) =>
      test.option !== "required" && !passes(test, job, verbatim)
    );
    if (failed) this.stats[failed.option ? "leftOut" : "passedOver"]++;
    return failed === undefined;
  }

  #admitSpread(hasEnded: boolean): void {
    for (const { job, item } of this.#spreader?.take(hasEnded) ?? []) {
      try {
        this.jobReader.place(job);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.invalid(error, item);
        continue;
      }
      this.#admit(item);
    }
  }

  /** Hands the job that the job reader has just placed to the consumer. */
  #admit({ job, record, writer, isRequired }: Kept<Job>): void {
    const { batch, placer: { timeline } } = this.jobReader;
    const { feed } = this;
    if (timeline !== feed.timeline) feed.useTimeline(timeline!);
    if (isRequired) markRequired(batch.figures, 0);
    if (record) batch.setRecord(record, writer);
    else batch.setObject(job);
    this.stats.jobs++;
    this.consumer.admit(batch);
  }
}

function passes<Job>(test: FieldTest, job: Job, verbatim: unknown): boolean {
  const { field } = test;
  if (typeof field === "function") return test.passes(field(job as never));
  return test.passes(isObject(verbatim) ? findField(verbatim, field) : undefined, job as object);
}
