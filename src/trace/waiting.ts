// Takes the waiting out of a whole feed's latencies, or warns that they seem to include it.

import { gathered } from "../base/collections/columns.ts";
import { type Message, message } from "../base/errors/message.ts";
import type { Feed } from "../jobs/feed.ts";
import { estimateCapacity } from "./capacity.ts";
import { FifoService } from "./fifo_service.ts";
import { findWorkers, workOf } from "./find_workers.ts";
import { growthWarning, InFlight, type Requests, type TypedRequests } from "./in_flight.ts";
import { Overlaps } from "./overlaps.ts";

export const TRY_SERVED_BY: Message =
  message`To take it out, give the number of workers with {servedBy}, or try {servedBy} auto`;

/** Returns the number of workers that served the jobs, if it is known. */
export function takeOutWaiting(feed: Feed, byRelease: Int32Array): number | undefined {
  const { table, settings: { servedBy, length, hasNoWaiting } } = feed;
  if (
    servedBy === undefined &&
    (length?.field === undefined || hasNoWaiting || !table.hasReleases)
  ) return undefined;
  const lengths = table.optional.length!;
  const requests = {
    arrival: gathered(table.release, byRelease),
    took: gathered(lengths, byRelease),
  };
  if (servedBy === undefined) return void warnOfWaiting(feed, requests, TRY_SERVED_BY);
  const { workers, work } = servedBy === "auto"
    ? withUnknownWorkers(
      feed,
      { ...requests, kind: byRelease.map((row) => table.kindOf(row)) },
      byRelease,
    )
    : withWorkers(feed, requests, servedBy);
  for (let at = 0; at < byRelease.length; at++) lengths[byRelease[at]] = work[at];
  return workers;
}

interface Served {
  readonly workers: number | undefined;
  readonly work: Float64Array;
}

export function withWorkers(feed: Feed, requests: Requests, workers: number): Served {
  const service = new FifoService(workers);
  const work = workOf(requests, service);
  const mismatch = hasRoughTimes(feed, requests) ? undefined : service.mismatch;
  const growth = mismatch ? undefined : new InFlight(requests).growthOf(work);
  if (mismatch) feed.warn(mismatch);
  if (growth) {
    feed.warn(
      growthWarning(
        growth,
        message`That is with {servedBy} ${workers}, which does not fit: there were fewer workers, or they shared a processor`,
      ),
    );
  }
  return { workers, work };
}

function withUnknownWorkers(feed: Feed, logged: TypedRequests, byRelease: Int32Array): Served {
  const { waited } = feed.table.optional;
  const requests = waited ? afterQueue(logged, gathered(waited, byRelease)) : logged;
  const isRough = hasRoughTimes(feed, logged);
  const found = isRough ? undefined : workersOf(requests);
  const hasQueued = requests !== logged;
  const workers = found?.workers ??
    (hasQueued ? workersOf(logged)?.workers : undefined);
  const growth = found ? undefined : new InFlight(requests).growthOf(requests.took);
  if (found || hasQueued) {
    const fleet = workers === undefined
      ? ""
      : `the log fits ${workers} worker${workers === 1 ? "" : "s"} behind one queue; `;
    feed.note(
      `${fleet}the time spent waiting${found ? "" : " in the proxy"} is taken out of the lengths`,
    );
  } else if (growth === undefined) {
    feed.note(
      `${
        isRough ? "the times are too coarse to show the workers" : "the log shows no queue"
      }, so the lengths stay as they are`,
    );
  }
  if (growth) {
    const reason = isRough
      ? message`The times are too coarse to show the workers: give their number with {servedBy}`
      : message`No number of workers behind one queue fits, so the lengths stay. The service may share its processor, serve out of order, or be several`;
    feed.warn(growthWarning(growth, reason));
  }
  return { workers, work: found?.work ?? requests.took };
}

function workersOf(requests: TypedRequests): Served | undefined {
  const overlaps = new Overlaps(requests);
  return findWorkers(overlaps, estimateCapacity(overlaps));
}

/** The requests as they left a proxy's queue, which keeps their order. The same if none waited there. */
function afterQueue(logged: TypedRequests, waited: Float64Array): TypedRequests {
  if (!waited.some((wait) => wait > 0)) return logged;
  const arrival = logged.arrival.map((time, at) => time + waited[at]);
  return {
    ...logged,
    arrival,
    took: logged.took.map((took, at) => Math.max(0, took - waited[at])),
  };
}

export function warnOfWaiting(feed: Feed, requests: Requests, wayOut: Message): void {
  const growth = new InFlight(requests).growthOf(requests.took);
  if (growth) feed.warn(growthWarning(growth, wayOut));
}

/** Whether the times were cut to a unit that is long beside the quicker requests. */
export function hasRoughTimes({ settings, timeline }: Feed, { took }: Requests): boolean {
  if (settings.spread === undefined) return false;
  const unit = timeline.stepsUp(timeline.own(settings.spread));
  return took.reduce((count, duration) => duration < 10 * unit ? count + 1 : count, 0) >
    took.length / 10;
}
