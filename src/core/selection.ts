// Applies the rules to jobs that come in any order, and holds only those that are on time so far.

import { NONE } from "../base/collections/columns.ts";
import { RowSorter } from "../base/collections/sort_rows.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { HELD, type JobTable } from "./job_table.ts";
import { ReleaseRule } from "./release_rule.ts";

/** Keeps the heaviest set that can be on time, of the jobs that it is offered in deadline order. */
export interface Rule {
  /** Returns the row that this job makes late, or NONE. */
  offer(row: number): number;
  /** Whether a job read after all the others is sure to be late. */
  rejects(release: number, deadline: number, weight: number): boolean;
  clear(): void;
  renumber(moved: Int32Array): void;
}

export type RuleClass = new (jobs: JobTable, machines: number) => Rule;

/** A row's states beside HELD: a straggler not yet judged, and a late job not yet reported. */
const PENDING = 2;
const LATE = 4;
export const LEAST_BATCH = 4096;

/**
 * The optimum of the jobs in a table. A job in deadline order meets the rule at once. Any other is a
 * straggler, and waits until there are half as many as accepted jobs. Then the rule runs afresh over
 * both. That is exact because opt(A ∪ B) = opt(opt(A) ∪ B), and it costs O(log k) a job.
 */
export class Selection {
  /** The stragglers that are waiting. */
  pending = 0;
  protected readonly jobs: JobTable;
  protected readonly machines: number;
  protected readonly onLate: (row: number) => void;
  protected readonly sorter: RowSorter = new RowSorter();
  protected rule: Rule;
  /** The latest deadline that the rule has seen. */
  protected latest = 0;

  /** `onLate` hears of each row that is late, and must drop it from the table. */
  constructor(jobs: JobTable, machines: number, onLate: (row: number) => void) {
    this.jobs = jobs;
    this.machines = machines;
    this.onLate = onLate;
    this.rule = new DeadlineRule(jobs, machines);
  }

  /** Whether the next job is certainly late, so that it needs no row. */
  rejects(release: number, deadline: number, weight: number): boolean {
    return deadline <= release ||
      this.rule.rejects(release, Math.max(deadline, this.latest), weight);
  }

  /** Takes the table's newest row. */
  add(row: number): void {
    const { jobs } = this;
    if (jobs.hasReleases && this.rule instanceof DeadlineRule) return this.restart();
    if (jobs.deadline[row] < this.latest) return this.addStraggler(row);
    this.latest = jobs.deadline[row];
    const late = this.rule.offer(row);
    if (late !== NONE) this.onLate(late);
  }

  /** Judges the stragglers, so that the table holds the optimum and nothing else. */
  settle(): void {
    if (this.pending > 0) this.restart();
  }

  /** Follows a compaction of the table: row `r` is now `moved[r]`. */
  renumber(moved: Int32Array): void {
    this.rule.renumber(moved);
  }

  protected addStraggler(row: number): void {
    this.jobs.state[row] = PENDING;
    this.pending++;
    if (this.pending >= Math.max(LEAST_BATCH, this.jobs.held / 3)) this.judgeBatch();
  }

  protected judgeBatch(): void {
    this.restart();
  }

  /** Runs the rule afresh over every job held. */
  protected restart(): void {
    const { jobs } = this;
    const rows = this.sorter.sort(jobs.borrowRows(HELD | PENDING), jobs.deadline);
    this.latest = jobs.deadline[rows[rows.length - 1]];
    this.judge(rows, (row) => {
      jobs.state[row] = LATE;
    });
    // Dropping in input order walks through memory in order too.
    for (let row = 0; row < jobs.size; row++) {
      if (jobs.state[row] === LATE) this.onLate(row);
      else if (jobs.state[row] === PENDING) jobs.state[row] = HELD;
    }
    this.pending = 0;
  }

  /** Finds the late ones of all the rows held, which are in deadline order. */
  protected judge(rows: Int32Array, onLate: (row: number) => void): void {
    offerAll(this.emptyRule(this.jobs.hasReleases ? ReleaseRule : DeadlineRule), rows, onLate);
  }

  /** Goes on with a rule of this class that knows of no job. */
  protected emptyRule(Wanted: RuleClass): Rule {
    if (this.rule instanceof Wanted) this.rule.clear();
    else this.rule = new Wanted(this.jobs, this.machines);
    return this.rule;
  }
}

export function offerAll(rule: Rule, rows: ArrayLike<number>, onLate: (row: number) => void): void {
  for (let at = 0; at < rows.length; at++) {
    const late = rule.offer(rows[at]);
    if (late !== NONE) onLate(late);
  }
}
