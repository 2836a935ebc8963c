// Simulates more traffic, by moving the arrivals closer together.

import { add, times, ZERO } from "../../base/decimal.ts";
import type { Feed } from "../../jobs/feed.ts";
import type { Timebase } from "../../jobs/timebase.ts";
import { FAR } from "../../core/job_table.ts";
import type { JobColumns } from "../../simulate/replay.ts";

/** Ticks are made this many places finer, so that rounding the releases changes next to nothing. */
const FINER_PLACES = 3;

/** Windows keep their length, and `byRelease` its order. */
export function scaleTraffic(trace: Feed, byRelease: Int32Array, load: number): void {
  const { table } = trace;
  const before = trace.timeline as Timebase;
  const span = table.release[byRelease[byRelease.length - 1]] - table.release[byRelease[0]];
  const slack = times(before.step, Math.ceil(span * Math.max(0, 1 / load - 1)));
  const timebase = before.toMeasure([], [add(times(before.step, before.reach), slack)])
    .refined(before.tickPlaces + FINER_PLACES, ZERO);
  if (timebase !== before) trace.useTimeline(timebase);
  table.widenTimes();
  const { release, deadline } = table;
  const first = release[byRelease[0]];
  for (const row of byRelease) {
    const moved = first + Math.round((release[row] - first) / load);
    if (deadline[row] < FAR) deadline[row] = Math.min(FAR, deadline[row] - release[row] + moved);
    release[row] = moved;
  }
}

/** The same for one replay, with times that need not be whole. */
export function atLoad(jobs: JobColumns, first: number, load: number): JobColumns {
  const release = Float64Array.from(jobs.release, (time) => (time - first) / load);
  return {
    ...jobs,
    release,
    deadline: release.map((time, row) => time + (jobs.deadline[row] - jobs.release[row])),
  };
}
