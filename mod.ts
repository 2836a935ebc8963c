/**
 * Finds the heaviest set of jobs that can all be on time, and a timetable for it. Each job takes one
 * slot and has a deadline and a weight. The answer is the exact optimum. With the `length` option, jobs
 * take any time and the answer comes with a proved bound. {@linkcode advise} reads a server's log, and {@linkcode Limiter} serves live work.
 *
 * ```ts
 * import { schedule } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const { slots, late } = schedule([
 *   { id: "a", deadline: 1, weight: 3 },
 *   { id: "b", deadline: 1, weight: 7 },
 *   { id: "c", deadline: 2, weight: 1 },
 * ]);
 * assert.deepEqual(slots.map(({ job }) => job.id), ["b", "c"]);
 * assert.deepEqual(late.map((job) => job.id), ["a"]);
 * ```
 *
 * @module
 */

import { finish } from "./src/base/task.ts";
import type { Intake } from "./src/input/intake.ts";
import type { MachineList, NamingOptions, ScheduleOptions } from "./src/options/types.ts";
import {
  type Capacity,
  type Comparison,
  type DeadlineAt,
  type MachineIn,
  type Slot,
  slotView,
  type Summary,
  summaryOf,
  type TimeOf,
} from "./src/run/answers.ts";
import { scheduleFew } from "./src/run/few_jobs.ts";
import { startRun } from "./src/run/library.ts";
import type { Run } from "./src/run/run.ts";
import type { CapacityOptions, CompareOptions } from "./stream.ts";

export * from "./live.ts";
export * from "./queue.ts";
export * from "./stream.ts";

/**
 * The optimum of some jobs.
 *
 * @example
 * ```ts
 * import { type Schedule, schedule } from "@punctual/schedule";
 *
 * const result: Schedule<{ deadline: number }> = schedule([{ deadline: 1 }], { unweighted: true });
 * ```
 */
export interface Schedule<Job, When = number | bigint | string, Machine = number> {
  /** The accepted jobs, in time order. */
  slots: Slot<Job, When, Machine>[];
  /** The rest, in the order in which they turned out late. */
  late: Job[];
  /** The totals. */
  summary: Summary;
}

/**
 * Finds the optimal timetable for jobs in any order.
 *
 * @example
 * ```ts
 * import { schedule } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const orders = [
 *   { due: new Date("2026-03-01T10:00Z"), price: 5, count: 2 },
 *   { due: new Date("2026-03-01T10:00Z"), price: 8, count: 1 },
 * ];
 * const { slots } = schedule(orders, {
 *   deadline: "due",
 *   weight: (order) => order.price * order.count,
 *   start: "2026-03-01T09:00Z",
 *   slot: "1h",
 * });
 * assert.equal(slots[0].job, orders[0]);
 * assert.equal(slots[0].end, "2026-03-01T10:00:00Z");
 * ```
 *
 * @throws {FeedError} On a bad job.
 * @throws {RangeError | TypeError} On a bad option.
 */
export function schedule<Job, Key extends string = "deadline">(
  jobs: Iterable<Job>,
  options: ScheduleOptions<Job, MachineList> & NamingOptions<Job> & DeadlineAt<Key>,
): Schedule<Job, TimeOf<Job, Key>, string>;
/** The same where the types do not show what kind of times the jobs have. */
export function schedule<Job>(
  jobs: Iterable<Job>,
  options: ScheduleOptions<Job, MachineList> & NamingOptions<Job>,
): Schedule<Job, number | bigint | string, string>;
/** The same where the machines have numbers. */
export function schedule<Job, Key extends string = "deadline">(
  jobs: Iterable<Job>,
  options?: ScheduleOptions<Job> & DeadlineAt<Key>,
): Schedule<Job, TimeOf<Job, Key>>;
/** The same where the types do not show what kind of times the jobs have. */
export function schedule<Job>(jobs: Iterable<Job>, options?: ScheduleOptions<Job>): Schedule<Job>;
export function schedule<Job>(
  jobs: Iterable<Job>,
  given: ScheduleOptions<Job, unknown> = {},
): Schedule<Job, unknown, unknown> {
  const options = given as ScheduleOptions<Job>;
  const few = scheduleFew(jobs, options);
  if (few) return few;
  const slots: Slot<Job>[] = [];
  const late: Job[] = [];
  const intake = startRun(options, {}, (run) => {
    run.show({ late: (row) => late.push(run.held.jobOf(row) as Job) });
    run.show(slotView<Job>(run, (slot) => slots.push(slot)));
  });
  const run = solve(intake, jobs);
  for (const _ of run.results());
  return { slots, late, summary: summaryOf(run.totals()) };
}

/**
 * The optimum for each number of machines from 1 to `upTo`, from one pass over the jobs.
 *
 * @example
 * ```ts
 * import { capacity } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const curve = capacity([{ deadline: 1, weight: 3 }, { deadline: 1, weight: 7 }], { upTo: 3 });
 * assert.deepEqual(curve.map((point) => point.acceptedWeight), [7, 10, 10]);
 * ```
 */
export function capacity<Job>(
  jobs: Iterable<Job>,
  options: Omit<CapacityOptions<Job>, "maxRecord" | "onLate" | "signal">,
): Capacity[] {
  return solve(startRun(options, { capacity: true }), jobs).summaries().map(
    summaryOf,
  ) as Capacity[];
}

/**
 * The totals of the best timetable for some jobs, and of each live queue.
 *
 * @example
 * ```ts
 * import { comparePolicies } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const lines = comparePolicies([{ deadline: 1, weight: 3 }, { deadline: 1, weight: 7 }]);
 * const weights = Object.fromEntries(lines.map((line) => [line.policy, line.acceptedWeight]));
 * assert.deepEqual([weights.best, weights.fifo, weights.shed], [7, 3, 7]);
 * ```
 */
export function comparePolicies<Job>(
  jobs: Iterable<Job>,
  options: Omit<CompareOptions<Job>, "maxRecord" | "onLate" | "signal"> = {},
): Comparison[] {
  const intake = startRun(options, { compare: true, capacity: options.upTo !== undefined });
  return solve(intake, jobs).summaries().map(summaryOf) as Comparison[];
}

/**
 * Keeps the optimum as jobs are added one by one, in any order. It holds only the accepted jobs.
 *
 * An add takes O(log k) for k accepted jobs. Where jobs have releases, it takes that again for each
 * accepted job with a later deadline, so {@linkcode schedule} is the way for a large unsorted set.
 * With `continuous` or `length`, no job is late for good: all are held, and each question solves them afresh.
 *
 * @example
 * ```ts
 * import { Scheduler } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const scheduler = new Scheduler<{ id: string; deadline: number; weight: number }>();
 * assert.equal(scheduler.add({ id: "a", deadline: 1, weight: 3 }), undefined);
 * assert.equal(scheduler.add({ id: "b", deadline: 1, weight: 7 })?.id, "a");
 * assert.equal(scheduler.slots()[0].job.id, "b");
 * assert.equal(scheduler.summary().acceptedWeight, 7);
 * ```
 */
export class Scheduler<
  Job = Record<string, unknown>,
  Machines extends number | MachineList = number,
> {
  readonly #intake: Intake<Run>;
  #late: Job | undefined;
  #slots: Slot<Job>[] = [];

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: Omit<ScheduleOptions<Job, Machines>, "policy"> = {}) {
    this.#intake = startRun(options, { eager: true }, (run) => {
      run.show({
        late: (row) => {
          this.#late = run.held.jobOf(row) as Job;
        },
      });
      run.show(slotView<Job>(run, (slot) => this.#slots.push(slot)));
    });
  }

  /**
   * Adds a job, and returns the one that this makes late: the job itself, an earlier one, or none.
   * A bad job throws a `FeedError` and changes nothing.
   */
  add(job: Job): Job | undefined {
    this.#late = undefined;
    this.#intake.admit(this.#intake.reader.readObjects([job]));
    return this.#late;
  }

  /** The optimal timetable of the jobs added so far. */
  slots(): Slot<Job, number | bigint | string, MachineIn<Machines>>[] {
    return this.#currentSlots() as Slot<Job, number | bigint | string, MachineIn<Machines>>[];
  }

  #currentSlots(): Slot<Job>[] {
    const run = this.#intake.started;
    if (!run?.solver.isIncremental) return this.#afresh().slots;
    for (const _ of run.results());
    return this.#slots.splice(0);
  }

  /** The totals of the jobs added so far. */
  summary(): Summary {
    const { started: run, reader: { stats: { invalid } } } = this.#intake;
    return run?.solver.isIncremental
      ? summaryOf(run.totals())
      : { ...this.#afresh().summary, invalid };
  }

  #afresh(): Schedule<Job> {
    const { reader, started } = this.#intake;
    return schedule(
      started?.held.objects as Job[] ?? [],
      reader.settings.options as ScheduleOptions<Job>,
    );
  }
}

function solve(intake: Intake<Run>, jobs: Iterable<unknown>): Run {
  const { earlier } = intake.reader.given;
  if (earlier && !earlier.lines) {
    throw new TypeError("here `from` must be an array of slots; for a source, use scheduleFeed");
  }
  intake.admit(intake.reader.readObjects(jobs));
  const run = intake.close();
  finish(run.close());
  return run;
}
