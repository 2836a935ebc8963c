// The results of studying a log, which the pages put into words.

import type { Totals, WeightSum } from "../jobs/totals.ts";
import type { Policy } from "../queues/policies.ts";
import type { HaproxyAdvice } from "./haproxy.ts";
import type { Demand } from "./log/demand.ts";
import type { RequestLog, Trace } from "./log/request_log.ts";
import type { Fleet } from "./model/fleet.ts";
import type { Model } from "./model/model.ts";
import type { AdviceSettings } from "./settings.ts";
import type { Tally } from "./tally.ts";

/** A log, and what came of it. There are no findings if it had no requests. */
export interface Study {
  readonly trace: Trace;
  readonly settings: AdviceSettings;
  readonly findings: Findings | undefined;
}

export interface Findings {
  readonly verdict: "keep" | "change" | "unknown";
  readonly log: RequestLog;
  readonly model: Model;
  /** The fleet on which the queues were tried, and the capacity by which that grows. */
  readonly fleet: Fleet;
  readonly unit: number;
  readonly steadyWork: number;
  /** The jobs that fit their own windows, of whose weight the goal is a share. */
  readonly possible: WeightSum;
  readonly demand: Demand;
  readonly observed: Tally;
  /** The terminal's page does without its size. */
  readonly best: Result;
  /** The plainest first, which is `fifo`. */
  readonly queues: readonly QueueResult[];
  /** The queue to recommend. */
  readonly use: QueueResult;
  /** The same if it stopped jobs at their deadlines. Undefined if it does, or if that is moot. */
  readonly cancelling: Totals | undefined;
  /** Set if `fifo` meets the goal. */
  readonly headroom: Headroom | undefined;
  readonly haproxy: HaproxyAdvice | undefined;
  /** For a report: each queue's share of the weight on time, on some fleets. */
  readonly curves: readonly Curve[];
}

/** The best timetable, or a queue. */
export interface Result {
  readonly totals: Totals;
  /** The least size of fleet with which it meets the goal, if any does and that was sought. */
  readonly size: number | undefined;
}

export interface QueueResult extends Result {
  readonly policy: Policy;
  readonly tally: Tally;
}

export interface Headroom {
  /** The fleet meets the goal at so many times the traffic. */
  readonly factor: number;
  /** What twice the traffic needs. */
  readonly sizeForTwice: number | undefined;
}

export interface Curve {
  readonly policy: Policy;
  readonly points: readonly { machines: number; share: number }[];
}

/** The capacity of a fleet of that size, as a whole number. */
export function capacityOf({ unit }: Findings, size: number | undefined): number | undefined {
  return size && Math.ceil(size * unit - 1e-9);
}
