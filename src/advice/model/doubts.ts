// The reasons for which a log cannot be advised on, each with the one step that would get an answer.

import { keepWhere } from "../../base/collections/columns.ts";
import { type Message, message } from "../../base/errors/message.ts";
import { counted, grouped, percent } from "../../base/text/numbers.ts";
import type { Log } from "../../input/formats/log.ts";
import { failureOf } from "../../jobs/status.ts";
import type { RequestLog } from "../log/request_log.ts";
import type { Check } from "./check.ts";
import type { Fit } from "./fit.ts";
import { retriesIn } from "./retries.ts";
import type { Split } from "./split.ts";

/** Past these shares of the requests, the demand or the capacity is more a guess than a figure. */
const MOST_RETRIED = 0.03;
const MOST_ABANDONED = 0.08;
const MOST_REFUSED = 1 / 3;
const MOST_UNEXPLAINED = 0.05;
/** With more refusals than this, a cap on the requests in flight is a bounded queue's, and hides nothing. */
const FEW_REFUSED = 0.01;

export interface Doubt {
  readonly reason: Message;
  readonly step: Message;
  /** A `where` test for each part of the log that the step is to be taken for. */
  readonly parts?: string[];
}

export interface Evidence {
  readonly fit: Fit;
  readonly check: Check | undefined;
  /** The failures that no lack of room explains. */
  readonly unexplained: number;
  /** The level at which the requests in flight stood still, if they did. */
  readonly cap: number | undefined;
  readonly split: Split | undefined;
}

const OUTCOME_LOG =
  "Put a Limiter in front of the service, if only with observeOnly, and advise on its outcomes.";
const CALMER_LOG = "Give it a log that begins at a calm time, and goes on into the overload.";

/** The first reason that holds, if any does. */
export function doubtOf(
  log: RequestLog,
  { fit, check, unexplained, cap, split }: Evidence,
): Doubt | undefined {
  const { table, trace: { settings } } = log;
  const part = (count: number) => percent(count / table.size);
  const [refused, abandoned] = ["refused", "abandoned"].map((failure) =>
    [...log.failures].reduce(
      (sum, [status, count]) => failureOf(status) === failure ? sum + count : sum,
      0,
    )
  );
  const retries = log.failed > MOST_RETRIED * table.size ? retriesIn(log) : 0;
  if (retries > MOST_RETRIED * table.size) {
    return {
      reason: `at least ${
        part(retries)
      } of the requests repeat one that had just failed, so clients retry, and the log does not show how many would have come to a healthy service`,
      step:
        message`Have the clients mark their retries in a header, log it, and leave those out with {where}.`,
    };
  }
  if (abandoned > MOST_ABANDONED * table.size && fit.source !== "log") {
    return {
      reason: `${
        part(abandoned)
      } of the requests timed out or were abandoned, and the log shows neither whether the service went on with them, nor whether their clients came again`,
      step: "Give it a log of a smaller overload, or of one in which clients wait longer.",
    };
  }
  if (unexplained > MOST_UNEXPLAINED * table.size) {
    return {
      reason: `${
        part(unexplained)
      } of the requests failed at times when the log shows no lack of room, so there is no telling whether a queue or more workers would have helped`,
      step:
        message`Find out why they failed, and leave those that are not due to load out with {where}.`,
    };
  }
  if (refused > MOST_REFUSED * table.size && !settings.isLimiterLog) {
    return {
      reason: `${
        part(refused)
      } of the requests were refused, and many of those may be retries of one another`,
      step: "Give it a log of a smaller overload.",
    };
  }
  if (fit.source === "user") return undefined;
  if (split) {
    const how = split.parts.length > 0
      ? ", by adding one of these to the command"
      : message`, with {where}`;
    return {
      ...split,
      step:
        message`One limiter before them all could do harm. Advise on each part that waits by itself${how}.`,
    };
  }
  if (cap !== undefined && refused <= FEW_REFUSED * table.size) return capDoubt(cap, settings.log);
  if (fit.wasNeverCalm) {
    return {
      reason:
        "the service was full for nearly all of the log, so that does not show how long a request takes without waiting",
      step: CALMER_LOG,
    };
  }
  if (
    fit.fleet === undefined &&
    keepWhere(table.rows(), (row) => table.fits(row)).length < table.size / 2
  ) {
    return {
      reason:
        "most requests were late, and the log has no calm time to show whether they waited or are just that long",
      step: message`${CALMER_LOG} Or, if they did not wait, pass {servedBy} none.`,
    };
  }
  if (check && check.mismatch > 1) return { reason: mismatchReason(check), step: OUTCOME_LOG };
}

export function mismatchReason({ lateInLog, lateInReplay }: Check): string {
  return `replayed as it was, the service has ${
    counted(lateInReplay, "request")
  } late where the log has ${grouped(lateInLog)}, or at other times. ` +
    "So the model does not fit: the service may have changed its size, stalled, or served out of order";
}

function capDoubt(cap: number, log: Log | undefined): Doubt {
  const still = `the requests in flight stood at about ${
    grouped(Math.round(cap))
  } for longer than chance allows`;
  if (log?.isBehindQueue) {
    return {
      reason:
        `${still}, so every worker was busy. ${log.name} logs only the time that a worker had a request, and not how long it had waited for one`,
      step: "Give it the log of the proxy or the queue in front.",
    };
  }
  return {
    reason:
      `${still}. Either the log was written behind the queue, or its clients waited for each answer, and both hide the true demand`,
    step: "Give it a log from in front of the queue, of requests that come at their own pace.",
  };
}
