// A job of the feed as the checker sees it, in exact times.

import type { Decimal } from "../base/decimal.ts";

/** When a job may run, and for how long it holds a machine. */
export interface Window {
  readonly release: Decimal;
  readonly deadline: Decimal;
  readonly length: Decimal;
}

export interface FeedJob extends Window {
  /** The same for records that are equal as JSON. */
  readonly key: string;
  readonly weight: Decimal;
}
