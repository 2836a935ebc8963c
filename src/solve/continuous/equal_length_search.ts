// The exact search for a crowded group of jobs of one length.

import { countWhile } from "../../base/collections/columns.ts";

/** A job whose times are small whole numbers. */
export interface NumberedJob {
  readonly id: number;
  readonly release: number;
  readonly deadline: number;
  readonly value: bigint;
}

/** A timetable, as a tree: `job` runs at `start`, between two smaller timetables. */
interface Tree {
  readonly end: number;
  readonly value: bigint;
  readonly job?: NumberedJob;
  readonly start?: number;
  readonly before?: Tree;
  readonly after?: Tree;
}

/** A Pareto front: the trees that no other beats in both end and value, by rising end. */
type Front = Tree[];

/** The fronts for what follows one start, as more and more jobs are allowed. */
interface Sequel {
  /** `fronts[i]` is right from `counts[i]` jobs up to the next entry. */
  readonly counts: number[];
  readonly fronts: Front[];
  /** The jobs considered so far. */
  reached: number;
  trees: number;
}

/** The budget of steps. Each job planned refills it a little, up to the maximum. */
const MAX_STEPS = 100_000_000;
const STEPS_PER_JOB = 5000;
/** Trees in memory at once, and sequels nested in one another. */
const MAX_TREES = 3_000_000;
const MAX_DEPTH = 1000;

/** The steps left. A long feed earns more as it goes, and one crowded interval uses them up. */
export class WorkLimit {
  steps = MAX_STEPS;
}

/** The limit was reached while `job` was being planned. */
export class TooCrowded {
  readonly job: NumberedJob;

  constructor(job: NumberedJob) {
    this.job = job;
  }
}

/**
 * Baptiste's dynamic programme for jobs of equal length, over Pareto fronts.
 *
 * Some optimum never starts a job while an accepted one with an earlier deadline waits. So the
 * job with the latest deadline splits such a timetable in two: the jobs released before it starts
 * all run before it, and the rest are its sequel, which depends on nothing but that start.
 */
export class EqualLengthSearch {
  readonly #jobs: NumberedJob[];
  readonly #length: number;
  readonly #limit: WorkLimit;
  readonly #sequels = new Map<number, Sequel>();
  #trees = 0;
  #current = 0;

  constructor(jobs: NumberedJob[], length: number, limit: WorkLimit) {
    this.#jobs = jobs.toSorted((a, b) => a.deadline - b.deadline);
    this.#length = length;
    this.#limit = limit;
  }

  /** The accepted jobs with their starts. */
  *solve(): Generator<[NumberedJob, number]> {
    const jobs = this.#jobs;
    const limit = this.#limit;
    const earliest = new Float64Array(jobs.length + 1).fill(Infinity);
    for (let k = jobs.length - 1; k >= 0; k--) {
      earliest[k] = Math.min(earliest[k + 1], jobs[k].release);
    }

    let front: Front = [{ end: 0, value: 0n }];
    for (let k = 0; k < jobs.length; k++) {
      this.#current = k;
      limit.steps = Math.min(MAX_STEPS, limit.steps + STEPS_PER_JOB);
      front = this.#extend(front, k, 0);
      // No job to come can tell apart the trees that end before its release.
      front = front.slice(lastEndingBy(front, earliest[k + 1]));
      if (earliest[k + 1] > earliest[k]) this.#forgetBefore(earliest[k + 1]);
    }

    for (const open = [front[0]]; open.length > 0;) {
      const { job, start, before, after } = open.pop()!;
      if (job === undefined) continue;
      yield [job, start!];
      open.push(before!, after!);
    }
  }

  /** `front` uses only jobs before `k`; the result may use job `k` too. */
  #extend(front: Front, k: number, depth: number): Front {
    const job = this.#jobs[k];
    const best = new Map<number, Tree>();
    for (let at = lastEndingBy(front, job.release); at < front.length; at++) {
      const before = front[at];
      const start = Math.max(before.end, job.release);
      if (start + this.#length > job.deadline) break;
      const sequel = this.#sequel(start, k, depth + 1);
      const base = before.value + job.value;
      this.#spend(sequel.length + 1, depth);
      for (const after of sequel) {
        const value = base + after.value;
        const rival = best.get(after.end);
        if (rival !== undefined && rival.value >= value) continue;
        best.set(after.end, { end: after.end, value, job, start, before, after });
      }
    }
    if (best.size === 0) return front;

    this.#spend(4 * (front.length + best.size), depth);
    const extended: Front = [];
    for (const tree of [...front, ...best.values()].sort((a, b) => a.end - b.end)) {
      const last = extended.at(-1);
      if (last !== undefined && tree.value <= last.value) continue;
      if (last?.end === tree.end) extended.pop();
      extended.push(tree);
    }
    return extended;
  }

  /** The front of the first `count` jobs that are released after `start`, when a job runs then. */
  #sequel(start: number, count: number, depth: number): Front {
    let sequel = this.#sequels.get(start);
    if (sequel === undefined) {
      const end = start + this.#length;
      const reached = this.#firstDueBy(end + this.#length);
      sequel = { counts: [0], fronts: [[{ end, value: 0n }]], reached, trees: 0 };
      this.#sequels.set(start, sequel);
      this.#hold(sequel, 4);
    }
    const { counts, fronts } = sequel;
    while (sequel.reached < count) {
      const k = sequel.reached;
      sequel.reached++;
      this.#spend(1, depth);
      if (this.#jobs[k].release <= start) continue;
      const front = this.#extend(fronts[fronts.length - 1], k, depth);
      counts.push(k + 1);
      fronts.push(front);
      this.#hold(sequel, front.length);
    }
    let version = counts.length - 1;
    while (counts[version] > count) version--;
    this.#spend((counts.length - version) >> 3, depth);
    return fronts[version];
  }

  /** The first job whose deadline is at or after `time`. */
  #firstDueBy(time: number): number {
    return countWhile(this.#jobs, ({ deadline }) => deadline < time);
  }

  #forgetBefore(time: number): void {
    this.#spend(this.#sequels.size >> 2, 0);
    for (const [start, sequel] of this.#sequels) {
      if (start >= time) continue;
      this.#trees -= sequel.trees;
      this.#sequels.delete(start);
    }
  }

  #hold(sequel: Sequel, trees: number): void {
    sequel.trees += trees;
    this.#trees += trees;
  }

  #spend(steps: number, depth: number): void {
    this.#limit.steps -= steps;
    if (this.#limit.steps < 0 || this.#trees > MAX_TREES || depth > MAX_DEPTH) {
      throw new TooCrowded(this.#jobs[this.#current]);
    }
  }
}

/** The index of the last tree that ends by `time`, or of the first tree if none does. */
function lastEndingBy(front: Front, time: number): number {
  let at = front.length - 1;
  while (at > 0 && front[at].end > time) at--;
  return at;
}
