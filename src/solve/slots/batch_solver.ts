// The default solver: the optimum on the grid, for a feed in any order.

import { NONE } from "../../base/collections/columns.ts";
import { RowSorter } from "../../base/collections/sort_rows.ts";
import { HELD, type JobTable } from "../../jobs/job_table.ts";
import type { Totals } from "../../jobs/totals.ts";
import { Solver, type SolverContext, type Timetable } from "../solver.ts";
import { ArrivalRule } from "./arrival_rule.ts";
import { BucketRule } from "./bucket_rule.ts";
import { capacityCurve } from "./capacity/capacity_curve.ts";
import { DeadlineList } from "./deadline_list.ts";
import { DeadlineRule } from "./deadline_rule.ts";
import { ReleaseRule } from "./release_rule.ts";
import { type Rule, type RuleClass, ruleFor } from "./rules.ts";
import { Sieve } from "./sieve.ts";
import { timetableOfHeld } from "./slot_timetable.ts";

/** A row's states beside HELD: a straggler not yet judged, and a late job not yet reported. */
const PENDING = 2;
const LATE = 4;
const LEAST_BATCH = 4096;
/**
 * Where late jobs are printed, stragglers are judged one by one at first, so that a small feed
 * gives them in a natural order. This many rows may be gone over again for that, before batches
 * begin.
 */
const PROMPT_WORK = 50_000;

/**
 * The optimum of jobs in any order. A job in deadline order meets the rule at once. Any other is a
 * straggler, and waits in the table until there are half as many as accepted jobs. Then the rule
 * runs afresh over both. That is exact because opt(A ∪ B) = opt(opt(A) ∪ B), and it costs O(log k)
 * a job. Where it can, a sieve thins out the batch instead, and the rule runs only at the end.
 */
export class BatchSolver extends Solver {
  readonly #jobs: JobTable;
  readonly #machines: number;
  #rule: Rule;
  /** Stands in for the rule while stragglers are judged one by one. */
  #list: DeadlineList | undefined;
  /** The latest deadline that the rule has seen. */
  #latest = 0;
  /** What that was after the last batch. */
  #latestOfBatch = 0;
  #sieve: Sieve | undefined;
  /** The sieve has taken the last batch, so the rule knows of no job. */
  #isSifted = false;
  /** Set while every job waits for a batch, which this judges. */
  #buckets: BucketRule | undefined;
  #promptWork = PROMPT_WORK;
  readonly #sorter = new RowSorter();

  constructor(context: SolverContext) {
    super(context);
    this.#jobs = context.table;
    this.#machines = context.settings.machines;
    this.#rule = new DeadlineRule(this.#jobs, this.#machines);
  }

  override rejects(release: number, deadline: number, weight: number): boolean {
    if (deadline <= release) return true;
    if (this.#sieve?.rejects(deadline, weight)) return true;
    return this.#list === undefined &&
      this.#rule.rejects(release, Math.max(deadline, this.#latest), weight);
  }

  override add(row: number): void {
    const jobs = this.#jobs;
    const rule = this.#rule;
    const deadline = jobs.deadline[row];
    if (this.#buckets !== undefined) return this.#addStraggler(row);
    if (jobs.hasReleases && rule instanceof DeadlineRule) return this.#restart();
    const isStraggler = this.#isSifted ? deadline <= this.#latest : deadline < this.#latest;
    if (isStraggler) return this.#addStraggler(row);
    if (this.#isSifted) return this.#restart();
    if (rule instanceof ArrivalRule && !rule.canTake(jobs.release[row])) {
      if (!this.context.wantsLate) return this.#restart();
      this.#changeTo(ReleaseRule, this.#acceptedBefore(row));
    } else if (this.#list !== undefined) this.#changeTo(DeadlineRule, this.#list.rows);
    this.#latest = deadline;
    const late = this.#rule.offer(row);
    if (late !== NONE) this.context.late(late);
  }

  override settle(): void {
    if (this.pending > 0) this.#restart();
  }

  override renumber(moved: Int32Array): void {
    if (this.#list === undefined) this.#rule.renumber(moved);
    else this.#list.renumber(moved);
  }

  override timetable(): Timetable {
    return timetableOfHeld(this.context);
  }

  override summaries(): Totals[] {
    const { table, settings } = this.context;
    const totals = this.totals();
    return settings.capacity ? capacityCurve(table, totals, settings.machines) : [totals];
  }

  #addStraggler(row: number): void {
    const jobs = this.#jobs;
    const isPrompt = this.#promptWork > 0 && this.context.wantsLate;
    if (isPrompt && !jobs.hasReleases) return this.#offerToList(row);
    jobs.state[row] = PENDING;
    this.pending++;
    if (isPrompt) this.#restart();
    else if (this.pending >= Math.max(LEAST_BATCH, jobs.held / 3)) this.#judgeBatch();
  }

  /** The sieve suits a feed whose deadlines have stopped rising, if nobody waits for its verdicts. */
  #judgeBatch(): void {
    const suitsSieve = this.#latest === this.#latestOfBatch && !this.#jobs.hasReleases &&
      !this.context.wantsLate;
    if (!suitsSieve) return this.#restart();
    this.#sieve ??= new Sieve(this.context);
    if (!this.#sieve.sift()) return this.#restart();
    this.#rule.clear();
    this.#isSifted = true;
    // What is left has yet to be settled.
    this.pending = 1;
  }

  #offerToList(row: number): void {
    const jobs = this.#jobs;
    const machines = this.#machines;
    this.#list ??= new DeadlineList(jobs, machines, this.#acceptedBefore(row));
    const list = this.#list;
    this.#promptWork -= jobs.held + 16;
    this.#latest = Math.max(jobs.deadline[list.rows.at(-1)!], jobs.deadline[row]);
    const late = list.offer(row);
    if (late !== NONE) this.context.late(late);
  }

  /** Goes on with a rule that knows of just these jobs. They are in deadline order, and all fit. */
  #changeTo(Wanted: RuleClass, accepted: number[]): void {
    if (this.#rule instanceof Wanted) this.#rule.clear();
    else this.#rule = new Wanted(this.#jobs, this.#machines);
    this.#list = undefined;
    for (const row of accepted) this.#rule.offer(row);
  }

  /** Runs the rule afresh over every job held, pending ones included. */
  #restart(): void {
    const jobs = this.#jobs;
    const rows = this.#sortedRows(HELD | PENDING);
    // A feed that has needed the general rule keeps it, so that rules do not take turns.
    const wasGeneral = this.#rule instanceof ReleaseRule;
    this.#changeTo(wasGeneral ? ReleaseRule : ruleFor(jobs, rows), []);
    const isGeneral = this.#rule instanceof ReleaseRule;
    if (isGeneral && !wasGeneral && !this.context.wantsLate) {
      this.#buckets = new BucketRule(jobs, this.#machines, this.#sorter);
    }
    this.#latest = jobs.deadline[rows[rows.length - 1]];
    this.#latestOfBatch = this.#latest;
    this.#isSifted = false;
    const onLate = (row: number) => {
      jobs.state[row] = LATE;
    };
    if (!this.#buckets?.solve(rows, onLate)) {
      // A few jobs do not show how a feed is spread.
      if (rows.length >= LEAST_BATCH) this.#buckets = undefined;
      offerAll(this.#rule, rows, onLate);
    }
    // Dropping in input order walks through memory in order too.
    for (let row = 0; row < jobs.size; row++) {
      if (jobs.state[row] === LATE) this.context.late(row);
      else if (jobs.state[row] === PENDING) jobs.state[row] = HELD;
    }
    this.#promptWork -= rows.length + 16;
    this.pending = 0;
  }

  /** In deadline order. */
  #acceptedBefore(newest: number): number[] {
    const rows = [];
    const sorted = this.#sortedRows(HELD);
    for (let at = 0; at < sorted.length; at++) if (sorted[at] !== newest) rows.push(sorted[at]);
    return rows;
  }

  /** The rows in any of `states`, in deadline order. */
  #sortedRows(states: number): Int32Array {
    return this.#sorter.sort(this.#jobs.borrowRows(states), this.#jobs.deadline);
  }
}

function offerAll(rule: Rule, rows: Int32Array, onLate: (row: number) => void): void {
  for (let at = 0; at < rows.length; at++) {
    const late = rule.offer(rows[at]);
    if (late !== NONE) onLate(late);
  }
}
