// The advice as HAProxy's configuration: a limit on each server, a timeout in the queue, and a priority
// class for each route, with the most weight for its work first.

import { indexes, NONE } from "../base/collections/columns.ts";
import { compare } from "../base/decimal.ts";
import { kindFieldOf } from "../base/kinds.ts";
import { expressionOf } from "../base/routes.ts";
import { asPart, type Task } from "../base/task.ts";
import type { PolicyRule } from "../queues/discipline.ts";
import { byLeast } from "../queues/ranked_queue.ts";
import { quantileOf } from "../trace/in_flight.ts";
import type { Fleet } from "./model/fleet.ts";
import { plainEnds } from "./model/simulator.ts";
import type { Service } from "./service.ts";
import { secondsOf, type Tally } from "./tally.ts";

/** So many of the largest kinds get a class of their own. */
const MOST_CLASSES = 20;
/** The timeouts to try, as shares of the usual time limit. */
const TIMEOUTS = [0.8, 0.6, 0.9, 0.7, 0.5, 0.3];
/** What HAProxy's parser and a regular expression both take for plain text, the wildcards and the parameters. */
const PLAIN_ROUTE = /^\/[\w/.:*~@=,{}<>-]*$/;

/** HAProxy takes the lowest class first, and within a class the oldest request. */
const BY_CLASS: PolicyRule = { discipline: byLeast((jobs, job) => jobs.weight[job]) };

export interface HaproxyAdvice {
  readonly tally: Tally;
  readonly maxconn: number;
  readonly lines: string[];
}

export function* haproxyAdvice(service: Service, fleet: Fleet): Task<HaproxyAdvice> {
  const { table, trace, queued, routing } = service.log;
  const classes = classesOf(service);
  const classOf = indexes(table.size).map((row) => classes.get(table.kindOf(row)) ?? 0);
  const limits = Float64Array.from(queued, (row) => table.deadline[row] - table.release[row])
    .sort();
  const limit = 1000 * secondsOf(quantileOf(limits, 0.5), trace);
  // The queue is the backend's, so one serves all instances.
  const maxconn = Math.ceil(fleet.limit / fleet.instances);
  const pooled = { ...fleet, instances: 1, limit: maxconn * fleet.instances };
  const lanes = service.lanes(pooled);
  const queue = { policy: "fifo-drop", rule: BY_CLASS, blind: true } as const;
  const deadline = new Float64Array(table.size);
  const otherEnds = plainEnds(table, []);
  let best: { timeout: number; tally: Tally } | undefined;
  for (const share of TIMEOUTS) {
    const timeout = Math.min(2 ** 31 - 1, Math.max(1, Math.round(share * limit)));
    const steps = timeout / 1000 / secondsOf(1, trace);
    for (let row = 0; row < table.size; row++) deadline[row] = table.release[row] + steps;
    // The queue knows only its timeout and the classes, which stand in for deadlines and weights.
    const jobs = { ...service.replays.columns, deadline, weight: classOf };
    const tally = yield* asPart(service.tally(queue, lanes, otherEnds, jobs), 0, 0);
    if (!best || compare(tally.onTime.weight, best.tally.onTime.weight) > 0) {
      best = { timeout, tally };
    }
  }
  // A later line overrules an earlier one, so the first rule comes last, and a template before a plain path.
  const isOfUrl = kindFieldOf(trace.settings.options.by)?.isUrl ?? false;
  const parameters = (kind: number) => routing.kinds[kind].split(/\/[:{<]/).length;
  const rank = (kind: number) =>
    routing.rules.findIndex(({ pattern }) => pattern === routing.kinds[kind]) >>> 0;
  const lines = [...classes].sort(([a], [b]) => rank(b) - rank(a) || parameters(b) - parameters(a))
    .map(([kind, priority]) =>
      `http-request set-priority-class int(${priority}) if { path_reg ^${
        expressionOf(routing.kinds[kind], isOfUrl)
      }$ }`
    );
  return { tally: best!.tally, maxconn, lines: [`timeout queue ${best!.timeout}ms`, ...lines] };
}

/** By kind. Class 0 is left for all other requests, and has its place among these by their mean. */
function classesOf({ log: { table, routing }, demand }: Service): Map<number, number> {
  if (routing.kinds.length < 2) return new Map();
  const named = [...routing.kinds.keys()]
    .filter((kind) => PLAIN_ROUTE.test(routing.kinds[kind]))
    .sort((a, b) => demand.kinds[b] - demand.kinds[a])
    .slice(0, MOST_CLASSES);
  const sums = new Map([...named, NONE].map((kind) => [kind, { work: 0, weight: 0 }]));
  for (let row = 0; row < table.size; row++) {
    const sum = sums.get(table.kindOf(row)) ?? sums.get(NONE)!;
    sum.work += table.lengthOf(row);
    sum.weight += table.weight[row];
  }
  const costOf = (kind: number) => sums.get(kind)!.work / sums.get(kind)!.weight;
  const ranked = named.toSorted((a, b) => costOf(a) - costOf(b));
  // If the log has no others, one that comes later goes in the middle.
  const cheaper = costOf(NONE) >= 0
    ? ranked.filter((kind) => costOf(kind) < costOf(NONE)).length
    : Math.ceil(ranked.length / 2);
  return new Map(ranked.map((kind, place) => [kind, place - cheaper + (place < cheaper ? 0 : 1)]));
}
