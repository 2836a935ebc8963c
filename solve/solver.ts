/** Keeps the optimum of the jobs in a table, and reports each job that falls out of it. */
export interface Solver {
  /** Jobs added that `settle` has yet to judge. */
  readonly pending: number;
  /** Whether the next job is certainly late, so that it needs no row. */
  rejects(release: number, due: number, weight: number): boolean;
  /** Takes the table's newest row. */
  add(row: number): void;
  /** Judges the pending jobs. */
  settle(): void;
  /** Follows a compaction of the table. */
  renumber(moved: Int32Array): void;
}

/** Told of a late job. It must drop the row from the table. */
export type OnLate = (row: number) => void;
