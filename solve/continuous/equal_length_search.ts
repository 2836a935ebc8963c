// The exact search for a crowded group of jobs of one length.

/** A job whose times are small whole numbers. */
export interface Task {
  readonly id: number;
  readonly release: number;
  readonly deadline: number;
  readonly value: bigint;
}

/** A timetable, as a tree: `task` runs at `start`, between two smaller timetables. */
interface Plan {
  readonly end: number;
  readonly value: bigint;
  readonly task?: Task;
  readonly start?: number;
  readonly before?: Plan;
  readonly after?: Plan;
}

/** A Pareto front: the plans that no other beats in both end and value, by rising end. */
type Front = Plan[];

/** The fronts for what follows one start, as more and more tasks are allowed. */
interface Sequel {
  /** `fronts[i]` is right from `counts[i]` tasks up to the next entry. */
  readonly counts: number[];
  readonly fronts: Front[];
  /** The tasks considered so far. */
  reached: number;
  plans: number;
}

/** The budget of steps. Each job planned refills it a little, up to the maximum. */
const MAX_STEPS = 100_000_000, STEPS_PER_JOB = 5000;
/** Plans in memory at once, and sequels nested in one another. */
const MAX_PLANS = 3_000_000, MAX_DEPTH = 1000;

/**
 * The steps left. A long feed earns steps as it goes, while one crowded stretch soon uses them up.
 */
export class WorkLimit {
  steps = MAX_STEPS;
}

/** The limit was reached while `task` was being planned. */
export class TooCrowded {
  readonly task: Task;

  constructor(task: Task) {
    this.task = task;
  }
}

/**
 * Baptiste's dynamic programme for jobs of equal length, over Pareto fronts.
 *
 * Some optimum never starts a task while an accepted one with an earlier deadline waits. So the
 * task with the latest deadline splits such a timetable in two: the tasks released before it starts
 * all run before it, and the rest are its sequel, which depends on nothing but that start.
 */
export class EqualLengthSearch {
  readonly #tasks: Task[];
  readonly #length: number;
  readonly #limit: WorkLimit;
  readonly #sequels = new Map<number, Sequel>();
  #plans = 0;
  #current = 0;

  constructor(tasks: Task[], length: number, limit: WorkLimit) {
    this.#tasks = tasks.toSorted((a, b) => a.deadline - b.deadline);
    this.#length = length;
    this.#limit = limit;
  }

  /** The accepted tasks with their starts. */
  *solve(): Generator<[Task, number]> {
    const tasks = this.#tasks, limit = this.#limit;
    const earliest = new Float64Array(tasks.length + 1).fill(Infinity);
    for (let k = tasks.length - 1; k >= 0; k--) {
      earliest[k] = Math.min(earliest[k + 1], tasks[k].release);
    }

    let front: Front = [{ end: 0, value: 0n }];
    for (let k = 0; k < tasks.length; k++) {
      this.#current = k;
      limit.steps = Math.min(MAX_STEPS, limit.steps + STEPS_PER_JOB);
      front = this.#extend(front, k, 0);
      // No task to come can tell apart the plans that end before its release.
      front = front.slice(lastEndingBy(front, earliest[k + 1]));
      if (earliest[k + 1] > earliest[k]) this.#forgetBefore(earliest[k + 1]);
    }

    for (const open = [front[0]]; open.length > 0;) {
      const { task, start, before, after } = open.pop()!;
      if (task === undefined) continue;
      yield [task, start!];
      open.push(before!, after!);
    }
  }

  /** `front` uses only tasks before `k`; the result may use task `k` too. */
  #extend(front: Front, k: number, depth: number): Front {
    const task = this.#tasks[k];
    const best = new Map<number, Plan>();
    for (let at = lastEndingBy(front, task.release); at < front.length; at++) {
      const before = front[at], start = Math.max(before.end, task.release);
      if (start + this.#length > task.deadline) break;
      const sequel = this.#sequel(start, k, depth + 1), base = before.value + task.value;
      this.#spend(sequel.length + 1, depth);
      for (const after of sequel) {
        const value = base + after.value, rival = best.get(after.end);
        if (rival !== undefined && rival.value >= value) continue;
        best.set(after.end, { end: after.end, value, task, start, before, after });
      }
    }
    if (best.size === 0) return front;

    this.#spend(4 * (front.length + best.size), depth);
    const extended: Front = [];
    for (const plan of [...front, ...best.values()].sort((a, b) => a.end - b.end)) {
      const last = extended.at(-1);
      if (last !== undefined && plan.value <= last.value) continue;
      if (last?.end === plan.end) extended.pop();
      extended.push(plan);
    }
    return extended;
  }

  /**
   * The front of the first `count` tasks that are released after `start`, when a task runs then.
   */
  #sequel(start: number, count: number, depth: number): Front {
    let sequel = this.#sequels.get(start);
    if (sequel === undefined) {
      const end = start + this.#length, reached = this.#firstDueBy(end + this.#length);
      sequel = { counts: [0], fronts: [[{ end, value: 0n }]], reached, plans: 0 };
      this.#sequels.set(start, sequel);
      this.#hold(sequel, 4);
    }
    const { counts, fronts } = sequel;
    while (sequel.reached < count) {
      const k = sequel.reached++;
      this.#spend(1, depth);
      if (this.#tasks[k].release <= start) continue;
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

  /** The first task whose deadline is at or after `time`. */
  #firstDueBy(time: number): number {
    let low = 0, high = this.#tasks.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#tasks[middle].deadline < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #forgetBefore(time: number): void {
    this.#spend(this.#sequels.size >> 2, 0);
    for (const [start, sequel] of this.#sequels) {
      if (start >= time) continue;
      this.#plans -= sequel.plans;
      this.#sequels.delete(start);
    }
  }

  #hold(sequel: Sequel, plans: number): void {
    sequel.plans += plans;
    this.#plans += plans;
  }

  #spend(steps: number, depth: number): void {
    if ((this.#limit.steps -= steps) < 0 || this.#plans > MAX_PLANS || depth > MAX_DEPTH) {
      throw new TooCrowded(this.#tasks[this.#current]);
    }
  }
}

/** The index of the last plan that ends by `time`, or of the first plan if none does. */
function lastEndingBy(front: Front, time: number): number {
  let at = front.length - 1;
  while (at > 0 && front[at].end > time) at--;
  return at;
}
