// Takes the waiting out of a whole feed's lengths, or warns that it seems to be in them.

import { gathered } from "../../core/columns.ts";
import { type Message, message, option } from "../../model/message.ts";
import type { Ledger } from "../solver.ts";
import { Crowding, growthWarning, type Requests } from "./crowding.ts";
import { FifoService } from "./fifo_service.ts";
import { findWorkers, workOf } from "./find_workers.ts";

export const TRY_SERVED_BY: Message = message`To take it out, give the number of workers with ${
  option("servedBy")
}, or try ${option("servedBy")} auto`;

/** Returns the number of workers that served the jobs, if it is known. */
export function takeOutWaiting(ledger: Ledger, byRelease: Int32Array): number | undefined {
  const { table, settings: { servedBy, length, options } } = ledger;
  if (
    servedBy === undefined &&
    (length?.field === undefined || options.servedBy === "none" || !table.hasReleases)
  ) return undefined;
  const lengths = table.optional.length!;
  const requests = {
    arrival: gathered(table.release, byRelease),
    took: gathered(lengths, byRelease),
  };
  if (servedBy === undefined) return void doubtLengths(ledger, requests, TRY_SERVED_BY);
  const { workers, work } = servedBy === "auto"
    ? withUnknownWorkers(ledger, requests, byRelease)
    : withWorkers(ledger, requests, servedBy);
  for (let at = 0; at < byRelease.length; at++) lengths[byRelease[at]] = work[at];
  return workers;
}

interface Served {
  readonly workers: number | undefined;
  readonly work: Float64Array;
}

function withWorkers(ledger: Ledger, requests: Requests, workers: number): Served {
  const service = new FifoService(workers);
  const work = workOf(requests, service);
  const misfit = hasRoughTimes(ledger, requests) ? undefined : service.misfit;
  const growth = misfit ? undefined : new Crowding(requests).growthOf(work);
  if (misfit) ledger.warn(misfit);
  if (growth) {
    ledger.warn(
      growthWarning(
        growth,
        message`That is with ${
          option("servedBy")
        } ${workers}, which does not fit: there were fewer workers, or they shared a processor`,
      ),
    );
  }
  return { workers, work };
}

function withUnknownWorkers(ledger: Ledger, logged: Requests, byRelease: Int32Array): Served {
  const { waited } = ledger.table.optional;
  const requests = waited ? afterQueue(logged, gathered(waited, byRelease)) : logged;
  const isRough = hasRoughTimes(ledger, logged);
  const crowding = new Crowding(requests);
  const found = isRough ? undefined : findWorkers(requests, crowding);
  const hasQueued = requests !== logged;
  const workers = found?.workers ??
    (hasQueued ? findWorkers(logged, new Crowding(logged))?.workers : undefined);
  const growth = found ? undefined : crowding.growthOf(requests.took);
  if (found || hasQueued) {
    const fleet = workers === undefined
      ? ""
      : `the log fits ${workers} worker${workers === 1 ? "" : "s"} behind one queue; `;
    ledger.note(
      `${fleet}the time spent waiting${found ? "" : " in the proxy"} is taken out of the lengths`,
    );
  } else if (growth === undefined) {
    ledger.note(
      `${
        isRough ? "the times are too coarse to show the workers" : "the log shows no queue"
      }, so the lengths stay as they are`,
    );
  }
  if (growth) {
    const reason = isRough
      ? message`The times are too coarse to show the workers: give their number with ${
        option("servedBy")
      }`
      : message`No number of workers behind one queue fits, so the lengths stay. The service may share its processor, serve out of order, or be several`;
    ledger.warn(growthWarning(growth, reason));
  }
  return { workers, work: found?.work ?? requests.took };
}

/** The requests as they left a proxy's queue, which keeps their order. The same if none waited there. */
function afterQueue(logged: Requests, waited: Float64Array): Requests {
  if (!waited.some((wait) => wait > 0)) return logged;
  const arrival = logged.arrival.map((time, at) => time + waited[at]);
  return { arrival, took: logged.took.map((took, at) => Math.max(0, took - waited[at])) };
}

export function doubtLengths(ledger: Ledger, requests: Requests, wayOut: Message): void {
  const growth = new Crowding(requests).growthOf(requests.took);
  if (growth) ledger.warn(growthWarning(growth, wayOut));
}

/** Whether the times were cut to a unit that is long beside the quicker requests. */
function hasRoughTimes({ settings, timeline }: Ledger, { took }: Requests): boolean {
  if (settings.spread === undefined) return false;
  const unit = timeline.stepsUp(timeline.own(settings.spread));
  return took.reduce((count, duration) => duration < 10 * unit ? count + 1 : count, 0) >
    took.length / 10;
}
