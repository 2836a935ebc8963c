import { Blocks } from "./reserved_slots.ts";
import { HELD, type JobTable, NONE } from "../job_table.ts";
import { ReleaseRule } from "./release_rule.ts";
import type { OnLate, Solver } from "../solver.ts";
import { RowSorter } from "../../core/sort_rows.ts";
import { Timetable } from "./slot_timetable.ts";

const LEAST_BATCH = 1024;

// A row is kept while it is HELD, which here means that the rule still needs it, or UNPLACED.
const CERTAIN = 2;
const UNPLACED = 4;
/** Passing: the job would be late if the worst came. */
const IN_DOUBT = 8;

/** What a horizon lets a solver say before the feed ends. */
export interface EarlyResults {
  late: OnLate;
  accepted(row: number): void;
  placed(row: number, slot: number, machine: number): void;
  /** Whether `placed` is wanted. If not, accepted jobs need not wait for their slots. */
  wantsPlaces(): boolean;
  /** The solver is done with an accepted job. This must drop the row from the table. */
  forget(row: number): void;
}

/**
 * The offline optimum of an endless feed, given that no job to come is released before the
 * frontier: the latest deadline so far, less the horizon.
 *
 * The worst that the future can do is take every place from the frontier on. So the jobs that stay
 * accepted when all deadlines are cut to the frontier are certain, and at most `machines * horizon`
 * are in doubt. Certain jobs whose deadlines have passed are folded into blocks and forgotten.
 */
export class HorizonSolver implements Solver {
  pending = 0;
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #horizon: number;
  readonly #results: EarlyResults;
  readonly #rule: ReleaseRule;
  readonly #sorter = new RowSorter();
  #rows: Int32Array = new Int32Array(0);
  #blocks: Blocks;
  /** Each fold writes the blocks anew, here. */
  #nextBlocks: Blocks;
  #latest = 0;
  /** The frontier when the blocks were last folded. */
  #folded = 0;
  #placedUntil = 0;

  constructor(jobs: JobTable, machines: number, horizon: number, results: EarlyResults) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.#horizon = horizon;
    this.#results = results;
    this.#rule = new ReleaseRule(jobs, machines);
    this.#blocks = new Blocks(machines);
    this.#nextBlocks = new Blocks(machines);
  }

  rejects(release: number, due: number): boolean {
    if (due > this.#latest) this.#latest = due;
    if (due > release) return false;
    // The job may still have moved the frontier.
    this.pending ||= 1;
    return true;
  }

  add(): void {
    if (++this.pending >= Math.max(LEAST_BATCH, this.#jobs.held / 2)) this.settle();
  }

  settle(): void {
    this.#advance(Math.max(0, this.#latest - this.#horizon));
  }

  /** The feed has ended, so all that is accepted is certain. */
  close(): void {
    this.#advance(Infinity);
  }

  /** No row is remembered between batches. */
  renumber(): void {}

  #advance(frontier: number): void {
    const jobs = this.#jobs, { state, due } = jobs, results = this.#results;
    // Buffers are reused, or an endless feed's garbage would outweigh all that it holds.
    if (this.#rows.length < jobs.held) this.#rows = new Int32Array(due.length);
    const rows = this.#sorter.sort(jobs.rows(HELD, this.#rows), due);
    this.#solve(rows, Infinity, results.late);
    this.#solve(rows, frontier, (row) => state[row] |= IN_DOUBT);

    // Slots before the frontier, and before any job in doubt could use one, can no longer change.
    let fixedUntil = frontier;
    const accepted = jobs.rows(HELD, this.#rows);
    for (let at = 0; at < accepted.length; at++) {
      const row = accepted[at];
      if (state[row] & IN_DOUBT) {
        state[row] &= ~IN_DOUBT;
        fixedUntil = Math.min(fixedUntil, jobs.release[row]);
      } else if (!(state[row] & CERTAIN)) {
        state[row] |= results.wantsPlaces() ? CERTAIN | UNPLACED : CERTAIN;
        results.accepted(row);
      }
    }
    this.#fold(accepted, frontier);
    this.#place(fixedUntil);
    this.pending = 0;
  }

  /** Runs the rule over `rows`, in deadline order, with no deadline later than `cut`. */
  #solve(rows: Int32Array, cut: number, onLate: OnLate): void {
    const { release, due, state } = this.#jobs, rule = this.#rule;
    rule.clear();
    const { length, releases, counts } = this.#blocks;
    for (let at = 0; at < length; at++) {
      if (counts[at] > 0) rule.accepted.insertBlock(releases[at], counts[at]);
    }
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (state[row] === 0) continue;
      if (due[row] <= this.#folded) {
        // It is known to fit among the blocks, some of which are due after it.
        rule.accepted.insert(release[row], row);
        continue;
      }
      const late = release[row] < cut
        ? rule.offer(row, release[row], Math.min(due[row], cut))
        : row;
      if (late !== NONE) onLate(late);
    }
  }

  #place(until: number): void {
    if (until <= this.#placedUntil) return;
    const jobs = this.#jobs;
    const timetable = new Timetable(
      jobs,
      jobs.rows(UNPLACED, this.#rows),
      this.#machines,
      this.#placedUntil,
    );
    for (let row; (row = timetable.next()) !== NONE && timetable.slot < until;) {
      this.#results.placed(row, timetable.slot, timetable.machine);
      this.#clear(row, UNPLACED);
    }
    this.#placedUntil = until;
  }

  #fold(rows: Int32Array, frontier: number): void {
    const { release, due, state } = this.#jobs;
    const earlier = this.#blocks, blocks = this.#nextBlocks;
    // The last two different releases of the jobs that stay, and the earlier blocks merged so far.
    let staying = -1, stayingBefore = -1, merged = 0;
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
      if (state[row] & CERTAIN && due[row] <= frontier) {
        add(release[row], 1);
        this.#clear(row, HELD);
      } else if (release[row] > staying) {
        stayingBefore = staying;
        staying = release[row];
      }
    }
    mergeUpTo(Infinity);
    this.#blocks = blocks;
    this.#nextBlocks = earlier;
    this.#folded = frontier;
  }

  #clear(row: number, bit: number): void {
    if (((this.#jobs.state[row] &= ~bit) & (HELD | UNPLACED)) === 0) this.#results.forget(row);
  }
}
