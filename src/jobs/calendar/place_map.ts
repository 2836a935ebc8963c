// Puts a calendar in front of the solvers on the grid. It numbers the places in which a job can run,
// so that a solver sees steps that are all alike, and machines that never stop.

import { countUpTo, countWhile } from "../../base/collections/columns.ts";
import type { Decimal } from "../../base/decimal.ts";
import { FAR } from "../../core/job_table.ts";
import { WEEK } from "../../time/clock.ts";
import type { Figures } from "../figures.ts";
import { countable } from "../grid.ts";
import type { Timeline } from "../timeline.ts";
import type { Calendar } from "./calendar.ts";
import { countsIn, type WorkingTime } from "./working_time.ts";

/** Slots are counted a page at a time. Pages of whole weeks repeat, so few have to be looked at. */
const PAGE_SECONDS = 52 * WEEK;
const PAGES_KEPT = 256;

type SlotPlace = { readonly start: number; readonly machine: number };

/** Slots in a row that have one number of machines. */
interface SlotRun {
  readonly from: number;
  readonly to: number;
  /** The solver's steps in each of them, and in all the slots before the first. */
  readonly width: number;
  readonly before: number;
}

/**
 * The machines that a solver is to have. If all of them work or none, its steps are the open slots.
 * Otherwise it has one, and each machine of each slot is a step.
 */
export function solverMachines(workingTime: WorkingTime, machines: number): number {
  return countsIn(workingTime).every((count) => count === machines) ? machines : 1;
}

export class PlaceMap {
  readonly #calendar: Calendar;
  readonly #grid: Timeline;
  readonly #solverMachines: number;
  readonly #pageSlots: number;
  /** No machine works from this slot on, or it is too far to count. */
  readonly #lastSlot: number;
  /** The steps before each page, as far as they have been counted. */
  readonly #before = [0];
  readonly #stepsByPattern = new Map<string, number>();
  readonly #pages = new Map<number, SlotRun[]>();
  #recent: SlotRun = { from: 0, to: 0, width: 0, before: 0 };

  constructor(calendar: Calendar, grid: Timeline, solverMachines: number) {
    const { end } = calendar;
    this.#calendar = calendar;
    this.#grid = grid;
    this.#solverMachines = solverMachines;
    this.#pageSlots = end ? Math.min(FAR, grid.stepsUp(grid.ofSeconds(PAGE_SECONDS))) : FAR;
    this.#lastSlot = end ? Math.max(0, Math.min(FAR, grid.stepBy(end))) : FAR;
  }

  /** The solver's steps in the slots before this one. */
  stepsBefore(slot: number): number {
    if (slot < this.#recent.from || slot > this.#recent.to) {
      slot = Math.max(0, Math.min(slot, this.#lastSlot));
      const runs = this.#page(Math.floor(Math.max(0, slot - 1) / this.#pageSlots));
      this.#recent = runs[countWhile(runs, ({ to }) => to < slot)];
    }
    const { from, width, before } = this.#recent;
    return Math.min(FAR, before + (slot - from) * width);
  }

  /** The slot that a step lies in. It must come before some deadline that has been mapped. */
  slotOf(step: number): number {
    const { from, width, before } = this.#runOf(step);
    return from + Math.floor((step - before) / width);
  }

  /** The true number of a solver's machine in a step. */
  machineOf(step: number, machine: number): number {
    const { width, before } = this.#runOf(step);
    return machine + (step - before) % width;
  }

  /** The unbroken rows of open slots that hold the steps from `from` up to `to`. */
  *slotsOf(from: number, to: number): Generator<[from: number, to: number]> {
    while (from < to) {
      const end = Math.min(to, endOf(this.#runOf(from)));
      yield [this.slotOf(from), this.slotOf(end - 1) + 1];
      from = end;
    }
  }

  #runOf(step: number): SlotRun {
    if (step < this.#recent.before || step >= endOf(this.#recent)) {
      const runs = this.#page(countUpTo(this.#before, step) - 1);
      this.#recent = runs[countWhile(runs, (run) => endOf(run) <= step)];
    }
    return this.#recent;
  }

  #page(page: number): SlotRun[] {
    const before = this.#before;
    while (before.length <= page) before.push(before.at(-1)! + this.#stepsIn(before.length - 1));
    if (!this.#pages.has(page)) {
      if (this.#pages.size === PAGES_KEPT) this.#pages.clear();
      this.#pages.set(page, this.#runsIn(page, before[page]));
    }
    return this.#pages.get(page)!;
  }

  #stepsIn(page: number): number {
    const pattern = this.#calendar.patternOf(...this.#timesOf(page));
    if (!this.#stepsByPattern.has(pattern)) {
      this.#stepsByPattern.set(pattern, endOf(this.#runsIn(page, 0).at(-1)!));
    }
    return this.#stepsByPattern.get(pattern)!;
  }

  /** A slot has the fewest machines that there are at any moment in it. */
  #runsIn(page: number, before: number): SlotRun[] {
    const grid = this.#grid;
    const first = page * this.#pageSlots;
    const runs: SlotRun[] = [{ from: first, to: first, width: 0, before }];
    const extend = (to: number, machines: number) => {
      const last = runs.at(-1)!;
      const width = machines / this.#solverMachines;
      if (to > last.to) runs.push({ from: last.to, to, width, before: endOf(last) });
    };
    let fewest = Infinity;
    for (const { to, machines } of this.#calendar.spans(...this.#timesOf(page))) {
      const slot = runs.at(-1)!.to;
      const end = grid.stepBy(to);
      fewest = Math.min(fewest, machines);
      if (end === slot) continue;
      if (fewest < machines) extend(slot + 1, fewest);
      extend(end, machines);
      fewest = grid.stepFrom(to) === end ? Infinity : machines;
    }
    return runs;
  }

  #timesOf(page: number): [from: Decimal, to: Decimal] {
    const timeAt = (page: number) => this.#grid.timeAt(page * this.#pageSlots);
    return [timeAt(page), timeAt(page + 1)];
  }
}

/** The steps up to the end of a run. */
function endOf({ from, to, width, before }: SlotRun): number {
  return before + (to - from) * width;
}

/** Turns the slots of jobs into the solver's steps, and its places back. */
export class WorkingSlots extends PlaceMap {
  /** The latest deadline so far, as a slot. */
  latest = 0;
  readonly #place = { start: 0, machine: 0 };

  /** Changes a job's window in place. Throws `Fault`. */
  enter({ release, deadline, firstSlot }: Figures, job: number): void {
    if (firstSlot.length > 0) firstSlot[job] = release[job];
    if (deadline[job] > this.latest) this.latest = deadline[job];
    if (release[job] > 0) release[job] = countable(this.stepsBefore(release[job]));
    deadline[job] = this.stepsBefore(deadline[job]);
  }

  /** Valid until the next call. */
  truePlace({ start, machine }: SlotPlace): SlotPlace {
    this.#place.start = this.slotOf(start);
    this.#place.machine = this.machineOf(start, machine);
    return this.#place;
  }
}
