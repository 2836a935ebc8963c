// Splits jobs of one length into groups that never compete, and solves each the cheapest exact way.

import { countUpTo, NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { FeedTable } from "../../jobs/feed_table.ts";
import { lateRows } from "../slots/rules.ts";
import { SlotTimetable } from "../../core/slot_timetable.ts";
import {
  EqualLengthSearch,
  type NumberedJob,
  TooCrowded,
  WorkLimit,
} from "./equal_length_search.ts";
import { timeSweep } from "./time_sweep.ts";

/** A window of more than this many job lengths makes the time sweep worth a try. */
const LONG_WINDOW = 20;

/** A job that may start at any time. All its figures are whole and not negative. */
export interface FreeJob {
  readonly release: bigint;
  readonly deadline: bigint;
  /** Exact, in any unit. */
  readonly value: bigint;
  readonly weight: number;
  /** Set by `solveOffGrid` if the job is accepted. */
  start?: bigint;
}

/** An interval of time that is past the limit on work, and how many jobs have windows in it. */
export class CrowdedInterval {
  readonly from: bigint;
  readonly to: bigint;
  readonly jobs: number;

  /** The interval is the window of `job` and of all that overlap it. */
  constructor(job: FreeJob, group: FreeJob[]) {
    const within = (from: bigint, to: bigint) =>
      group.filter((other) => other.release < to && other.deadline > from);
    const rivals = within(job.release, job.deadline);
    this.from = rivals.reduce((from, rival) => min(from, rival.release), job.release);
    this.to = rivals.reduce((to, rival) => max(to, rival.deadline), job.deadline);
    this.jobs = within(this.from, this.to).length;
  }
}

/** 1 | r, p_j=p | ΣwU. Sets the start of each accepted job; `jobs` are in input order. */
export function solveOffGrid(jobs: FreeJob[], length: bigint): void {
  const limit = new WorkLimit();
  const possible = jobs.filter((job) => job.release + length <= job.deadline);
  for (const { group, end } of independentGroups(possible, length)) {
    const origin = group.reduce((first, job) => min(first, job.release), end);
    const phases = [...new Set(group.map((job) => (job.release - origin) % length))].sort(
      ascending,
    );
    if (phases.length === 1) solveOnGrid(group, origin, length);
    else if (!runAll(group, "release", length) && !runAll(group, "deadline", length)) {
      plan(group, { origin, end, length, phases }, limit);
    }
  }
}

/**
 * Splits jobs into groups that never compete, each in input order and with a time by which it is
 * done. No job need wait through an idle gap of a whole length, so however late its deadlines are,
 * a group is done when a queue that took two lengths over each job would be.
 */
function* independentGroups(
  jobs: FreeJob[],
  length: bigint,
): Generator<{ group: FreeJob[]; end: bigint }> {
  const order = [...jobs.keys()].sort((a, b) => ascending(jobs[a].release, jobs[b].release));
  let next = 0;
  for (let first = 0; first < order.length; first = next) {
    let queued = jobs[order[first]].release;
    let latest = 0n;
    do {
      queued += 2n * length;
      latest = max(latest, jobs[order[next]].deadline);
      next++;
    } while (next < order.length && jobs[order[next]].release < min(queued, latest));
    const members = order.slice(first, next).sort((a, b) => a - b);
    yield { group: members.map((index) => jobs[index]), end: min(queued, latest) };
  }
}

/** Where all releases lie on one grid, so do the starts of some optimum. */
function solveOnGrid(group: FreeJob[], origin: bigint, length: bigint): void {
  const table = new FeedTable();
  const slotOf = (time: bigint) => Math.min(Number((time - origin) / length), 2 ** 53);
  for (const job of group) table.add(slotOf(job.release), slotOf(job.deadline), job.weight);
  for (const row of lateRows(table, sortRows(table.rows(), table.deadline), 1)) table.drop(row);
  const timetable = new SlotTimetable(table, table.rows(), 1);
  for (let row = timetable.next(); row !== NONE; row = timetable.next()) {
    group[row].start = origin + BigInt(timetable.start) * length;
  }
}

/** Runs every job in the order of `key`, if that makes none late: nothing can be better. */
function runAll(group: FreeJob[], key: "release" | "deadline", length: bigint): boolean {
  const order = group.toSorted((a, b) => ascending(a[key], b[key]));
  const starts: bigint[] = [];
  let free = 0n;
  for (const job of order) {
    starts.push(max(free, job.release));
    free = max(free, job.release) + length;
    if (free > job.deadline) return false;
  }
  order.forEach((job, index) => {
    job.start = starts[index];
  });
  return true;
}

/** The only times worth starting at: a release's phase, plus whole lengths, before `end`. */
interface Starts {
  origin: bigint;
  end: bigint;
  length: bigint;
  phases: bigint[];
}

/** Searches a group exactly. The times worth starting at are numbered first. */
function plan(group: FreeJob[], { origin, end, length, phases }: Starts, limit: WorkLimit): void {
  const indexOf = (time: bigint) => {
    const phase = (time - origin) % length;
    return Number((time - origin) / length) * phases.length +
      Math.max(0, countUpTo(phases, phase) - 1);
  };
  const numbered = group.map((job, id): NumberedJob => ({
    id,
    release: indexOf(job.release),
    deadline: indexOf(min(job.deadline, end)),
    // Of two sets that weigh the same the larger wins, so a job of weight 0 runs where it can.
    value: job.value * BigInt(group.length + 1) + 1n,
  }));
  // The search's work grows steeply with the longest window, and the sweep's with the number open.
  const hasLongWindow = numbered.some((job) =>
    job.deadline - job.release > LONG_WINDOW * phases.length
  );
  try {
    const swept = hasLongWindow ? timeSweep(numbered, phases.length) : undefined;
    const starts = swept ?? new EqualLengthSearch(numbered, phases.length, limit).solve();
    for (const [{ id }, start] of starts) {
      const lengths = BigInt(Math.floor(start / phases.length));
      group[id].start = origin + lengths * length + phases[start % phases.length];
    }
  } catch (error) {
    throw error instanceof TooCrowded ? new CrowdedInterval(group[error.job.id], group) : error;
  }
}

function ascending(a: bigint, b: bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}
