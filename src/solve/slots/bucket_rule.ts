// The greedy rule for a batch in which many jobs share each release and each deadline, as on many
// machines. Its plain twin is `release_rule.ts`.

import { newColumn, NO_DOUBLES, NO_ROWS } from "../../base/collections/columns.ts";
import { Heap } from "../../base/collections/heap.ts";
import { IndexedQueue } from "../../base/collections/indexed_queue.ts";
import type { RowSorter } from "../../base/collections/sort_rows.ts";
import type { JobTable } from "../../core/job_table.ts";
import type { ReservedSlots } from "./reserved_slots.ts";

/** Each deadline has a visit to every bucket. That pays up to so many visits for each job. */
const MOST_VISITS = 8;
/** And only if so many jobs share a deadline, and a release, on average. */
const LEAST_SHARING = 16;

/** The jobs of one release, in deadline order. They lie in a range of the sorted rows. */
interface Bucket {
  readonly release: number;
  /** Places that jobs no longer held have taken. */
  readonly reserved: number;
  /** The rows before `offered` count. Those before `ranked` are in `accepted`, unless they are late. */
  ranked: number;
  offered: number;
  readonly end: number;
  /** It lies over the rows that it has taken in. */
  readonly accepted: Heap;
}

/**
 * Takes in all jobs of one deadline at once. Then it goes back through the releases, and wherever the
 * jobs from there on exceed their places, drops the lowest of those jobs.
 */
export class BucketRule {
  readonly #jobs: JobTable;
  readonly #machines: number;
  readonly #sorter: RowSorter;
  #rows = NO_ROWS;
  #weights = NO_DOUBLES;
  #buckets: Bucket[] = [];

  constructor(jobs: JobTable, machines: number, sorter: RowSorter) {
    this.#sorter = sorter;
    this.#jobs = jobs;
    this.#machines = machines;
  }

  /**
   * Judges `rows`, which are in deadline order, with no deadline earlier than `earliest`. Returns false,
   * and does nothing, if they are too scattered.
   */
  solve(
    rows: Int32Array,
    onLate: (row: number) => void,
    reserved?: ReservedSlots,
    earliest = -Infinity,
  ): boolean {
    const deadlines = this.#deadlinesOf(rows, earliest);
    if (LEAST_SHARING * deadlines.length > rows.length) return false;
    const mostBuckets = rows.length / Math.max(LEAST_SHARING, deadlines.length / MOST_VISITS);
    if (!this.#fillBuckets(rows, reserved, mostBuckets)) return false;
    for (const deadline of deadlines) this.cutTo(deadline, onLate);
    return true;
  }

  /** Makes the jobs that were offered or are due by then, and are released before `end`, fit before it. */
  cutTo(end: number, onLate: (row: number) => void): void {
    const buckets = this.#buckets.filter(({ release }) => release < end);
    /** The buckets from `open` on, by their lowest jobs. */
    const rivals = new IndexedQueue();
    const enter = (index: number) => {
      const { accepted } = buckets[index];
      if (accepted.size > 0) rivals.push(index, accepted.topKey, -accepted.topId);
    };
    let open = buckets.length;
    let jobs = 0;
    for (let index = buckets.length - 1; index >= 0; index--) {
      jobs += this.#offerDueBy(buckets[index], end);
      const places = this.#machines * (end - buckets[index].release);
      for (; jobs > places && open > index; open--) {
        this.#rank(buckets[open - 1]);
        enter(open - 1);
      }
      for (; jobs > places; jobs--) {
        const lowest = rivals.pop();
        onLate(buckets[lowest].accepted.pop());
        enter(lowest);
      }
    }
  }

  /** Returns how many places the bucket then takes. */
  #offerDueBy(bucket: Bucket, end: number): number {
    const { deadline } = this.#jobs;
    const rows = this.#rows;
    let { offered } = bucket;
    while (offered < bucket.end && deadline[rows[offered]] <= end) offered++;
    bucket.offered = offered;
    return bucket.reserved + bucket.accepted.size + offered - bucket.ranked;
  }

  #rank(bucket: Bucket): void {
    const { weight } = this.#jobs;
    const rows = this.#rows;
    const { accepted, offered } = bucket;
    for (let at = bucket.ranked; at < offered; at++) accepted.push(weight[rows[at]], rows[at]);
    bucket.ranked = offered;
  }

  #deadlinesOf(rows: Int32Array, earliest: number): number[] {
    const { deadline } = this.#jobs;
    const deadlines = [];
    let last = -Infinity;
    for (let at = 0; at < rows.length && LEAST_SHARING * deadlines.length <= rows.length; at++) {
      if (deadline[rows[at]] <= last) continue;
      last = Math.max(earliest, deadline[rows[at]]);
      deadlines.push(last);
    }
    return deadlines;
  }

  /** Returns false if that takes more than `most` buckets. */
  #fillBuckets(unsorted: Int32Array, blocks: ReservedSlots | undefined, most: number): boolean {
    const { release, deadline } = this.#jobs;
    if (this.#rows.length < unsorted.length) {
      this.#rows = newColumn(Int32Array, deadline.length);
      this.#weights = newColumn(Float64Array, deadline.length);
    }
    this.#rows.set(unsorted);
    const rows = this.#sorter.sort(this.#rows.subarray(0, unsorted.length), release);
    const blockCount = blocks?.length ?? 0;
    this.#buckets = [];
    let end = 0;
    let block = 0;
    while (end < rows.length || block < blockCount) {
      if (this.#buckets.length > most) return false;
      const first = end;
      const time = Math.min(
        end < rows.length ? release[rows[end]] : Infinity,
        block < blockCount ? blocks!.releases[block] : Infinity,
      );
      let reserved = 0;
      while (end < rows.length && release[rows[end]] === time) end++;
      for (; block < blockCount && blocks!.releases[block] === time; block++) {
        reserved += blocks!.counts[block];
      }
      const accepted = new Heap(this.#weights.subarray(first, end), rows.subarray(first, end));
      this.#buckets.push({ release: time, reserved, ranked: first, offered: first, end, accepted });
    }
    return true;
  }
}
