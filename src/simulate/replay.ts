// A discrete-event simulation: plays jobs through a queue and its machines on a virtual clock.

import { type Column, NONE, resized } from "../base/collections/columns.ts";
import { Heap } from "../base/collections/heap.ts";
import { OutOfRange } from "../base/errors/fault.ts";
import { inTicks } from "../jobs/change_tick.ts";
import type { FeedTable } from "../jobs/feed_table.ts";
import { FAR } from "../core/job_table.ts";
import { type Arrival, Dispatcher, type QueueRules } from "../queues/dispatcher.ts";
import { POLICIES } from "../queues/policies.ts";

/** Hears each job's verdict as soon as it is certain. Jobs on time come in time order. */
export interface Verdicts {
  onTime(row: number, start: number, machine: number): void;
  late(row: number): void;
  /** A job that will run to its end, on time or not, has begun. */
  ran?(row: number, end: number): void;
}

/** A feed's jobs, by row. Without lengths, each takes one step. */
export interface JobColumns {
  readonly release: Column;
  readonly deadline: Column;
  readonly weight: Column;
  readonly length: Column | undefined;
  readonly kind: Column | undefined;
}

/** A discrete-event simulation. Times are whole steps, and a job is known by its row. */
export class Replay {
  /** Some job had to wait or was given up for lack of room, so one more machine could matter. */
  wasCrowded = false;
  readonly #dispatcher: Dispatcher<number>;
  readonly #machines: number;
  readonly #verdicts: Verdicts;
  readonly #isBlind: boolean;
  readonly #cancels: boolean;
  readonly #arrival: Arrival<number> = {
    item: 0,
    order: NaN,
    release: NaN,
    deadline: NaN,
    weight: NaN,
    length: NaN,
    kind: 0,
  };
  /** Each job's true length, by the dispatcher's number for it. */
  #lengths: Float64Array = new Float64Array(16);
  /** Machines by when they finish, and idle ones by number. Higher numbers have never run. */
  readonly #busy = new Heap();
  readonly #idle = new Heap();
  /** The job on each machine that has run. Machines count from 1. */
  readonly #jobOn: number[] = [NONE];
  #now = -Infinity;

  constructor(rules: QueueRules, verdicts: Verdicts) {
    this.#machines = rules.machines;
    this.#verdicts = verdicts;
    this.#isBlind = isBlind(rules);
    this.#cancels = rules.cancel ?? false;
    this.#dispatcher = new Dispatcher(rules, ({ item, start, result }) => {
      if (!Number.isNaN(start)) return;
      this.wasCrowded ||= result === "shed";
      verdicts.late(item);
    });
  }

  /** Releases a job. They must come in release order. `order` breaks ties. */
  release(
    row: number,
    order: number,
    release: number,
    deadline: number,
    length: number,
    weight: number,
    kind = 0,
  ): void {
    this.runUntil(release);
    this.#moveTo(release);
    const arrival = this.#arrival;
    arrival.item = row;
    arrival.order = order;
    arrival.release = release;
    arrival.deadline = deadline;
    arrival.length = this.#isBlind ? NaN : length;
    arrival.kind = kind;
    arrival.weight = weight;
    const job = this.#dispatcher.arrive(arrival);
    if (job >= this.#lengths.length) this.#lengths = resized(this.#lengths, 2 * job);
    this.#lengths[job] = length;
  }

  /** The same for a row of a table, which the verdicts will know as `item`. */
  releaseRow(table: FeedTable, row: number, item: number, order: number, deadline: number): void {
    const { release, weight } = table;
    const length = table.lengthOf(row);
    this.release(item, order, release[row], deadline, length, weight[row], table.kindOf(row));
  }

  /** Releases some rows, which are their own order. */
  releaseRows({ release, deadline, weight, length, kind }: JobColumns, rows: Int32Array): void {
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const steps = length === undefined ? 1 : length[row];
      this.release(row, row, release[row], deadline[row], steps, weight[row], kind?.[row]);
    }
  }

  /** Starts every job that begins before `limit`. No job to come may be released before that. */
  runUntil(limit: number): void {
    const dispatcher = this.#dispatcher;
    while (dispatcher.waiting > 0) {
      const isFull = dispatcher.running === this.#machines;
      const now = isFull ? this.#busy.topKey : this.#now;
      this.wasCrowded ||= now > this.#now;
      if (now >= limit) return;
      this.#moveTo(now);
      const job = dispatcher.start(now);
      if (job !== NONE) this.#run(job, now);
    }
  }

  /** Follows a compaction of the table. */
  renumber(moved: Int32Array): void {
    const { items, jobs } = this.#dispatcher;
    for (const job of jobs.all()) if (jobs.isWaiting(job)) items[job] = moved[items[job]!];
  }

  /** Converts every time, multiplies every length by `factor`, and asks for the deadlines of the waiting jobs afresh. */
  retime(
    converted: (time: number) => number,
    factor: number,
    deadlineOf: (row: number, before: number) => number,
  ): void {
    const { items, jobs, learner } = this.#dispatcher;
    learner?.rescale(factor);
    this.#dispatcher.revise((job) => {
      jobs.release[job] = converted(jobs.release[job]);
      jobs.deadline[job] = jobs.isWaiting(job)
        ? deadlineOf(items[job]!, jobs.deadline[job])
        : converted(jobs.deadline[job]);
      jobs.start[job] = converted(jobs.start[job]);
      jobs.setEstimate(
        job,
        this.#isBlind ? jobs.estimate[job] * factor : inTicks(jobs.estimate[job], factor),
      );
      this.#lengths[job] = inTicks(this.#lengths[job], factor);
    });
    this.#now = converted(this.#now);
    this.#busy.clear();
    this.#jobOn.forEach((job, machine) => {
      if (job !== NONE) this.#busy.push(this.#endOf(job), machine);
    });
  }

  /** Sets the clock, and frees the machines that are done by then. */
  #moveTo(now: number): void {
    const busy = this.#busy;
    while (busy.size > 0 && busy.topKey <= now) {
      const end = busy.topKey;
      const machine = busy.pop();
      const job = this.#jobOn[machine];
      if (end < this.#dispatcher.jobs.start[job] + this.#lengths[job]) {
        this.#dispatcher.stop(job, end, "late");
      } else this.#dispatcher.finish(job, end);
      this.#jobOn[machine] = NONE;
      this.#idle.push(machine, machine);
    }
    this.#now = now;
  }

  /** When a running job's machine is free. */
  #endOf(job: number): number {
    const { start, deadline } = this.#dispatcher.jobs;
    const end = start[job] + this.#lengths[job];
    return this.#cancels && deadline[job] < end ? deadline[job] : end;
  }

  #run(job: number, now: number): void {
    const { items, jobs } = this.#dispatcher;
    const machine = this.#idle.size > 0 ? this.#idle.pop() : this.#jobOn.length;
    const end = now + this.#lengths[job];
    this.#jobOn[machine] = job;
    this.#busy.push(this.#endOf(job), machine);
    if (end === this.#endOf(job)) this.#verdicts.ran?.(items[job]!, end);
    if (end > jobs.deadline[job] && jobs.deadline[job] < FAR) this.#verdicts.late(items[job]!);
    else if (end < FAR) this.#verdicts.onTime(items[job]!, now, machine);
    else throw new OutOfRange();
  }
}

export function isBlind({ blind, policy }: QueueRules): boolean {
  return blind || POLICIES[policy].isAlwaysBlind === true;
}

/** Is the same for queues that differ only in their machines. */
export function keyOf({ policy, blind = false, cancel = false }: QueueRules): string {
  return `${policy} ${blind} ${cancel}`;
}
