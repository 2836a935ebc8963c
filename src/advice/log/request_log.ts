// A log's requests as the adviser studies them: in order, by kind and instance, with what became of each.

import { keepWhere, NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import { kindFieldOf } from "../../base/kinds.ts";
import type { RouteRule } from "../../base/routes.ts";
import type { HeldFeed } from "../../input/held_feed.ts";
import type { Feed } from "../../jobs/feed.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { type Failure, failureOf } from "../../jobs/status.ts";
import { spreadJobs } from "../../trace/spread.ts";
import { type Instances, instancesOf } from "./instances.ts";
import { applyRoutes, type Routing } from "./routes.ts";

/** A log's records, and what reading them has shown. */
export type Trace = Pick<HeldFeed, keyof Feed | "stats" | "reporter">;

export class RequestLog {
  readonly trace: Trace;
  readonly table: FeedTable;
  readonly routing: Routing;
  readonly instances: Instances;
  /** Every row in release order, and those that were for the service: a proxy answers some by itself. */
  readonly byRelease: Int32Array;
  readonly queued: Int32Array;
  /** Each row's time from arrival to end, as it was logged. */
  readonly latency: Float64Array;
  /** How many requests failed, by their status. */
  readonly failures: Map<number, number> = new Map();
  readonly failed: number = 0;

  /** The trace must have a request. */
  constructor(trace: Trace, rules: RouteRule[]) {
    const { table, settings, stats } = trace;
    if (table.optional.stamp) spreadJobs(trace);
    this.trace = trace;
    this.table = table;
    this.routing = applyRoutes(
      trace,
      stats.kinds,
      rules,
      kindFieldOf(settings.options.by)?.isUrl ?? false,
    );
    this.byRelease = sortRows(table.rows(), table.release);
    this.instances = instancesOf(table, this.byRelease);
    const isQueued = (row: number) =>
      this.instances.ofRow[row] !== NONE || this.failureOf(row) !== undefined;
    this.queued = this.byRelease.every(isQueued)
      ? this.byRelease
      : keepWhere(this.byRelease.slice(), isQueued);
    this.latency = new Float64Array(table.size);
    for (let row = 0; row < table.size; row++) {
      // Only a limiter logs the work apart from the waiting.
      this.latency[row] = table.lengthOf(row) +
        (settings.isLimiterLog ? table.optional.waited![row] : 0);
      if (this.failureOf(row) === undefined) continue;
      const status = table.optional.status![row];
      this.failures.set(status, (this.failures.get(status) ?? 0) + 1);
      this.failed++;
    }
  }

  failureOf(row: number): Failure | undefined {
    return failureOf(this.table.optional.status![row]);
  }

  wasOnTime(row: number): boolean {
    const { release, deadline } = this.table;
    return this.latency[row] <= deadline[row] - release[row] && this.failureOf(row) === undefined;
  }

  /** The rows that reached an instance and were not refused, in release order. */
  served(): Int32Array {
    const wasServed = (row: number) => {
      const failure = this.failureOf(row);
      return failure === undefined ||
        (failure !== "refused" && this.table.lengthOf(row) > 0 &&
          this.instances.ofRow[row] !== NONE);
    };
    return this.failed === 0 ? this.queued : keepWhere(this.queued.slice(), wasServed);
  }
}
