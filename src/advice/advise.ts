// Works out the advice for a service from its whole log: replays each queue, sizes the fleet, and
// chooses what to recommend.

import { gathered, keepWhere } from "../base/collections/columns.ts";
import { fatalFault } from "../base/errors/fault.ts";
import { message, option } from "../base/errors/message.ts";
import { asPart, inSlices, type Task } from "../base/task.ts";
import type { Intake } from "../input/intake.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import type { Input } from "../input/read_feed.ts";
import { retryWithCoarserTick } from "../jobs/change_tick.ts";
import { recommended, totalsOf } from "../jobs/totals.ts";
import { comparedPolicies } from "../simulate/replays.ts";
import { hasOneWindow } from "../solve/lengths/lengths_planner.ts";
import { holdUntilStart } from "../trace/reconstruct.ts";
import type { Findings, QueueResult, Study } from "./findings.ts";
import { fleetCurves, headroomOf, plainSize, sizeFor, sizeWithHindsight } from "./fleets.ts";
import { haproxyAdvice } from "./haproxy.ts";
import { hindsight } from "./hindsight.ts";
import { dropNonRequests } from "./log/non_requests.ts";
import { RequestLog, type Trace } from "./log/request_log.ts";
import type { Fleet } from "./model/fleet.ts";
import { type Model, modelOf } from "./model/model.ts";
import { scaleTraffic } from "./model/more_traffic.ts";
import { plainEnds } from "./model/simulator.ts";
import { Service } from "./service.ts";
import type { AdviceSettings } from "./settings.ts";
import { responsesOf, Tally } from "./tally.ts";
import { adviceWarnings } from "./warnings.ts";

/** Reads a log, and studies it. It yields now and then: during the study, the share that is done. */
export async function* studyLog(
  intake: Intake<HeldFeed>,
  inputs: Iterable<Input>,
  settings: AdviceSettings,
  signal?: AbortSignal,
): AsyncGenerator<number | void, Study> {
  const trace = yield* intake.read(inputs, signal);
  const findings = yield* inSlices(trace.work(() => findingsOf(trace, settings)), signal);
  return { trace, settings, findings };
}

function* findingsOf(trace: Trace, settings: AdviceSettings): Task<Findings | undefined> {
  if (trace.table.size > 0) trace.stats.passedOver += dropNonRequests(trace);
  if (trace.table.size === 0) return undefined;
  const { timeline, settings: { unitPlaces, log: format } } = trace;
  const isForHaproxy = (settings.for ?? format?.name) === "haproxy";
  if (
    !timeline.timestamps && unitPlaces === undefined &&
    (isForHaproxy || settings.routes.some(({ within }) => within !== undefined))
  ) {
    throw fatalFault(
      message`${option(isForHaproxy ? "for" : "route")} needs to know what the log's times count`,
      message`Say so with {timeUnit}.`,
    );
  }
  const log = new RequestLog(trace, settings.routes);
  const model = yield* modelOf(log);
  // What was observed must be noted before any time changes.
  const wasOnTime = new Uint8Array(trace.table.size).map((_, row) => Number(log.wasOnTime(row)));
  const responses = responsesOf(
    gathered(log.latency, keepWhere(trace.table.rows(), (row) => !log.failureOf(row))),
    trace,
  );
  holdUntilStart(trace);
  if (settings.load !== 1) scaleTraffic(trace, log.byRelease, settings.load);
  return yield* retryWithCoarserTick(trace, function* () {
    const service = new Service(log, model.fleet, settings);
    const observed = new Tally(trace.table, service.demand);
    wasOnTime.forEach((isOnTime, row) => observed.add(row, isOnTime === 1));
    observed.responses = responses;
    const findings = { ...yield* compareQueues(service, model, isForHaproxy), observed };
    for (const warning of adviceWarnings(service, findings)) trace.warn(warning);
    return findings;
  });
}

function* compareQueues(
  service: Service,
  model: Model,
  isForHaproxy: boolean,
): Task<Omit<Findings, "observed">> {
  const { settings, log, possible, demand, unit, steadyWork } = service;
  const fifoSize = yield* plainSize(service);
  const fleet = settings.machines === undefined
    ? model.fleet ?? service.fleetOf(fifoSize ?? service.mostSize)
    : service.fleetWith(settings.machines);
  const tried = yield* asPart(tryQueues(service, fleet), 0, 0.4);
  const lines = tried.map(({ totals }) => totals);
  const isCalm = service.meetsGoal(lines[0].acceptedWeight);
  const chosen = isCalm ? 0 : lines.indexOf(recommended(lines));
  const queues = yield* asPart(withSizes(service, fleet, tried, fifoSize, chosen), 0.4, 0.6);
  const cancelled = isCalm || settings.cancel || settings.detail === "summary"
    ? undefined
    : yield* asPart(
      service.tally(
        { ...service.queueOf(queues[chosen].policy), cancel: true },
        service.lanes(fleet),
      ),
      0.6,
      0.7,
    );
  const best = yield* asPart(hindsight(service, fleet, lines), 0.7, 0.85);
  const bestSize = settings.detail === "page"
    ? undefined
    : yield* asPart(sizeWithHindsight(service, fleet, best.acceptedWeight, queues), 0.85, 0.85);
  const headroom = isCalm && settings.detail !== "summary"
    ? { factor: yield* headroomOf(service, fleet), sizeForTwice: yield* plainSize(service, 2) }
    : undefined;
  return {
    verdict: model.doubt ? "unknown" : isCalm ? "keep" : "change",
    log,
    model,
    fleet,
    unit,
    steadyWork,
    possible,
    demand,
    best: { totals: { ...best, policy: "best" }, size: bestSize },
    queues,
    use: queues[chosen],
    cancelling: cancelled && totalsOf(cancelled.onTime, cancelled.late, 0),
    headroom,
    haproxy: isForHaproxy ? yield* haproxyAdvice(service, fleet) : undefined,
    curves: settings.detail === "report" && !model.doubt
      ? yield* asPart(fleetCurves(service, fleet, queues), 0.85, 1)
      : [],
  };
}

function* tryQueues(service: Service, fleet: Fleet): Task<QueueResult[]> {
  const { settings, log: { table, trace } } = service;
  const policies = comparedPolicies(settings);
  // Outside the busy periods, every queue does as a plain one.
  const isBrief = service.isLong && fleet.shape === "workers" && !settings.cancel;
  const lanes = isBrief ? service.busyLanes(fleet) : service.lanes(fleet);
  const otherEnds = plainEnds(table, isBrief ? service.lanes(fleet) : []);
  const results: QueueResult[] = [];
  for (const [index, policy] of policies.entries()) {
    // Under one time limit, the first to come is the first that is due.
    const twin = policy === "edf" && hasOneWindow(table)
      ? results.find((result) => result.policy === "fifo-drop")
      : undefined;
    const replay = service.tally(
      service.queueOf(policy),
      policy === "fifo" && isBrief ? [] : lanes,
      otherEnds,
    );
    const tally = twin?.tally ??
      (yield* asPart(replay, index / policies.length, (index + 1) / policies.length));
    results.push({
      policy,
      tally,
      totals: { policy, ...totalsOf(tally.onTime, tally.late, trace.invalid) },
      size: undefined,
    });
  }
  return results;
}

/** The terminal's page shows a size only for `fifo`, which comes first, and for the chosen queue. */
function* withSizes(
  service: Service,
  fleet: Fleet,
  tried: QueueResult[],
  fifoSize: number | undefined,
  chosen: number,
): Task<QueueResult[]> {
  const results = [{ ...tried[0], size: fifoSize }];
  for (const result of tried.slice(1)) {
    const queue = service.queueOf(result.policy);
    const isChosen = result === tried[chosen];
    const twin = results.find(({ tally }) => tally === result.tally);
    const guess = results.findLast(({ size }) => size)?.size ?? service.leastSize;
    const size = twin?.size ??
      (isChosen || service.settings.detail !== "page"
        ? yield* sizeFor(service, queue, fleet, result.totals.acceptedWeight, guess)
        : undefined);
    results.push({
      ...result,
      size,
    });
  }
  return results;
}
