// What the advisor has found out about a service. The views put it into words.

import type { Totals } from "../jobs/totals.ts";
import type { WeightSum } from "../jobs/weight_sum.ts";
import type { Policy } from "../queues/policies.ts";
import type { Demand } from "./demand.ts";
import type { Tally } from "./tally.ts";

export interface Findings {
  /** The workers that served the log, if they are known, and those on which the queues were tried. */
  readonly servedBy: number | undefined;
  readonly machines: number;
  /** The jobs that fit their own windows, of whose weight the goal is a share. */
  readonly possible: WeightSum;
  readonly demand: Demand;
  readonly observed: Tally;
  readonly best: Result;
  /** The plainest first, which is `fifo`. */
  readonly queues: readonly QueueResult[];
  /** The queue to recommend. */
  readonly use: QueueResult;
  /** The same if it stopped jobs at their deadlines. Undefined if it does, or if that is moot. */
  readonly cancelling: Totals | undefined;
  /** Set if `fifo` meets the goal. */
  readonly headroom: Headroom | undefined;
  /** For a report: each queue's share of the weight on time, on some fleets. */
  readonly curves: readonly Curve[];
}

/** The best timetable, or a queue. */
export interface Result {
  readonly totals: Totals;
  /** The fewest workers with which it meets the goal, if any do. */
  readonly needs: number | undefined;
}

export interface QueueResult extends Result {
  readonly policy: Policy;
  readonly tally: Tally;
}

export interface Headroom {
  /** The fleet meets the goal at so many times the traffic. */
  readonly factor: number;
  /** What twice the traffic needs. */
  readonly needsForTwice: number | undefined;
}

export interface Curve {
  readonly policy: Policy;
  readonly points: readonly { machines: number; share: number }[];
}
