// Sizes the fleet: what each queue needs, and what it would do on other fleets. A fleet's size counts the
// steps by which it grows.

import { add, type Decimal, numberOf, subtract } from "../base/decimal.ts";
import { asPart, type Task } from "../base/task.ts";
import { leastSize, type SizeTest } from "../base/least_size.ts";
import type { Curve, QueueResult, Result } from "./findings.ts";
import { isEnoughWithHindsight } from "./hindsight.ts";
import type { Fleet } from "./model/fleet.ts";
import type { Queue } from "./model/simulator.ts";
import type { Service } from "./service.ts";

/** A curve has about so many points. */
const POINTS = 12;
/** Past this, more headroom makes no difference to anyone. */
export const MOST_HEADROOM = 100;
/** The factors of two digits, up to that: 1, 1.1 and so on to 9.9, and then 10, 11 and so on. */
const FACTORS = [
  ...Array.from({ length: 90 }, (_, tenths) => (10 + tenths) / 10),
  ...Array.from({ length: MOST_HEADROOM - 9 }, (_, more) => 10 + more),
];

/** What the service needs as it is, at `load` times the traffic. */
export function plainSize(service: Service, load = 1): Task<number | undefined> {
  const most = load === 1 ? service.mostSize : Math.max(service.mostSize, service.log.table.size);
  const least = Math.ceil(load * service.steadyWork / service.unit);
  const isEnough = (size: number) =>
    size >= least && service.isEnoughAsItIs(service.fleetOf(size), load);
  return leastSize(isEnough, 2 * least || 1, most);
}

/** What a queue needs, where `onTime` is what it had on `fleet`. */
export function sizeFor(
  service: Service,
  queue: Queue,
  fleet: Fleet,
  onTime: Decimal,
  guess: number,
): Task<number | undefined> {
  const isEnough = knowing(
    service,
    fleet,
    onTime,
    (size) => service.isEnough(queue, service.busyLanes(service.fleetOf(size))),
  );
  const own = Math.ceil(fleet.capacity / service.unit);
  const first = service.meetsGoal(onTime) ? Math.min(guess, own) : guess;
  return leastSize(isEnough, first, Math.max(own, service.mostSize));
}

/** What the best timetable needs, where it had `onTime` on `fleet`. No queue needs less. */
export function sizeWithHindsight(
  service: Service,
  fleet: Fleet,
  onTime: Decimal,
  queues: readonly Result[],
): Task<number | undefined> {
  const most = Math.min(service.mostSize, ...queues.map(({ size }) => size ?? Infinity));
  const isEnough = knowing(
    service,
    fleet,
    onTime,
    (size) => isEnoughWithHindsight(service, service.fleetOf(size)),
  );
  return leastSize((size) => size >= most || isEnough(size), most, most);
}

/** How many times the traffic a fleet bears as it is: a factor of two digits, where the next is not borne. */
export function* headroomOf(service: Service, fleet: Fleet): Task<number> {
  function* isTooMuch(place: number): Task<boolean> {
    const load = FACTORS[place];
    return load * service.steadyWork > fleet.capacity ||
      !(yield* service.isEnoughAsItIs(fleet, load));
  }
  const most = FACTORS.length - 1;
  const tooMuch = yield* leastSize(isTooMuch, 10, most);
  return FACTORS[tooMuch === undefined ? most : tooMuch - 1];
}

/** Each queue's share of all the weight, on fleets from half of what any needs to a few more than all do. */
export function* fleetCurves(
  service: Service,
  fleet: Fleet,
  queues: readonly QueueResult[],
): Task<Curve[]> {
  const own = Math.ceil(fleet.capacity / service.unit);
  const sizes = [own, ...queues.map(({ size }) => size ?? own)];
  const least = Math.ceil(Math.min(...sizes) / 2);
  const most = Math.max(...sizes) + 1;
  const stride = Math.ceil((most - least + 1) / POINTS);
  const { acceptedWeight, lateWeight } = queues[0].totals;
  const all = numberOf(add(acceptedWeight, lateWeight));
  const curves = queues.map(({ policy }) => ({ policy, points: [] as Curve["points"][number][] }));
  for (let size = least; size < most + stride; size += stride) {
    const other = service.fleetOf(size);
    const lanes = service.busyLanes(other);
    const done = Math.min(1, (size - least) / (most - least));
    for (const { policy, points } of curves) {
      const lost = yield* asPart(service.loss(service.queueOf(policy), lanes, false), done, done);
      const onTime = numberOf(subtract(service.possible.weight, lost));
      points.push({ machines: Math.ceil(other.capacity), share: all > 0 ? onTime / all : 1 });
    }
  }
  return curves;
}

/** A test that is not made where the steady work, or the result on `fleet`, settles it. */
function knowing(service: Service, fleet: Fleet, onTime: Decimal, isEnough: SizeTest): SizeTest {
  const known = fleet.capacity / service.unit;
  const wasEnough = service.meetsGoal(onTime);
  return (size) =>
    size >= service.leastSize &&
    ((wasEnough ? size >= known : size <= known) ? wasEnough : isEnough(size));
}
