// The default solver: the optimum on the grid, for a feed in any order.

import { RowSorter } from "../../core/sort_rows.ts";
import { HELD, type JobTable, NONE } from "../job_table.ts";
import type { Problem } from "../solver.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { ReleaseRule } from "./release_rule.ts";
import { SlotSolver } from "./slot_solver.ts";
import { WeightThresholds } from "./weight_thresholds.ts";

/** A row's state: late, but not yet reported. */
const LATE = 2;
const LEAST_BATCH = 4096;
/**
 * Where late jobs are printed, stragglers are judged one by one at first, so that a small feed gives
 * them in a natural order. This many rows may be gone over again for that, before batches begin.
 */
const PROMPT_WORK = 50_000;

/**
 * The optimum of jobs in any order. A job in deadline order meets the rule at once. Any other is a straggler, and
 * waits in the table until there are half as many as accepted jobs, and then the rule runs afresh
 * over both. That is exact because opt(A ∪ B) = opt(opt(A) ∪ B), and it costs O(log k) a job.
 */
export class BatchSolver extends SlotSolver {
  readonly #jobs: JobTable;
  readonly #machines: number;
  #rule: DeadlineRule | ReleaseRule;
  #hasReleases = false;
  #thresholds: WeightThresholds | undefined;
  /** The latest deadline that the rule has seen. */
  #latest = 0;
  /** The latest release that the rule has seen. It is Infinity once a release has come out of order. */
  #lastRelease = 0;
  #promptWork = PROMPT_WORK;
  readonly #sorter = new RowSorter();
  #rows: Int32Array = new Int32Array(0);

  constructor(problem: Problem) {
    super(problem);
    this.#jobs = problem.table;
    this.#machines = problem.settings.machines;
    this.#rule = new DeadlineRule(this.#jobs, this.#machines);
  }

  override rejects(release: number, due: number, weight: number): boolean {
    if (due <= release) return true;
    if (due >= this.#latest) return this.#rule.rejects(due, weight);
    return this.#rule.rejects(this.#latest, weight) ||
      this.#thresholds?.rejects(due, weight) === true;
  }

  override add(row: number): void {
    const jobs = this.#jobs;
    if (jobs.hasReleases !== this.#hasReleases) {
      this.#hasReleases = true;
      this.#rule = new ReleaseRule(jobs, this.#machines);
      this.#restart();
    } else if (jobs.due[row] >= this.#latest) {
      if (this.#hasReleases && this.#breaksReleaseOrder(row)) return this.#restart();
      this.#latest = jobs.due[row];
      const late = this.#rule.offer(row);
      if (late !== NONE) this.problem.late(late);
    } else if (++this.pending >= Math.max(LEAST_BATCH, jobs.held / 3) || this.#isPrompt()) {
      this.#restart();
    }
  }

  override settle(): void {
    if (this.pending > 0) this.#restart();
  }

  override renumber(moved: Int32Array): void {
    this.#rule.renumber(moved);
  }

  /** Follows the releases that the rule sees. It is true once at most, and the rule must then start again. */
  #breaksReleaseOrder(row: number): boolean {
    const release = this.#jobs.release[row];
    if (this.#lastRelease === Infinity) return false;
    this.#lastRelease = release >= this.#lastRelease ? release : Infinity;
    return this.#lastRelease === Infinity;
  }

  #isPrompt(): boolean {
    return this.#promptWork > 0 && this.problem.wantsLate;
  }

  /** Runs the rule afresh over every job held, pending ones included. */
  #restart(): void {
    const jobs = this.#jobs;
    if (this.#rows.length < jobs.held) this.#rows = new Int32Array(jobs.due.length);
    const rows = this.#sorter.sort(jobs.rows(HELD, this.#rows), jobs.due);
    this.#rule.clear();
    if (this.#rule instanceof ReleaseRule) {
      if (this.#lastRelease < Infinity) this.#lastRelease = 0;
      for (let at = 0; at < rows.length && !this.#breaksReleaseOrder(rows[at]);) at++;
      this.#rule.isInReleaseOrder = this.#lastRelease < Infinity;
    }
    this.#latest = jobs.due[rows[rows.length - 1]];
    markLate(this.#rule, rows, jobs.state);
    // Dropping in input order walks through memory in order too.
    for (let row = 0; row < jobs.size; row++) if (jobs.state[row] === LATE) this.problem.late(row);
    if (!jobs.hasReleases) this.#thresholds = new WeightThresholds(jobs, rows, this.#machines);
    this.#promptWork -= rows.length + 16;
    this.pending = 0;
  }
}

function markLate(rule: DeadlineRule | ReleaseRule, rows: Int32Array, state: Uint8Array): void {
  for (let at = 0; at < rows.length; at++) {
    const late = rule.offer(rows[at]);
    if (late !== NONE) state[late] = LATE;
  }
}
