// Sets aside the orders that have time to spare, such as those with no deadline. If a gap with no release
// and no deadline in it has room for all that could run there, they need no search. So the solver never
// sees much more of the calendar than there is work for.

import { type Booking, FreeTime } from "../../machines/free_time.ts";
import { machinesOf } from "../../machines/machine_calendars.ts";
import { type Bookings, canRun, type Order, type Workshop } from "./order.ts";

/** A gap is tried if it is so many times as long as its orders together. */
const ROOMY = 4;

/** `orders` are in release order, and so are the `rest`. Each of the others has a place `reserved`. */
export function setAsideRoomy(
  orders: Order[],
  workshop: Workshop,
): { rest: Order[]; reserved: Bookings } {
  const times = [...workshop.busyUntil.values()];
  for (const { release, deadline, was } of orders) {
    times.push(release, deadline);
    if (was) times.push(was.to);
  }
  const edges = new Float64Array(times).sort();
  const lastRunningEnd = [...workshop.busyUntil.values()].reduce(
    (a, b) => Math.max(a, b),
    -Infinity,
  );
  const byDeadline = orders.toSorted((a, b) => a.deadline - b.deadline);
  const reserved: Bookings = new Map();
  const lastChances = new Map<Order, number>();
  const open = new Set<Order>();
  let work = 0;
  let released = 0;
  let due = 0;
  const close = (order: Order) => {
    if (open.delete(order)) work -= order.length;
  };
  for (const [at, from] of edges.entries()) {
    for (; orders[released]?.release <= from; released++) {
      open.add(orders[released]);
      work += orders[released].length;
    }
    for (; byDeadline[due]?.deadline <= from; due++) close(byDeadline[due]);
    const to = edges[at + 1];
    if (!(to - from > ROOMY * work) || open.size === 0 || from < lastRunningEnd) continue;
    const booked = bookedBetween(open, from, to, workshop);
    for (const order of booked ? [...open] : []) {
      if (booked!.has(order)) reserved.set(order, booked!.get(order)!);
      else if (canRun(workshop, order, from, order.deadline)) continue;
      else lastChances.set(order, Math.min(order.deadline, from + order.length));
      close(order);
    }
  }
  if (reserved.size + lastChances.size === 0) return { rest: orders, reserved };
  const rest = orders.flatMap((order) => {
    if (reserved.has(order)) return order.was ? claimOnOldRun(order, order.was) : [];
    return lastChances.has(order) ? { ...order, deadline: lastChances.get(order)! } : order;
  });
  return { rest: rest.sort((a, b) => a.release - b.release), reserved };
}

/** Undefined unless there is room for each order that a shift in the gap could hold. The others may reach into its ends. */
function bookedBetween(
  orders: Set<Order>,
  from: number,
  to: number,
  workshop: Workshop,
): Bookings | undefined {
  const margin = [...orders].reduce((most, { length }) => Math.max(most, length), 0);
  const all = machinesOf(workshop.groups, 1 + Math.floor(Math.sqrt(orders.size)));
  const free = new FreeTime(workshop.ticksOf);
  const booked: Bookings = new Map();
  for (const order of orders) {
    const machines = order.choice ?? all;
    const booking = free.bookEarliest({
      ...order,
      release: from + margin,
      deadline: to - margin,
      machines,
    });
    if (booking) booked.set(order, booking);
    else if (workshop.pauses || canRun(workshop, order, from, to)) return undefined;
  }
  return booked;
}

/** The order is on time in any case, so keeping its old run is worth only the cost of a change. */
function claimOnOldRun(order: Order, { from, to, machine }: Booking): Order {
  return { ...order, release: from, deadline: to, weight: 0, isRequired: false, choice: [machine] };
}
