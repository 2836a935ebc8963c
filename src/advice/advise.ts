// Works out the advice for a service from its whole log: replays each queue, sizes the fleet, and
// chooses what to recommend.

import { asPart, inSlices, type Task } from "../base/task.ts";
import type { FeedReader } from "../input/feed_reader.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import { type Input, readFeed } from "../input/read_feed.ts";
import { retryWithCoarserTick } from "../jobs/change_tick.ts";
import type { Feed } from "../jobs/feed.ts";
import { recommended, totalsOf } from "../jobs/totals.ts";
import { comparedPolicies, rulesOf } from "../simulate/replays.ts";
import { hasOneWindow } from "../solve/lengths/lengths_planner.ts";
import { reconstruct } from "../trace/reconstruct.ts";
import type { Findings, Headroom, QueueResult, Study } from "./findings.ts";
import { confirmed, fleetCurves, needsOf, needsWithHindsight } from "./fleets.ts";
import { hindsight } from "./hindsight.ts";
import { scaleTraffic } from "./more_traffic.ts";
import { mostTraffic } from "./search.ts";
import { Service } from "./service.ts";
import type { AdviceSettings } from "./settings.ts";
import { type Responses, responsesOf, Tally } from "./tally.ts";
import { adviceWarnings } from "./warnings.ts";

/** Reads a log, and studies it. It yields now and then: during the study, the share that is done. */
export async function* studyLog<Job>(
  reader: FeedReader<Job, HeldFeed<Job>>,
  inputs: Iterable<Input>,
  settings: AdviceSettings,
  signal?: AbortSignal,
): AsyncGenerator<number | void, Study> {
  const trace = yield* readFeed(reader, inputs, signal);
  const findings = yield* inSlices(trace.work(() => findingsOf(trace, settings)), signal);
  return { trace, settings, findings };
}

function* findingsOf(trace: Feed, settings: AdviceSettings): Task<Findings | undefined> {
  if (trace.table.size === 0) return undefined;
  // What was observed must be noted before the waiting is taken out of the lengths.
  const { wasOnTime, responses } = asLogged(trace);
  const { byRelease, servedBy } = reconstruct(trace);
  if (settings.load !== 1) scaleTraffic(trace, byRelease, settings.load);
  return yield* retryWithCoarserTick(trace, function* () {
    const service = new Service(trace, settings, byRelease);
    const observed = new Tally(trace.table, service.demand);
    wasOnTime.forEach((isOnTime, row) => observed.add(row, isOnTime === 1));
    observed.responses = responses;
    const findings = yield* compareQueues(service, observed, servedBy);
    for (const warning of adviceWarnings(service, findings)) trace.warn(warning);
    return findings;
  });
}

function* compareQueues(
  service: Service,
  observed: Tally,
  servedBy: number | undefined,
): Task<Findings> {
  const { settings, possible, demand } = service;
  const fifoNeeds = yield* service.fifoNeeds();
  const machines = settings.machines ?? servedBy ?? fifoNeeds ?? service.peak.workers;
  const queues = yield* asPart(tryQueues(service, machines, fifoNeeds), 0, 0.6);
  const lines = queues.map(({ totals }) => totals);
  const isCalm = service.meetsGoal(lines[0].acceptedWeight);
  const chosen = isCalm ? 0 : lines.indexOf(recommended(lines));
  const rules = rulesOf(settings, queues[chosen].policy, machines);
  const needs = chosen === 0
    ? fifoNeeds
    : yield* asPart(confirmed(service, rules, queues[chosen].needs), 0.6, 0.6);
  queues[chosen] = { ...queues[chosen], needs };
  const cancelled = isCalm || settings.cancel
    ? undefined
    : yield* asPart(service.tally({ ...rules, cancel: true }), 0.6, 0.7);
  const best = yield* asPart(hindsight(service, machines, lines), 0.7, 0.85);
  const bestNeeds = yield* asPart(
    needsWithHindsight(service, machines, best.acceptedWeight, queues),
    0.85,
    0.85,
  );
  return {
    servedBy,
    machines,
    possible,
    demand,
    observed,
    best: { totals: { ...best, policy: "best" }, needs: bestNeeds },
    queues,
    use: queues[chosen],
    cancelling: cancelled && totalsOf(cancelled.onTime, cancelled.late, 0),
    headroom: isCalm ? yield* asPart(headroomOf(service, machines), 0.85, 0.85) : undefined,
    curves: settings.hasCurves
      ? yield* asPart(fleetCurves(service, machines, queues), 0.85, 1)
      : [],
  };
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
  const { settings, trace: { table, invalid } } = service;
  const policies = comparedPolicies(settings);
  const results: QueueResult[] = [];
  for (const [index, policy] of policies.entries()) {
    const rules = rulesOf(settings, policy, machines);
    const done = (index + 1) / policies.length;
    const twin = policy === "edf" && hasOneWindow(table)
      ? results.find((result) => result.policy === "fifo-drop")
      : undefined;
    const tally = twin?.tally ??
      (yield* asPart(service.tally(rules), index / policies.length, done));
    const totals = { policy, ...totalsOf(tally.onTime, tally.late, invalid) };
    const search = needsOf(
      service,
      rules,
      totals.acceptedWeight,
      results.at(-1)?.needs ?? machines,
    );
    const needs = policy === "fifo"
      ? fifoNeeds
      : twin
      ? twin.needs
      : yield* asPart(search, done, done);
    results.push({ policy, tally, totals, needs });
  }
  return results;
}

function* headroomOf(service: Service, machines: number): Task<Headroom> {
  const { cancel } = service.settings;
  const factor = mostTraffic((load) => service.allows(service.fifo.loss(machines, cancel, load)));
  return { factor, needsForTwice: yield* service.fifoNeeds(2) };
}
