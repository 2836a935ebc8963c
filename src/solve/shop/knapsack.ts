// The most profit that one lane could make if it had every job to itself: a knapsack with deadlines, by
// the dynamic programme of Lawler and Moore.
//
// Time is cut into cells, and all times are rounded down to those, which loses no timetable. The jobs that
// begin between two releases can run in deadline order, so each such block is one pass over the jobs. A job
// may then be chosen in several blocks, which only loosens the bound.

import type { Job, Lane } from "./lane.ts";

/** A job in one block: its length, and the last cell in which it can end. */
interface Item {
  readonly job: Job;
  readonly size: number;
  readonly last: number;
}

interface Block {
  readonly first: number;
  items: Item[];
  /** The cell that the best choice before this block ends in. */
  bestBefore: number;
}

/** Scratch space, which all knapsacks share. */
let gain = new Float64Array(0);
let taken = new Uint8Array(0);

export class Knapsack {
  readonly lane: Lane;
  /** The cells that `solve` goes through. */
  readonly steps: number;
  /** The jobs that a branch keeps out of this lane. */
  readonly banned = new Set<Job>();
  /** The last choice, and how often each job has been chosen. */
  chosen: Job[] = [];
  readonly counts = new Map<Job, number>();
  readonly #blocks: Block[];
  readonly #cells: number;

  private constructor(lane: Lane, blocks: Block[]) {
    const items = blocks.flatMap(({ first, items }) => items.map(({ last }) => ({ first, last })));
    this.lane = lane;
    this.#blocks = blocks;
    this.#cells =
      items.reduce((most, { last }) => Math.max(most, last), blocks.at(-1)?.first ?? 0) + 1;
    this.steps = items.reduce((sum, { first, last }) => sum + last - first + 1, this.#cells);
  }

  /** `jobs` are in deadline order. Undefined if it would take over `mostSteps`. */
  static of(lane: Lane, jobs: Job[], cell: number, mostSteps: number): Knapsack | undefined {
    const cellOf = (time: number) => Math.floor(time / cell);
    const windows = jobs.map((job) => ({
      job,
      from: lane.timeAt(job.order.release),
      to: lane.timeAt(job.order.deadline),
    }))
      .filter(({ job, from, to }) => job.length <= to - from);
    const longest = windows.reduce((most, { job }) => Math.max(most, job.length), 0);
    const firsts = [...new Set(windows.map(({ from }) => cellOf(from)))].sort((a, b) => a - b);
    if (firsts.length * windows.length > mostSteps) return undefined;
    const knapsack = new Knapsack(
      lane,
      firsts.map((first, at) => {
        const end = (firsts[at + 1] ?? Infinity) + cellOf(longest);
        const items = windows.filter(({ from }) => cellOf(from) <= first)
          .map(({ job, to }) => ({
            job,
            size: cellOf(job.length),
            last: Math.min(end, cellOf(to)),
          }));
        return {
          first,
          items: items.filter(({ size, last }) => first + size <= last),
          bestBefore: 0,
        };
      }),
    );
    return knapsack.steps > mostSteps ? undefined : knapsack;
  }

  get jobs(): Job[] {
    return this.#blocks.flatMap(({ items }) => items.map(({ job }) => job));
  }

  /** The same with only the jobs that pass a test. */
  where(test: (job: Job) => boolean): Knapsack {
    const blocks = this.#blocks.map((block) => ({
      ...block,
      items: block.items.filter(({ job }) => test(job)),
    }));
    return new Knapsack(this.lane, blocks);
  }

  /** Sets `chosen`, and returns its profit. */
  solve(profits: Float64Array): number {
    if (gain.length < this.#cells) gain = new Float64Array(2 * this.#cells);
    if (taken.length < this.steps) taken = new Uint8Array(2 * this.steps);
    gain.fill(0, 0, this.#cells);
    taken.fill(0, 0, this.steps);
    let row = 0;
    let before = 0;
    for (const block of this.#blocks) {
      const { first } = block;
      block.bestBefore = bestCell(before, first + 1);
      gain[first] = gain[block.bestBefore];
      before = first;
      for (const { job, size, last } of block.items) {
        const isOffered = profits[job.index] > 0 && !(this.banned.size > 0 && this.banned.has(job));
        if (isOffered) offer(profits[job.index], size, first, last, row - first);
        row += last - first + 1;
      }
    }
    const end = bestCell(before, this.#cells);
    this.#traceBack(end, row);
    return gain[end];
  }

  #traceBack(cell: number, row: number): void {
    this.chosen = [];
    for (const { first, items, bestBefore } of this.#blocks.toReversed()) {
      for (let at = items.length - 1; at >= 0; at--) {
        const { job, size, last } = items[at];
        row -= last - first + 1;
        if (cell > last || !taken[row + cell - first]) continue;
        this.chosen.push(job);
        cell -= size;
      }
      if (cell === first) cell = bestBefore;
    }
  }
}

/** `gain` has the most profit of jobs that end in each cell. `taken` notes where this one adds to that. */
function offer(profit: number, size: number, first: number, last: number, row: number): void {
  const [gains, marks] = [gain, taken];
  for (let cell = last; cell >= first + size; cell--) {
    const sum = gains[cell - size] + profit;
    if (sum <= gains[cell]) continue;
    gains[cell] = sum;
    marks[row + cell] = 1;
  }
}

function bestCell(from: number, to: number): number {
  let best = from;
  for (let cell = from + 1; cell < to; cell++) if (gain[cell] > gain[best]) best = cell;
  return best;
}
