// Fits a model of the service to its log, and leaves each request with its own work, without any waiting.

import { type Column, gathered, NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import {
  calmTest,
  crowdOf,
  estimateCapacity,
  processorOf,
  wasEverCalm,
} from "../../trace/capacity.ts";
import { findWorkers } from "../../trace/find_workers.ts";
import type { TypedRequests } from "../../trace/in_flight.ts";
import { lendLengths } from "../../trace/lend_lengths.ts";
import { Overlaps } from "../../trace/overlaps.ts";
import { hasRoughTimes, withWorkers } from "../../trace/waiting.ts";
import type { RequestLog } from "../log/request_log.ts";
import { type Fleet, resizedFleet, workerFleet } from "./fleet.ts";

/** Fewer requests than this that waited in a logged queue do not show its workers. */
const FEWEST_WAITS = 5;

export interface Fit {
  /** Undefined if the log does not show the service's size, as when it was never full. */
  readonly fleet: Fleet | undefined;
  /** The lengths are the user's word, or were logged apart from the waiting, or follow from the model. */
  readonly source: "user" | "log" | "model";
  /** The service was full, with too few calm times to show its capacity. */
  readonly wasNeverCalm?: boolean;
  /** The rows whose lengths are typical of their kinds, if not all that succeeded are. */
  readonly lenders?: Int32Array;
}

export function fitService(log: RequestLog, served: Int32Array): Fit {
  const { table, instances, trace: { settings: { servedBy, length, isLimiterLog } } } = log;
  if (typeof servedBy === "number") return believe(log, served, servedBy);
  if (servedBy === undefined || length!.field === undefined || served.length === 0) {
    return { fleet: undefined, source: "user" };
  }
  const { waited } = table.optional;
  const hasQueued = waited !== undefined && served.some((row) => waited[row] > 0);
  const { rows, requests } = endToEnd(log, served, hasQueued ? waited : undefined);
  const overlaps = new Overlaps(requests);
  const capacity = estimateCapacity(overlaps);
  const found = hasRoughTimes(log.trace, requests) ? undefined : findWorkers(overlaps, capacity);
  if (found) {
    setLengths(table, rows, found.work);
    return {
      fleet: workerFleet(instances.count * found.workers, instances.count),
      source: hasQueued ? "log" : "model",
    };
  }
  if (capacity === undefined) {
    setLengths(table, rows, requests.took);
    const workers = hasQueued
      ? workersBehindQueue(overlaps, (at) => waited[rows[at]] > 0)
      : undefined;
    const fleet = workers === undefined
      ? undefined
      : workerFleet(instances.count * workers, instances.count);
    return { fleet, source: hasQueued || isLimiterLog ? "log" : "model" };
  }
  const processor = processorOf(overlaps, capacity);
  const isCalm = calmTest(overlaps, processor.capacity);
  const lenders = rows.filter((row, at) => isCalm(at) && !log.failureOf(row));
  const crowd = crowdOf(processor.capacity);
  setLengths(table, rows, overlaps.workOn(processor));
  lendLengths(table, lenders, rows.filter((_, at) => overlaps.found[at] >= crowd));
  const shared: Fleet = { ...workerFleet(1), ...processor, shape: "shared", servesInTurn: false };
  const total = Number((instances.count * processor.capacity).toPrecision(3));
  return {
    fleet: resizedFleet(shared, total, instances.count),
    source: hasQueued ? "log" : "model",
    wasNeverCalm: !wasEverCalm(overlaps, capacity),
    lenders,
  };
}

/** Workers that cannot be shared out evenly are taken to have had one queue. */
function believe(log: RequestLog, served: Int32Array, workers: number): Fit {
  const { table, instances, trace } = log;
  const fleet = workerFleet(workers, workers % instances.count === 0 ? instances.count : 1);
  if (trace.settings.isLimiterLog) return { fleet, source: "user" };
  const { rows, requests } = endToEnd(log, served, undefined, fleet.instances);
  setLengths(table, rows, withWorkers(trace, requests, workers / fleet.instances).work);
  return { fleet, source: "user" };
}

/**
 * The requests of one instance after those of another, so that a method for one queue sees them all.
 * With `waited`, they arrive as they left the logged queue.
 */
function endToEnd(
  log: RequestLog,
  served: Int32Array,
  waited: Column | undefined,
  count = log.instances.count,
): { rows: Int32Array; requests: TypedRequests } {
  const { table, latency, instances: { ofRow } } = log;
  const first = table.release[served[0]];
  const span =
    served.reduce((most, row) => Math.max(most, table.release[row] + latency[row] - first), 0) + 1;
  const arrivals = new Float64Array(table.size);
  for (const row of served) {
    arrivals[row] = table.release[row] - first + (waited?.[row] ?? 0) +
      (count > 1 ? ofRow[row] * span : 0);
  }
  const rows = sortRows(served.slice(), arrivals);
  const took = gathered(latency, rows);
  for (let at = 0; waited && at < rows.length; at++) {
    took[at] = Math.max(0, took[at] - waited[rows[at]]);
  }
  const kind = rows.map((row) => log.failureOf(row) ? NONE : table.kindOf(row));
  return { rows, requests: { arrival: gathered(arrivals, rows), took, kind } };
}

/** A request that has waited takes the last free worker. Stamps are rounded, so the usual count is taken. */
function workersBehindQueue(
  { found }: Overlaps,
  hasWaited: (request: number) => boolean,
): number | undefined {
  const counts = found.filter((_, request) => hasWaited(request)).sort();
  return counts.length < FEWEST_WAITS ? undefined : counts[counts.length >> 1] + 1;
}

function setLengths(table: FeedTable, rows: Int32Array, lengths: Float64Array): void {
  const column = table.optional.length!;
  for (let at = 0; at < rows.length; at++) column[rows[at]] = Math.round(lengths[at]);
}
