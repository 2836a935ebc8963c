import { FIRST_CAPACITY, nextCapacity, resized } from "./columns.ts";
import { type JobTable, NONE } from "./job_table.ts";

// A node is an offset into two arrays, four entries in each. Node 0 is the empty tree.
const NODE = 4;
const LEFT = 0, RIGHT = 1;
/** The job's row, or for a block the complement of its index in `#blockSizes`. */
const ROW = 2;
/** The node of the subtree's lowest-ranked job, 0 if it has none, or STALE. */
const LOWEST = 3;
const RELEASE = 0;
/** The jobs in the subtree. */
const COUNT = 1;
/** The release `t` in the subtree where `machines * t + (its jobs from t on)` is greatest. */
const PEAK_AT = 2, PEAK_COUNT = 3;

/** The subtree has changed since its sums were taken. */
const STALE = -1;
/** The root hangs from a link of the empty node that is otherwise unused. */
const ROOT = ROW;

/**
 * Jobs ordered by release, in a treap that finds full stretches of time in O(log k).
 *
 * Peaks are kept as (time, count) and only compared by their differences, so `machines * t` may pass
 * 2^53. A change only marks its path stale: most jobs fit with room to spare, which a running bound
 * shows without the sums.
 */
export class ReleaseTree {
  /** The release of the job that `lowestFrom` last returned. */
  lowestRelease = 0;
  readonly #jobs: JobTable;
  readonly #machines: number;
  #links: Int32Array = new Int32Array(FIRST_CAPACITY * NODE);
  #sums: Float64Array = new Float64Array(FIRST_CAPACITY * NODE);
  #blockSizes: number[] = [];
  #used = NODE;
  #free = 0;
  // At or above the whole tree's peak.
  #boundAt = -Infinity;
  #boundCount = 0;

  constructor(jobs: JobTable, machines: number) {
    this.#jobs = jobs;
    this.#machines = machines;
  }

  insert(release: number, row: number): void {
    const added = this.#allocate();
    const links = this.#links, sums = this.#sums;
    links[added + ROW] = row;
    links[added + LOWEST] = STALE;
    sums[added + RELEASE] = release;

    const rank = priority(added);
    let link = ROOT, node = links[ROOT];
    while (node !== 0 && priority(node) > rank) {
      links[node + LOWEST] = STALE;
      link = node + (this.#precedes(node, release, row) ? RIGHT : LEFT);
      node = links[link];
    }
    links[link] = added;

    // What hung there is split between the new node's two sides.
    let left = added + LEFT, right = added + RIGHT;
    while (node !== 0) {
      links[node + LOWEST] = STALE;
      if (this.#precedes(node, release, row)) {
        links[left] = node;
        node = links[left = node + RIGHT];
      } else {
        links[right] = node;
        node = links[right = node + LEFT];
      }
    }
    links[left] = links[right] = 0;

    if (this.#machines * (release - this.#boundAt) >= this.#boundCount) {
      this.#boundAt = release;
      this.#boundCount = 0;
    }
    this.#boundCount += this.#sizeOf(added);
  }

  /** Inserts `count` jobs that take up room but can never be given up. */
  insertBlock(release: number, count: number): void {
    this.insert(release, ~(this.#blockSizes.push(count) - 1));
  }

  remove(release: number, row: number): void {
    const links = this.#links;
    let link = ROOT, node = links[ROOT];
    while (links[node + ROW] !== row) {
      links[node + LOWEST] = STALE;
      link = node + (this.#precedes(node, release, row) ? RIGHT : LEFT);
      node = links[link];
    }

    // Its two sides are zipped together in its place.
    let left = links[node + LEFT], right = links[node + RIGHT];
    while (left !== 0 && right !== 0) {
      if (priority(left) > priority(right)) {
        links[left + LOWEST] = STALE;
        links[link] = left;
        left = links[link = left + RIGHT];
      } else {
        links[right + LOWEST] = STALE;
        links[link] = right;
        right = links[link = right + LEFT];
      }
    }
    links[link] = left || right;
    links[node + ROW] = NONE;
    links[node + LEFT] = this.#free;
    this.#free = node;
  }

  /** The last `t <= release` such that the jobs released from `t` on fill every place before `due`. */
  lastFullStretch(release: number, due: number): number {
    if (this.#boundCount < this.#machines * (due - this.#boundAt)) return -Infinity;
    const root = this.#links[ROOT];
    if (root === 0) return -Infinity;
    this.#refresh(root);
    this.#boundAt = this.#sums[root + PEAK_AT];
    this.#boundCount = this.#sums[root + PEAK_COUNT];
    const node = this.#lastFull(root, 0, release, due);
    return node === 0 ? -Infinity : this.#sums[node + RELEASE];
  }

  /** The lowest-ranked row in the stretch that `lastFullStretch` just found, or NONE. */
  lowestFrom(from: number): number {
    const links = this.#links, sums = this.#sums;
    let lowest = 0;
    for (let node = links[ROOT]; node !== 0;) {
      if (sums[node + RELEASE] < from) {
        node = links[node + RIGHT];
        continue;
      }
      lowest = this.#lower(lowest, links[links[node + RIGHT] + LOWEST]);
      if (links[node + ROW] >= 0) lowest = this.#lower(lowest, node);
      node = links[node + LEFT];
    }
    this.lowestRelease = sums[lowest + RELEASE];
    return lowest === 0 ? NONE : links[lowest + ROW];
  }

  clear(): void {
    this.#links[ROOT] =
      this.#free =
      this.#boundCount =
      this.#blockSizes.length =
        0;
    this.#used = NODE;
    this.#boundAt = -Infinity;
  }

  renumber(moved: Int32Array): void {
    const links = this.#links;
    for (let at = NODE + ROW; at < this.#used; at += NODE) {
      if (links[at] >= 0) links[at] = moved[links[at]];
    }
  }

  /** `later` is the number of jobs that follow the subtree. */
  #lastFull(node: number, later: number, release: number, due: number): number {
    const links = this.#links, sums = this.#sums, machines = this.#machines;
    while (
      node !== 0 && sums[node + PEAK_COUNT] + later >= machines * (due - sums[node + PEAK_AT])
    ) {
      const right = links[node + RIGHT], at = sums[node + RELEASE];
      const count = later + sums[right + COUNT] + this.#sizeOf(node);
      if (at <= release) {
        const found = this.#lastFull(right, later, release, due);
        if (found !== 0) return found;
        if (count >= machines * (due - at)) return node;
      }
      later = count;
      node = links[node + LEFT];
    }
    return 0;
  }

  #refresh(node: number): void {
    const links = this.#links, sums = this.#sums, machines = this.#machines;
    const left = links[node + LEFT], right = links[node + RIGHT];
    if (links[left + LOWEST] === STALE) this.#refresh(left);
    if (links[right + LOWEST] === STALE) this.#refresh(right);

    const fromHere = this.#sizeOf(node) + sums[right + COUNT];
    let at = sums[node + RELEASE], count = fromHere;
    if (right !== 0 && machines * (sums[right + PEAK_AT] - at) > count - sums[right + PEAK_COUNT]) {
      at = sums[right + PEAK_AT];
      count = sums[right + PEAK_COUNT];
    }
    const fromLeft = sums[left + PEAK_COUNT] + fromHere;
    if (left !== 0 && machines * (sums[left + PEAK_AT] - at) > count - fromLeft) {
      at = sums[left + PEAK_AT];
      count = fromLeft;
    }
    sums[node + COUNT] = sums[left + COUNT] + fromHere;
    sums[node + PEAK_AT] = at;
    sums[node + PEAK_COUNT] = count;

    const lowest = this.#lower(links[left + LOWEST], links[right + LOWEST]);
    links[node + LOWEST] = links[node + ROW] < 0 ? lowest : this.#lower(lowest, node);
  }

  #lower(a: number, b: number): number {
    if (a === 0 || b === 0) return a | b;
    return this.#jobs.outranks(this.#links[a + ROW], this.#links[b + ROW]) ? b : a;
  }

  #precedes(node: number, release: number, row: number): boolean {
    const own = this.#sums[node + RELEASE];
    return own < release || (own === release && this.#links[node + ROW] < row);
  }

  #sizeOf(node: number): number {
    const row = this.#links[node + ROW];
    return row >= 0 ? 1 : this.#blockSizes[~row];
  }

  #allocate(): number {
    const node = this.#free;
    if (node !== 0) {
      this.#free = this.#links[node + LEFT];
      return node;
    }
    if (this.#used === this.#links.length) {
      const length = nextCapacity(this.#used / NODE) * NODE;
      this.#links = resized(this.#links, length);
      this.#sums = resized(this.#sums, length);
    }
    return (this.#used += NODE) - NODE;
  }
}

/** Random enough to balance the treap, and the same on every run. */
function priority(node: number): number {
  const mixed = Math.imul(node, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
