// The results of studying a log, which the pages put into words.

import type { HeldFeed } from "../input/held_feed.ts";
import type { Feed } from "../jobs/feed.ts";
import type { Totals } from "../jobs/totals.ts";
import type { WeightSum } from "../jobs/weight_sum.ts";
import type { Policy } from "../queues/policies.ts";
import type { Demand } from "./demand.ts";
import type { AdviceSettings } from "./settings.ts";
import type { Tally } from "./tally.ts";

/** A log's requests, and what reading them has shown. */
export type Trace = Pick<HeldFeed, keyof Feed | "stats" | "reporter">;

/** A log, and what came of it. There are no findings if it had no requests. */
export interface Study {
  readonly trace: Trace;
  readonly settings: AdviceSettings;
  readonly findings: Findings | undefined;
}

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
