// The solver for `--horizon`, which reports jobs while the feed is still being read.

import { NONE } from "../../base/collections/columns.ts";
import { RowSorter } from "../../base/collections/sort_rows.ts";
import { message } from "../../base/errors/message.ts";
import type { Task } from "../../base/task.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { HELD } from "../../core/job_table.ts";
import { type Totals, totalsOf, WeightSum } from "../../jobs/totals.ts";
import { Solver, type SolverContext } from "../solver.ts";
import { BucketRule } from "./bucket_rule.ts";
import { ReleaseRule } from "../../core/release_rule.ts";
import { ReservedSlots } from "./reserved_slots.ts";
import type { SlotTimetable } from "../../core/slot_timetable.ts";
import { QuickTimetable } from "./quick_timetable.ts";

const LEAST_BATCH = 1024;
/** So many jobs are reported between two pauses. */
const STEP = 2048;
/** The schedule has stalled if so many jobs wait for a start that is two horizons overdue. */
const STALLED = 20_000;

// A row is kept while it is HELD, which here means that the rule still needs it, or UNPLACED.
const CERTAIN = 2;
const UNPLACED = 4;
/** Set only within one batch: the job would be late if the future took all that it could. */
const IN_DOUBT = 8;

/**
 * The offline optimum of an endless feed, given that no job to come is released before the
 * frontier: the latest deadline so far, less the horizon.
 *
 * The worst that the future can do is take every place from the frontier on. So the jobs that stay
 * accepted when all deadlines are cut to the frontier are certain, and at most `machines * horizon`
 * are in doubt. Certain jobs whose deadlines have passed are folded into blocks and forgotten.
 */
export class HorizonSolver extends Solver {
  readonly #jobs: FeedTable;
  readonly #machines: number;
  readonly #certain = new WeightSum();
  readonly #rule: ReleaseRule;
  readonly #buckets: BucketRule;
  readonly #sorter = new RowSorter();
  #reserved: ReservedSlots;
  /** The spare list into which each fold writes the new blocks. */
  #nextReserved: ReservedSlots;
  #latest = 0;
  /** The frontier when the blocks were last folded. */
  #folded = 0;
  #placedUntil = 0;
  /** The jobs that have been folded, and wait for their places. */
  #backlog = 0;
  /** No view wants a place from this slot on. */
  #wantedUntil = Infinity;
  #isDue = false;
  #hasWarned = false;

  constructor(context: SolverContext) {
    super(context);
    const machines = context.settings.machines;
    this.#machines = machines;
    this.#jobs = context.table;
    this.#rule = new ReleaseRule(context.table, machines);
    this.#buckets = new BucketRule(context.table, machines, this.#sorter);
    this.#reserved = new ReservedSlots(machines);
    this.#nextReserved = new ReservedSlots(machines);
  }

  override rejects(release: number, deadline: number): boolean {
    if (deadline > this.#latest) this.#latest = deadline;
    if (deadline > release) return false;
    // The job may still have moved the frontier.
    this.pending ||= 1;
    return true;
  }

  override add(): void {
    this.pending++;
    this.#isDue ||= this.pending >= Math.max(LEAST_BATCH, this.#jobs.held / 2);
  }

  override settle(): void {
    this.#isDue = true;
  }

  override report(): Iterable<number> {
    return this.#isDue ? this.#advance(this.context.frontier(this.#latest)) : [];
  }

  /** The feed has ended, so all that is accepted is certain. */
  override close(): Iterable<number> {
    return this.#advance(Infinity);
  }

  override totals(): Totals {
    return totalsOf(this.#certain, this.context.lateSum, this.context.invalid);
  }

  *#advance(frontier: number): Task<void> {
    const jobs = this.#jobs;
    const context = this.context;
    this.#judge(frontier);
    this.pending = 0;
    this.#isDue = false;

    // Slots before the frontier, and before any job in doubt could use one, can no longer change.
    let fixedUntil = frontier;
    const accepted = jobs.borrowRows(HELD);
    for (let from = 0; from < accepted.length; from += STEP) {
      fixedUntil = Math.min(
        fixedUntil,
        this.#accept(accepted.subarray(from, from + STEP), frontier),
      );
      yield 1;
    }
    this.#fold(accepted, frontier);
    // The backlog is all due by the frontier, so it fills as many places before that.
    if (this.#backlog >= context.placesWanted) {
      this.#wantedUntil = Math.min(this.#wantedUntil, frontier);
    }
    yield* this.#place(fixedUntil);
    this.#warnIfStalled(frontier);
  }

  /** Reports the late jobs, and marks those that are released before the frontier and in doubt. */
  #judge(frontier: number): void {
    const { state, deadline } = this.#jobs;
    const rows = this.#sorter.sort(this.#jobs.borrowRows(HELD), deadline);
    const onLate = (row: number) => this.context.late(row);
    const onDoubt = (row: number) => {
      state[row] |= IN_DOUBT;
    };
    if (this.#buckets.solve(rows, onLate, this.#reserved, this.#folded)) {
      if (frontier < Infinity) this.#buckets.cutTo(frontier, onDoubt);
    } else {
      this.#solve(rows, Infinity, onLate);
      if (frontier < Infinity) this.#solve(rows, frontier, onDoubt);
    }
  }

  /** Runs the rule over `rows`, in deadline order, with no deadline later than `cut`. */
  #solve(rows: Int32Array, cut: number, onLate: (row: number) => void): void {
    const { release, deadline, state } = this.#jobs;
    const rule = this.#rule;
    rule.clear();
    const { length, releases, counts } = this.#reserved;
    for (let at = 0; at < length; at++) {
      if (counts[at] > 0) rule.accepted.insertBlock(releases[at], counts[at]);
    }
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (state[row] === 0 || release[row] >= cut) continue;
      if (deadline[row] <= this.#folded) {
        // It is known to fit among the blocks, some of which are due after it.
        rule.accepted.insert(release[row], row);
        continue;
      }
      const late = rule.offer(row, release[row], Math.min(deadline[row], cut));
      if (late !== NONE) onLate(late);
    }
  }

  /** Reports those of `rows` that have become certain. Returns the earliest release of those in doubt. */
  #accept(rows: Int32Array, frontier: number): number {
    const jobs = this.#jobs;
    const { state, release } = jobs;
    const wantedUntil = this.context.wantsPlaces ? this.#wantedUntil : -Infinity;
    let earliest = Infinity;
    this.context.prefetch(rows, 0, rows.length);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (state[row] & IN_DOUBT || release[row] >= frontier) {
        state[row] &= ~IN_DOUBT;
        earliest = Math.min(earliest, release[row]);
      } else if (!(state[row] & CERTAIN)) {
        state[row] |= release[row] < wantedUntil ? CERTAIN | UNPLACED : CERTAIN;
        this.#certain.add(jobs.worthOf(row));
        this.context.accepted(row);
      }
    }
    return earliest;
  }

  /** Reports the places in the slots before `until`. */
  *#place(until: number): Task<void> {
    if (until <= this.#placedUntil) return;
    const jobs = this.#jobs;
    const rows = jobs.borrowRows(UNPLACED);
    const timetable = new QuickTimetable(jobs, rows, this.#machines, this.#placedUntil);
    timetable.onAhead = this.context.prefetch;
    while (this.#placeSome(timetable, until)) yield 1;
    this.#placedUntil = until;
  }

  /** Returns false once there are no more. */
  #placeSome(timetable: SlotTimetable, until: number): boolean {
    for (let count = 0; count < STEP; count++) {
      const row = timetable.next();
      if (row === NONE || timetable.start >= until) return false;
      if (timetable.start < this.#wantedUntil) this.context.placed(row, timetable);
      if (!(this.#jobs.state[row] & HELD)) this.#backlog--;
      this.#clear(row, UNPLACED);
    }
    return true;
  }

  #warnIfStalled(frontier: number): void {
    const isOverdue = frontier - this.#placedUntil > 2 * (this.#latest - frontier);
    if (this.#hasWarned || this.#backlog < STALLED || !isOverdue) return;
    if (this.context.placesWanted < Infinity) return;
    this.#hasWarned = true;
    this.context.feed.warn(
      message`the schedule has stalled: in this overload a light job stays in doubt, and all later starts wait for it in memory. {emit} accepted needs no starts, and stays flat`,
    );
  }

  /** Turns the certain jobs whose deadlines have passed into reserved slots. */
  #fold(rows: Int32Array, frontier: number): void {
    const { release, deadline, state } = this.#jobs;
    const earlier = this.#reserved;
    const blocks = this.#nextReserved;
    // The last two different releases of the jobs that stay, and the earlier blocks merged so far.
    let staying = -1;
    let stayingBefore = -1;
    let merged = 0;
    const add = (at: number, count: number) =>
      blocks.add(at, count, at > staying ? staying : stayingBefore);
    const mergeUpTo = (time: number) => {
      for (; merged < earlier.length && earlier.releases[merged] <= time; merged++) {
        add(earlier.releases[merged], earlier.counts[merged]);
      }
    };

    blocks.clear();
    this.#sorter.sort(rows, release);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      mergeUpTo(release[row]);
      if (state[row] & CERTAIN && deadline[row] <= frontier) {
        add(release[row], 1);
        if (state[row] & UNPLACED) this.#backlog++;
        this.#clear(row, HELD);
      } else if (release[row] > staying) {
        stayingBefore = staying;
        staying = release[row];
      }
    }
    mergeUpTo(Infinity);
    this.#reserved = blocks;
    this.#nextReserved = earlier;
    this.#folded = frontier;
  }

  /** Takes a bit from a row's state, and forgets the job once nothing needs it. */
  #clear(row: number, bit: number): void {
    this.#jobs.state[row] &= ~bit;
    if ((this.#jobs.state[row] & (HELD | UNPLACED)) === 0) this.context.forget(row);
  }
}
