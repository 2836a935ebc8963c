// A lane is one stretch of one machine's working time, with its jobs in running order. Where jobs may
// pause, it is all of that machine's time, counted without the stops.

import { countWhile } from "../../base/collections/columns.ts";
import type { Booking } from "../../machines/free_time.ts";
import type { WorkedTime } from "../../machines/worked_time.ts";
import type { Stretch } from "../../machines/working_ticks.ts";
import type { Order } from "./order.ts";

/** For so few jobs, a loop moves them quicker than `splice` does. */
const SHORT_SHIFT = 32;

/**
 * An order in a shop, and where it is at present. Its amounts begin as doubles, -0 or NaN, since the
 * runtime rebuilds every job when a field of integers first gets a double.
 */
export class Job {
  readonly order: Order;
  readonly index: number;
  readonly length: number;
  /** Its weight in the shop's unit. That of a required job outweighs all others. */
  value = -0;
  /** The lanes of its machines in time order, of which it can use those from `firstLane` up to `lastLane`. */
  lanes: readonly Lane[] = [];
  firstLane = 0;
  lastLane = 0;
  /** The lane of its run in the earlier plan. */
  oldLane: Lane | undefined;
  lane: Lane | undefined;
  /** It is pinned to that run. */
  isKept = false;
  /** In its lane's time: its window, its end if all jobs run early, and its start if all run late. */
  release = NaN;
  deadline = NaN;
  earliestEnd = NaN;
  latestStart = NaN;

  constructor(order: Order, index: number) {
    this.order = order;
    this.index = index;
    this.length = order.length;
  }
}

export class Lane {
  readonly machine: number;
  /** On the clock. */
  readonly stretch: Stretch;
  /** Its own time runs from 0 to here. */
  readonly size: number;
  readonly jobs: Job[] = [];
  /** The time that no job takes. */
  room: number;
  readonly #worked: WorkedTime | undefined;
  /** Counts the jobs looked at, as a measure of work. */
  readonly #meter: { steps: number };

  constructor(
    machine: number,
    stretch: Stretch,
    worked: WorkedTime | undefined,
    meter: { steps: number },
  ) {
    this.machine = machine;
    this.stretch = stretch;
    this.#worked = worked;
    this.#meter = meter;
    this.size = this.timeAt(stretch.to);
    this.room = this.size;
  }

  timeAt(tick: number): number {
    const { from, to } = this.stretch;
    return this.#worked?.by(tick) ?? Math.min(Math.max(tick, from), to) - from;
  }

  bookingAt(start: number, length: number): Booking {
    const from = this.#worked?.startAfter(start) ?? this.stretch.from + start;
    return {
      machine: this.machine,
      from,
      to: this.#worked?.endOf(start + length) ?? from + length,
    };
  }

  serves({ order: { choice, release, deadline } }: Job): boolean {
    return release < this.stretch.to && deadline > this.stretch.from &&
      choice?.includes(this.machine) !== false;
  }

  /**
   * Where a job that has no lane fits, or -1. It fits between two others if it fits from the first one's earliest
   * end to the second's latest start. Deadline order is preferred, since it leaves the most room.
   */
  placeFor(job: Job, isKept = false): number {
    const { jobs } = this;
    const { length } = job;
    this.#meter.steps++;
    if (this.room < length) return -1;
    this.#setWindow(job, isKept);
    const { release, deadline } = job;
    let best = -1;
    let at = countWhile(jobs, (other) => other.latestStart < release + length);
    this.#meter.steps += 8 - at;
    for (; at <= jobs.length; at++) {
      const end = Math.max(at > 0 ? jobs[at - 1].earliestEnd : 0, release) + length;
      if (end > deadline || (best >= 0 && jobs[at - 1].deadline > deadline)) break;
      if (at === jobs.length || end <= jobs[at].latestStart) best = at;
    }
    this.#meter.steps += at;
    return best;
  }

  insert(job: Job, at: number, isKept: boolean): void {
    const { jobs } = this;
    this.#setWindow(job, isKept);
    if (jobs.length - at > SHORT_SHIFT) jobs.splice(at, 0, job);
    else for (let to = jobs.length; to > at; to--) jobs[to] = jobs[to - 1];
    jobs[at] = job;
    job.lane = this;
    job.isKept = isKept;
    job.earliestEnd = NaN;
    job.latestStart = NaN;
    this.room -= job.length;
    this.#retime(at, at);
  }

  /** Returns the place that it had. */
  remove(job: Job): number {
    const { jobs } = this;
    const at = countWhile(jobs, ({ earliestEnd }) => earliestEnd < job.earliestEnd);
    if (jobs.length - at > SHORT_SHIFT) jobs.splice(at, 1);
    else {
      for (let to = at + 1; to < jobs.length; to++) jobs[to - 1] = jobs[to];
      jobs.pop();
    }
    job.lane = undefined;
    job.isKept = false;
    this.room += job.length;
    this.#retime(at, at - 1);
    return at;
  }

  #setWindow(job: Job, isKept: boolean): void {
    const { was, release, deadline } = job.order;
    job.release = this.timeAt(isKept ? was!.from : release);
    job.deadline = this.timeAt(isKept ? was!.to : deadline);
  }

  /** Passes a change on, forwards from one place and backwards from another, as far as it has an effect. */
  #retime(forth: number, back: number): void {
    const { jobs } = this;
    this.#meter.steps += 10 + ((jobs.length - forth) >> 3) + back - forth;
    for (let time = forth > 0 ? jobs[forth - 1].earliestEnd : 0; forth < jobs.length; forth++) {
      time = Math.max(time, jobs[forth].release) + jobs[forth].length;
      if (jobs[forth].earliestEnd === time) break;
      jobs[forth].earliestEnd = time;
    }
    for (
      let time = back + 1 < jobs.length ? jobs[back + 1].latestStart : this.size;
      back >= 0;
      back--
    ) {
      time = Math.min(time, jobs[back].deadline) - jobs[back].length;
      if (jobs[back].latestStart === time) break;
      jobs[back].latestStart = time;
    }
    this.#meter.steps += forth - back;
  }
}
