// Makes a model of the service from its log, and judges whether to trust it.

import { gathered } from "../../base/collections/columns.ts";
import { asPart, type Task } from "../../base/task.ts";
import { crowdOf } from "../../trace/capacity.ts";
import { capOf } from "../../trace/capped.ts";
import { lendLengths } from "../../trace/lend_lengths.ts";
import type { RequestLog } from "../log/request_log.ts";
import { checkModel, unexplainedFailures } from "./check.ts";
import { type Doubt, doubtOf, mismatchReason } from "./doubts.ts";
import { fitService } from "./fit.ts";
import type { Fleet } from "./fleet.ts";
import { splitOf } from "./split.ts";

export interface Model {
  /** The service as it was, if the log shows that. */
  readonly fleet: Fleet | undefined;
  /** Some lengths are not those that the user gave or the log has. */
  readonly isEstimated: boolean;
  /** The failures that no lack of room explains. */
  readonly unexplained: number;
  /** Set if the verdict must be that we do not know. */
  readonly doubt: Doubt | undefined;
}

/** Leaves each request with its own work for a length. */
export function* modelOf(log: RequestLog): Task<Model> {
  const { table, trace } = log;
  const served = log.served();
  const fit = fitService(log, served);
  const isFitted = fit.fleet !== undefined && fit.source !== "log" && !trace.settings.isLimiterLog;
  const check = isFitted ? yield* asPart(checkModel(log, served, fit.fleet), 0, 0) : undefined;
  const fleet = check?.fleet ?? fit.fleet;
  if (log.failed > 0) {
    const lenders = fit.lenders ?? served.filter((row) => !log.failureOf(row));
    lendLengths(table, lenders, log.queued.filter((row) => log.failureOf(row)));
  }
  const unexplained = yield* asPart(unexplainedFailures(log, fleet), 0, 0);
  const cap = fit.source === "model" ? capIn(log, served, fleet) : undefined;
  const split = fit.source === "user"
    ? undefined
    : splitOf(log, served, check !== undefined && check.mismatch > 1);
  const doubt = doubtOf(log, { fit, check, unexplained, cap, split });
  if (doubt) trace.warn(doubt.reason);
  else if (check && check.mismatch > 1) trace.warn(mismatchReason(check));
  return { fleet, isEstimated: fleet !== undefined || log.failed > 0, doubt, unexplained };
}

function capIn(
  { trace, table, latency }: RequestLog,
  served: Int32Array,
  fleet: Fleet | undefined,
): number | undefined {
  const { settings: { spread }, timeline } = trace;
  const requests = { arrival: gathered(table.release, served), took: gathered(latency, served) };
  const resolution = spread ? timeline.stepsUp(timeline.own(spread)) : 0;
  const crowd = fleet ? crowdOf(fleet.capacity) : Infinity;
  const cap = capOf(requests, resolution, crowd);
  if (cap !== undefined || trace.settings.log?.name !== "apache" || resolution === 0) return cap;
  // The lines of gunicorn and Tomcat look like Apache's, but their stamps mark the end.
  const arrival = Float64Array.from(requests.arrival, (end, at) => end - requests.took[at]);
  return capOf({ ...requests, arrival }, resolution, crowd);
}
