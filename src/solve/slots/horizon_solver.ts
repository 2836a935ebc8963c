// The solver for `--horizon`, which reports jobs while the feed is still being read.

import { NONE } from "../../base/collections/columns.ts";
import { RowSorter } from "../../base/collections/sort_rows.ts";
import { HELD, type JobTable } from "../../jobs/job_table.ts";
import { type Totals, totalsOf } from "../../jobs/totals.ts";
import { WeightSum } from "../../jobs/weight_sum.ts";
import { Solver, type SolverContext, type Timetable } from "../solver.ts";
import { ReleaseRule } from "./release_rule.ts";
import { ReservedSlots } from "./reserved_slots.ts";
import { SlotTimetable, timetableOfHeld } from "./slot_timetable.ts";

const LEAST_BATCH = 1024;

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
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #certain = new WeightSum();
  readonly #rule: ReleaseRule;
  readonly #sorter = new RowSorter();
  #reserved: ReservedSlots;
  /** The spare list into which each fold writes the new blocks. */
  #nextReserved: ReservedSlots;
  #latest = 0;
  /** The frontier when the blocks were last folded. */
  #folded = 0;
  #placedUntil = 0;

  constructor(context: SolverContext) {
    super(context);
    const machines = context.settings.machines;
    this.#machines = machines;
    this.#jobs = context.table;
    this.#rule = new ReleaseRule(context.table, machines);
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
    if (this.pending >= Math.max(LEAST_BATCH, this.#jobs.held / 2)) this.settle();
  }

  override settle(): void {
    this.#advance(this.context.frontier(this.#latest));
  }

  /** The feed has ended, so all that is accepted is certain. */
  override close(): Iterable<number> {
    this.#advance(Infinity);
    return [];
  }

  override timetable(): Timetable {
    return timetableOfHeld(this.context);
  }

  override totals(): Totals {
    return totalsOf(this.#certain, this.context.lateSum, this.context.invalid);
  }

  #advance(frontier: number): void {
    const jobs = this.#jobs;
    const { state, deadline } = jobs;
    const context = this.context;
    const rows = this.#sorter.sort(jobs.borrowRows(HELD), deadline);
    this.#solve(rows, Infinity, (row) => context.late(row));
    this.#solve(rows, frontier, (row) => {
      state[row] |= IN_DOUBT;
    });

    // Slots before the frontier, and before any job in doubt could use one, can no longer change.
    let fixedUntil = frontier;
    const accepted = jobs.borrowRows(HELD);
    for (let at = 0; at < accepted.length; at++) {
      const row = accepted[at];
      if (state[row] & IN_DOUBT) {
        state[row] &= ~IN_DOUBT;
        fixedUntil = Math.min(fixedUntil, jobs.release[row]);
      } else if (!(state[row] & CERTAIN)) {
        state[row] |= context.wantsPlaces ? CERTAIN | UNPLACED : CERTAIN;
        this.#certain.add(jobs.worthOf(row));
        context.accepted(row);
      }
    }
    this.#fold(accepted, frontier);
    this.#place(fixedUntil);
    this.pending = 0;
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
      if (state[row] === 0) continue;
      if (deadline[row] <= this.#folded) {
        // It is known to fit among the blocks, some of which are due after it.
        rule.accepted.insert(release[row], row);
        continue;
      }
      const late = release[row] < cut
        ? rule.offer(row, release[row], Math.min(deadline[row], cut))
        : row;
      if (late !== NONE) onLate(late);
    }
  }

  /** Reports the places in the slots before `until`. */
  #place(until: number): void {
    if (until <= this.#placedUntil) return;
    const jobs = this.#jobs;
    const timetable = new SlotTimetable(
      jobs,
      jobs.borrowRows(UNPLACED),
      this.#machines,
      this.#placedUntil,
    );
    for (
      let row = timetable.next();
      row !== NONE && timetable.start < until;
      row = timetable.next()
    ) {
      this.context.placed(row, timetable);
      this.#clear(row, UNPLACED);
    }
    this.#placedUntil = until;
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
