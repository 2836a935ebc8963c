// The solver for `advise`. It holds a whole log, replays each queue, and finds what to recommend.

import { add, compare, type Decimal, product, subtract } from "../base/decimal.ts";
import { asPart, type Task } from "../base/task.ts";
import { retryWithCoarserTick } from "../jobs/change_tick.ts";
import { heaviest, type Totals, totalsOf } from "../jobs/totals.ts";
import { comparedPolicies, type Feed, rulesOf } from "../simulate/replays.ts";
import { hasOneWindow } from "../solve/lengths/lengths_planner.ts";
import { Solver, type Timetable } from "../solve/solver.ts";
import { reconstruct } from "../trace/reconstruct.ts";
import type { Findings, Headroom, QueueResult } from "./findings.ts";
import { confirmed, fleetCurves, needsOf, needsWithHindsight } from "./fleets.ts";
import { hindsight } from "./hindsight.ts";
import { scaleTraffic } from "./more_traffic.ts";
import { mostTraffic } from "./search.ts";
import { Service } from "./service.ts";
import { type Responses, responsesOf, Tally } from "./tally.ts";
import { adviceWarnings } from "./warnings.ts";

/** Queues within this share of all the weight count as equally good. */
const NEGLIGIBLE: Decimal = { units: 5n, scale: 3 };

export class Advisor extends Solver {
  /** Known once the feed has ended, unless it had no jobs. */
  findings: Findings | undefined;

  override *close(): Task<void> {
    const { context } = this;
    const { table, settings } = context;
    if (table.size === 0) return;
    // What was observed must be noted before the waiting is taken out of the lengths.
    const { wasOnTime, responses } = asLogged(context);
    const { byRelease, servedBy } = reconstruct(context);
    if (settings.advise!.load !== 1) scaleTraffic(context, byRelease, settings.advise!.load);
    yield* retryWithCoarserTick(context, () => {
      const { timeline, invalid } = context;
      const service = new Service({ settings, table, timeline, invalid }, byRelease);
      const observed = new Tally(table, service.demand);
      wasOnTime.forEach((isOnTime, row) => observed.add(row, isOnTime === 1));
      observed.responses = responses;
      return this.#advise(service, observed, servedBy);
    });
  }

  override timetable(): Timetable {
    throw new Error("advice has no timetable");
  }

  *#advise(service: Service, observed: Tally, servedBy: number | undefined): Task<void> {
    const { settings } = service.feed;
    const fifoNeeds = yield* service.fifoNeeds();
    const machines = settings.options.machines ?? servedBy ?? fifoNeeds ?? service.peak.workers;
    const queues = yield* asPart(tryQueues(service, machines, fifoNeeds), 0, 0.6);
    const isCalm = service.meetsGoal(queues[0].totals.acceptedWeight);
    const chosen = isCalm ? 0 : plainestOfBest(queues.map(({ totals }) => totals));
    const rules = rulesOf(settings, queues[chosen].policy, machines);
    const needs = chosen === 0
      ? fifoNeeds
      : yield* asPart(confirmed(service, rules, queues[chosen].needs), 0.6, 0.6);
    queues[chosen] = { ...queues[chosen], needs };
    const cancelled = isCalm || settings.cancel
      ? undefined
      : yield* asPart(service.tally({ ...rules, cancel: true }), 0.6, 0.7);
    const best = yield* asPart(
      hindsight(service, machines, queues.map(({ totals }) => totals)),
      0.7,
      0.85,
    );
    const bestNeeds = yield* asPart(
      needsWithHindsight(service, machines, best.acceptedWeight, queues),
      0.85,
      0.85,
    );
    this.findings = {
      servedBy,
      machines,
      possible: service.possible,
      demand: service.demand,
      observed,
      best: { totals: { ...best, policy: "best" }, needs: bestNeeds },
      queues,
      use: queues[chosen],
      cancelling: cancelled && totalsOf(cancelled.onTime, cancelled.late, 0),
      headroom: isCalm ? yield* asPart(headroomOf(service, machines), 0.85, 0.85) : undefined,
      curves: settings.advise!.hasCurves
        ? yield* asPart(fleetCurves(service, machines, queues), 0.85, 1)
        : [],
    };
    for (const caution of adviceWarnings(service, this.findings)) this.context.warn(caution);
  }
}

function asLogged(feed: Feed): { wasOnTime: Uint8Array; responses: Responses } {
  const { table, settings: { isLimiterLog } } = feed;
  const wasOnTime = new Uint8Array(table.size);
  const durations = new Float64Array(table.size);
  let ran = 0;
  for (let row = 0; row < table.size; row++) {
    if (isLimiterLog && table.lengthOf(row) === 0) continue;
    durations[ran] = table.lengthOf(row) + (isLimiterLog ? table.optional.waited![row] : 0);
    if (durations[ran] <= table.deadline[row] - table.release[row]) wasOnTime[row] = 1;
    ran++;
  }
  return { wasOnTime, responses: responsesOf(durations.subarray(0, ran), feed) };
}

function* tryQueues(
  service: Service,
  machines: number,
  fifoNeeds: number | undefined,
): Task<QueueResult[]> {
  const { settings, table, invalid } = service.feed;
  const policies = comparedPolicies(settings);
  const trials: QueueResult[] = [];
  for (const [index, policy] of policies.entries()) {
    const rules = rulesOf(settings, policy, machines);
    const done = (index + 1) / policies.length;
    const twin = policy === "edf" && hasOneWindow(table)
      ? trials.find((trial) => trial.policy === "fifo-drop")
      : undefined;
    const tally = twin?.tally ??
      (yield* asPart(service.tally(rules), index / policies.length, done));
    const totals = { policy, ...totalsOf(tally.onTime, tally.late, invalid) };
    const search = needsOf(service, rules, totals.acceptedWeight, trials.at(-1)?.needs ?? machines);
    const needs = policy === "fifo"
      ? fifoNeeds
      : twin
      ? twin.needs
      : yield* asPart(search, done, done);
    trials.push({ policy, tally, totals, needs });
  }
  return trials;
}

/** The place of the first line that is nearly as good as any. */
function plainestOfBest(lines: Totals[]): number {
  const { acceptedWeight, lateWeight } = heaviest(lines);
  const least = subtract(acceptedWeight, product(add(acceptedWeight, lateWeight), NEGLIGIBLE));
  return lines.findIndex((line) => compare(line.acceptedWeight, least) >= 0);
}

function* headroomOf(service: Service, machines: number): Task<Headroom> {
  const { cancel } = service.feed.settings;
  const factor = mostTraffic((load) => service.allows(service.plain.loss(machines, cancel, load)));
  return { factor, needsForTwice: yield* service.fifoNeeds(2) };
}
