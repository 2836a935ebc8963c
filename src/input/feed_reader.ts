// Joins the stages that read a feed: bytes or objects go in, and batches of jobs come out. Each batch is
// valid until the next. It does no I/O.

import { newColumn } from "../base/collections/columns.ts";
import { Doubt, fatalFault, Fault, FIX_OR_SKIP } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import type { Warn } from "../base/job_values.ts";
import { escapeControls, show, stringify } from "../base/text/escape.ts";
import { newFigures } from "../jobs/figures.ts";
import { isReconstructed } from "../jobs/settings.ts";
import { JobIds } from "../jobs/job_ids.ts";
import { Fleet } from "../machines/fleet.ts";
import type { FeedOptions } from "../options/types.ts";
import { Notation } from "../time/notation.ts";
import { Batch } from "./batch.ts";
import type { SheetStart, TableStyle } from "./table_style.ts";
import { FeedFormat, type LogParts } from "./feed_format.ts";
import { JobReader } from "./fields/job_reader.ts";
import { namesRead } from "./fields/fields.ts";
import type { Values } from "./fields/roles.ts";
import type { WhereTest } from "./fields/where.ts";
import type { FieldTest, Log } from "./formats/log.ts";
import { Lookahead, MOST_LOOKED_AT } from "./lookahead.ts";
import { type PlainRecord, type RecordContext, RecordReader } from "./record_reader.ts";
import { type Position, Reporter, type Reporting } from "./reporter.ts";
import { scanObject } from "./scan/object_scanner.ts";
import type { FastTimeline } from "./scan/times/fast_timeline.ts";
import type { InputSettings, ReadingMode } from "./settings.ts";
import type { Found, ReadingContext, SourceReader } from "./source_reader.ts";
import { reportOnFeed } from "./warnings/closing_warnings.ts";
import { InputStats } from "./warnings/input_stats.ts";

/** What a command brings to the reading of a feed. */
export interface Purpose {
  readonly mode: ReadingMode;
  readonly reporting: Reporting;
  /** They must be given if `needsLogParts`. */
  readonly logParts: LogParts | undefined;
  /** Give the exact times of a job whose ticks are rounded. */
  readonly isExact?: boolean;
  /** Turn job objects into JSON as they come, for a consumer that prints or compares records. */
  readonly needsJson?: boolean;
}

const OBJECTS_AT_ONCE = 64;

const encoder = new TextEncoder();

export class FeedReader implements ReadingContext, RecordContext {
  readonly reporter: Reporter;
  readonly format: FeedFormat;
  readonly stats: InputStats;
  readonly notation: Notation;
  /** It reads by the current source's settings. */
  jobReader!: JobReader;
  tests: readonly FieldTest[] = [];
  /** The current source's reader, once it has given bytes, and how many it has given. */
  source: SourceReader | undefined;
  bytes = 0;
  takesAnyBytes = false;
  readonly warn: Warn = (kind, warning) => this.reporter.warnHere(kind, warning);
  readonly #purpose: Purpose;
  readonly #userTests: WhereTest[];
  readonly #records = new RecordReader(this);
  readonly #lookahead: Lookahead;
  #sourceName: string | undefined;
  /** Where a record that was held back lies, while it is read. */
  #heldAt: Position | undefined;
  /** How many records have been jobs, invalid or left out before this source. */
  #recordsBefore = 0;
  #objects = 0;
  /** The job objects that the tuned path has read, and how many have yet to be yielded. */
  #scanned!: Batch;
  #scannedCount = 0;

  /** Throws `BadOption`. */
  constructor(options: FeedOptions<never>, purpose: Purpose) {
    const { mode, logParts, reporting } = purpose;
    this.#purpose = purpose;
    this.reporter = new Reporter(reporting, () => this.position);
    this.format = new FeedFormat(options, mode, logParts, this.reporter);
    this.stats = new InputStats(mode.advise);
    this.stats.fleet = new Fleet(this.given);
    if (this.given.earlier) this.stats.ids = new JobIds(this.given.id);
    this.notation = new Notation(this.given);
    this.notation.mayWait = !mode.eager;
    this.#lookahead = new Lookahead(this.notation);
    this.#userTests = logParts?.userTests(this.given, this.notation) ?? [];
    this.#followFormat();
  }

  get given(): InputSettings {
    return this.format.given;
  }

  get settings(): InputSettings {
    return this.format.current;
  }

  get fast(): FastTimeline | undefined {
    const fast = this.#isWaiting || this.stats.ids ? undefined : this.jobReader.fast;
    if (fast) fast.mindsPoints = this.notation.mindsPoints && this.settings.log === undefined;
    if (fast) fast.dateOrder = this.notation.order;
    return fast;
  }

  get scansObjects(): boolean {
    return this.jobReader.scansObjects && this.tests.length === 0;
  }

  /** Whether another thread may run the user's tests: they have seen all that a warning could say they have not. */
  get canShareTests(): boolean {
    return this.#userTests.every((test) =>
      test.hasSeenField && test.hasPassed && !this.notation.hasLearntOrder
    );
  }

  get position(): Position {
    return this.#heldAt ??
      { source: this.#sourceName, line: this.source?.line ?? Math.max(1, this.#objects) };
  }

  /** Begins a source. Each has its own format, and counts its lines from 1. */
  open(name: string | undefined): void {
    this.#sourceName = name;
    this.source = undefined;
    this.bytes = 0;
    this.#recordsBefore = this.#recordsSoFar;
    this.format.open();
    this.notation.beginSource();
    this.notation.mayWait = true;
  }

  /** Takes UTF-8 bytes, at most `LARGEST_CHUNK` of them. `source` must have been set. */
  read(chunk: Uint8Array): Iterable<Batch> {
    this.bytes += chunk.length;
    return this.jobsIn(this.source!.read(chunk));
  }

  /** The jobs among what a source's reader has found. */
  *jobsIn(findings: Iterable<Found>): Iterable<Batch> {
    for (const found of findings) {
      if (found instanceof Batch) {
        this.#count(found);
        yield found;
      } else if (found instanceof Fault) this.invalid(found);
      else {
        const isPlain = !found.hadNaN && found.isUtf8 !== false && !this.#isWaiting;
        const batch = isPlain ? this.#records.read(found) : undefined;
        if (batch instanceof Batch) yield batch;
        else if (!isPlain || batch) yield* this.#readPlain(found);
      }
      this.#countWaiting();
    }
  }

  *readObjects(jobs: Iterable<unknown>): Generator<Batch> {
    let fast = this.#fastForObjects;
    try {
      for (const job of jobs) {
        const at = this.#scannedCount;
        const called = fast && scanObject(job, job, this.settings, fast, this.#scanned.figures, at);
        const isScanned = fast !== undefined && called === undefined;
        if (isScanned) {
          this.#scanned.objects![at] = job;
          this.#scannedCount++;
          if (this.#scannedCount < OBJECTS_AT_ONCE) continue;
        }
        if (this.#scannedCount > 0) yield this.#takeScanned();
        if (isScanned) continue;
        this.#objects++;
        const record = this.format.isKnown || this.#recognise(job)
          ? this.#recordOf(job, called)
          : undefined;
        const isWaiting = this.#isWaiting;
        const batch = record && !isWaiting ? this.#records.read(record) : undefined;
        if (batch instanceof Batch) yield batch;
        else if (record && (isWaiting || batch)) yield* this.#readPlain(record);
        this.#countWaiting();
        fast = this.#fastForObjects;
      }
    } finally {
      // If a user's function throws, the jobs before it still count.
      if (this.#scannedCount > 0) yield this.#takeScanned();
    }
  }

  *endSource(): Generator<Batch> {
    yield* this.jobsIn(this.source?.close() ?? []);
    this.notation.mayWait = false;
    yield* this.#readHeld();
    for (const job of this.settings.log?.unfinished?.() ?? []) {
      // The line on which it began was counted as no request.
      this.stats.passedOver--;
      yield* this.#readPlain({ job, verbatim: job });
    }
    const isLog = this.format.isKnown
      ? this.settings.log !== undefined && this.source !== undefined
      : this.#objects > 0;
    if (isLog && this.#recordsSoFar === this.#recordsBefore && this.stats.passedOver > 0) {
      throw fatalFault(
        "no record is a request with a duration",
        message`Check {format}, and the log.`,
      );
    }
  }

  /** Ends the feed, and yields the jobs that were held back. */
  *close(): Generator<Batch> {
    if (this.source === undefined) yield* this.endSource();
    yield* this.#records.spreadJobs(true);
    // A fault from here on is about the whole feed, so it names no file.
    this.#sourceName = undefined;
    reportOnFeed(this.jobReader.settings, this.stats, this.#userTests, this.reporter);
  }

  supply(log: Log | undefined): void {
    this.format.supply(log, this.stats.records > 0);
    if (log) this.notation.beginSource(true);
    this.#followFormat();
  }

  /** Hears that the source is a workbook, and which of its sheets is read. */
  beginSheet({ name, isOnlyOne, style }: SheetStart): void {
    this.#sourceName = `${this.#sourceName ?? ""}[${escapeControls(name)}]`;
    if (!isOnlyOne) this.reporter.note(`the jobs are those of the sheet ${show(name)}`);
    this.beginTable(style);
    if (!this.format.isKnown) this.supply(undefined);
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

  /** Whether records are being held back. */
  get #isWaiting(): boolean {
    return this.#lookahead.size > 0 || this.#records.spreader !== undefined;
  }

  get #recordsSoFar(): number {
    return this.stats.records + this.stats.invalid + this.stats.leftOut;
  }

  #followFormat(): void {
    const { settings, stats, warn } = this;
    const { logParts, isExact = false } = this.#purpose;
    this.jobReader = new JobReader(
      settings,
      this.notation,
      { stats, warn, isExact },
      this.jobReader,
    );
    this.tests = [...this.format.requestTests, ...this.#userTests];
    this.#scanned = new Batch(newFigures(settings, () => newColumn(Float64Array, OBJECTS_AT_ONCE)));
    this.#scanned.objects = [];
    if (stats.records > 0) return;
    const spreads = settings.spread && !isReconstructed(settings);
    this.#records.spreader = spreads ? new logParts!.Spreader(settings) : undefined;
  }

  /** Ends the waiting for later records, once a source has given enough of them. */
  #countWaiting(): void {
    const { notation } = this;
    if (!notation.mayWait) return;
    notation.mayWait =
      this.#recordsSoFar - this.#recordsBefore + this.#lookahead.size < MOST_LOOKED_AT;
  }

  *#readHeld(): Generator<Batch> {
    while (this.#lookahead.isReady) {
      for (const record of this.#lookahead.release()) {
        this.#heldAt = record.position;
        yield* this.#readOrHold(record);
      }
      this.#heldAt = undefined;
    }
  }

  *#readPlain(record: PlainRecord): Generator<Batch> {
    yield* this.#readOrHold(record);
    this.#countWaiting();
    yield* this.#readHeld();
  }

  *#readOrHold(record: PlainRecord): Generator<Batch> {
    const before = this.stats.records;
    const outcome = this.#lookahead.size > 0 ? undefined : this.#records.read(record);
    if (this.#lookahead.size > 0 || outcome instanceof Doubt) {
      const fields = namesRead(this.settings, this.tests);
      return this.#lookahead.hold(record, this.position, fields, outcome as Doubt | undefined);
    }
    if (outcome) yield outcome;
    yield* this.#records.spreadJobs(false);
    if (this.stats.records === before) return;
    if (record.hadNaN) this.warn("NaN", "NaN and Infinity are not JSON; they are written as null");
    if (record.isUtf8 !== false) return;
    this.warn("UTF-8", "some bytes are not UTF-8; they pass through unchanged");
    this.takesAnyBytes = true;
  }

  get #fastForObjects(): FastTimeline | undefined {
    const mayScan = this.format.isKnown && this.scansObjects && !this.#purpose.needsJson;
    return mayScan ? this.fast : undefined;
  }

  #takeScanned(): Batch {
    this.#scanned.count = this.#scannedCount;
    this.#objects += this.#scannedCount;
    this.#scannedCount = 0;
    this.#count(this.#scanned);
    this.#countWaiting();
    return this.#scanned;
  }

  /** Takes note of the jobs that the tuned path has read. */
  #count(batch: Batch): void {
    this.stats.records += batch.count;
    this.stats.jobs += batch.count;
    batch.timeline = this.jobReader.placer.timeline;
  }

  /** Whether a job object shows the feed's format. Those before it are no requests. */
  #recognise(job: unknown): boolean {
    const log = this.format.logOf(job);
    if (log === "no request") this.passOver();
    else this.supply(log);
    return this.format.isKnown;
  }

  #recordOf(job: unknown, called: Values | undefined): PlainRecord | undefined {
    if (!this.#purpose.needsJson) return { job, verbatim: job, called };
    try {
      return { job, verbatim: job, bytes: encoder.encode(stringify(job)) };
    } catch {
      this.invalid(new Fault("the job cannot be written as JSON", FIX_OR_SKIP));
    }
  }
}
