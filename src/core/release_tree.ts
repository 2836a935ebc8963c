// The search tree by release time with which `release_rule.ts` finds an overfull interval and its
// lightest job.

import {
  type Column,
  newColumn,
  nextCapacity,
  NO_ROWS,
  NONE,
  resized,
  widened,
} from "../base/collections/columns.ts";
import type { JobTable } from "./job_table.ts";

/** The most entries in a node. Node `n` has its entries from `n * FAN` on. */
const FAN = 32;
/** The jobs that a search goes through one by one, if their sums are out of date. */
const RECENT = 64;
// Each node has four entries in `#links` and in `#sums`.
const LENGTH = 0;
const PARENT = 1;
const IS_LEAF = 2;
/** The row of the lowest-ranked job under the node, NONE, or STALE if the sums are out of date. */
const LOWEST = 3;
const STALE = -2;
const COUNT = 0;
/** The release `t` under the node where `machines * t + (its jobs from t on)` is greatest. */
const PEAK_AT = 1;
const PEAK_COUNT = 2;
/** The lowest-ranked row from the peak on. Of equal peaks, the last counts. */
const PEAK_LOWEST = 3;

/**
 * Jobs ordered by release, in a B+ tree that finds full intervals of time in O(log k).
 *
 * Peaks are kept as (time, count) and compared only by their differences, so `machines * t` may
 * pass 2^53. A change only marks its path stale: most jobs fit with room to spare, which a running
 * ceiling shows without the sums. Nodes are never merged; the tree is rebuilt when they have grown
 * sparse.
 */
export class ReleaseTree {
  /** After `findFullInterval`: the lowest-ranked row in the interval, or NONE. */
  lowest = NONE;
  readonly #jobs: JobTable;
  readonly #machines: number;
  /** In a leaf, each job's release. Above, a release that none under that child precedes. */
  #keys: Column = newColumn(Int32Array, 4 * FAN);
  /** Above the leaves, nodes. In a leaf, rows, or complemented indexes into `#blockSizes`. */
  #entries: Int32Array = newColumn(Int32Array, 4 * FAN);
  #links: Int32Array = newColumn(Int32Array, 4 * 4);
  #sums: Float64Array = newColumn(Float64Array, 4 * 4);
  #leafOf: Int32Array = NO_ROWS;
  readonly #blockSizes: number[] = [];
  #blocks = 0;
  #nodes = 0;
  #root = 0;
  #size = 0;
  // A ceiling on the whole tree's peak, as a time and a count. It is kept up cheaply.
  #ceilingAt = -Infinity;
  #ceilingCount = 0;
  /** The current search's deadline, and the jobs that it has passed. */
  #fullUntil = 0;
  #passed = 0;

  constructor(jobs: JobTable, machines: number) {
    this.#jobs = jobs;
    this.#machines = machines;
    this.clear();
  }

  insert(release: number, row: number): void {
    if (this.#nodes * FAN > 8 * this.#size + 64 * FAN) this.#rebuild();
    if ((release | 0) !== release) this.#keys = widened(this.#keys, this.#nodes * FAN);
    if (row >= this.#leafOf.length) {
      this.#leafOf = resized(this.#leafOf, this.#jobs.deadline.length);
    }
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    let node = this.#root;
    while (links[4 * node + IS_LEAF] === 0) {
      links[4 * node + LOWEST] = STALE;
      let at = node * FAN + links[4 * node + LENGTH] - 1;
      while (at > node * FAN && keys[at] > release) at--;
      if (keys[at] > release) keys[at] = release;
      node = entries[at];
    }
    this.#put(node, release, row, NONE);
    this.#size++;

    const isIdle = this.#machines * (release - this.#ceilingAt) >= this.#ceilingCount;
    if (isIdle) {
      this.#ceilingAt = release;
      this.#ceilingCount = 0;
    }
    this.#ceilingCount += row >= 0 ? 1 : this.#blockSizes[~row];
  }

  /** Swaps a job of the full interval just found for another, which leaves the peak where it was. */
  replace(row: number, release: number, other: number): void {
    this.remove(row);
    this.insert(release, other);
    this.#ceilingAt = this.#fullUntil;
    this.#ceilingCount = 0;
  }

  /** Inserts `count` jobs that take up room but can never be given up. */
  insertBlock(release: number, count: number): void {
    this.#blockSizes[this.#blocks] = count;
    this.insert(release, ~this.#blocks);
    this.#blocks++;
  }

  remove(row: number): void {
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    const leaf = this.#leafOf[row];
    links[4 * leaf + LENGTH]--;
    const last = leaf * FAN + links[4 * leaf + LENGTH];
    let at = last;
    while (entries[at] !== row) at--;
    for (; at < last; at++) {
      keys[at] = keys[at + 1];
      entries[at] = entries[at + 1];
    }
    for (let node = leaf; node !== NONE; node = links[4 * node + PARENT]) {
      links[4 * node + LOWEST] = STALE;
    }
    this.#size--;
  }

  /**
   * Whether, for some `t <= release`, the jobs released from `t` on fill every place before `due`.
   * If so, `lowest` is set for the last such `t`. No job in the tree may be due after `due`.
   */
  findFullInterval(release: number, deadline: number): boolean {
    if (this.#ceilingCount < this.#machines * (deadline - this.#ceilingAt)) return false;
    this.#passed = 0;
    this.lowest = NONE;
    this.#fullUntil = deadline;
    if (this.#search(this.#root, release, deadline)) return true;
    this.#updateSums(this.#root);
    this.#ceilingAt = this.#sums[4 * this.#root + PEAK_AT];
    this.#ceilingCount = this.#sums[4 * this.#root + PEAK_COUNT];
    return false;
  }

  clear(): void {
    this.#blocks = 0;
    this.#empty();
  }

  renumber(moved: Int32Array): void {
    const entries = this.#entries;
    const links = this.#links;
    for (let node = 0; node < this.#nodes; node++) {
      links[4 * node + LOWEST] = STALE;
      if (links[4 * node + IS_LEAF] === 0) continue;
      const end = node * FAN + links[4 * node + LENGTH];
      for (let at = node * FAN; at < end; at++) {
        if (entries[at] < 0) continue;
        entries[at] = moved[entries[at]];
        this.#leafOf[entries[at]] = node;
      }
    }
  }

  /** Goes through a node's jobs from the latest release back, until they fill their interval. */
  #search(node: number, release: number, deadline: number): boolean {
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    const sums = this.#sums;
    const machines = this.#machines;
    const first = node * FAN;
    const last = first + links[4 * node + LENGTH] - 1;
    if (links[4 * node + IS_LEAF] === 1) return this.#searchLeaf(first, last, release, deadline);
    for (let at = last; at >= first; at--) {
      const child = entries[at];
      // The latest jobs change all the time, so their sums would not be used twice.
      if (links[4 * child + LOWEST] === STALE) {
        if (this.#passed > RECENT) this.#updateSums(child);
        else if (this.#search(child, release, deadline)) return true;
        else continue;
      }
      const peakAt = sums[4 * child + PEAK_AT];
      if (
        this.#passed + sums[4 * child + PEAK_COUNT] < machines * (deadline - peakAt) ||
        keys[at] > release
      ) {
        this.#passed += sums[4 * child + COUNT];
        this.lowest = this.#lower(this.lowest, links[4 * child + LOWEST]);
      } else if (peakAt <= release) {
        this.lowest = this.#lower(this.lowest, sums[4 * child + PEAK_LOWEST] | 0);
        return true;
      } else if (this.#search(child, release, deadline)) return true;
    }
    return false;
  }

  #searchLeaf(first: number, last: number, release: number, deadline: number): boolean {
    const keys = this.#keys;
    const entries = this.#entries;
    const machines = this.#machines;
    let passed = this.#passed;
    let lowest = this.lowest;
    let isFull = false;
    for (let at = last; at >= first && !isFull; at--) {
      const row = entries[at];
      passed += row >= 0 ? 1 : this.#blockSizes[~row];
      lowest = this.#lower(lowest, row);
      isFull = passed >= machines * (deadline - keys[at]) && keys[at] <= release;
    }
    this.#passed = passed;
    this.lowest = lowest;
    return isFull;
  }

  #updateSums(node: number): void {
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    const sums = this.#sums;
    const machines = this.#machines;
    const isLeaf = links[4 * node + IS_LEAF] === 1;
    const first = node * FAN;
    let count = 0;
    let peakAt = -Infinity;
    let peakCount = 0;
    let peakLowest = NONE;
    let lowest = NONE;
    for (let at = first + links[4 * node + LENGTH] - 1; at >= first; at--) {
      const entry = entries[at];
      const later = lowest;
      let time = keys[at];
      let fromThere;
      if (isLeaf) {
        count += entry >= 0 ? 1 : this.#blockSizes[~entry];
        fromThere = count;
        lowest = this.#lower(lowest, entry);
      } else {
        if (links[4 * entry + LOWEST] === STALE) this.#updateSums(entry);
        time = sums[4 * entry + PEAK_AT];
        fromThere = count + sums[4 * entry + PEAK_COUNT];
        count += sums[4 * entry + COUNT];
        lowest = this.#lower(lowest, links[4 * entry + LOWEST]);
      }
      if (machines * (time - peakAt) > peakCount - fromThere) {
        peakAt = time;
        peakCount = fromThere;
        peakLowest = isLeaf ? lowest : this.#lower(later, sums[4 * entry + PEAK_LOWEST] | 0);
      }
    }
    links[4 * node + LOWEST] = lowest;
    sums[4 * node + COUNT] = count;
    sums[4 * node + PEAK_AT] = peakAt;
    sums[4 * node + PEAK_COUNT] = peakCount;
    sums[4 * node + PEAK_LOWEST] = peakLowest;
  }

  /** `b` may be a block, which has no rank. */
  #lower(a: number, b: number): number {
    return b >= 0 && (a < 0 || this.#jobs.outranks(a, b)) ? b : a;
  }

  /**
   * Puts an entry in a node: in a leaf by its key, and above that right after the child `after`.
   */
  #put(node: number, key: number, entry: number, after: number): void {
    if (this.#links[4 * node + LENGTH] === FAN) {
      const right = this.#split(node, key);
      if (
        after === NONE ? key >= this.#keys[right * FAN] : this.#links[4 * after + PARENT] === right
      ) node = right;
    }
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    const first = node * FAN;
    let at = first + links[4 * node + LENGTH];
    links[4 * node + LENGTH]++;
    for (; at > first && (after === NONE ? keys[at - 1] > key : entries[at - 1] !== after); at--) {
      keys[at] = keys[at - 1];
      entries[at] = entries[at - 1];
    }
    keys[at] = key;
    entries[at] = entry;
    links[4 * node + LOWEST] = STALE;
    this.#adopt(node, entry);
  }

  /**
   * Moves a full node's last entries to a new one. Only a few go, since most jobs arrive at the
   * end.
   */
  #split(node: number, coming: number): number {
    const right = this.#newNode(this.#links[4 * node + IS_LEAF]);
    const keys = this.#keys;
    const entries = this.#entries;
    const links = this.#links;
    const moving = FAN / 4;
    for (let offset = 0; offset < moving; offset++) {
      keys[right * FAN + offset] = keys[(node + 1) * FAN - moving + offset];
      entries[right * FAN + offset] = entries[(node + 1) * FAN - moving + offset];
      this.#adopt(right, entries[right * FAN + offset]);
    }
    links[4 * node + LENGTH] -= moving;
    links[4 * right + LENGTH] = moving;
    links[4 * node + LOWEST] = STALE;
    if (node === this.#root) {
      this.#root = this.#newNode(0);
      this.#put(this.#root, Math.min(coming, keys[node * FAN]), node, NONE);
    }
    this.#put(this.#links[4 * node + PARENT], this.#keys[right * FAN], right, node);
    return right;
  }

  #adopt(node: number, entry: number): void {
    if (this.#links[4 * node + IS_LEAF] === 0) this.#links[4 * entry + PARENT] = node;
    else if (entry >= 0) this.#leafOf[entry] = node;
  }

  #newNode(isLeaf: number): number {
    const node = this.#nodes;
    this.#nodes++;
    if (4 * node === this.#links.length) {
      const capacity = nextCapacity(node * FAN) / FAN;
      this.#keys = resized(this.#keys, capacity * FAN);
      this.#entries = resized(this.#entries, capacity * FAN);
      this.#links = resized(this.#links, 4 * capacity);
      this.#sums = resized(this.#sums, 4 * capacity);
    }
    const links = this.#links;
    links[4 * node + LENGTH] = 0;
    links[4 * node + PARENT] = NONE;
    links[4 * node + IS_LEAF] = isLeaf;
    links[4 * node + LOWEST] = STALE;
    return node;
  }

  #empty(): void {
    this.#ceilingCount = 0;
    this.#size = 0;
    this.#nodes = 0;
    this.#ceilingAt = -Infinity;
    this.#root = this.#newNode(1);
  }

  #rebuild(): void {
    const keys: number[] = [];
    const entries: number[] = [];
    const collect = (node: number) => {
      const end = node * FAN + this.#links[4 * node + LENGTH];
      for (let at = node * FAN; at < end; at++) {
        if (this.#links[4 * node + IS_LEAF] === 0) {
          collect(this.#entries[at]);
          continue;
        }
        keys.push(this.#keys[at]);
        entries.push(this.#entries[at]);
      }
    };
    collect(this.#root);
    this.#empty();
    entries.forEach((entry, index) => this.insert(keys[index], entry));
  }
}
