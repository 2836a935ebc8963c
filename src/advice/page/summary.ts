// The advice as one object, for a program.

import { type Decimal, formatDecimal, toNumeric } from "../../base/decimal.ts";
import type { Policy } from "../../queues/policies.ts";
import {
  capacityOf,
  type Findings,
  type QueueResult,
  type Result,
  type Study,
} from "../findings.ts";
import type { Tally } from "../tally.ts";

/**
 * What `advise` has found. Later releases may add keys and queues.
 *
 * @example
 * ```ts
 * import type { Advice } from "@punctual/schedule";
 *
 * const workers = ({ queues, use }: Advice) => queues.find(({ policy }) => policy === use)?.needs;
 * ```
 */
export interface Advice {
  /** Whether the service meets the goal as it is. If that is `"unknown"`, the rest is a guess, and `warnings` say why. */
  verdict: "keep" | "change" | "unknown";
  /** The log's format, if one was recognised. */
  format: string | null;
  /** The valid jobs read. */
  jobs: number;
  /** The lines that were no requests. */
  passedOver: number;
  /** The jobs that succeeded within their time limits. */
  observed: number;
  /** The jobs that were refused, timed out, were abandoned, or got an error of the server's. */
  failed: number;
  /** The service, if the log shows it. `capacity` is how many requests all its instances can work on at full speed. */
  service: { shape: "workers" | "shared"; capacity: number; instances: number } | null;
  /** The workers that served the log, if its shape is `"workers"`. */
  servedBy: number | null;
  /** The concurrency, of all instances together, on which the queues were compared. */
  machines: number;
  /** The queue to use. */
  use: Policy;
  /** The best timetable, and then each queue. */
  queues: {
    policy: Policy | "best";
    accepted: number;
    acceptedWeight: number | bigint;
    /** For the best timetable: no timetable has more weight. */
    bound?: number | bigint;
    /** The least capacity that meets the goal, if any does. */
    needs: number | null;
    /** For a queue: the response times of the jobs that ran to their end, in seconds or the feed's own unit. */
    p50?: number | null;
    p99?: number | null;
  }[];
  /** Each kind's jobs, and those on time in the log and under the queue in `use`. The largest come first. */
  kinds: { kind: string; jobs: number; observed: number; accepted: number }[];
  /** For HAProxy: lines for a backend, `maxconn` for each of its servers, and the jobs on time with those. */
  haproxy?: { accepted: number; maxconn: number; lines: string[] };
  /** A sentence for each reason to distrust the advice. */
  warnings: string[];
}

/** `figure` converts each exact weight. */
export function adviceOf(
  { trace, settings, findings }: Study,
  figure: (weight: Decimal) => number | bigint = toNumeric,
): Advice {
  const { table, stats, reporter: { warnings } } = trace;
  const lineOf = ({ totals: { policy, accepted, acceptedWeight, bound }, size }: Result) => ({
    policy: policy!,
    accepted,
    acceptedWeight: figure(acceptedWeight),
    ...bound && { bound: figure(bound) },
    needs: capacityOf(findings!, size) ?? null,
  });
  const queueOf = (result: QueueResult) => {
    const { percentiles } = result.tally.responses;
    return { ...lineOf(result), p50: percentiles[50] ?? null, p99: percentiles[99] ?? null };
  };
  const logged = findings?.model.fleet;
  const haproxy = findings?.haproxy;
  return {
    verdict: findings?.verdict ?? "unknown",
    format: trace.settings.log?.name ?? null,
    jobs: table.size,
    passedOver: stats.passedOver,
    observed: findings?.observed.onTime.count ?? 0,
    failed: findings?.log.failed ?? 0,
    service: logged
      ? { shape: logged.shape, capacity: logged.capacity, instances: logged.instances }
      : null,
    servedBy: logged?.shape === "workers" ? logged.capacity : null,
    machines: findings?.fleet.limit ?? settings.machines ?? 1,
    use: findings?.use.policy ?? "fifo",
    queues: findings ? [lineOf(findings.best), ...findings.queues.map(queueOf)] : [],
    kinds: findings ? kindsOf(findings, findings.use.tally, findings.observed) : [],
    ...haproxy &&
      {
        haproxy: {
          accepted: haproxy.tally.onTime.count,
          maxconn: haproxy.maxconn,
          lines: haproxy.lines,
        },
      },
    warnings: [...warnings],
  };
}

/** Each kind's jobs on time, in `before` and in `after`. None if no job names its kind. */
export function kindsOf(
  { demand, log: { routing: { kinds: names } } }: Findings,
  after: Tally,
  before: Tally,
): Advice["kinds"] {
  if (names.join() === "") return [];
  return demand.kinds
    .map((jobs, kind) => ({
      kind: names[kind],
      jobs,
      observed: before.byKind[kind],
      accepted: after.byKind[kind],
    }))
    .filter(({ jobs }) => jobs > 0)
    .sort((a, b) => b.jobs - a.jobs);
}

export function adviceLine(study: Study): string {
  // A weight is written with all its digits, which a double may not hold.
  const weights: string[] = [];
  const advice = adviceOf(study, (weight) => weights.push(formatDecimal(weight)) - 1);
  const line = JSON.stringify(advice).replace(
    /(?<=,"(?:acceptedWeight|bound)":)\d+/g,
    (index) => weights[Number(index)],
  );
  return `${line}\n`;
}
