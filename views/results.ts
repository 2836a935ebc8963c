import type { Decimal } from "../core/decimal.ts";
import type { JobTable } from "../solve/job_table.ts";
import type { Grid } from "../model/grid.ts";
import type { RecordStore } from "../core/record_store.ts";
import type { Settings } from "../model/settings.ts";

/** A run's totals, exactly. */
export interface Tally {
  readonly jobs: number;
  readonly accepted: number;
  readonly late: number;
  readonly invalid: number;
  readonly acceptedWeight: Decimal;
  readonly lateWeight: Decimal;
}

/** What a view may ask of a run. */
export interface Results {
  readonly settings: Settings;
  readonly held: { readonly table: JobTable; readonly records: RecordStore };
  /** Known once there has been a job. */
  readonly grid: Grid;
  /** When a placed job starts. Off the grid, that is not its slot's beginning. */
  startOf(row: number, slot: number): Decimal;
  /** Known once the feed has ended. */
  tally(): Tally;
  /** The totals for one machine, two, and so on up to the run's own number. */
  capacity(): Tally[];
}

/** Hears a run's verdicts. A row is valid only during the call. */
export interface View {
  late?(row: number): void;
  /** In input order, or under a horizon as each becomes certain. */
  accepted?(row: number): void;
  /** In time order. */
  placed?(row: number, slot: number, machine: number): void;
  /** Set by a view that has heard of all the places it needs. */
  readonly hasEnoughPlaces?: boolean;
  /** Nothing more will come. */
  ended?(): void;
}
