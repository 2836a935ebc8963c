// Keeps the heaviest set of jobs that can be on time, while jobs come and go and time passes. The three
// rules are `add`, `remove` and `advance`, and docs/algorithms.md proves them.

import { firstOf, withEntry, withoutEntry } from "./avl_tree.ts";
import { Entry, type Tree } from "./entry.ts";
import { type LivePlanOptions, type Settings, settingsOf, timeOf, weightOf } from "./options.ts";
import { Places } from "./places.ts";
import { acceptedAt, firstTight, highestAfter, lastTight, lowestUpTo } from "./searches.ts";

/** Beyond this, the places of the jobs held could not be numbered exactly. */
const LAST_PLACE = 2 ** 53 - 2 ** 32;

/**
 * A backlog of jobs that take one slot each. After every call, the jobs on time are the optimum of all
 * that it holds, for the places that are left. It holds the late jobs too, since they may come back.
 * Each call takes O(log n), amortised. One that throws changes nothing.
 *
 * @example
 * ```ts
 * import { LivePlan } from "@punctual/schedule/live";
 * import assert from "node:assert/strict";
 *
 * const plan = new LivePlan<{ due: number; price: number }>({
 *   deadline: (order) => order.due,
 *   weight: (order) => order.price,
 * });
 * const order = { due: 1, price: 40 };
 * plan.add(order);
 * assert.equal(plan.needs(1), 40);
 * assert.deepEqual(plan.take(), { start: 0, end: 1, machine: 1, job: order });
 * ```
 */
export class LivePlan<Job = { deadline: number | Date; weight: number }> {
  readonly #settings: Settings<Job>;
  readonly #places: Places;
  readonly #entries = new Map<Job, Entry<Job>>();
  #tree: Tree<Job>;
  /** The first place that is neither used nor past. */
  #first = 0;
  #added = 0;
  /** Whether the plan has been told what time it is, and whether it needs to be. */
  #knowsTime: boolean;
  #hasDates = false;

  /** Throws a `TypeError` or a `RangeError` on a bad option. */
  constructor(
    ...options: [Job] extends [{ deadline: number | Date; weight: number }]
      ? [options?: LivePlanOptions<Job>]
      : [options: LivePlanOptions<Job>]
  ) {
    this.#settings = settingsOf(options[0]);
    this.#knowsTime = options[0]?.start !== undefined;
    this.#places = new Places(this.#settings);
  }

  /** The jobs held, on time or late. */
  get size(): number {
    return this.#entries.size;
  }

  /** The jobs on time. */
  get accepted(): number {
    return this.#tree?.accepted ?? 0;
  }

  /** Their weight, added up in doubles. */
  get acceptedWeight(): number {
    return this.#tree?.acceptedWeight ?? 0;
  }

  /** False for a job that is late, or is not held. */
  isOnTime(job: Job): boolean {
    return this.#entries.get(job)?.isOnTime ?? false;
  }

  /** Adds a job, and returns the one that this makes late, which may be itself. Throws if it is held already. */
  add(job: Job): Job | undefined {
    const entry = this.#newEntry(job);
    const rival = this.#rivalFor(entry.due);
    const isLate = entry.due <= this.#first || (rival !== undefined && rival.outranks(entry));
    this.#entries.set(job, entry);
    this.#record(entry, !isLate);
    if (isLate) return job;
    if (rival) this.#record(rival, false);
    return rival?.job;
  }

  /** Removes a job, if it is held, and returns the late one that this lets back in. */
  remove(job: Job): Job | undefined {
    const entry = this.#entries.get(job);
    if (entry === undefined) return undefined;
    this.#forget(entry);
    if (!entry.isOnTime) return undefined;
    const fullUntil = Math.max(this.#first, lastTight(this.#tree, this.#first)?.due ?? 0);
    const heir = highestAfter(this.#tree, fullUntil);
    if (heir) this.#record(heir, true);
    return heir?.job;
  }

  /**
   * Lets the places go that begin before `now`; an earlier time than before takes none back. Returns the
   * jobs that have no place left, and forgets them. Others may become late, and stay.
   */
  advance(now: number | Date): Job[] {
    const first = this.#places.beginningBefore(timeOf("`now`", now));
    if (first > LAST_PLACE) {
      throw new RangeError("`now` is too many slots after `start`: pass a later `start`");
    }
    this.#knowsTime = true;
    this.#first = Math.max(this.#first, first);
    const expired = [];
    while (this.#tree && firstOf(this.#tree).due <= this.#first) {
      expired.push(this.#forget(firstOf(this.#tree)));
    }
    // A job that would be tight even if the jobs began a place earlier now misses its deadline.
    while (this.#tree && this.#tree.leastSlack < this.#first) {
      const overdue = firstTight(this.#tree, this.#first - 1, 0)!;
      this.#record(lowestUpTo(this.#tree, overdue)!, false);
    }
    return expired;
  }

  /** The timetable's first slot. Its job leaves the plan, and its place is used up. */
  take(): { start: number; end: number; machine: number; job: Job } | undefined {
    this.#checkTime();
    const entry = acceptedAt(this.#tree, 0);
    if (entry === undefined) return undefined;
    const place = this.#places.at(this.#first);
    this.#first++;
    return { ...place, job: this.#forget(entry) };
  }

  /** A new job with this deadline would get in with any weight above this. `null` if with none. */
  needs(deadline: number | Date): number | null {
    const due = this.#places.endingBy(timeOf("the deadline", deadline));
    const rival = this.#rivalFor(due);
    return due <= this.#first || rival?.isRequired ? null : rival?.weight ?? 0;
  }

  /** The timetable. Each slot is looked up when it is asked for, in the plan as it is then. */
  slots(): IterableIterator<{ start: number; end: number; machine: number; job: Job }> {
    this.#checkTime();
    return this.#slots();
  }

  /** The late jobs that it holds, in the order in which they were added. */
  *late(): IterableIterator<Job> {
    for (const [job, entry] of this.#entries) if (!entry.isOnTime) yield job;
  }

  #checkTime(): void {
    if (this.#knowsTime || !this.#hasDates) return;
    throw new RangeError(
      "the deadlines are dates, so the plan would begin in 1970: pass `start`, or call `advance` first",
    );
  }

  *#slots(): ReturnType<LivePlan<Job>["slots"]> {
    for (let place = this.#first;; place = Math.max(place + 1, this.#first)) {
      const entry = acceptedAt(this.#tree, place - this.#first);
      if (entry === undefined) return;
      yield { ...this.#places.at(place), job: entry.job };
    }
  }

  /** The job that would have to go for one more to be due then. Undefined if there is room. */
  #rivalFor(due: number): Entry<Job> | undefined {
    const tight = firstTight(this.#tree, this.#first, due);
    return tight && lowestUpTo(this.#tree, tight);
  }

  #newEntry(job: Job): Entry<Job> {
    const { deadline, weight, required } = this.#settings;
    if (this.#entries.has(job)) {
      throw new TypeError("the job is in the plan already: to change it, remove it first");
    }
    const time = deadline(job);
    const due = this.#places.endingBy(timeOf("a job's deadline", time));
    const entry = new Entry(job, due, weightOf(weight(job)), Boolean(required(job)), this.#added);
    this.#added++;
    this.#hasDates ||= time instanceof Date;
    return entry;
  }

  #record(entry: Entry<Job>, isOnTime: boolean): void {
    entry.isOnTime = isOnTime;
    this.#tree = withEntry(this.#tree, entry);
  }

  #forget(entry: Entry<Job>): Job {
    this.#entries.delete(entry.job);
    this.#tree = withoutEntry(this.#tree!, entry);
    return entry.job;
  }
}
