// The run's front door: takes bytes or objects, and reads jobs from them.

import { fatalFault, Fault, FIX_OR_SKIP } from "../base/errors/fault.ts";
import { type Message, message, option } from "../base/errors/message.ts";
import { isObject } from "../base/field_names.ts";
import type { Warn } from "../base/job_values.ts";
import { finish, type Task } from "../base/task.ts";
import { stringify } from "../base/text/stringify.ts";
import { type OptionalParts, Run } from "../run/run.ts";
import { settingsForSource } from "../run/source_settings.ts";
import type { Batch } from "./batch.ts";
import { findField } from "./fields/fields.ts";
import { JobReader } from "./fields/job_reader.ts";
import type { Spreader } from "./fields/spreader.ts";
import type { WhereTest } from "./fields/where.ts";
import type { FieldTest, Log } from "./formats/log.ts";
import { readerFor } from "./formats/reader_for.ts";
import { JsonReader } from "./json/json_reader.ts";
import type { ParsedRecord } from "./json/parse_record.ts";
import { type Position, Reporter, type Reporting } from "./reporter.ts";
import type { FastTimeline } from "./scan/times/fast_timeline.ts";
import { isReconstructed, type Settings } from "./settings.ts";
import type { JobSink, SourceReader } from "./source_reader.ts";
import { reportOnFeed } from "./warnings/closing_warnings.ts";
import type { InputStats } from "./warnings/input_stats.ts";

type LogParts = typeof import("./log_parts.ts");

/** What some runs do without. The command loads each only when it must. */
export interface Parts {
  readonly solvers: OptionalParts | undefined;
  readonly logs: LogParts | undefined;
}

/** A job as the run will keep it: its record, or else the caller's object. */
interface Kept<Job> {
  readonly job: Job | undefined;
  readonly record: Uint8Array | undefined;
}

const encoder = new TextEncoder();

export class FeedReader<Job> implements JobSink {
  /** Turn job objects into JSON as they come, for views that print records. */
  serializes = false;
  /** Set by a caller who has other threads scan the current source. It then takes the chunks. */
  deliver: ((chunk: Uint8Array) => void) | undefined;
  /** The bytes of the current source that have been added. */
  bytes = 0;
  readonly run: Run<Job>;
  readonly reporter: Reporter;
  /** It reads by the current source's settings. */
  jobReader: JobReader<Job>;
  /** The current source's reader, once it has given bytes. */
  reader: SourceReader | undefined;
  tests: readonly FieldTest[];
  /** The settings before any format has added to them. */
  readonly given: Settings<Job>;
  readonly #logParts: LogParts | undefined;
  readonly #where: WhereTest[];
  #spreader: Spreader<Kept<Job> & Position> | undefined;
  #source: string | undefined;
  /** The current source has shown its format, or needs none. */
  #isKnown: boolean;
  /** The records that have been jobs, invalid or left out, and how many of them came before this source. */
  #records = 0;
  #recordsBefore = 0;
  #objects = 0;
  readonly #warn: Warn = (kind, warning) => this.warn(kind, warning);

  /** Throws `BadOption`. */
  constructor(settings: Settings<Job>, reporting: Reporting, parts: Parts) {
    this.reporter = new Reporter(reporting, () => this.#position);
    this.run = new Run(settings, parts.solvers, this.reporter);
    this.given = settings;
    this.#logParts = parts.logs;
    this.#where = parts.logs?.whereTests(settings) ?? [];
    this.tests = this.#where;
    this.#isKnown = settings.options.format === undefined;
    this.jobReader = new JobReader(settings, this.#warn);
    this.#spreader = this.#newSpreader();
  }

  get settings(): Settings<Job> {
    return this.jobReader.settings;
  }

  get fast(): FastTimeline | undefined {
    return this.#spreader ? undefined : this.jobReader.fast;
  }

  get stats(): InputStats {
    return this.jobReader.placer.stats;
  }

  supply(log: Log | undefined): void {
    const { run } = this;
    const settings = settingsForSource(this.given, log, this.#hasJobs ? run.settings : undefined);
    const isFirst = !this.#hasJobs;
    if (isFirst) run.configure(settings);
    this.jobReader = new JobReader(settings, this.#warn, this.jobReader);
    if (isFirst) this.#spreader = this.#newSpreader();
    this.tests = [...this.#logParts!.requestTests(settings), ...this.#where];
    this.#isKnown = true;
    const reading = this.#logParts!.describeReading(settings);
    if (reading) this.reporter.note(`read as ${log!.name}: ${reading}`);
  }

  /** Begins a source. Each has its own format, and counts its lines from 1. */
  open(name: string | undefined): void {
    this.#source = name;
    this.reader = undefined;
    this.deliver = undefined;
    this.bytes = 0;
    this.#isKnown = this.given.options.format === undefined;
    this.#recordsBefore = this.#recordsSoFar;
  }

  /** Picks the reader for a source that begins with `chunk`. Without this call, it is read as JSON. */
  async pickReader(chunk: Uint8Array): Promise<void> {
    if (!this.#isKnown) {
      this.jobReader = new JobReader(this.given, this.#warn, this.jobReader);
      this.reader = new this.#logParts!.LogDetector(this);
    } else this.reader = await readerFor(chunk, this);
  }

  /** Takes UTF-8 bytes, at most `LARGEST_CHUNK` of them. */
  addChunk(chunk: Uint8Array): void {
    this.reader ??= new JsonReader(this);
    this.bytes += chunk.length;
    if (this.deliver) this.deliver(chunk);
    else this.reader.push(chunk);
  }

  endSource(): void {
    this.reader?.close();
    const isLog = this.#isKnown
      ? this.settings.log !== undefined && this.reader !== undefined
      : this.#objects > 0;
    if (isLog && this.#recordsSoFar === this.#recordsBefore && this.stats.passedOver > 0) {
      throw fatalFault(
        "no record is a request with a duration",
        message`Check ${option("format")}, and the log.`,
      );
    }
  }

  /** Ends the feed, and solves what is left in one go. */
  close(): void {
    finish(this.closing());
  }

  /** Ends the feed, and solves what is left in steps. */
  *closing(): Task<void> {
    try {
      if (this.reader === undefined) this.endSource();
      this.#admitSpread(true);
      // A fault from here on is about the whole feed, so it names no file.
      this.#source = undefined;
      reportOnFeed(this.settings, this.run.jobs, this.stats, this.#where, this.reporter);
      yield* this.run.close(this.stats);
    } catch (error) {
      throw this.explain(error);
    }
  }

  addObject(job: Job): void {
    this.#objects++;
    if (!this.#isKnown && !this.#recognise(job)) return;
    if (!this.serializes || this.run.held.recordBytes === 0) {
      return void this.#add(job, job, undefined);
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
    this.run.admit(batch);
  }

  addRecord({ bytes, job, verbatim, isUtf8, hadNaN }: ParsedRecord): boolean {
    if (!this.#add(job as Job, verbatim, bytes)) return false;
    if (hadNaN) this.warn("NaN", "NaN and Infinity are not JSON; they are written as null");
    if (!isUtf8) this.warn("UTF-8", "some bytes are not UTF-8; they pass through unchanged");
    return true;
  }

  passOver(lines = 1): void {
    this.stats.passedOver += lines;
  }

  invalid(fault: Fault, position?: Position): void {
    if (fault.fatal || !this.run.settings.skipInvalid) throw this.reporter.explain(fault, position);
    this.run.invalid++;
    this.reporter.skipped(fault, position);
  }

  /** A fault as a `FeedError` at the current place; anything else as it is. */
  explain(error: unknown): unknown {
    return this.reporter.explain(error);
  }

  warn(kind: string, warning: Message): void {
    this.reporter.warnHere(kind, warning);
  }

  get #position(): Position {
    return { source: this.#source, line: this.reader?.line ?? Math.max(1, this.#objects) };
  }

  get #hasJobs(): boolean {
    return this.#records > 0;
  }

  get #recordsSoFar(): number {
    return this.#records + this.run.invalid + this.stats.leftOut;
  }

  #newSpreader(): Spreader<Kept<Job> & Position> | undefined {
    const { settings } = this;
    return settings.spread && !isReconstructed(settings)
      ? new this.#logParts!.Spreader(settings)
      : undefined;
  }

  /** Whether a job object shows the feed's format. Those before it are no requests. */
  #recognise(job: Job): boolean {
    try {
      const log = this.#logParts!.logOfObject(job, this.given);
      if (log === "no request") this.passOver();
      else this.supply(log);
      return this.#isKnown;
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Reads one job the plain way, and returns whether it was one. */
  #add(job: Job, verbatim: unknown, record: Uint8Array | undefined): boolean {
    const { jobReader } = this;
    try {
      if (this.tests.length > 0 && !this.#passes(job, verbatim)) return false;
      if (this.#spreader) {
        const kept = { job: record ? undefined : job, record: record?.slice(), ...this.#position };
        this.#spreader.add(jobReader.given(job, verbatim), kept);
      } else {
        jobReader.read(job, verbatim);
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!this.#hasJobs) error.record = verbatim;
      this.invalid(error);
      return false;
    }
    this.#records++;
    if (this.#spreader) this.#admitSpread(false);
    else this.#admit(job, record);
    return true;
  }

  #passes(job: Job, verbatim: unknown): boolean {
    const failed = this.tests.find(({ field }, index) =>
      !this.tests[index].passes(
        typeof field === "function"
          ? field(job as never)
          : isObject(verbatim)
          ? findField(verbatim, field)
          : undefined,
      )
    );
    if (failed) this.stats[this.#where.includes(failed as WhereTest) ? "leftOut" : "passedOver"]++;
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
      this.#admit(item.job, item.record);
    }
  }

  /** Hands the job that the job reader has just placed to the run. */
  #admit(job: Job | undefined, record: Uint8Array | undefined): void {
    const { batch, placer: { timeline } } = this.jobReader;
    if (timeline !== this.run.timeline) this.run.useTimeline(timeline!);
    if (record) batch.setRecord(record);
    else batch.setObject(job);
    this.run.admit(batch);
  }
}
