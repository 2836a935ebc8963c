// Checks a model against its log: replayed as the service was, it must be late when the log was.

import type { Task } from "../../base/task.ts";
import { Demand } from "../log/demand.ts";
import type { RequestLog } from "../log/request_log.ts";
import type { Fleet } from "./fleet.ts";
import { lanesOf, plainEnds, playLanes } from "./simulator.ts";

/** The two may differ by this share of the requests, plus this share of those that either has late. */
const TOLERANCE = 0.01;
const TOLERANCE_OF_LATE = 0.4;

export interface Check {
  readonly fleet: Fleet;
  /** Of the requests that succeeded, those that were late in the log and in the replay. */
  readonly lateInLog: number;
  readonly lateInReplay: number;
  /** Their difference, bin by bin in time, over what it may be. */
  readonly mismatch: number;
}

/** A shared service may serve in turn or all at once. The way that is nearer to the log counts. */
export function* checkModel(log: RequestLog, served: Int32Array, fleet: Fleet): Task<Check> {
  const own = yield* replayAsLogged(log, served, fleet);
  if (fleet.shape === "workers") return own;
  const inTurn = yield* replayAsLogged(log, served, { ...fleet, servesInTurn: true });
  return inTurn.mismatch < own.mismatch ? inTurn : own;
}

function* replayAsLogged(log: RequestLog, served: Int32Array, fleet: Fleet): Task<Check> {
  const { table } = log;
  const demand = new Demand(table, log.byRelease);
  const [logged, replayed] = [0, 0].map(() => demand.jobs.map(() => 0));
  const count = (bins: number[], row: number) => {
    if (log.failureOf(row) === undefined) bins[demand.binOf(table.release[row])]++;
  };
  for (const row of served) if (!log.wasOnTime(row)) count(logged, row);
  yield* playPlainly(log, served, fleet, (row) => count(replayed, row));
  const sumOf = (counts: number[]) => counts.reduce((a, b) => a + b);
  const [lateInLog, lateInReplay] = [logged, replayed].map(sumOf);
  const difference = sumOf(logged.map((late, bin) => Math.abs(late - replayed[bin])));
  const allowed = TOLERANCE * served.length + TOLERANCE_OF_LATE * Math.max(lateInLog, lateInReplay);
  return { fleet, lateInLog, lateInReplay, mismatch: difference / allowed };
}

/** The failures that no lack of room explains: had they all been served in turn, they would have been on time. */
export function* unexplainedFailures(log: RequestLog, fleet: Fleet | undefined): Task<number> {
  let count = log.failed;
  if (fleet === undefined || count === 0) return count;
  yield* playPlainly(log, log.queued, { ...fleet, servesInTurn: true }, (row) => {
    if (log.failureOf(row)) count--;
  });
  return count;
}

function* playPlainly(
  log: RequestLog,
  rows: Int32Array,
  fleet: Fleet,
  late: (row: number) => void,
): Task<void> {
  const { release, deadline, weight, optional: { length, kind } } = log.table;
  const lanes = lanesOf(fleet, rows, log.instances);
  if (fleet.shape === "shared") {
    const jobs = { release, deadline, weight, length, kind };
    return yield* playLanes(lanes, jobs, { policy: "fifo" }, { onTime() {}, late });
  }
  const ends = plainEnds(log.table, lanes);
  for (const row of rows) if (ends[row] > deadline[row]) late(row);
}
