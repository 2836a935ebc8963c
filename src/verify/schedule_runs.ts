// Matches each line of a schedule to one job of the feed.

import { NONE } from "../base/collections/columns.ts";
import { add, compare, type Decimal, ZERO } from "../base/decimal.ts";
import { fatalFault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { excerpt } from "../base/text/escape.ts";
import type { Choice } from "../machines/fleet.ts";
import { Matching } from "./matching.ts";
import type { Run, ScheduleLines } from "./schedule_lines.ts";

/** The jobs of the feed that have one record, where several lines have it too, or its one line did not fit. */
interface Group {
  readonly jobs: Candidate[];
  /** How many of the last jobs are alike. More of them than there are runs would be of no use. */
  alike: number;
  required: number;
}

export type Candidate = Omit<FeedJob, "record">;

/** Why a run cannot be a job's, if it cannot. */
type Mismatch = (run: Run, job: Candidate) => string | undefined;

const decoder = new TextDecoder();

const FIGURES = ["release", "deadline", "length", "weight"] as const;

export class ScheduleRuns {
  readonly #lines: ScheduleLines;
  readonly #mismatch: Mismatch;
  /** A run that is alone with its record takes the first job that it fits, and that job need not be kept. */
  readonly #isMatched: Uint8Array;
  #matchedWeight = ZERO;
  /** By their first run: the jobs of all other runs. */
  readonly #groups = new Map<number, Group>();
  /** The record of the first required job that has no line. */
  #missing: string | undefined;
  #kindMissing = "required";

  constructor(lines: ScheduleLines, mismatch: Mismatch) {
    this.#lines = lines;
    this.#mismatch = mismatch;
    this.#isMatched = new Uint8Array(lines.size);
  }

  /** Takes each job of the feed in turn. */
  offer(job: FeedJob): void {
    const record = this.#lines.records.find(job.record);
    const found = record === NONE ? undefined : this.#lines.byRecord[record];
    if (found === undefined || (typeof found === "number" && this.#isMatched[found])) {
      if (job.running && this.#missing === undefined) this.#kindMissing = "running";
      if (job.isRequired || job.running) this.#missing ??= decoder.decode(job.record);
    } else if (typeof found === "number" && !this.#mismatch(this.#lines.run(found), job)) {
      this.#isMatched[found] = 1;
      if (!this.#lines.isLate(found)) this.#matchedWeight = add(this.#matchedWeight, job.weight);
      if (job.isRequired && this.#groups.has(found)) this.#missing ??= decoder.decode(job.record);
    } else this.#keep(job, typeof found === "number" ? [found] : found);
  }

  /** Gives each line a job of its own, and returns their weight. Throws for a line that can have none. */
  match(): Decimal {
    let weight = this.#matchedWeight;
    for (const found of this.#lines.byRecord) {
      if (typeof found === "number" && this.#isMatched[found]) continue;
      const numbers = [found].flat();
      const jobs = this.#groups.get(numbers[0])?.jobs ?? [];
      const runs = numbers.map((run) => this.#lines.run(run));
      // Equal records differ in their figures once they are spread, or their waiting is taken out.
      const matching = new Matching(jobs, (run: Run, job) => !this.#mismatch(run, job));
      for (const run of runs.sort((a, b) => compare(a.start, b.start))) {
        const job = matching.add(run);
        if (job === undefined) throw run.claim.flaw(whyUnmatched(run, jobs, this.#mismatch));
        if (!run.isLate) weight = add(weight, job.weight);
      }
    }
    if (this.#missing === undefined) return weight;
    throw fatalFault(
      `the schedule lacks a ${this.#kindMissing} job: ${excerpt(this.#missing, 200)}`,
      message`Check that it was made with the same {required} and {from}.`,
    );
  }

  #keep({ record, ...job }: FeedJob, runs: number[]): void {
    const group = this.#groups.get(runs[0]) ?? { jobs: [], alike: 0, required: 0 };
    this.#groups.set(runs[0], group);
    if (job.isRequired) group.required++;
    if (group.required > runs.length) this.#missing ??= decoder.decode(record);
    const last = group.jobs.at(-1);
    const isAlike = last && last.choice === job.choice &&
      FIGURES.every((name) => compare(last[name], job[name]) === 0);
    group.alike = isAlike ? group.alike + 1 : 1;
    if (group.alike <= runs.length) group.jobs.push(job);
  }
}

function whyUnmatched(run: Run, jobs: Candidate[], mismatch: Mismatch): string {
  if (jobs.length === 0) return "the job is not in the feed";
  const isUsedUp = jobs.some((job) => mismatch(run, job) === undefined);
  return isUsedUp ? "the job is used more often than the feed has it" : mismatch(run, jobs[0])!;
}

/** When a job may run, and for how long it holds a machine. */
export interface Window {
  readonly release: Decimal;
  readonly deadline: Decimal;
  readonly length: Decimal;
}

export interface FeedJob extends Window {
  /** As JSON. It is valid only until the next job. */
  readonly record: Uint8Array;
  readonly isRequired: boolean;
  readonly weight: Decimal;
  readonly choice: Choice;
  /** Where it is running, if the earlier plan says that it is. */
  readonly running: { start: Decimal; end: Decimal; machine: number } | undefined;
}
