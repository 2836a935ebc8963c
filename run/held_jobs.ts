// Keeps what the views will need of each job beside its figures: its record, or the caller's object.

import { RecordStore } from "../core/record_store.ts";
import { JobTable, NONE } from "../solve/job_table.ts";

const decoder = new TextDecoder();

/** The jobs held, by row. One feed's jobs are all records or all objects. */
export class HeldJobs<Job> {
  readonly table: JobTable = new JobTable();
  readonly records: RecordStore = new RecordStore();
  /** The bytes of each record to keep. With 0, neither records nor objects are kept. */
  recordBytes = 0;
  objects: (Job | undefined)[] | undefined;

  putRecord(row: number, source: DataView, start: number, end: number): void {
    const kept = this.recordBytes;
    if (kept > 0) this.records.put(row, source, start, end - start > kept ? start + kept : end);
  }

  putObject(row: number, job: Job): void {
    const objects = this.objects ??= [];
    if (this.recordBytes > 0) objects[row] = job;
  }

  jobOf(row: number): Job {
    return this.objects
      ? this.objects[row]!
      : JSON.parse(decoder.decode(this.records.bytesOf(row)));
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
    const { size, held } = this.table;
    return size - held > held / 2 + 1024 || this.records.isWasteful;
  }

  /** Closes the gaps, and returns each old row's new number. */
  compact(): Int32Array {
    const moved = this.table.compact();
    if (this.objects) {
      this.objects = this.objects.filter((_, row) => row < moved.length && moved[row] !== NONE);
    } else if (this.recordBytes > 0) {
      this.records.renumber(moved);
      if (this.records.isWasteful) this.records.tidy(this.table.rows());
    }
    return moved;
  }
}
