// A shop is some orders that compete for machines, the lanes of those machines, and a timetable that changes.

import { countUpTo, countWhile } from "../../base/collections/columns.ts";
import type { Choice } from "../../machines/fleet.ts";
import { machinesOf } from "../../machines/machine_calendars.ts";
import { WorkedTime } from "../../machines/worked_time.ts";
import type { Stretch, WorkingTicks } from "../../machines/working_ticks.ts";
import { Job, Lane } from "./lane.ts";
import type { Bookings, Order, Workshop } from "./order.ts";

const WINDOWS_PER_PERIOD = 64;

export class Shop {
  /** In release order. */
  readonly jobs: Job[];
  /** In time order. */
  readonly lanes: Lane[] = [];
  /** Each machine's lanes, and all the stretches of working time in those. */
  readonly byMachine = new Map<number, Lane[]>();
  readonly stretchesOf = new Map<number, Stretch[]>();
  /** What a job is worth beside its value while it keeps its old run. */
  keepingBonus = 0;
  /** The worth of the timetable as it stands, and of the best that has been remembered. */
  worth = 0;
  bestWorth = -1;
  /** The work done so far. */
  steps = 0;
  /** For each lane, its jobs and which of them keep their old runs. */
  #best: { jobs: Job[]; areKept: boolean[] }[] = [];

  /** It uses up to `mostAlike` machines of each group. */
  constructor(orders: Order[], workshop: Workshop, mostAlike: number) {
    const from = orders[0].release;
    const to = orders.reduce((last, { deadline }) => Math.max(last, deadline), from);
    const known = new Map<WorkingTicks, Stretch[]>();
    for (const machine of machinesOf(workshop.groups, mostAlike)) {
      const ticks = workshop.ticksOf(machine);
      if (!known.has(ticks)) known.set(ticks, ticks.between(from, to));
      const busyUntil = workshop.busyUntil.get(machine);
      const stretches = busyUntil === undefined
        ? known.get(ticks)!
        : ticks.between(Math.max(from, busyUntil), to);
      if (stretches.length === 0) continue;
      const lanes = workshop.pauses
        ? [new Lane(machine, { from: stretches[0].from, to }, new WorkedTime(stretches), this)]
        : stretches.map((stretch) => new Lane(machine, stretch, undefined, this));
      this.stretchesOf.set(machine, stretches);
      this.byMachine.set(machine, lanes);
      for (const lane of lanes) this.lanes.push(lane);
    }
    this.lanes.sort((a, b) => a.stretch.from - b.stretch.from || b.machine - a.machine);
    this.jobs = orders.map((order, index) => new Job(order, index));
    this.#findLanes();
  }

  worthOf(job: Job): number {
    return job.isKept ? job.value + this.keepingBonus : job.value;
  }

  /** After values have changed. */
  revalue(): void {
    this.worth = this.jobs.reduce((sum, job) => job.lane ? sum + this.worthOf(job) : sum, 0);
    this.bestWorth = -1;
    this.remember();
  }

  insert(job: Job, lane: Lane, at: number, isKept: boolean): void {
    lane.insert(job, at, isKept);
    this.worth += this.worthOf(job);
  }

  /** Returns the place that it had. */
  remove(job: Job): number {
    this.worth -= this.worthOf(job);
    return job.lane!.remove(job);
  }

  /** Returns whether it fits. */
  tryInsert(job: Job, lane: Lane | undefined, isKept = false): boolean {
    const at = lane?.placeFor(job, isKept) ?? -1;
    if (at >= 0) this.insert(job, lane!, at, isKept);
    return at >= 0;
  }

  /** Puts each job that has no lane into the last one that has room, which leaves the others to jobs that are due sooner. */
  fill(jobs: readonly Job[]): void {
    for (const job of jobs) {
      for (let at = job.lastLane - 1; at >= job.firstLane && !job.lane; at--) {
        this.tryInsert(job, job.lanes[at]);
      }
    }
  }

  clear(lanes: readonly Lane[] = this.lanes): void {
    for (const lane of lanes) {
      for (const job of lane.jobs.splice(0)) {
        this.worth -= this.worthOf(job);
        job.lane = undefined;
        job.isKept = false;
      }
      lane.room = lane.size;
    }
  }

  /** Keeps the timetable if it is no worse than the best so far. */
  remember(): void {
    if (this.worth < this.bestWorth) return;
    this.bestWorth = this.worth;
    this.#best = this.lanes.map(({ jobs }) => ({
      jobs: jobs.slice(),
      areKept: jobs.map(({ isKept }) => isKept),
    }));
    for (const { jobs } of this.lanes) this.steps += 4 * (1 + jobs.length);
  }

  /** Goes back to the best timetable. */
  recall(): void {
    this.clear();
    for (const [index, { jobs, areKept }] of this.#best.entries()) {
      jobs.forEach((job, at) => this.insert(job, this.lanes[index], at, areKept[at]));
    }
    this.bestWorth = this.worth;
  }

  get bookings(): Bookings {
    const bookings: Bookings = new Map();
    for (const { order, lane, earliestEnd, length } of this.jobs) {
      if (lane) bookings.set(order, lane.bookingAt(earliestEnd - length, length));
    }
    return bookings;
  }

  /** The lane in which a run of this machine would begin. */
  laneAt(machine: number, tick: number): Lane | undefined {
    const lanes = this.byMachine.get(machine) ?? [];
    return lanes[countWhile(lanes, ({ stretch }) => stretch.to <= tick)];
  }

  #findLanes(): void {
    /** For each choice, its lanes, and the latest end of any up to each. */
    const known = new Map<Choice, { lanes: Lane[]; ends: number[] }>();
    for (const job of this.jobs) {
      const { choice, release, deadline, was } = job.order;
      if (!known.has(choice)) {
        const machines = new Set(choice);
        const lanes = this.lanes.filter(({ machine }) =>
          choice === undefined || machines.has(machine)
        );
        const ends: number[] = [];
        for (const { stretch } of lanes) ends.push(Math.max(stretch.to, ends.at(-1) ?? -Infinity));
        known.set(choice, { lanes, ends });
      }
      const { lanes, ends } = known.get(choice)!;
      job.lanes = lanes;
      job.firstLane = countUpTo(ends, release);
      job.lastLane = countWhile(lanes, ({ stretch }) => stretch.from < deadline);
      job.oldLane = was && this.laneAt(was.machine, was.from);
    }
  }
}

/**
 * The required ones first, and then the most weight for their length. Jobs that are many windows apart do not
 * compete, so those go in time order, which keeps each change near the end of its lane.
 */
export function byDensity(jobs: readonly Job[]): Job[] {
  const windows = jobs.map(({ order }) => order.deadline - order.release);
  const period = WINDOWS_PER_PERIOD *
    windows.reduce((sum, window) => sum + window / jobs.length, 0);
  const first = jobs[0]?.order.release;
  const periods = jobs.map(({ order }) =>
    order.isRequired ? -Infinity : Math.floor((order.release - first) / period)
  );
  const densities = jobs.map(({ order }) => order.isRequired ? 0 : order.weight / order.length);
  const slackOf = (at: number) => windows[at] - jobs[at].length;
  return jobs.map((_, at) => at)
    .sort((a, b) =>
      periods[a] - periods[b] || densities[b] - densities[a] || slackOf(a) - slackOf(b)
    )
    .map((at) => jobs[at]);
}
