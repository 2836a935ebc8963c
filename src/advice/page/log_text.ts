// Says how the log was read, and what happened in it.

import { kindFieldOf } from "../../base/kinds.ts";
import { show } from "../../base/text/escape.ts";
import { counted, grouped } from "../../base/text/numbers.ts";
import type { FeedOptions } from "../../options/types.ts";
import { NO_ANSWER, NOT_STARTED, THREW } from "../../jobs/status.ts";
import { skipped } from "../../output/words.ts";
import type { RequestLog } from "../log/request_log.ts";
import { secondsOf } from "../tally.ts";
import { asSentence, type Wording } from "./wording.ts";

const FAILURES: Record<number, string> = {
  [NO_ANSWER]: "got no answer",
  [THREW]: "ended in an error",
  [NOT_STARTED]: "never began",
};
/** So many ways to fail are listed. */
const MOST_LISTED = 5;

export function readingText(words: Wording): string[] {
  const { table, stats, settings: { by, weight, log, options }, reporter: { notes } } = words.trace;
  const { demand, use, log: { routing } } = words.findings;
  const span = words.time(secondsOf(demand.last - demand.first, words.trace) * words.settings.load);
  const limit = words.limit === undefined
    ? "its own time limit"
    : `a limit of ${words.time(words.limit)}`;
  const hasKinds = typeof by?.field === "string" && routing.kinds.join() !== "";
  return [
    `${counted(table.size, words.noun)} in ${span}, each with ${limit}` +
    (routing.rules.some(({ within }) => within !== undefined)
      ? " unless its route has another"
      : "") +
    (typeof weight === "string" ? ` and weighed by ${show(weight)}` : ""),
    !log?.stamp && fieldsRead(options),
    ...notes,
    log?.isBehindQueue && "Its durations leave out any wait for a worker",
    !words.findings.model.doubt && modelText(words),
    hasKinds &&
    `Kinds are the ${kindFieldOf(options.by)?.isUrl ? "routes in" : "values of"} ${show(by.field)}`,
    stats.leftOut > 0 && `Left out ${counted(stats.leftOut, "record")} by --where`,
    skipped(use.totals).trim(),
  ].filter((line) => typeof line === "string" && line !== "").map((line) =>
    asSentence(line as string)
  );
}

export function happenedText(words: Wording): string {
  const { observed, possible, log, verdict } = words.findings;
  const { percentiles } = observed.responses;
  const hopeless = log.table.size - possible.count;
  const onTime = words.hasObserved
    ? `${grouped(observed.onTime.count)} of ${counted(log.table.size, words.noun)} were on time: ${
      words.share(observed)
    }.`
    : "The lengths are taken as work alone, so they do not show who was on time.";
  return [
    words.trace.settings.log?.isBehindQueue
      ? `Not counting any wait for a worker, ${onTime}`
      : onTime,
    log.failed > 0 && `${grouped(log.failed)} failed: ${failuresText(log)}.`,
    percentiles.length > 0 &&
    `Half${log.failed > 0 ? " of the others" : ""} took at most ${
      words.time(percentiles[50])
    }, and 99% at most ${words.time(percentiles[99])}.`,
    hopeless > 0 && verdict !== "unknown" &&
    `${grouped(hopeless)} would be late with no waiting at all, so the goal leaves them out.`,
  ].filter(Boolean).join(" ");
}

function failuresText({ failures }: RequestLog): string {
  const ways = [...failures].sort(([, a], [, b]) => b - a)
    .map(([status, count]) => `${grouped(count)} ${FAILURES[status] ?? `with status ${status}`}`);
  return ways.slice(0, MOST_LISTED).join(", ") + (ways.length > MOST_LISTED ? ", and more" : "");
}

function modelText(words: Wording): string {
  const { fleet } = words.findings.model;
  const { servedBy } = words.trace.settings;
  if (servedBy !== "auto") return "";
  if (fleet === undefined) return "The log shows no queue, so the lengths stay as they are";
  if (fleet.shape === "workers") {
    return `The log fits ${words.fleet(fleet)}${
      fleet.instances > 1 ? ", each instance" : ""
    } behind one queue; the time spent waiting is taken out of the lengths`;
  }
  return `The log fits a shared service, such as a processor or a pool, with ${
    words.fleet(fleet).replace(/^(\d\S* instances) with/, "$1 and")
  }: ` +
    `it works on so many requests at full speed, and more slow one another${
      fleet.thrashing > 0 ? " so much that less gets done" : ""
    }. ` +
    "Requests that came in a crowd get the lengths of calm ones";
}

function fieldsRead({ release, end, length }: FeedOptions<never>): string {
  const time = end ?? release ?? "release";
  const came = typeof time === "string"
    ? `${show(time)} marks the ${end ? "end" : "arrival"}`
    : "all came at once";
  return `No server's log: ${came}, and the length is ${show(length)}`;
}
