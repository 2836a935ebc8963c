// Statistics of a feed, from which the warnings at its end are judged.

import { Kinds } from "../../base/kinds.ts";
import type { JobIds } from "../../jobs/job_ids.ts";
import type { Fleet } from "../../machines/fleet.ts";
import type { TableStyle } from "../table_style.ts";

const COUNTS = [
  "released",
  "weighed",
  "backwards",
  "tooLong",
  "passedOver",
  "leftOut",
  "lostToGrid",
] as const;

/** The adviser finds the routes among so many kinds, once it has them all. */
const MOST_URLS = 1 << 22;

/** A stats as another thread can be sent it. */
export interface InputCounts {
  readonly counts: number[];
  readonly kinds: string[];
}

export class InputStats {
  /** The machines, with all that the feed has said of them. */
  fleet!: Fleet;
  /** The jobs' ids, where a plan knows them by those. */
  ids: JobIds | undefined;
  /** The first few, by their hashes. */
  readonly instanceNames: Map<number, string> = new Map();
  /** The first source that was a table. */
  table: TableStyle | undefined;
  /** The valid jobs, and the records that were skipped. */
  jobs = 0;
  invalid = 0;
  /** The records that have been jobs, though they may be waiting to be placed. */
  records = 0;
  /** The first job's time was a bigint. */
  usesBigInt = false;
  /** Jobs that had a release. */
  released = 0;
  /** Above 0 if any job had a weight. */
  weighed = 0;
  /** Jobs that had no value of their own there. */
  withoutDeadline = 0;
  withoutLength = 0;
  /** Jobs whose deadline came before their release. */
  backwards = 0;
  /** Jobs whose own length is more than their window. */
  tooLong = 0;
  /** Lines of a log that were no requests, and records that failed the user's tests. */
  passedOver = 0;
  leftOut = 0;
  #kinds: Kinds | undefined;
  /** Over all jobs, the share of each window's slots that rounding to the grid took away. */
  lostToGrid = 0;

  readonly #mostKinds: number | undefined;

  constructor(isForAdvice = false) {
    this.#mostKinds = isForAdvice ? MOST_URLS : undefined;
  }

  /** The kinds' names, by number. */
  get kinds(): string[] {
    return this.#kinds?.names ?? [];
  }

  kindOf(value: unknown, isUrl: boolean): number {
    this.#kinds ??= new Kinds(this.#mostKinds);
    return this.#kinds.numberFor(value, isUrl);
  }

  /**
   * Counts a job with a release. Its window is `whole` slots long, and has `usable` on the grid.
   */
  addWindow(whole: number, usable: number): void {
    this.released++;
    if (whole < 0) this.backwards++;
    else if (whole > usable && whole > 0) this.lostToGrid += 1 / whole;
  }

  /** Hands over the counts, and begins again. */
  take(): InputCounts {
    const notes = { counts: COUNTS.map((name) => this[name]), kinds: this.kinds };
    for (const name of COUNTS) this[name] = 0;
    this.#kinds = undefined;
    return notes;
  }

  /** Adds another stats's counts, and gives its jobs the numbers that their kinds have here. */
  add({ counts, kinds }: InputCounts, jobKinds: Float64Array): void {
    for (const [at, name] of COUNTS.entries()) this[name] += counts[at];
    const numbers = kinds.map((name) => this.kindOf(name, false));
    for (let job = 0; job < jobKinds.length; job++) jobKinds[job] = numbers[jobKinds[job]];
  }
}
