// The run's front door: takes bytes or objects, reads jobs from them, and reports bad ones.

import type { Task } from "../core/task.ts";
import { doubtFeed } from "../feed/records/doubts.ts";
import { JobReader } from "../feed/records/job_reader.ts";
import type { Warn } from "../feed/records/job_values.ts";
import { JsonReader } from "../feed/records/json_reader.ts";
import type { ParsedRecord } from "../feed/records/parse_record.ts";
import { beginsWithJson, type JobSink, type SourceReader } from "../feed/records/source_reader.ts";
import type { Batch } from "../feed/scan/batch.ts";
import type { QuickTimeline } from "../feed/scan/quick_timeline.ts";
import type { ScanRing } from "../feed/scan/scan_ring.ts";
import { Fault, FIX_OR_SKIP, wordsOf } from "../model/fault.ts";
import { FeedError } from "../model/feed_error.ts";
import { mentions, type Message, message, type Spelling, spelt } from "../model/message.ts";
import type { FeedOptions } from "../model/options.ts";
import { type Settings, withSupplied } from "../model/settings.ts";
import type { Run } from "./run.ts";

/** How a caller wants to hear of trouble. */
export interface Reporting {
  readonly spelling: Spelling;
  /** Words a fault's way out. By default that is its hint, and the options of its fix. */
  wayOut?(fault: Fault): string;
  onInvalid?: ((error: FeedError) => void) | undefined;
  onWarning?: ((message: string) => void) | undefined;
}

const encoder = new TextEncoder();

/**
 * Feeds a run with bytes or objects, and knows where in the input it is. Every fault becomes a
 * `FeedError` here, with the fault as its cause.
 */
export class Intake<Job> implements JobSink {
  /** Turn job objects into JSON as they come, for views that print records. */
  serializes = false;
  /** Set by a caller who has other threads scan the current source. */
  ring: ScanRing | undefined;
  readonly run: Run<Job>;
  /** It reads by the current source's settings. */
  jobReader: JobReader<Job>;
  /** The settings before any format has added to them. */
  readonly #given: Settings<Job>;
  readonly #reporting: Reporting;
  readonly #warned = new Set<string>();
  #source: string | undefined;
  /** The current source's reader, once it has given bytes. */
  reader: SourceReader | undefined;
  /** The first record that was skipped. */
  #firstFault: Fault | undefined;
  #objects = 0;
  readonly #warn: Warn = (kind, warning) => this.warn(kind, warning);

  constructor(run: Run<Job>, reporting: Reporting) {
    this.run = run;
    this.#given = run.settings;
    this.#reporting = reporting;
    this.jobReader = new JobReader(run.settings, this.#warn);
  }

  get settings(): Settings<Job> {
    return this.jobReader.settings;
  }

  get quick(): QuickTimeline | undefined {
    return this.jobReader.placer.quick;
  }

  supply(options: FeedOptions): void {
    const settings = withSupplied(this.#given, options);
    if (this.run.jobs === 0) this.run.configure(settings);
    this.jobReader = new JobReader(settings, this.#warn, this.jobReader);
  }

  /**
   * Whether a line's figures now depend on that line alone, so that a ring may scan them. Under a
   * horizon or with lengths they depend on the jobs before it.
   */
  get takesRing(): boolean {
    const { reader, settings } = this;
    return reader instanceof JsonReader && reader.canScan && this.quick !== undefined &&
      !settings.horizon && !settings.length;
  }

  /** Begins a source. Each has its own format, and counts its lines from 1. */
  open(name: string | undefined): void {
    this.#source = name;
    this.reader = undefined;
    this.ring = undefined;
  }

  /**
   * Picks the reader for a source that begins with `chunk`. Without this call, it is read as JSON.
   */
  async pickReader(chunk: Uint8Array): Promise<void> {
    if (beginsWithJson(chunk)) return;
    this.reader = new (await import("../feed/formats/format_detector.ts")).FormatDetector(this);
  }

  /** Takes UTF-8 bytes, at most `LARGEST_CHUNK` of them. */
  addChunk(chunk: Uint8Array): void {
    this.reader ??= new JsonReader(this);
    const reader = this.reader;
    if (this.ring) this.ring.deliver(chunk, reader as JsonReader, this.jobReader.placer.census);
    else reader.push(chunk);
  }

  endSource(): void {
    this.reader?.close();
  }

  /** Ends the feed, and solves what is left in one go. */
  close(): void {
    for (const _ of this.closing());
  }

  /** Ends the feed, and solves what is left in steps. */
  *closing(): Task<void> {
    // A fault from here on is about the whole feed, so it names no file.
    this.#source = undefined;
    if (this.#reporting.onWarning) this.#warnOfFeed(this.#reporting.onWarning);
    try {
      yield* this.run.close();
    } catch (error) {
      throw this.explain(error);
    }
  }

  addObject(job: Job): void {
    const { batch } = this.jobReader;
    this.#objects++;
    if (!this.#read(job, job)) return;
    if (!this.serializes || this.run.held.recordBytes === 0) {
      batch.setObject(job);
      return this.run.admit(batch);
    }
    let json;
    try {
      json = stringify(job);
    } catch {
      return this.invalid(new Fault("the job cannot be written as JSON", FIX_OR_SKIP));
    }
    this.#addBytes(encoder.encode(json));
  }

  addBatch(batch: Batch): void {
    this.run.admit(batch);
  }

  addRecord({ bytes, job, verbatim, isUtf8, hadNaN }: ParsedRecord): boolean {
    if (!this.#read(job as Job, verbatim)) return false;
    if (hadNaN) this.warn("NaN", "NaN and Infinity are not JSON; they are written as null");
    if (!isUtf8) {
      this.warn("UTF-8", "some bytes are not UTF-8; they pass through unchanged");
    }
    this.#addBytes(bytes);
    return true;
  }

  invalid(fault: Fault): void {
    if (fault.fatal || !this.run.settings.skipInvalid) throw this.explain(fault);
    this.run.invalid++;
    this.#firstFault ??= fault;
    this.#reporting.onInvalid?.(this.explain(fault) as FeedError);
  }

  /** A fault as a `FeedError` at the current place; anything else as it is. */
  explain(error: unknown): unknown {
    if (!(error instanceof Fault)) return error;
    error.source = this.#source;
    const problem = this.#spelt(error.problem);
    const text = `line ${this.#line}: ${problem}. ${this.#wayOut(error)}`;
    return new FeedError(text, this.#line, { cause: error });
  }

  get #line(): number {
    return this.reader?.line ?? Math.max(1, this.#objects);
  }

  /** Whether the job is valid. If so, the job reader has its figures. */
  #read(job: Job, verbatim: unknown): boolean {
    const reader = this.jobReader;
    try {
      reader.read(job, verbatim);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.invalid(error);
      return false;
    }
    const { timeline } = reader.placer;
    if (timeline !== this.run.timeline) this.run.useTimeline(timeline!);
    return true;
  }

  #addBytes(bytes: Uint8Array): void {
    const { batch } = this.jobReader;
    batch.setRecord(bytes);
    this.run.admit(batch);
  }

  #warnOfFeed(tell: (message: string) => void): void {
    const { jobs } = this.run;
    const { census } = this.jobReader.placer;
    const skipped = this.#firstFault;
    const doubts = jobs > 0 ? [...doubtFeed(this.settings, jobs, census)] : [
      skipped
        ? new Fault(
          message`no jobs were read: ${skipped.problem}`,
          mentions(skipped.hint, "skipInvalid") ? "" : skipped.hint,
        )
        : new Fault("no jobs were read: the input is empty", ""),
    ];
    for (const doubt of doubts) {
      tell(this.#spelt(doubt.problem) + (doubt.hint === "" ? "" : `. ${this.#wayOut(doubt)}`));
    }
  }

  #wayOut(fault: Fault): string {
    return this.#reporting.wayOut?.(fault) ??
      [this.#spelt(fault.hint), ...wordsOf(fault.fix, this.#reporting.spelling)].join(" ");
  }

  #spelt(words: Message): string {
    return spelt(words, this.#reporting.spelling);
  }

  /** Tells the caller of an oddity at the current place, unless one of its kind has come before. */
  warn(kind: string, warning: Message): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    const place = this.#source === undefined
      ? `line ${this.#line}`
      : `${this.#source}:${this.#line}`;
    this.#reporting.onWarning?.(`${place}: ${this.#spelt(warning)}`);
  }
}

/** As `JSON.stringify`, but a bigint is written as the number that it is. */
function stringify(job: unknown): string {
  try {
    return JSON.stringify(job);
  } catch {
    const mark = Math.random().toString(36).slice(2);
    return JSON.stringify(job, (_, value) => typeof value === "bigint" ? mark + value : value)
      .replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
  }
}
