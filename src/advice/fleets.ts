// Sizes the fleet: how many workers each queue needs, and what it would do with other numbers.

import { add, type Decimal, numberOf, subtract } from "../base/decimal.ts";
import { asPart, type Task } from "../base/task.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import { rulesOf } from "../simulate/replays.ts";
import type { Curve, QueueResult, Result } from "./findings.ts";
import { isEnoughWithHindsight } from "./hindsight.ts";
import { fewestWorkers } from "./search.ts";
import type { Service } from "./service.ts";

/** A curve has about so many points. */
const POINTS = 12;

/** What a queue needs, where `onTime` is what it had on the fleet in `rules`. */
export function* needsOf(
  service: Service,
  rules: QueueRules,
  onTime: Decimal,
  guess: number,
): Task<number | undefined> {
  const isEnough = knowing(
    rules.machines,
    service.meetsGoal(onTime),
    (machines) => service.isEnough({ ...rules, machines }),
  );
  return yield* fewestWorkers(isEnough, guess, Math.max(rules.machines, service.peak.workers));
}

/** Raises what was found from a long log's busy periods, until a replay of all its jobs agrees. */
export function* confirmed(
  service: Service,
  rules: QueueRules,
  needs: number | undefined,
): Task<number | undefined> {
  if (needs === undefined || needs === rules.machines || !service.isLong) return needs;
  const isEnough = (machines: number) =>
    machines >= needs && service.isEnough({ ...rules, machines }, service.replays.byRelease);
  return yield* fewestWorkers(isEnough, needs, Math.max(needs, service.peak.workers));
}

/** What the best timetable needs, where it had `onTime` on `machines`. No queue needs fewer. */
export function* needsWithHindsight(
  service: Service,
  machines: number,
  onTime: Decimal,
  queues: readonly Result[],
): Task<number | undefined> {
  const most = Math.min(service.peak.workers, ...queues.map(({ needs }) => needs ?? Infinity));
  const isEnough = knowing(
    machines,
    service.meetsGoal(onTime),
    (fleet) => isEnoughWithHindsight(service, fleet),
  );
  return yield* fewestWorkers((fleet) => fleet >= most || isEnough(fleet), most, most);
}

/** Each queue's share of all the weight, on fleets from half of what any needs to a few more than all do. */
export function* fleetCurves(
  service: Service,
  machines: number,
  queues: readonly QueueResult[],
): Task<Curve[]> {
  const sizes = [machines, ...queues.map(({ needs }) => needs ?? machines)];
  const least = Math.ceil(Math.min(...sizes) / 2);
  const most = Math.max(...sizes) + 1;
  const stride = Math.ceil((most - least + 1) / POINTS);
  const { acceptedWeight, lateWeight } = queues[0].totals;
  const all = numberOf(add(acceptedWeight, lateWeight));
  const curves = queues.map(({ policy }) => ({ policy, points: [] as Curve["points"][number][] }));
  for (let fleet = least; fleet < most + stride; fleet += stride) {
    const rows = service.rowsFor(fleet);
    const done = Math.min(1, (fleet - least) / (most - least));
    for (const { policy, points } of curves) {
      const lost = yield* asPart(
        service.loss(rulesOf(service.settings, policy, fleet), rows, false),
        done,
        done,
      );
      const onTime = numberOf(subtract(service.possible.weight, lost));
      points.push({ machines: fleet, share: all > 0 ? onTime / all : 1 });
    }
  }
  return curves;
}

/** A test that is not made on the side of `known` where its result there settles it. */
function knowing(
  known: number,
  wasEnough: boolean,
  isEnough: (machines: number) => Task<boolean>,
): (machines: number) => Task<boolean> | boolean {
  return (machines) =>
    (wasEnough ? machines >= known : machines <= known) ? wasEnough : isEnough(machines);
}
