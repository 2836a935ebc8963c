import { JobTable, NONE } from "../solve/job_table.ts";
import type { Window } from "../model/grid.ts";
import { RecordStore } from "../core/record_store.ts";

const decoder = new TextDecoder();

/** All that is held for each job, by row: its figures, and its record or the caller's object. */
export class Holdings<Job> {
  readonly table: JobTable = new JobTable();
  readonly records: RecordStore = new RecordStore();
  /** Whether jobs are held as records. A feed's jobs are all held the same way. */
  hasRecords = true;
  objects: (Job | undefined)[] = [];
  /** Exact times, for the few jobs that need them. */
  windows: Map<number, Window> = new Map();

  jobOf(row: number): Job {
    if (!this.hasRecords) return this.objects[row]!;
    return JSON.parse(decoder.decode(this.records.bytesOf(row)));
  }

  drop(row: number): void {
    this.table.drop(row);
    if (this.hasRecords) this.records.free(row);
    else this.objects[row] = undefined;
    if (this.windows.size > 0) this.windows.delete(row);
  }

  /** Whether dropped jobs take up enough room to be worth a pass over the rest. */
  get isWasteful(): boolean {
    const { size, held } = this.table;
    return size - held > held / 2 + 1024 || this.records.isWasteful;
  }

  /** Closes the gaps, and returns each old row's new number. */
  compact(): Int32Array {
    const moved = this.table.compact();
    if (this.hasRecords) this.records.renumber(moved);
    else this.objects = this.objects.filter((_, row) => row < moved.length && moved[row] !== NONE);
    if (this.records.isWasteful) this.records.tidy(this.table.rows());
    this.windows = new Map(Array.from(this.windows, ([row, window]) => [moved[row], window]));
    return moved;
  }
}
