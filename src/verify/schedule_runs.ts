// Holds the lines of a schedule, and matches each to one job of the feed.

import { add, compare, type Decimal, subtract, times, ZERO } from "../base/decimal.ts";
import { fatalFault } from "../base/errors/fault.ts";
import type { FeedError } from "../base/errors/feed_error.ts";
import { message } from "../base/errors/message.ts";
import { excerpt, show } from "../base/text/escape.ts";
import { amountIn, type Claims, claimsIn, recordKey } from "./claims.ts";
import type { MachineTime } from "./machine_time.ts";
import { Matching } from "./matching.ts";

/** A line of the schedule. In a flow shop, it is the job's first stage: the others follow and cannot collide. */
export interface Run {
  readonly line: number;
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: number;
  flaw(problem: string): FeedError;
}

/** The lines that have one record, and the jobs of the feed that have it. */
interface Group {
  readonly runs: Run[];
  readonly jobs: Candidate[];
  /** How many of the last jobs are alike. More of them than there are runs would be of no use. */
  alike: number;
  required: number;
}

type Candidate = Omit<FeedJob, "key">;

/** Why a run cannot be a job's, if it cannot. */
type Mismatch = (run: Run, job: Window) => string | undefined;

const FIGURES = ["release", "deadline", "length", "weight"] as const;

export class ScheduleRuns {
  readonly #runs: Run[] = [];
  readonly #byKey = new Map<string, Group>();

  /** The record of the first required job that has no line. */
  #missing: string | undefined;

  /** Throws `FeedError`. */
  constructor(claims: Claims, time: MachineTime) {
    const { timeline, isOnGrid } = time;
    for (const [claim, fields] of claimsIn(claims, ["start", "end", "machine", "job"])) {
      const start = timeline.own(amountIn(claim, fields, "start"));
      const end = timeline.own(amountIn(claim, fields, "end"));
      const machine = fields.machine as number;
      if (!Number.isInteger(machine) || machine < 1) {
        throw claim.flaw(`there is no machine ${show(machine)}: they count from 1`);
      }
      if (isOnGrid && !timeline.beginsStep(start)) {
        throw claim.flaw("the job does not begin with a slot");
      }
      const machines = time.machinesFor(start, end);
      if (machine > machines) {
        throw claim.flaw(
          machines > 0
            ? `there is no machine ${machine}, only ${machines}`
            : "the job runs while no machine works",
        );
      }
      const laterStages = times(timeline.step, timeline.stages - 1);
      const run = Object.assign(claim, {
        start: time.counted(start),
        end: subtract(time.counted(end), laterStages),
        machine,
      });
      const key = recordKey(fields.job);
      if (this.#byKey.has(key)) this.#byKey.get(key)!.runs.push(run);
      else this.#byKey.set(key, { runs: [run], jobs: [], alike: 0, required: 0 });
      this.#runs.push(run);
    }
  }

  get size(): number {
    return this.#runs.length;
  }

  /** Takes each job of the feed in turn, and keeps it if a line has its record. */
  offer({ key, ...job }: FeedJob): void {
    const group = this.#byKey.get(key);
    if (group && job.isRequired) group.required++;
    if (job.isRequired && (!group || group.required > group.runs.length)) this.#missing ??= key;
    if (group === undefined) return;
    const last = group.jobs.at(-1);
    const isAlike = last && FIGURES.every((name) => compare(last[name], job[name]) === 0);
    group.alike = isAlike ? group.alike + 1 : 1;
    if (group.alike <= group.runs.length) group.jobs.push(job);
  }

  /** Gives each line a job of its own, and returns their weight. Throws for a line that can have none. */
  match(mismatch: Mismatch): Decimal {
    let weight = ZERO;
    for (const { runs, jobs } of this.#byKey.values()) {
      // Equal records differ in their figures once they are spread, or their waiting is taken out.
      const matching = new Matching(jobs, (run: Run, job) => mismatch(run, job) === undefined);
      for (const run of runs.sort((a, b) => compare(a.start, b.start))) {
        const job = matching.add(run);
        if (job === undefined) throw run.flaw(whyUnmatched(run, jobs, mismatch));
        weight = add(weight, job.weight);
      }
    }
    if (this.#missing === undefined) return weight;
    throw fatalFault(
      `the schedule lacks a required job: ${excerpt(this.#missing, 200)}`,
      message`Check that it was made with the same {required}.`,
    );
  }

  byMachineAndStart(): Run[] {
    return this.#runs.toSorted((a, b) => a.machine - b.machine || compare(a.start, b.start));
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
  /** The same for records that are equal as JSON. */
  readonly key: string;
  readonly isRequired: boolean;
  readonly weight: Decimal;
}
