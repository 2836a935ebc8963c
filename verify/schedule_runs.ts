// Holds the lines of a schedule, and matches each to one job of the feed.

import { compare, type Decimal, subtract } from "../core/decimal.ts";
import { show } from "../core/text.ts";
import type { FeedError } from "../model/feed_error.ts";
import type { Timeline } from "../model/timeline.ts";
import { amountIn, type Claims, claimsIn, keyOf } from "./claims.ts";

/** A line of the schedule. In a flow shop, it is the job's first stage: the others follow and cannot collide. */
export interface Run {
  readonly line: number;
  readonly start: Decimal;
  readonly end: Decimal;
  readonly machine: number;
  flaw(problem: string): FeedError;
}

/** The runs of one record that no job has claimed yet, the latest first. */
interface Unclaimed {
  readonly runs: Run[];
  /** Why they are left, if a job with this record has been seen. */
  reason: string | undefined;
}

/** Equal records have equal windows, unless their times were spread. So few runs need be tried. */
const MOST_TRIED = 1000;

export class ScheduleRuns {
  readonly #runs: Run[] = [];
  readonly #byKey = new Map<string, Unclaimed>();

  /** `isOnGrid` says that every run must begin with a slot. Throws `FeedError`. */
  constructor(claims: Claims, timeline: Timeline, isOnGrid: boolean) {
    for (const [claim, fields] of claimsIn(claims, ["start", "end", "machine", "job"])) {
      const start = timeline.own(amountIn(claim, fields, "start"));
      const end = timeline.after(timeline.own(amountIn(claim, fields, "end")), 1 - timeline.stages);
      const machine = fields.machine as number;
      if (!Number.isInteger(machine) || machine < 1) {
        throw claim.flaw(`there is no machine ${show(machine)}: they count from 1`);
      }
      if (isOnGrid && !timeline.measures(subtract(start, timeline.origin))) {
        throw claim.flaw("the job does not begin with a slot");
      }
      const run = Object.assign(claim, { start, end, machine });
      const key = keyOf(fields.job);
      if (this.#byKey.has(key)) this.#byKey.get(key)!.runs.push(run);
      else this.#byKey.set(key, { runs: [run], reason: undefined });
      this.#runs.push(run);
    }
    for (const { runs } of this.#byKey.values()) {
      runs.sort((a, b) => compare(b.start, a.start) || b.line - a.line);
    }
  }

  get size(): number {
    return this.#runs.length;
  }

  /** Gives a job of the feed the earliest run of its record that fits it, and says whether there was one. */
  claim(key: string, misfit: (run: Run) => string | undefined): boolean {
    const unclaimed = this.#byKey.get(key);
    if (unclaimed === undefined) return false;
    const { runs } = unclaimed;
    let at = runs.length - 1;
    while (at >= 0 && at >= runs.length - MOST_TRIED && misfit(runs[at]) !== undefined) at--;
    const isClaimed = at >= 0 && at >= runs.length - MOST_TRIED;
    if (isClaimed) runs.splice(at, 1);
    if (runs.length > 0) {
      unclaimed.reason = misfit(runs.at(-1)!) ?? "the job is used more often than the feed has it";
    }
    return isClaimed;
  }

  /** Throws for the first line that no job has claimed, if there is one. */
  refuseUnclaimed(): void {
    let first: { run: Run; reason: string } | undefined;
    for (const { runs, reason = "the job is not in the feed" } of this.#byKey.values()) {
      const run = runs.at(-1);
      if (run && !(first && first.run.line < run.line)) first = { run, reason };
    }
    if (first) throw first.run.flaw(first.reason);
  }

  byMachineAndStart(): Run[] {
    return this.#runs.toSorted((a, b) => a.machine - b.machine || compare(a.start, b.start));
  }
}
