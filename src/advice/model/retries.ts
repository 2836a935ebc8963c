// Estimates how many of a log's requests were retries. A URL comes again soon after it has failed more
// often than after it has succeeded, and the excess is the retries.

import { sortRows } from "../../base/collections/sort_rows.ts";
import type { RequestLog } from "../log/request_log.ts";

/** A retry comes within so many of its request's time limits. */
const PATIENCE = 10;
/** A URL that comes more often than this is repeated by chance anyway, and shows nothing. */
const MOST_OF_A_URL = 6;

export function retriesIn(log: RequestLog): number {
  const { table: { release, deadline, optional: { url } }, latency, byRelease } = log;
  const byUrl = sortRows(byRelease.slice(), url!);
  const failed = { all: 0, repeated: 0 };
  const sound = { all: 0, repeated: 0 };
  let end = 0;
  for (let first = 0; first < byUrl.length; first = end) {
    while (end < byUrl.length && url![byUrl[end]] === url![byUrl[first]]) end++;
    for (let at = first; at < end && end - first <= MOST_OF_A_URL; at++) {
      const row = byUrl[at];
      const counts = log.failureOf(row) ? failed : sound;
      const pause = at + 1 < end ? release[byUrl[at + 1]] - release[row] - latency[row] : NaN;
      counts.all++;
      // Stamps are rounded, so a retry may seem to come just before the failure.
      if (pause >= -latency[row] / 10 && pause <= PATIENCE * (deadline[row] - release[row])) {
        counts.repeated++;
      }
    }
  }
  const byChance = failed.all * sound.repeated / Math.max(1, sound.all);
  return Math.max(0, failed.repeated - byChance - 3 * Math.sqrt(byChance));
}
