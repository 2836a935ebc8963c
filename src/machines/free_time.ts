// The time that a timetable leaves on each machine, for jobs that are added without moving any other.

import { countWhile } from "../base/collections/columns.ts";
import type { Stretch, WorkingTicks } from "./working_ticks.ts";

const PAGE = 64;

/** Where a job is on a machine. */
export interface Booking extends Stretch {
  readonly machine: number;
}

export interface Demand {
  readonly release: number;
  readonly deadline: number;
  readonly length: number;
  /** The machines that it can use. */
  readonly machines: readonly number[];
}

export class FreeTime {
  readonly #ticksOf: (machine: number) => WorkingTicks;
  readonly #machines: (FreeMachine | undefined)[] = [];

  constructor(ticksOf: (machine: number) => WorkingTicks) {
    this.#ticksOf = ticksOf;
  }

  book(booking: Booking): void {
    if (booking.from < booking.to) this.#of(booking.machine).book(booking);
  }

  /** Books the run that ends soonest, if there is any by the deadline. */
  bookEarliest({ release, deadline, length, machines }: Demand): Booking | undefined {
    let best: Booking | undefined;
    for (const machine of machines) {
      const run = this.#of(machine).earliestRun(release, best ? best.to - 1 : deadline, length);
      if (run) best = { ...run, machine };
      if (best?.to === release + length) break;
    }
    if (best) this.book(best);
    return best;
  }

  #of(machine: number): FreeMachine {
    this.#machines[machine] ??= new FreeMachine(this.#ticksOf(machine));
    return this.#machines[machine];
  }
}

class FreeMachine {
  readonly #ticks: WorkingTicks;
  /** In time order, and in pages, so that adding one moves few others. Neighbours on a page are merged. */
  readonly #busy: { from: number; to: number }[][] = [[{ from: Infinity, to: Infinity }]];
  /** For each page, at least the longest gap before any of its stretches. */
  readonly #widest = [Infinity];
  /** By length, rising: times at which no job that long can begin. Gaps only shrink, so none is looked at twice. */
  readonly #barred: (Stretch & { length: number })[] = [];

  constructor(ticks: WorkingTicks) {
    this.#ticks = ticks;
  }

  book({ from, to }: Stretch): void {
    const latest = this.#busy.at(-1)!.at(-2);
    if (latest?.to === from) {
      latest.to = to;
      return;
    }
    const index = countWhile(this.#busy, (page) => page[page.length - 1].to < from);
    const page = this.#busy[index];
    const first = countWhile(page, (busy) => busy.to < from);
    let last = first;
    for (; page[last]?.from <= to; last++) {
      from = Math.min(from, page[last].from);
      to = Math.max(to, page[last].to);
    }
    page.splice(first, last - first, { from, to });
    if (page.length <= 2 * PAGE) return;
    this.#busy.splice(index, 0, page.splice(0, PAGE));
    this.#widest.splice(index, 0, this.#widest[index]);
  }

  earliestRun(release: number, deadline: number, length: number): Stretch | undefined {
    const shorter = countWhile(this.#barred, (barred) => barred.length <= length);
    const barred = this.#barred[shorter - 1];
    let time = release;
    let run;
    for (;;) {
      if (barred && barred.from <= time && time < barred.to) time = barred.to;
      run = this.#ticks.earliestRun(time, deadline, length);
      if (run === undefined || length === 0) break;
      const free = this.#gapFor(run, length, deadline);
      if (free === run.from) break;
      time = free;
    }
    const isJoined = barred && barred.to >= release && barred.from <= time;
    const known = { length, from: isJoined ? Math.min(barred.from, release) : release, to: time };
    if (barred?.length === length) this.#barred[shorter - 1] = known;
    else this.#barred.splice(shorter, 0, known);
    return run;
  }

  /** The run's own start if no job is in its way. Else the start of the next gap that is long enough, or is too late. */
  #gapFor({ from, to }: Stretch, length: number, deadline: number): number {
    const pages = this.#busy;
    const first = countWhile(pages, (page) => page[page.length - 1].to <= from);
    let index = first;
    let at = countWhile(pages[index], (busy) => busy.to <= from);
    for (; pages[index][at].from < to && from <= deadline; to = from + length) {
      from = pages[index][at].to;
      at++;
      if (at < pages[index].length) continue;
      if (index > first) this.#widest[index] = length - 1;
      for (index++; this.#widest[index] < length; index++) from = pages[index].at(-1)!.to;
      at = 0;
    }
    return from;
  }
}
