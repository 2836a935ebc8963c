// A service's requests, with which any queue can be tried on any number of workers.

import { compare, type Decimal, ONE, product, subtract } from "../base/decimal.ts";
import type { Task } from "../base/task.ts";
import type { Feed } from "../jobs/feed.ts";
import { WeightSum } from "../jobs/weight_sum.ts";
import type { QueueRules } from "../queues/dispatcher.ts";
import type { Problem } from "../simulate/problem.ts";
import { Replay } from "../simulate/replay.ts";
import { Replays } from "../simulate/replays.ts";
import { type BusyPeriods, busyPeriodsOf } from "./busy_periods.ts";
import { Demand } from "./demand.ts";
import { FifoQueue } from "./fifo_queue.ts";
import { fewestWorkers } from "./search.ts";
import type { AdviceSettings } from "./settings.ts";
import { responsesOf, Tally } from "./tally.ts";

/** In a log with more jobs than this, the search for a fleet looks only at the busy periods. */
export const LONG_LOG = 100_000;
const REMEMBERED_FLEETS = 12;

export class Service {
  readonly trace: Feed;
  readonly settings: AdviceSettings;
  /** The trace as the scheduler is asked about it. */
  readonly problem: Problem;
  readonly replays: Replays;
  readonly fifo: FifoQueue;
  readonly demand: Demand;
  /** The jobs that fit their own windows. */
  readonly possible: WeightSum;
  readonly peak: { workers: number; reached: number };
  /** How much of the possible weight the goal allows to be late. */
  readonly #allowed: Decimal;
  /** A number for each job, which one use after another overwrites. */
  readonly #scratch: Float64Array;
  /** The rows of the busy periods, by fleet. One queue's search tries much the same fleets as the last's. */
  readonly #busyRows = new Map<number, Int32Array>();

  constructor(trace: Feed, settings: AdviceSettings, byRelease: Int32Array) {
    const { table, timeline, invalid } = trace;
    const { blind, cancel } = settings;
    const comparison = {
      machines: 1,
      capacity: false,
      compare: true,
      policy: undefined,
      blind,
      cancel,
    };
    this.trace = trace;
    this.settings = settings;
    this.problem = { table, timeline, invalid, settings: comparison };
    this.replays = new Replays(this.problem, byRelease);
    this.fifo = new FifoQueue(table, byRelease);
    this.demand = new Demand(table, byRelease);
    this.possible = WeightSum.where(table, (row) => table.fits(row));
    this.peak = this.fifo.peak();
    this.#allowed = product(this.possible.weight, subtract(ONE, settings.goal));
    this.#scratch = new Float64Array(table.size);
  }

  get isLong(): boolean {
    return this.trace.table.size > LONG_LOG;
  }

  allows(loss: Decimal): boolean {
    return compare(loss, this.#allowed) <= 0;
  }

  meetsGoal(onTime: Decimal): boolean {
    return this.allows(subtract(this.possible.weight, onTime));
  }

  /** Valid until the next call of any method. */
  busyPeriods(machines: number): BusyPeriods {
    this.fifo.fillStarts(machines, this.#scratch);
    return busyPeriodsOf(this.trace.table, this.replays.byRelease, this.#scratch);
  }

  /** Replays every job. */
  *tally(rules: QueueRules): Task<Tally> {
    const { table } = this.trace;
    const tally = new Tally(table, this.demand);
    const responses = this.#scratch;
    let count = 0;
    const replay = new Replay(rules, {
      onTime: (row) => tally.add(row, true),
      late: (row) => tally.add(row, false),
      ran(row, end) {
        responses[count] = end - table.release[row];
        count++;
      },
    });
    yield* this.replays.play(replay, this.replays.byRelease);
    tally.responses = responsesOf(responses.subarray(0, count), this.trace);
    return tally;
  }

  /** The rows to replay for a fleet: all of a short log, and the busy periods of a long one. */
  rowsFor(machines: number): Int32Array {
    if (!this.isLong) return this.replays.byRelease;
    const known = this.#busyRows;
    if (!known.has(machines)) {
      if (known.size === REMEMBERED_FLEETS) known.delete(known.keys().next().value!);
      known.set(machines, this.busyPeriods(machines).rows);
    }
    return known.get(machines)!;
  }

  /** The possible weight that a queue loses of some rows. With `mayStop`, only until the goal is missed. */
  *loss(rules: QueueRules, rows: Int32Array, mayStop: boolean): Task<Decimal> {
    const { table } = this.trace;
    const lost = new WeightSum();
    const replay = new Replay(rules, {
      onTime() {},
      late(row) {
        if (table.fits(row)) lost.add(table.weight[row]);
      },
    });
    yield* this.replays.play(replay, rows, () => mayStop && !this.allows(lost.weight));
    return lost.weight;
  }

  *isEnough(rules: QueueRules, rows: Int32Array = this.rowsFor(rules.machines)): Task<boolean> {
    return this.allows(yield* this.loss(rules, rows, true));
  }

  /** The fewest workers with which `fifo` meets the goal at `load` times the traffic. */
  *fifoNeeds(load = 1): Task<number | undefined> {
    const { settings, trace: { table } } = this;
    const isEnough = (machines: number) =>
      this.allows(this.fifo.loss(machines, settings.cancel, load));
    const most = load === 1 ? this.peak.workers : table.size;
    return yield* fewestWorkers(isEnough, Math.ceil(load * this.peak.workers / 2), most);
  }
}
