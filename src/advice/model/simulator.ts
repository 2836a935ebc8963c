// Replays requests on a fleet: shares them out to its instances, and plays each one's queue.

import { NONE } from "../../base/collections/columns.ts";
import type { Task } from "../../base/task.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import type { QueueRules } from "../../queues/dispatcher.ts";
import { type JobColumns, Replay, type Verdicts } from "../../simulate/replay.ts";
import { SharedReplay } from "../../simulate/shared_replay.ts";
import type { Instances } from "../log/instances.ts";
import { FifoQueue } from "./fifo_queue.ts";
import { type Fleet, instanceOf } from "./fleet.ts";

/** One instance, and its requests in release order. */
export interface Lane {
  readonly instance: Fleet;
  readonly rows: Int32Array;
}

/** A queue to put in front of each instance. */
export type Queue = Omit<QueueRules, "machines">;

/** The requests between two pauses. */
const STEP = 1 << 12;

/** On as many instances as the log had, a request goes where it went. On any other number they take turns. */
export function lanesOf(fleet: Fleet, rows: Int32Array, { count, ofRow }: Instances): Lane[] {
  if (fleet.instances === 1) return [{ instance: fleet, rows }];
  const lanes = Array.from({ length: fleet.instances }, (): number[] => []);
  let turn = 0;
  for (const row of rows) {
    const isKnown = count === fleet.instances && ofRow[row] !== NONE;
    lanes[isKnown ? ofRow[row] : turn % fleet.instances].push(row);
    if (!isKnown) turn++;
  }
  return lanes.map((own, index) => ({
    instance: instanceOf(fleet, index),
    rows: Int32Array.from(own),
  }));
}

/** Plays every lane to its end, or until `isDecided`. `fifo` stands for the service as it is, with no limiter. */
export function* playLanes(
  lanes: Lane[],
  jobs: JobColumns,
  queue: Queue,
  verdicts: Verdicts,
  isDecided?: () => boolean,
): Task<void> {
  for (const [index, { instance, rows }] of lanes.entries()) {
    const isUnlimited = queue.policy === "fifo" && !instance.servesInTurn;
    const rules = { ...queue, machines: isUnlimited ? Infinity : instance.limit };
    const replay = instance.shape === "workers"
      ? new Replay(rules, verdicts)
      : new SharedReplay(rules, instance, verdicts);
    for (let at = 0; at < rows.length; at += STEP) {
      replay.releaseRows(jobs, rows.subarray(at, at + STEP));
      if (isDecided?.()) return;
      yield (index + at / rows.length) / lanes.length;
    }
    replay.runUntil(Infinity);
  }
}

/** When each request ends if the lanes are plain queues of workers. One that is in no lane does not wait. */
export function plainEnds(table: FeedTable, lanes: Lane[]): Float64Array {
  const ends = new Float64Array(table.size);
  for (let row = 0; row < table.size; row++) ends[row] = table.release[row] + table.lengthOf(row);
  for (const { instance, rows } of lanes) new FifoQueue(table, rows).fillEnds(instance.limit, ends);
  return ends;
}
