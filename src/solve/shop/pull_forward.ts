// Moves a finished timetable up, so that no machine idles on Monday for work that is planned for Friday.

import { type Booking, FreeTime } from "../../machines/free_time.ts";
import { machinesOf } from "../../machines/machine_calendars.ts";
import type { Order, Workshop } from "./order.ts";

/** A job is tried on no more machines of a group, beside its own. */
const MACHINES_TRIED = 32;

/**
 * Begins each order as soon as it can, in their order: on any machine if that makes none late, or else on its
 * own. Those that keep their old runs stay.
 */
export function pulledForward(runs: [Order, Booking][], workshop: Workshop): [Order, Booking][] {
  const isKept = ([{ was }, { from, machine }]: [Order, Booking]) =>
    was?.from === from && was.machine === machine;
  const kept = runs.filter(isKept);
  const moving = runs.filter((run) => !isKept(run)).sort(([, a], [, b]) => a.from - b.from);
  const all = machinesOf(workshop.groups, MACHINES_TRIED);

  function pulled(
    machinesFor: (order: Order, own: number) => readonly number[],
  ): [Order, Booking][] | undefined {
    const free = new FreeTime(workshop.ticksOf);
    const result = [...kept];
    for (const [machine, to] of workshop.busyUntil) free.book({ machine, from: -Infinity, to });
    for (const [, booking] of kept) free.book(booking);
    for (const [order, { machine }] of moving) {
      const booking = free.bookEarliest({ ...order, machines: machinesFor(order, machine) });
      if (booking === undefined) return undefined;
      result.push([order, booking]);
    }
    return result;
  }

  return pulled(({ choice }, own) => [...choice ?? all, own]) ?? pulled((_, own) => [own])!;
}
