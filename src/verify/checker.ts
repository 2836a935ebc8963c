// Checks a schedule against its feed, and works out the bound that its prices prove. This file is all
// that a sceptic has to believe. It uses no solver, and its arithmetic is exact.

import { add, compare, type Decimal, shift, subtract, ZERO } from "../base/decimal.ts";
import type { Fleet } from "../machines/fleet.ts";
import type { FleetPrices } from "./fleet_prices.ts";
import { NULL_PRICE } from "./price_list.ts";
import type { Run, ScheduleLines } from "./schedule_lines.ts";
import { type Candidate, type FeedJob, ScheduleRuns } from "./schedule_runs.ts";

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
  readonly #prices: FleetPrices | undefined;
  readonly #fleet: Fleet;
  readonly #finishesLate: boolean;
  /** What the jobs would gain if each could buy its cheapest run. A required job must, even at a loss. */
  #gains = ZERO;

  constructor(
    lines: ScheduleLines,
    prices: FleetPrices | undefined,
    fleet: Fleet,
    finishesLate: boolean,
  ) {
    this.#fleet = fleet;
    this.#finishesLate = finishesLate;
    this.#lines = lines;
    this.#schedule = new ScheduleRuns(lines, (run, job) => this.#mismatch(run, job));
    this.#prices = prices;
  }

  /** Takes each job of the feed in turn. */
  see(job: FeedJob): void {
    this.#schedule.offer(job);
    const isOverdue = job.running && compare(job.running.end, job.deadline) > 0;
    const cost = job.running ? (isOverdue ? undefined : ZERO) : this.#prices?.cheapestRun(job);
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
          `${
            this.#fleet.labelOf(run.machine)
          } is still busy with the job of line ${before.claim.line}`,
        );
      }
      before = run;
    }
    const sum = this.#prices && add(this.#gains, this.#prices.total);
    const bound = sum && compare(sum, NO_BOUND) < 0 ? sum : undefined;
    return { accepted: this.#lines.size - this.#lines.lateCount, acceptedWeight, bound };
  }

  /** Why a run cannot be this job's, if it cannot. */
  #mismatch({ start, end, machine, time, isLate }: Run, job: Candidate): string | undefined {
    const { running } = job;
    if (running && (machine !== running.machine || compare(start, running.start) !== 0)) {
      return "the job is running, so it must keep its start and its machine";
    }
    if (!running && job.choice?.includes(machine) === false) {
      return `the job cannot use ${this.#fleet.labelOf(machine)}`;
    }
    if (!running && compare(start, time.countedForJob(job.release)) < 0) {
      return "the job begins before its release, or before the start";
    }
    const mayBeLate = isLate && !job.isRequired && (this.#finishesLate || running);
    if (!mayBeLate && compare(end, time.countedForJob(job.deadline)) > 0) {
      return "the job ends after its deadline";
    }
    if (!mayBeLate && isLate) return "the job is marked late, which it may not be";
    const needed = running ? time.counted(running.end) : add(start, job.length);
    if (compare(end, needed) < 0) return "the job takes longer than from start to end";
  }
}
