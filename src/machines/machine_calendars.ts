// Gives each machine its own calendar, and finds the machines that are alike.

import { fatalFault, Fault } from "../base/errors/fault.ts";
import { Calendar } from "../jobs/calendar/calendar.ts";
import { countsIn, type Staffed, type WorkingTime } from "../jobs/calendar/working_time.ts";
import type { JobSettings } from "../jobs/settings.ts";
import type { Timeline } from "../jobs/timeline.ts";
import type { Choice, Fleet } from "./fleet.ts";
import { type Rounding, WorkingTicks } from "./working_ticks.ts";

/** Machines with numbers in a row, which nothing tells apart. */
export interface Group {
  readonly first: number;
  readonly count: number;
}

const NEVER_STOPPING: WorkingTime = { hours: [], rows: [], pauses: false };

export class MachineCalendars {
  readonly fleet: Fleet;
  readonly timeline: Timeline;
  readonly pauses: boolean;
  readonly #settings: JobSettings;
  readonly #workingTime: WorkingTime;
  readonly #count: number;
  /** For each row of the calendar, the machines that it is about. */
  readonly #rowMachines: Choice[];
  readonly #byMachine = new Map<number, Calendar>();
  readonly #byPattern = new Map<string, Calendar>();
  readonly #ticks = { against: new Map<Calendar, WorkingTicks>(), "in favour": new Map() };

  /** `count` machines work where the calendar gives no number. Throws `Fault` if a row names one that there is not. */
  constructor(settings: JobSettings, fleet: Fleet, timeline: Timeline, count = fleet.count) {
    this.fleet = fleet;
    this.timeline = timeline;
    this.#settings = settings;
    this.#workingTime = settings.workingTime ?? NEVER_STOPPING;
    this.pauses = this.#workingTime.pauses;
    this.#count = count;
    this.#rowMachines = this.#workingTime.rows.map(({ only, place }) => {
      try {
        return only === undefined ? undefined : fleet.machinesIn(only);
      } catch (error) {
        throw error instanceof Fault
          ? fatalFault([`${place}: `, error.problem], error.hint)
          : error;
      }
    });
  }

  /** It has 1 machine while this one works, and else 0. Machines that work at the same times share it. */
  of(machine: number): Calendar {
    if (!this.#byMachine.has(machine)) this.#byMachine.set(machine, this.#calendarOf(machine));
    return this.#byMachine.get(machine)!;
  }

  ticksOf(machine: number, rounding: Rounding = "against"): WorkingTicks {
    const calendar = this.of(machine);
    const known = this.#ticks[rounding];
    if (!known.has(calendar)) {
      known.set(calendar, new WorkingTicks(calendar, this.timeline, this.pauses, rounding));
    }
    return known.get(calendar)!;
  }

  /** All machines. Each of `choices` has either all of a group or none. */
  groups(choices: readonly Choice[] = []): Group[] {
    const most = Math.max(this.#count, this.fleet.most);
    // A group ends at each of these machines.
    const ends = new Set([this.#count, most, ...countsIn(this.#workingTime)]);
    for (const choice of [...choices, ...this.#rowMachines]) {
      choice?.forEach((machine, at) => {
        if (choice[at - 1] !== machine - 1) ends.add(machine - 1);
        if (choice[at + 1] !== machine + 1) ends.add(machine);
      });
    }
    for (let machine = 1; machine < this.fleet.names.length; machine++) {
      if (this.of(machine) !== this.of(machine + 1)) ends.add(machine);
    }
    const sorted = [...ends].filter((end) => end > 0 && end <= most).sort((a, b) => a - b);
    const firsts = [1, ...sorted.map((end) => end + 1)];
    return sorted.map((end, at) => ({ first: firsts[at], count: end + 1 - firsts[at] }));
  }

  #calendarOf(machine: number): Calendar {
    const { hours, rows, pauses } = this.#workingTime;
    const ownHours = this.#settings.roster?.[machine - 1]?.hours ?? [];
    const forIt = <Span extends Staffed<unknown>>(span: Span, number: number) => ({
      ...span,
      machines: Number((span.machines ?? this.#count) >= number),
      only: undefined,
    });
    const own = {
      hours: ownHours.length > 0
        ? ownHours.map((span) => forIt(span, 1))
        : hours.map((span) => forIt(span, machine)),
      rows: rows.flatMap((row, at) => {
        const only = this.#rowMachines[at];
        return only?.includes(machine) === false ? [] : forIt(row, only ? 1 : machine);
      }),
      pauses,
    };
    const usual = Number(machine <= this.#count);
    const pattern = JSON.stringify(
      [usual, own],
      (_, value) => typeof value === "bigint" ? `${value}` : value,
    );
    if (!this.#byPattern.has(pattern)) {
      this.#byPattern.set(pattern, new Calendar(own, this.timeline, usual));
    }
    return this.#byPattern.get(pattern)!;
  }
}

/** The numbers of the machines, but no more than so many of one group. */
export function machinesOf(groups: readonly Group[], most: number): number[] {
  return groups.flatMap(({ first, count }) =>
    Array.from({ length: Math.min(count, most) }, (_, at) => first + at)
  );
}
