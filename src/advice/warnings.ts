// Warns when a log is too short, too uniform or too unlike the model to advise on.

import { type Message, message } from "../base/errors/message.ts";
import { counted } from "../base/text/numbers.ts";
import type { Findings } from "./findings.ts";
import type { Service } from "./service.ts";

const FEWEST_JOBS = 100;
/** A replay of what happened may be off by this share of the jobs. */
const MOST_MISMATCH = 0.05;
/** In a log of free arrivals the peak is rare. This share of the jobs at the peak suggests a cap. */
const CAPPED_SHARE = 0.25;

export function* adviceWarnings(
  { trace, settings, peak, demand }: Service,
  findings: Findings,
): Generator<Message> {
  const { table } = trace;
  const { servedBy, machines, observed, possible, queues: [fifo] } = findings;
  const jobs = table.size;
  if (jobs < FEWEST_JOBS) {
    yield `the log has only ${
      counted(jobs, "request")
    }, too few to size a fleet by: use a longer log`;
  } else if (demand.first === demand.last) {
    yield message`all requests came at the same moment, so this is one batch: check {release}`;
  } else if (servedBy === undefined && peak.workers > 1 && peak.reached > CAPPED_SHARE * jobs) {
    yield `never more than ${peak.workers} requests were in flight, and often just so many. If the log was ` +
      "written behind a queue, or its clients waited for each answer, it hides the true demand";
  }
  if (possible.count < jobs / 2) {
    yield message`most requests take longer than their limit with no waiting at all, which no queue can mend: check {within} and {length}`;
  }
  const replaysLog = machines === servedBy && settings.load === 1 && !settings.cancel &&
    !trace.settings.isLimiterLog;
  if (replaysLog && Math.abs(fifo.totals.accepted - observed.onTime.count) > MOST_MISMATCH * jobs) {
    yield `replayed as it was, the service has ${fifo.totals.accepted} requests on time where the log has ` +
      `${observed.onTime.count}, so it may not be ${servedBy} workers behind one plain queue`;
  }
}
