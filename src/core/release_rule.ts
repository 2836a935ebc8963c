// The deadline rule for jobs that also have a release, a time before which they cannot begin.

import { NONE } from "../base/collections/columns.ts";
import type { JobTable } from "./job_table.ts";
import { ReleaseTree } from "./release_tree.ts";

/**
 * Keeps the heaviest set that can be on time (P | r, p=1 | ΣwU), for jobs offered in deadline order.
 *
 * The interval from a slot `t` to the newcomer's deadline is full when the accepted jobs released at
 * `t` or later need all of its places. A newcomer fits unless its window lies in a full interval.
 * Then giving up any job of the shortest such interval makes room, and no other job does.
 */
export class ReleaseRule {
  /** The accepted jobs, by release. */
  readonly accepted: ReleaseTree;
  readonly #jobs: JobTable;

  constructor(jobs: JobTable, machines: number) {
    this.#jobs = jobs;
    this.accepted = new ReleaseTree(jobs, machines);
  }

  /** Offers a job, with its own window or another, and returns the row made late, or NONE. */
  offer(
    row: number,
    release: number = this.#jobs.release[row],
    deadline: number = this.#jobs.deadline[row],
  ): number {
    const accepted = this.accepted;
    if (!accepted.findFullInterval(release, deadline)) {
      accepted.insert(release, row);
      return NONE;
    }
    const rival = accepted.lowest;
    if (rival === NONE || this.#jobs.outranks(rival, row)) return row;
    accepted.replace(rival, release, row);
    return rival;
  }

  /** With releases, only an offer can tell whether a job is late. */
  rejects(): boolean {
    return false;
  }

  clear(): void {
    this.accepted.clear();
  }

  renumber(moved: Int32Array): void {
    this.accepted.renumber(moved);
  }
}
