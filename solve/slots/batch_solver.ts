import { Bars } from "./weight_thresholds.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { HELD, type JobTable, NONE } from "../job_table.ts";
import { ReleaseRule } from "./release_rule.ts";
import type { OnLate, Solver } from "../solver.ts";
import { RowSorter } from "../../core/sort_rows.ts";

/** A state: late, but not yet reported. */
const LATE = 2;
const LEAST_BATCH = 4096;
/** The rows that a prompt solver may go over again before it turns to batches. */
const PROMPT_WORK = 50_000;

/**
 * The optimum of jobs in any order. A job in deadline order meets the rule at once. A straggler
 * waits in the table until there are half as many as accepted jobs, and then the rule runs afresh
 * over both. That is exact because opt(A ∪ B) = opt(opt(A) ∪ B), and it costs O(log k) a job.
 */
export class BatchSolver implements Solver {
  pending = 0;
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #onLate: OnLate;
  #rule: DeadlineRule | ReleaseRule;
  #hasReleases = false;
  #bars: Bars | undefined;
  /** The latest deadline that the rule has seen. */
  #latest = 0;
  #promptWork: number;
  readonly #sorter = new RowSorter();
  #rows: Int32Array = new Int32Array(0);

  /** A `prompt` solver judges stragglers one by one for as long as that is cheap. */
  constructor(jobs: JobTable, machines: number, onLate: OnLate, prompt: boolean) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.#onLate = onLate;
    this.#rule = new DeadlineRule(jobs, machines);
    this.#promptWork = prompt ? PROMPT_WORK : 0;
  }

  rejects(release: number, due: number, weight: number): boolean {
    if (due <= release) return true;
    if (due >= this.#latest) return this.#rule.rejects(due, weight);
    return this.#rule.rejects(this.#latest, weight) || this.#bars?.rejects(due, weight) === true;
  }

  add(row: number): void {
    const jobs = this.#jobs;
    if (jobs.hasReleases !== this.#hasReleases) {
      this.#hasReleases = true;
      this.#rule = new ReleaseRule(jobs, this.#machines);
      this.#restart();
    } else if (jobs.due[row] >= this.#latest) {
      this.#latest = jobs.due[row];
      const late = this.#rule.offer(row);
      if (late !== NONE) this.#onLate(late);
    } else if (++this.pending >= Math.max(LEAST_BATCH, jobs.held / 3) || this.#promptWork > 0) {
      this.#restart();
    }
  }

  settle(): void {
    if (this.pending > 0) this.#restart();
  }

  renumber(moved: Int32Array): void {
    this.#rule.renumber(moved);
  }

  #restart(): void {
    const jobs = this.#jobs;
    if (this.#rows.length < jobs.held) this.#rows = new Int32Array(jobs.due.length);
    const rows = this.#sorter.sort(jobs.rows(HELD, this.#rows), jobs.due);
    this.#rule.clear();
    this.#latest = jobs.due[rows[rows.length - 1]];
    markLate(this.#rule, rows, jobs.state);
    // Dropping in input order walks through memory in order too.
    for (let row = 0; row < jobs.size; row++) if (jobs.state[row] === LATE) this.#onLate(row);
    if (!jobs.hasReleases) this.#bars = new Bars(jobs, rows, this.#machines);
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
