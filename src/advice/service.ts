// A service's requests, with which any queue can be tried on a fleet of any size.

import { add, compare, type Decimal, ONE, product, subtract } from "../base/decimal.ts";
import type { Task } from "../base/task.ts";
import { WeightSum } from "../jobs/totals.ts";
import type { Policy } from "../queues/policies.ts";
import type { Problem } from "../simulate/problem.ts";
import type { JobColumns } from "../simulate/replay.ts";
import { Replays } from "../simulate/replays.ts";
import { Demand } from "./log/demand.ts";
import type { RequestLog } from "./log/request_log.ts";
import { type BusyPeriods, busyPeriodsOf } from "./model/busy_periods.ts";
import { FifoQueue } from "./model/fifo_queue.ts";
import { type Fleet, resizedFleet, workerFleet } from "./model/fleet.ts";
import { atLoad } from "./model/more_traffic.ts";
import { type Lane, lanesOf, plainEnds, playLanes, type Queue } from "./model/simulator.ts";
import type { AdviceSettings } from "./settings.ts";
import { responsesOf, Tally } from "./tally.ts";

/** In a log with more requests than this, the search for a fleet looks only at the busy periods. */
export const LONG_LOG = 100_000;
const REMEMBERED_FLEETS = 12;
/** A log that spans fewer mean lengths than this is one batch, and has no steady work. */
const SHORTEST_STEADY = 20;

export class Service {
  readonly log: RequestLog;
  readonly settings: AdviceSettings;
  /** The requests as the scheduler is asked about them. */
  readonly problem: Problem;
  readonly replays: Replays;
  readonly demand: Demand;
  /** The requests that fit their own time limits. */
  readonly possible: WeightSum;
  /** The workers that it takes to keep up with those, on average. */
  readonly steadyWork: number;
  /** The capacity by which a fleet grows. */
  readonly unit: number;
  /** The sizes between which to search: the least that keeps up, and one on which no request waits. */
  readonly leastSize: number;
  readonly mostSize: number;
  readonly #logged: Fleet | undefined;
  /** How much of the possible weight the goal allows to be late. */
  readonly #allowed: Decimal;
  /** A number for each request, which one use after another overwrites. */
  readonly #scratch: Float64Array;
  /** The rows of each lane's busy periods, for some fleets. One queue's search tries much the same fleets as the last's. */
  #known: { capacity: number; rows: Int32Array[] }[] = [];

  constructor(log: RequestLog, logged: Fleet | undefined, settings: AdviceSettings) {
    const { table, timeline, invalid } = log.trace;
    const { blind, cancel } = settings;
    const comparison = {
      machines: 1,
      capacity: false,
      compare: true,
      policy: undefined,
      blind,
      cancel,
    };
    this.log = log;
    this.settings = settings;
    this.problem = { table, timeline, invalid, settings: comparison };
    this.replays = new Replays(this.problem, log.byRelease);
    this.demand = new Demand(table, log.byRelease);
    this.possible = WeightSum.where(table, (row) => table.fits(row));
    this.#logged = logged;
    this.#allowed = product(this.possible.weight, subtract(ONE, settings.goal));
    this.#scratch = new Float64Array(table.size);

    const work = log.queued.reduce(
      (sum, row) => table.fits(row) ? sum + table.lengthOf(row) : sum,
      0,
    );
    const span = this.demand.last - this.demand.first;
    const peak = new FifoQueue(table, log.queued).peak();
    this.steadyWork = span > SHORTEST_STEADY * work / table.size ? work / span : 0;
    this.unit = this.fleetOf(1).capacity;
    this.leastSize = Math.max(1, Math.ceil(this.steadyWork / this.unit));
    // Instances that take turns are not used evenly.
    this.mostSize = Math.max(this.leastSize, this.fleetOf(2).instances > 1 ? 4 * peak : peak);
  }

  get isLong(): boolean {
    return this.log.table.size > LONG_LOG;
  }

  /** A fleet of several instances grows by more of the same. Any other, by a worker in each instance. */
  fleetOf(size: number): Fleet {
    const logged = this.#logged;
    const { count } = this.log.instances;
    if (logged === undefined) return workerFleet(size * count, count);
    if (logged.instances === 1) return resizedFleet(logged, size, 1);
    return resizedFleet(logged, size * (logged.capacity / logged.instances), size);
  }

  /** The fleet that the user has asked for, by its capacity. */
  fleetWith(capacity: number): Fleet {
    const near = this.fleetOf(Math.max(1, Math.round(capacity / this.unit)));
    return { ...resizedFleet(near, capacity, Math.min(capacity, near.instances)), limit: capacity };
  }

  queueOf(policy: Policy): Queue {
    return { policy, blind: this.settings.blind, cancel: this.settings.cancel };
  }

  allows(loss: Decimal): boolean {
    return compare(loss, this.#allowed) <= 0;
  }

  meetsGoal(onTime: Decimal): boolean {
    return this.allows(subtract(this.possible.weight, onTime));
  }

  /** Of some rows behind one plain queue. Valid until the next call of any method. */
  busyPeriods(workers: number, rows: Int32Array = this.log.queued): BusyPeriods {
    new FifoQueue(this.log.table, rows).fillStarts(workers, this.#scratch);
    return busyPeriodsOf(this.log.table, rows, this.#scratch);
  }

  lanes(fleet: Fleet): Lane[] {
    return lanesOf(fleet, this.log.queued, this.log.instances);
  }

  /** What must be replayed to judge a fleet: all of a short log, and the busy periods of a long one. */
  busyLanes(fleet: Fleet): Lane[] {
    if (!this.isLong) return this.lanes(fleet);
    const { capacity, instances } = fleet;
    const lanes = this.lanes(fleet);
    // The busy periods of larger instances lie within those of smaller ones.
    const nearest = this.#known.filter((known) =>
      known.rows.length === instances && known.capacity <= capacity
    )
      .sort((a, b) => a.capacity - b.capacity).at(-1);
    const rows = nearest?.capacity === capacity
      ? nearest.rows
      : lanes.map((lane, index) =>
        this.busyPeriods(Math.floor(lane.instance.capacity) || 1, nearest?.rows[index] ?? lane.rows)
          .rows
      );
    if (rows !== nearest?.rows) {
      this.#known = [{ capacity, rows }, ...this.#known].slice(0, REMEMBERED_FLEETS);
    }
    return lanes.map(({ instance }, index) => ({ instance, rows: rows[index] }));
  }

  /**
   * Replays some lanes. The requests that are in none of them end as `otherEnds` has it, and by default
   * without waiting, as do those that a proxy answered by itself.
   */
  *tally(
    queue: Queue,
    lanes: Lane[],
    otherEnds: Float64Array = plainEnds(this.log.table, []),
    jobs: JobColumns = this.replays.columns,
  ): Task<Tally> {
    const { table, trace } = this.log;
    const ends = this.#scratch;
    ends.set(otherEnds);
    for (const { rows } of lanes) for (let at = 0; at < rows.length; at++) ends[rows[at]] = NaN;
    yield* playLanes(lanes, jobs, queue, {
      onTime() {},
      late() {},
      ran(row, end) {
        ends[row] = end;
      },
    });
    const tally = new Tally(table, this.demand);
    let ran = 0;
    for (let row = 0; row < table.size; row++) {
      tally.add(row, ends[row] <= table.deadline[row]);
      if (Number.isNaN(ends[row])) continue;
      ends[ran] = Math.round(ends[row] - table.release[row]);
      ran++;
    }
    tally.responses = responsesOf(ends.subarray(0, ran), trace);
    return tally;
  }

  /** The possible weight that a queue loses. With `mayStop`, only until the goal is missed. */
  *loss(
    queue: Queue,
    lanes: Lane[],
    mayStop: boolean,
    jobs: JobColumns = this.replays.columns,
  ): Task<Decimal> {
    const { table } = this.log;
    const lost = new WeightSum();
    const late = (row: number) => {
      if (table.fits(row)) lost.add(table.weight[row]);
    };
    yield* playLanes(
      lanes,
      jobs,
      queue,
      { onTime() {}, late },
      () => mayStop && !this.allows(lost.weight),
    );
    return lost.weight;
  }

  *isEnough(queue: Queue, lanes: Lane[]): Task<boolean> {
    return this.allows(yield* this.loss(queue, lanes, true));
  }

  /** Whether a fleet meets the goal with no limiter, at `load` times the traffic. */
  *isEnoughAsItIs(fleet: Fleet, load = 1): Task<boolean> {
    const { table } = this.log;
    const lanes = this.lanes(fleet);
    if (fleet.shape === "shared") {
      const jobs = load === 1
        ? this.replays.columns
        : atLoad(this.replays.columns, this.demand.first, load);
      return this.allows(yield* this.loss(this.queueOf("fifo"), lanes, true, jobs));
    }
    const losses = lanes.map(({ instance, rows }) =>
      new FifoQueue(table, rows).loss(instance.limit, this.settings.cancel, load)
    );
    return this.allows(losses.reduce(add));
  }
}
