// The waiting jobs in deadline order, in a tree that finds where they stop fitting.

import { NONE, resized } from "../base/collections/columns.ts";
import { Random } from "../base/random.ts";
import type { Knowledge } from "./discipline.ts";
import type { QueuedJobs } from "./queued_jobs.ts";

// Each job has four entries in `#links` and in `#sums`.
const LEFT = 0;
const RIGHT = 1;
const PRIORITY = 2;
/** The least dense job under the node. */
const WEAKEST = 3;
const WORK = 0;
/** A node's job with the least time to spare: its latest start, and the work ahead of it. */
const TIGHT_START = 1;
const TIGHT_AHEAD = 2;
const LATEST_START = 3;

/** A treap: a search tree that random priorities keep balanced. Each call takes O(log n). */
export class Backlog {
  readonly #jobs: QueuedJobs;
  readonly #knowledge: Knowledge;
  readonly #random = new Random();
  #links: Int32Array = new Int32Array(64);
  #sums: Float64Array = new Float64Array(64);
  readonly #path: number[] = [];
  #root = NONE;

  /**
   * If the machines change, a node's tightest job is worked out afresh only when the node is next touched.
   * Until then a job that is out of reach may be missed, but none is given up that fits.
   */
  constructor(knowledge: Knowledge) {
    this.#jobs = knowledge.jobs;
    this.#knowledge = knowledge;
  }

  /** The sum of the jobs' lengths. */
  get work(): number {
    return this.#workUnder(this.#root);
  }

  /** The least dense job. There must be one. */
  get weakest(): number {
    return this.#links[4 * this.#root + WEAKEST];
  }

  /** The densest of the first `count` jobs. There must be one. */
  densestOfFirst(count: number): number {
    const links = this.#links;
    const path = this.#path;
    const { density } = this.#jobs;
    let best = NONE;
    let depth = 0;
    for (let node = this.#root; count > 0 && (node !== NONE || depth > 0); count--) {
      for (; node !== NONE; node = links[4 * node + LEFT]) {
        path[depth] = node;
        depth++;
      }
      depth--;
      const job = path[depth];
      if (best === NONE || density[job] > density[best]) best = job;
      node = links[4 * job + RIGHT];
    }
    return best;
  }

  insert(job: number): void {
    if (4 * job >= this.#links.length) {
      this.#links = resized(this.#links, 8 * job);
      this.#sums = resized(this.#sums, 8 * job);
    }
    this.#links[4 * job + RIGHT] = NONE;
    this.#links[4 * job + LEFT] = NONE;
    this.#links[4 * job + PRIORITY] = this.#random.below(2 ** 30);
    this.#sums[4 * job + LATEST_START] = this.#jobs.latestStart(job);
    this.#root = this.#insertUnder(this.#root, job);
  }

  remove(job: number): void {
    this.#root = this.#removeUnder(this.#root, job);
  }

  /**
   * Finds the first job that has more work ahead of it than the machines can do from `now` to its
   * latest start, plus `headStart`. Returns the least dense job up to that one, or NONE if all fit.
   */
  weakestOutOfReach(now: number, headStart: number): number {
    const links = this.#links;
    const sums = this.#sums;
    const { machines } = this.#knowledge;
    let ahead = -headStart;
    let weakest = NONE;
    const isTight = (node: number) =>
      node !== NONE &&
      ahead + sums[4 * node + TIGHT_AHEAD] > machines * (sums[4 * node + TIGHT_START] - now);
    if (!isTight(this.#root)) return NONE;
    for (let node = this.#root; node !== NONE;) {
      const left = links[4 * node + LEFT];
      if (isTight(left)) {
        node = left;
        continue;
      }
      if (left !== NONE) weakest = this.#weaker(weakest, links[4 * left + WEAKEST]);
      weakest = this.#weaker(weakest, node);
      ahead += this.#workUnder(left);
      if (ahead > machines * (sums[4 * node + LATEST_START] - now)) break;
      ahead += this.#jobs.estimate[node];
      node = links[4 * node + RIGHT];
    }
    return weakest;
  }

  #insertUnder(node: number, job: number): number {
    if (node === NONE) return this.#update(job);
    const links = this.#links;
    const side = this.#sideOf(job, node);
    const child = this.#insertUnder(links[4 * node + side], job);
    links[4 * node + side] = child;
    if (links[4 * child + PRIORITY] <= links[4 * node + PRIORITY]) return this.#update(node);
    links[4 * node + side] = links[4 * child + (side ^ 1)];
    links[4 * child + (side ^ 1)] = this.#update(node);
    return this.#update(child);
  }

  #removeUnder(node: number, job: number): number {
    const links = this.#links;
    if (node === job) return this.#join(links[4 * job + LEFT], links[4 * job + RIGHT]);
    const side = this.#sideOf(job, node);
    links[4 * node + side] = this.#removeUnder(links[4 * node + side], job);
    return this.#update(node);
  }

  #join(left: number, right: number): number {
    if (left === NONE || right === NONE) return left === NONE ? right : left;
    const links = this.#links;
    if (links[4 * left + PRIORITY] > links[4 * right + PRIORITY]) {
      links[4 * left + RIGHT] = this.#join(links[4 * left + RIGHT], right);
      return this.#update(left);
    }
    links[4 * right + LEFT] = this.#join(left, links[4 * right + LEFT]);
    return this.#update(right);
  }

  /** Works out a node's sums from its children's, and returns the node. */
  #update(node: number): number {
    const links = this.#links;
    const sums = this.#sums;
    const { machines } = this.#knowledge;
    const left = links[4 * node + LEFT];
    const right = links[4 * node + RIGHT];
    let start = sums[4 * node + LATEST_START];
    let ahead = this.#workUnder(left);
    let weakest = node;
    const through = ahead + this.#jobs.estimate[node];
    // Only differences are multiplied, so times may be large.
    if (left !== NONE) {
      if (
        sums[4 * left + TIGHT_AHEAD] - ahead > machines * (sums[4 * left + TIGHT_START] - start)
      ) {
        ahead = sums[4 * left + TIGHT_AHEAD];
        start = sums[4 * left + TIGHT_START];
      }
      weakest = this.#weaker(weakest, links[4 * left + WEAKEST]);
    }
    if (right !== NONE) {
      const rightAhead = sums[4 * right + TIGHT_AHEAD] + through;
      if (rightAhead - ahead > machines * (sums[4 * right + TIGHT_START] - start)) {
        ahead = rightAhead;
        start = sums[4 * right + TIGHT_START];
      }
      weakest = this.#weaker(weakest, links[4 * right + WEAKEST]);
    }
    sums[4 * node + WORK] = through + this.#workUnder(right);
    sums[4 * node + TIGHT_START] = start;
    sums[4 * node + TIGHT_AHEAD] = ahead;
    links[4 * node + WEAKEST] = weakest;
    return node;
  }

  #workUnder(node: number): number {
    return node === NONE ? 0 : this.#sums[4 * node + WORK];
  }

  #sideOf(job: number, node: number): number {
    const { deadline, order } = this.#jobs;
    return deadline[job] < deadline[node] ||
        (deadline[job] === deadline[node] && order[job] < order[node])
      ? LEFT
      : RIGHT;
  }

  /** The less dense job, and of equals the later in the input. `a` may be NONE. */
  #weaker(a: number, b: number): number {
    const { density, order } = this.#jobs;
    return a !== NONE &&
        (density[a] < density[b] || (density[a] === density[b] && order[a] > order[b]))
      ? a
      : b;
  }
}
