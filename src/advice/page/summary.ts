// The advice as one object, for a program.

import { type Decimal, formatDecimal, toNumeric } from "../../base/decimal.ts";
import type { Policy } from "../../queues/policies.ts";
import type { Findings, QueueResult, Result, Study } from "../findings.ts";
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
  /** The log's format, if one was recognised. */
  format: string | null;
  /** The valid jobs read. */
  jobs: number;
  /** The lines that were no requests. */
  passedOver: number;
  /** The jobs whose logged duration was within their window. */
  observed: number;
  /** The workers that served the log, if they are known. */
  servedBy: number | null;
  /** The workers on which the queues were compared. */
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
    /** The fewest workers that meet the goal, if any do. */
    needs: number | null;
    /** For a queue: the response times of the jobs that ran to their end, in seconds or the feed's own unit. */
    p50?: number | null;
    p99?: number | null;
  }[];
  /** Each kind's jobs, and those on time in the log and under the queue in `use`. The largest come first. */
  kinds: { kind: string; jobs: number; observed: number; accepted: number }[];
  /** A sentence for each reason to distrust the advice. */
  warnings: string[];
}

/** `figure` converts each exact weight. */
export function adviceOf(
  { trace, settings, findings }: Study,
  figure: (weight: Decimal) => number | bigint = toNumeric,
): Advice {
  const { table, stats, reporter: { warnings } } = trace;
  const lineOf = ({ totals: { policy, accepted, acceptedWeight, bound }, needs }: Result) => ({
    policy: policy!,
    accepted,
    acceptedWeight: figure(acceptedWeight),
    ...bound && { bound: figure(bound) },
    needs: needs ?? null,
  });
  const queueOf = (result: QueueResult) => {
    const { percentiles } = result.tally.responses;
    return { ...lineOf(result), p50: percentiles[50] ?? null, p99: percentiles[99] ?? null };
  };
  return {
    format: trace.settings.log?.name ?? null,
    jobs: table.size,
    passedOver: stats.passedOver,
    observed: findings?.observed.onTime.count ?? 0,
    servedBy: findings?.servedBy ?? null,
    machines: findings?.machines ?? settings.machines ?? 1,
    use: findings?.use.policy ?? "fifo",
    queues: findings ? [lineOf(findings.best), ...findings.queues.map(queueOf)] : [],
    kinds: findings ? kindsOf(findings, stats.kinds, findings.observed) : [],
    warnings: [...warnings],
  };
}

/** Each kind's jobs on time, in `before` and under the queue to use. None if no job names its kind. */
export function kindsOf(
  { demand, use }: Findings,
  names: readonly string[],
  before: Tally,
): Advice["kinds"] {
  if (names.join() === "") return [];
  return demand.kinds
    .map((jobs, kind) => ({
      kind: names[kind],
      jobs,
      observed: before.byKind[kind],
      accepted: use.tally.byKind[kind],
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
