// The core's selection, with a quicker way for each shape of feed that has one. Its plain twin is
// `selection.ts`.

import { NONE } from "../../base/collections/columns.ts";
import { DeadlineRule } from "../../core/deadline_rule.ts";
import { HELD } from "../../core/job_table.ts";
import { ReleaseRule } from "../../core/release_rule.ts";
import { LEAST_BATCH, offerAll, type RuleClass, Selection } from "../../core/selection.ts";
import type { Figures } from "../../jobs/figures.ts";
import type { Cutoff } from "../solver.ts";
import { ArrivalRule } from "./arrival_rule.ts";
import { BucketRule } from "./bucket_rule.ts";
import { DeadlineList } from "./deadline_list.ts";
import { ruleFor } from "./rules.ts";
import { Sieve } from "./sieve.ts";

/**
 * Where late jobs are printed, stragglers are judged one by one at first, so that a small feed
 * gives them in a natural order. This many rows may be gone over again for that, before batches
 * begin.
 */
const PROMPT_WORK = 50_000;
/** Deadlines have stopped rising if the latest grows by no more than this factor in a batch. */
const LEVEL = 1.01;

export class QuickSelection extends Selection {
  /** Someone is waiting to hear of each late job. */
  wantsLate = false;
  /** Stands in for the rule while stragglers are judged one by one. */
  #list: DeadlineList | undefined;
  /** The latest deadline after the last batch. */
  #latestOfBatch = 0;
  readonly #sieve = new Sieve(this.jobs, this.machines, this.onLate);
  /** The sieve has taken the last batch, so the rule knows of no job. */
  #isSifted = false;
  /** Set while every job waits for a batch, which this judges. */
  #buckets: BucketRule | undefined;
  #promptWork = PROMPT_WORK;

  /** Whoever waits for late jobs hears of them in the order of the plain rule, so then nobody looks ahead. */
  cutoffFor(figures: Figures, count: number): Cutoff {
    const { rule, latest } = this;
    if (rule instanceof DeadlineRule && rule.accepted.size > 0 && !this.wantsLate) {
      const { size, topKey } = rule.accepted;
      this.#sieve.lookAhead(figures, count, topKey, latest, this.machines * latest - size);
    }
    return this.#sieve;
  }

  override rejects(release: number, deadline: number, weight: number): boolean {
    if (this.#list !== undefined) return deadline <= release;
    return super.rejects(release, deadline, weight);
  }

  override add(row: number): void {
    const { jobs, rule } = this;
    const deadline = jobs.deadline[row];
    if (this.#buckets !== undefined) return this.addStraggler(row);
    if (jobs.hasReleases && rule instanceof DeadlineRule) return this.restart();
    if (this.#isSifted) {
      this.latest = Math.max(this.latest, deadline);
      return this.addStraggler(row);
    }
    if (deadline >= this.latest) {
      if (rule instanceof ArrivalRule && !rule.canTake(jobs.release[row])) {
        if (!this.wantsLate) return this.restart();
        this.#changeTo(ReleaseRule, this.#acceptedBefore(row));
      } else if (this.#list !== undefined) this.#changeTo(DeadlineRule, this.#list.rows);
    }
    super.add(row);
  }

  override renumber(moved: Int32Array): void {
    (this.#list ?? this.rule).renumber(moved);
  }

  protected override addStraggler(row: number): void {
    if (this.#promptWork <= 0 || !this.wantsLate) super.addStraggler(row);
    else if (this.jobs.hasReleases) this.restart();
    else this.#offerToList(row);
  }

  /** The sieve suits a feed whose deadlines have stopped rising, if nobody waits for its verdicts. */
  protected override judgeBatch(): void {
    const isLevel = this.latest <= LEVEL * this.#latestOfBatch;
    if (!isLevel || this.jobs.hasReleases || this.wantsLate) return this.restart();
    if (!this.#sieve.sift()) return this.restart();
    this.#latestOfBatch = this.latest;
    this.rule.clear();
    this.#isSifted = true;
    // What is left has yet to be settled.
    this.pending = 1;
  }

  protected override judge(rows: Int32Array, onLate: (row: number) => void): void {
    // A feed that has needed the general rule keeps it, so that rules do not take turns.
    const wasGeneral = this.rule instanceof ReleaseRule;
    this.#changeTo(wasGeneral ? ReleaseRule : ruleFor(this.jobs, rows), []);
    if (this.rule instanceof ReleaseRule && !wasGeneral && !this.wantsLate) {
      this.#buckets = new BucketRule(this.jobs, this.machines, this.sorter);
    }
    this.#latestOfBatch = this.latest;
    this.#isSifted = false;
    this.#promptWork -= rows.length + 16;
    if (this.#buckets?.solve(rows, onLate)) return;
    // A few jobs do not show how a feed is spread.
    if (rows.length >= LEAST_BATCH) this.#buckets = undefined;
    offerAll(this.rule, rows, onLate);
  }

  #offerToList(row: number): void {
    const { jobs } = this;
    this.#list ??= new DeadlineList(jobs, this.machines, this.#acceptedBefore(row));
    const list = this.#list;
    this.#promptWork -= jobs.held + 16;
    this.latest = Math.max(jobs.deadline[list.rows.at(-1)!], jobs.deadline[row]);
    const late = list.offer(row);
    if (late !== NONE) this.onLate(late);
  }

  /** Goes on with a rule that knows of just these jobs. They are in deadline order, and all fit. */
  #changeTo(Wanted: RuleClass, accepted: number[]): void {
    offerAll(this.emptyRule(Wanted), accepted, this.onLate);
    this.#list = undefined;
  }

  /** In deadline order. */
  #acceptedBefore(newest: number): number[] {
    const sorted = this.sorter.sort(this.jobs.borrowRows(HELD), this.jobs.deadline);
    return Array.from(sorted).filter((row) => row !== newest);
  }
}
