// What the solver for shops is given: jobs in ticks of the clock, and the machines that can do them.

import type { Choice } from "../../machines/fleet.ts";
import type { Booking } from "../../machines/free_time.ts";
import type { Group } from "../../machines/machine_calendars.ts";
import type { WorkingTicks } from "../../machines/working_ticks.ts";

export interface Order {
  readonly row: number;
  readonly release: number;
  readonly deadline: number;
  readonly length: number;
  readonly weight: number;
  readonly isRequired: boolean;
  readonly choice: Choice;
  /** Its run in the earlier plan, if it could still have that. */
  readonly was: Booking | undefined;
}

/** The orders that are on time, and where. */
export type Bookings = Map<Order, Booking>;

export interface Workshop {
  readonly groups: readonly Group[];
  readonly pauses: boolean;
  readonly changeCost: number;
  /** For each machine that has a running job, when that ends. */
  readonly busyUntil: ReadonlyMap<number, number>;
  ticksOf(machine: number): WorkingTicks;
}

/** Whether an order could run between two times if it had every machine to itself. */
export function canRun(
  workshop: Workshop,
  { choice, length }: Order,
  from: number,
  to: number,
): boolean {
  return workshop.groups.some(({ first }) => {
    const free = Math.max(from, workshop.busyUntil.get(first) ?? from);
    return choice?.includes(first) !== false &&
      workshop.ticksOf(first).earliestRun(free, to, length);
  });
}
