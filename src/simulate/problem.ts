// What the solvers and the replays are given.

import type { Threads } from "../base/threads.ts";
import type { Feed } from "../jobs/feed.ts";
import type { Policy } from "../queues/policies.ts";

/** What a replayed queue may know and do. */
export interface QueueSettings {
  readonly blind: boolean;
  readonly cancel: boolean;
}

/** What is to be found out about a feed. */
export interface SolveSettings extends QueueSettings {
  /** For a capacity curve, the most machines. */
  readonly machines: number;
  /** Totals for each number of machines. */
  readonly capacity: boolean;
  /** Totals for the best timetable and for each policy. */
  readonly compare: boolean;
  /** The one queue to replay, in place of the best timetable. */
  readonly policy: Policy | undefined;
}

/** All the jobs of a feed or of a part of one, and what is to be found out about them. */
export interface Problem extends Pick<Feed, "table" | "timeline" | "invalid"> {
  readonly settings: SolveSettings;
  /** Whether anyone will ask for the timetable itself. */
  readonly wantsPlaces?: boolean;
  /** Only the command has them. */
  readonly threads?: Threads | undefined;
}
