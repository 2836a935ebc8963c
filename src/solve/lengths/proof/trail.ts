// The back-pointers of the dynamic programme. An entry is a job, its start, and the entry before.

import { NONE, resized } from "../../../base/collections/columns.ts";
import { Heap } from "../../../base/collections/heap.ts";
import { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";

/** Fewer entries than this are not worth a sweep. */
const LEAST_SWEPT = 1 << 18;

export class Trail {
  size = 0;
  #job: Int32Array = new Int32Array(0);
  #start: Float64Array = new Float64Array(0);
  #before: Int32Array = new Int32Array(0);
  #sweepAt = LEAST_SWEPT;

  /** Returns the new entry. */
  add(job: number, start: number, before: number): number {
    const entry = this.size;
    if (entry === this.#job.length) {
      this.#job = resized(this.#job, 2 * entry + 64);
      this.#start = resized(this.#start, 2 * entry + 64);
      this.#before = resized(this.#before, 2 * entry + 64);
    }
    this.#job[entry] = job;
    this.#start[entry] = start;
    this.#before[entry] = before;
    this.size++;
    return entry;
  }

  /** Now and then, drops the entries that none of `ends` leads back through, and renumbers `ends`. */
  sweep(ends: Int32Array): void {
    if (this.size < this.#sweepAt) return;
    const moved = new Int32Array(this.size).fill(NONE);
    for (let entry of ends) {
      for (; entry !== NONE && moved[entry] === NONE; entry = this.#before[entry]) moved[entry] = 0;
    }
    const follow = (entry: number) => entry === NONE ? NONE : moved[entry];
    this.size = 0;
    for (let entry = 0; entry < moved.length; entry++) {
      if (moved[entry] === NONE) continue;
      moved[entry] = this.add(this.#job[entry], this.#start[entry], follow(this.#before[entry]));
    }
    ends.set(ends.map(follow));
    this.#sweepAt = LEAST_SWEPT + 2 * this.size;
  }

  /** The timetable that ends in an entry. In time order, each job goes to the machine that has been free longest. */
  planFrom(last: number, { count, machines, length }: Component): Plan {
    const entries = [];
    for (let entry = last; entry !== NONE; entry = this.#before[entry]) entries.push(entry);
    const plan = new Plan(count);
    const free = new Heap();
    for (let machine = 1; machine <= machines; machine++) {
      free.push(-machines - 1 + machine, machine);
    }
    for (const entry of entries.sort((a, b) => this.#start[a] - this.#start[b])) {
      const job = this.#job[entry];
      plan.place(job, this.#start[entry], free.topId);
      free.replaceTop(this.#start[entry] + length[job], free.topId);
    }
    return plan;
  }
}
