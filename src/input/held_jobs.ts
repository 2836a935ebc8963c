// Keeps each job's record, or the caller's object, beside its row in the job table.

import { countUpTo, nextCapacity, NO_ROWS, NONE, resized } from "../base/collections/columns.ts";
import { OVERRUN, RecordStore } from "../base/collections/record_store.ts";
import { bytesIn, NO_BYTES } from "../base/text/ascii.ts";
import { FeedTable } from "../jobs/feed_table.ts";
import type { Batch, JsonWriter, TypedRows } from "./batch.ts";

/** Records that are kept only to name required jobs are whole up to so many bytes in all, and then cut to so many each. */
const WHOLE_BYTES = 1 << 20;
const NAMING_BYTES = 80;

const decoder = new TextDecoder();

/** The jobs held, by row. One feed's jobs are all records or all objects. */
export class HeldJobs {
  readonly table: FeedTable = new FeedTable();
  readonly records: RecordStore;
  /** The bytes of each record to keep. With 0, neither records nor objects are kept. */
  recordBytes = 0;
  /** Set if only the records of required jobs are kept. They are stored in the order of this list. */
  requiredRows: number[] | undefined;
  objects: unknown[] | undefined;

  /** The writers of records that are not JSON, after a first entry that stands for JSON. */
  readonly #writers: (JsonWriter | undefined)[] = [undefined];
  /** Each row's place in `#writers`. Rows beyond its end are JSON. */
  #writerIndexes = NO_ROWS;
  #json = NO_BYTES;
  readonly #located = { view: NO_BYTES, start: 0, end: 0 };

  /** `isPassing` says that every job will leave soon. */
  constructor(isPassing: boolean) {
    this.records = new RecordStore(!isPassing);
  }

  /** Keeps the record or the object of a batch's job. */
  put(row: number, batch: Batch, job: number): void {
    if (batch.objects) return this.#putObject(row, batch.objects[job]);
    const { requiredRows } = this;
    if (requiredRows && !this.table.isRequired(row)) return;
    if (requiredRows && this.records.live > WHOLE_BYTES) this.recordBytes = NAMING_BYTES;
    const place = requiredRows ? requiredRows.push(row) - 1 : row;
    this.#putRecord(place, batch.view, batch.starts[job], batch.ends[job], batch.writer);
  }

  #putRecord(row: number, source: DataView, start: number, end: number, writer?: JsonWriter): void {
    const kept = this.recordBytes;
    if (kept === 0) return;
    if (writer !== undefined && kept < Infinity) {
      // Only a whole record can be converted later.
      const length = this.#convert(writer, source, start, end);
      return this.#putRecord(row, this.#json, 0, length);
    }
    this.records.put(row, source, start, end - start > kept ? start + kept : end);
    if (writer !== undefined || row < this.#writerIndexes.length) this.#noteWriter(row, writer);
  }

  /** Where a record lies, as it was read or as JSON. It is valid until the next call. */
  locate(row: number, asJson = false): { view: DataView; start: number; end: number } {
    const { records } = this;
    const place = this.#placeOf(row);
    const located = this.#located;
    located.view = records.pageOf(place);
    located.start = records.offsetOf(place);
    located.end = located.start + records.lengthOf(place);
    const writer = asJson ? this.#writerOf(row) : undefined;
    if (writer === undefined) return located;
    const end = this.#convert(writer, located.view, located.start, located.end);
    return { view: this.#json, start: 0, end };
  }

  /** The bytes that `copyTo` may write. */
  roomFor(row: number): number {
    const writer = this.#writerOf(row);
    if (writer === undefined) return this.records.lengthOf(row) + OVERRUN;
    const { view, start, end } = this.locate(row);
    return writer.roomFor(view, start, end);
  }

  /** Writes a record as JSON, and returns the place after it. */
  copyTo(row: number, target: DataView, at: number): number {
    const writer = this.#writerOf(row);
    if (writer === undefined) return this.records.copyTo(row, target, at);
    const { view, start, end } = this.locate(row);
    return writer.writeJson(view, start, end, target, at);
  }

  /** A record as JSON, valid until the next call. */
  bytesOf(row: number): Uint8Array {
    const { view, start, end } = this.locate(row, true);
    return bytesIn(view, start, end);
  }

  /** Whether only the beginning of the record has been kept. */
  isCut(row: number): boolean {
    return (this.objects ? 0 : this.records.lengthOf(row)) >= this.recordBytes;
  }

  /** Undefined unless the record is a table's row. */
  tableOf(row: number): TypedRows | undefined {
    return this.#writerOf(row)?.table;
  }

  #placeOf(row: number): number {
    return this.requiredRows ? countUpTo(this.requiredRows, row) - 1 : row;
  }

  #putObject(row: number, job: unknown): void {
    this.objects ??= [];
    if (this.recordBytes > 0) this.objects[row] = job;
  }

  jobOf(row: number): unknown {
    return this.objects ? this.objects[row]! : JSON.parse(decoder.decode(this.bytesOf(row)));
  }

  /** Lets go of a job's record or object, and keeps its figures. */
  dropRecord(row: number): void {
    if (this.recordBytes === 0) return;
    if (this.objects) this.objects[row] = undefined;
    else if (!this.requiredRows) this.records.free(row);
  }

  drop(row: number): void {
    this.table.drop(row);
    this.dropRecord(row);
  }

  /** Whether dropped jobs take up enough room to be worth a pass over the rest. */
  get isWasteful(): boolean {
    return this.table.isWasteful || this.records.isWasteful;
  }

  /** Closes the gaps, and returns each old row's new number. */
  compact(): Int32Array {
    const moved = this.table.compact();
    if (this.objects) {
      this.objects = this.objects.filter((_, row) => row < moved.length && moved[row] !== NONE);
    } else if (this.requiredRows) {
      this.requiredRows = this.requiredRows.map((row) => moved[row]);
    } else if (this.recordBytes > 0) {
      this.records.renumber(moved);
      const indexes = this.#writerIndexes;
      for (let row = 0; row < moved.length && indexes.length > 0; row++) {
        if (moved[row] !== NONE) indexes[moved[row]] = row < indexes.length ? indexes[row] : 0;
      }
      if (this.records.isWasteful) this.records.tidy(this.table.borrowRows(0xff));
    }
    return moved;
  }

  #writerOf(row: number): JsonWriter | undefined {
    const indexes = this.#writerIndexes;
    return indexes.length > 0 ? this.#writers[indexes[this.#placeOf(row)] ?? 0] : undefined;
  }

  #noteWriter(row: number, writer: JsonWriter | undefined): void {
    const writers = this.#writers;
    if (writer !== undefined && writer !== writers[writers.length - 1]) writers.push(writer);
    if (row >= this.#writerIndexes.length) {
      this.#writerIndexes = resized(this.#writerIndexes, nextCapacity(row));
    }
    this.#writerIndexes[row] = writer === undefined ? 0 : writers.length - 1;
  }

  /** Writes a record to `#json`, and returns its length there. */
  #convert(writer: JsonWriter, source: DataView, start: number, end: number): number {
    const room = writer.roomFor(source, start, end);
    if (this.#json.byteLength < room + OVERRUN) {
      this.#json = new DataView(new ArrayBuffer(2 * room));
    }
    return writer.writeJson(source, start, end, this.#json, 0);
  }
}
