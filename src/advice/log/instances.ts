// Numbers the instances that served a log. One that began after another had ended takes that one's number,
// as a new pod does in a rolling deploy.

import { indexes, NONE } from "../../base/collections/columns.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import { failureOf } from "../../jobs/status.ts";
import { Workers } from "../../queues/workers.ts";

export interface Instances {
  /** The most that there were at once, and at least 1. */
  readonly count: number;
  /** For each row, its instance from 0, or NONE. */
  readonly ofRow: Int32Array;
}

/** A name that only failures have is no instance: nginx logs its upstream group when no server is up. */
export function instancesOf(table: FeedTable, byRelease: Int32Array): Instances {
  const { release, optional: { instance, status } } = table;
  const lives = new Map<number, { from: number; to: number; number: number }>();
  for (const row of byRelease) {
    if (instance![row] === 0 || failureOf(status![row])) continue;
    const life = lives.get(instance![row]);
    if (life) life.to = release[row];
    else lives.set(instance![row], { from: release[row], to: release[row], number: NONE });
  }
  const seats = new Workers(Infinity);
  for (const life of lives.values()) life.number = seats.occupy(life.from, life.to + 1) - 1;
  const ofRow = indexes(table.size).map((row) =>
    lives.size === 0 ? 0 : lives.get(instance![row])?.number ?? NONE
  );
  return { count: Math.max(1, seats.used), ofRow };
}
