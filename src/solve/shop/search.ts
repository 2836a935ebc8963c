// Improves a shop's timetable by ruin and recreate, under annealing: a move takes a few short strings of
// jobs out of their lanes, and puts them and some late jobs back in a blurred order.

import { countWhile } from "../../base/collections/columns.ts";
import type { Random } from "../../base/random.ts";
import type { Task } from "../../base/task.ts";
import type { Job, Lane } from "./lane.ts";
import type { Shop } from "./shop.ts";

const MOST_STRINGS = 3;
const LONGEST_STRING = 3;
/** The late jobs that a move looks at, and the lanes that a job tries beside the ruined ones. */
const LATE_TRIED = 12;
const LANES_TRIED = 24;
const byDensity = ({ value, length }: Job) => value / length;
/** A move puts jobs back in one of these orders, the greatest first. The last packs shifts that must be full. */
const RANKINGS: ((job: Job) => number)[] = [
  byDensity,
  byDensity,
  ({ value }) => value,
  (job) => byDensity(job) / job.length,
  ({ value, length }) => value * length,
];
/** A job's rank is raised by up to this share at random. */
const BLUR = 0.6;
/** How often a job passes over a place, and how often it tries its old run first. */
const BLINK = 0.05;
const OLD_RUN_FIRST = 0.9;
const STEPS_PER_MOVE = 150;

/** A job and where it was. One that has been put in was nowhere. */
type Change = { job: Job; lane: Lane | undefined; at: number; isKept: boolean };

export class Search {
  readonly #shop: Shop;
  readonly #random: Random;
  /** The jobs that are late or have lost their old run, and some that no longer are. */
  #wanting: Job[] = [];
  readonly #isListed: Uint8Array;
  #changes: Change[] = [];
  #ruined: Lane[] = [];

  constructor(shop: Shop, random: Random) {
    this.#shop = shop;
    this.#random = random;
    this.#isListed = new Uint8Array(shop.jobs.length);
  }

  /** Ends on the best timetable. At first a move may lose about `tolerance`. It stops at the worth `goal`. */
  *run(steps: number, tolerance: number, goal: number): Task<void> {
    const shop = this.#shop;
    const first = shop.steps;
    let isAtBest = shop.worth >= shop.bestWorth;
    let best = Math.max(shop.worth, shop.bestWorth);
    this.#list(shop.jobs);
    for (let move = 1; shop.steps - first < steps && best < goal; move++) {
      const done = (shop.steps - first) / steps;
      const wanted = this.#pickWanting();
      if (wanted === undefined) break;
      const before = shop.worth;
      const moved = this.#move(wanted);
      const isAccepted = shop.worth >= before - this.#allowedLoss(tolerance, done);
      const leavesBest = isAccepted && isAtBest && shop.worth < before;
      if (!isAccepted || leavesBest) this.#undo();
      else this.#list(moved);
      if (leavesBest) shop.remember();
      isAtBest = (isAtBest && !leavesBest) || shop.worth > best;
      best = Math.max(best, shop.worth);
      if (move % 4096 === 0) yield done;
    }
    shop.remember();
    shop.recall();
  }

  /** Mostly small, and ever smaller as the search goes on. It needs no logarithm, whose last digit differs between runtimes. */
  #allowedLoss(tolerance: number, done: number): number {
    const draw = this.#random.next() * this.#random.next();
    return 4 * tolerance * (1 - done) * (1 - done) * draw * draw;
  }

  /** Returns the jobs that it has taken out. */
  #move(wanted: Job): Job[] {
    const random = this.#random;
    this.#changes = [];
    this.#ruined = [];
    this.#shop.steps += STEPS_PER_MOVE;
    if (wanted.lane) this.#remove(wanted);
    this.#ruinNear(wanted);
    for (let more = random.below(MOST_STRINGS); more > 0; more--) {
      this.#ruinNear(this.#changes[random.below(this.#changes.length + 1)]?.job ?? wanted);
    }
    const removed = this.#changes.map(({ job }) => job);
    const tried = removed.includes(wanted) ? [...removed] : [...removed, wanted];
    for (let count = Math.min(LATE_TRIED, this.#wanting.length); count > 0; count--) {
      const job = this.#wanting[random.below(this.#wanting.length)];
      if (!job.lane && !tried.includes(job) && this.#ruined.some((lane) => lane.serves(job))) {
        tried.push(job);
      }
    }
    const rankOf = RANKINGS[random.below(RANKINGS.length)];
    const ranked = tried.map((job, at) => ({
      job,
      triesOthers: at <= removed.length,
      rank: rankOf(job) * (1 + BLUR * random.next()),
    }));
    for (const { job, triesOthers } of ranked.sort((a, b) => b.rank - a.rank)) {
      this.#putBack(job, triesOthers);
    }
    return removed;
  }

  /** Takes a string of jobs out of a lane that this job could use. */
  #ruinNear(job: Job): void {
    const random = this.#random;
    const { was, release, deadline } = job.order;
    const isNearOldRun = job.oldLane !== undefined && random.next() < 0.5;
    const lane = isNearOldRun
      ? job.oldLane!
      : job.lanes[job.firstLane + random.below(job.lastLane - job.firstLane)];
    const placeAt = (tick: number) => {
      const time = lane.timeAt(tick);
      return countWhile(lane.jobs, ({ earliestEnd }) => earliestEnd <= time);
    };
    const low = placeAt(isNearOldRun ? was!.from : release);
    const high = placeAt(isNearOldRun ? was!.to : deadline);
    const at = low + random.below(Math.min(high + 1, lane.jobs.length) - low);
    for (const other of lane.jobs.slice(at, at + 1 + random.below(LONGEST_STRING))) {
      this.#remove(other);
    }
    if (!this.#ruined.includes(lane)) this.#ruined.push(lane);
  }

  /** Into the lane with the least room to spare. A job that was late before can only fit a ruined one. */
  #putBack(job: Job, triesOthers: boolean): void {
    const random = this.#random;
    const shop = this.#shop;
    const count = job.lastLane - job.firstLane;
    const others = triesOthers ? Math.min(count, LANES_TRIED) : 0;
    const offset = random.below(count);
    let best: Lane | undefined;
    let place = -1;
    if (!(job.oldLane && random.next() < OLD_RUN_FIRST && shop.tryInsert(job, job.oldLane, true))) {
      for (let at = -this.#ruined.length; at < others; at++) {
        const lane = at < 0
          ? this.#ruined[-1 - at]
          : job.lanes[job.firstLane + (offset + at) % count];
        if (
          lane.room < job.length || (best && lane.room >= best.room) ||
          (at < 0 && !lane.serves(job))
        ) continue;
        const found = lane.placeFor(job);
        if (found < 0 || random.next() < BLINK) continue;
        best = lane;
        place = found;
      }
      shop.steps += 20 + others;
      if (best) shop.insert(job, best, place, false);
    }
    if (job.lane) this.#changes.push({ job, lane: undefined, at: 0, isKept: false });
  }

  #remove(job: Job): void {
    const { lane, isKept } = job;
    this.#changes.push({ job, lane, isKept, at: this.#shop.remove(job) });
  }

  #undo(): void {
    for (const { job, lane, at, isKept } of this.#changes.reverse()) {
      if (lane) this.#shop.insert(job, lane, at, isKept);
      else this.#shop.remove(job);
    }
  }

  #list(jobs: readonly Job[]): void {
    for (const job of jobs) {
      if (this.#isListed[job.index] || !this.#isWanting(job)) continue;
      this.#isListed[job.index] = 1;
      this.#wanting.push(job);
    }
  }

  #pickWanting(): Job | undefined {
    const wanting = this.#wanting;
    while (wanting.length > 0) {
      const at = this.#random.below(wanting.length);
      if (this.#isWanting(wanting[at])) return wanting[at];
      this.#isListed[wanting[at].index] = 0;
      wanting[at] = wanting.at(-1)!;
      wanting.pop();
    }
  }

  #isWanting({ lane, oldLane, isKept }: Job): boolean {
    return lane === undefined || (oldLane !== undefined && !isKept && this.#shop.keepingBonus > 0);
  }
}
