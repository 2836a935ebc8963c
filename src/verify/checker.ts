// Checks a schedule against its feed, and works out the bound that its prices prove. This file is all
// that a sceptic has to believe. It uses no solver, and its arithmetic is exact.

import { add, compare, type Decimal, shift, subtract, ZERO } from "../base/decimal.ts";
import { NULL_PRICE, type PriceList } from "./price_list.ts";
import type { Run, ScheduleLines } from "./schedule_lines.ts";
import { type FeedJob, ScheduleRuns, type Window } from "./schedule_runs.ts";

/** A schedule that is possible. No schedule can pass `bound`, which needs prices. */
export interface Checked {
  readonly accepted: number;
  readonly acceptedWeight: Decimal;
  readonly bound: Decimal | undefined;
}

/** A sum this large has a price of `null` in it that has not cancelled out. */
const NO_BOUND = shift(NULL_PRICE, -1);

export class Checker {
  readonly #lines: ScheduleLines;
  readonly #schedule: ScheduleRuns;
  readonly #prices: PriceList | undefined;
  /** What the jobs would gain if each could buy its cheapest run. A required job must, even at a loss. */
  #gains = ZERO;

  constructor(lines: ScheduleLines, prices: PriceList | undefined) {
    this.#lines = lines;
    this.#schedule = new ScheduleRuns(lines, mismatch);
    this.#prices = prices;
  }

  /** Takes each job of the feed in turn. */
  see(job: FeedJob): void {
    this.#schedule.offer(job);
    const cost = this.#prices?.cheapestRun(job);
    if (cost && (job.isRequired || compare(job.weight, cost) > 0)) {
      this.#gains = add(this.#gains, subtract(job.weight, cost));
    }
  }

  /**
   * Once the feed has ended: throws if the schedule is impossible, and returns a weight that no schedule can
   * pass. The jobs of any schedule are worth at most their gains and the price of their runs, and those runs
   * fit in the machines' time.
   */
  finish(): Checked {
    const acceptedWeight = this.#schedule.match();
    let before: Run | undefined;
    for (const run of this.#lines.byMachineAndStart()) {
      if (compare(run.start, run.end) === 0) continue;
      if (before?.machine === run.machine && compare(run.start, before.end) < 0) {
        throw run.claim.flaw(
          `machine ${run.machine} is still busy with the job of line ${before.claim.line}`,
        );
      }
      before = run;
    }
    const sum = this.#prices && add(this.#gains, this.#prices.total);
    const bound = sum && compare(sum, NO_BOUND) < 0 ? sum : undefined;
    return { accepted: this.#lines.size, acceptedWeight, bound };
  }
}

/** Why a run cannot be this job's, if it cannot. */
function mismatch({ start, end }: Run, { release, deadline, length }: Window): string | undefined {
  if (compare(start, release) < 0) return "the job begins before its release, or before the start";
  if (compare(end, deadline) > 0) return "the job ends after its deadline";
  if (compare(subtract(end, start), length) < 0) {
    return "the job takes longer than from start to end";
  }
}
