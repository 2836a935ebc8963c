// Keeps each job's record, or the caller's object, beside its row in the job table.

import { nextCapacity, NO_ROWS, NONE, resized } from "../base/collections/columns.ts";
import { OVERRUN, RecordStore } from "../base/collections/record_store.ts";
import { NO_BYTES } from "../base/text/ascii.ts";
import { FeedTable } from "../jobs/feed_table.ts";
import type { Batch, Cell, JsonWriter } from "./batch.ts";

const decoder = new TextDecoder();

/** The jobs held, by row. One feed's jobs are all records or all objects. */
export class HeldJobs {
  readonly table: FeedTable = new FeedTable();
  readonly records: RecordStore;
  /** The bytes of each record to keep. With 0, neither records nor objects are kept. */
  recordBytes = 0;
  /** Only those of the required jobs are needed. */
  keepsOnlyRequired = false;
  objects: unknown[] | undefined;

  /** The writers of records that are not JSON, after a first entry that stands for JSON. */
  readonly #writers: (JsonWriter | undefined)[] = [undefined];
  /** Each row's place in `#writers`. Rows beyond its end are JSON. */
  #writerIndexes = NO_ROWS;
  #json = NO_BYTES;

  /** `isPassing` says that every job will leave soon. */
  constructor(isPassing: boolean) {
    this.records = new RecordStore(!isPassing);
  }

  /** Keeps the record or the object of a batch's job. */
  put(row: number, batch: Batch, job: number): void {
    if (batch.isObject) this.#putObject(row, batch.object);
    else if (this.keepsOnlyRequired && !this.table.isRequired(row)) {
      this.#putRecord(row, batch.view, 0, 0);
    } else this.#putRecord(row, batch.view, batch.starts[job], batch.ends[job], batch.writer);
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

  roomFor(row: number): number {
    const { records } = this;
    const writer = this.#writerOf(row);
    if (writer === undefined) return records.lengthOf(row) + OVERRUN;
    const start = records.offsetOf(row);
    return writer.roomFor(records.pageOf(row), start, start + records.lengthOf(row));
  }

  copyTo(row: number, target: DataView, at: number): number {
    const { records } = this;
    const writer = this.#writerOf(row);
    if (writer === undefined) return records.copyTo(row, target, at);
    const start = records.offsetOf(row);
    return writer.writeJson(records.pageOf(row), start, start + records.lengthOf(row), target, at);
  }

  bytesOf(row: number): Uint8Array {
    const { records } = this;
    const writer = this.#writerOf(row);
    const start = records.offsetOf(row);
    if (writer === undefined) return records.bytesOf(row);
    const length = this.#convert(writer, records.pageOf(row), start, start + records.lengthOf(row));
    return new Uint8Array(this.#json.buffer, 0, length);
  }

  isCut(row: number): boolean {
    return (this.objects || this.recordBytes === 0 ? 0 : this.records.lengthOf(row)) >=
      this.recordBytes;
  }

  tableOf(row: number): unknown {
    const writer = this.#writerOf(row);
    return writer?.cellsOf && writer;
  }

  typedCells(row: number): Cell[] | undefined {
    const { records } = this;
    const start = records.offsetOf(row);
    return this.#writerOf(row)?.cellsOf?.(
      records.pageOf(row),
      start,
      start + records.lengthOf(row),
    );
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
    else this.records.free(row);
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
    return row < this.#writerIndexes.length ? this.#writers[this.#writerIndexes[row]] : undefined;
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
    if (this.#json.byteLength < room) this.#json = new DataView(new ArrayBuffer(2 * room));
    return writer.writeJson(source, start, end, this.#json, 0);
  }
}
