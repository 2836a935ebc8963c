// Learns how long each kind of job takes, and serves the most weight on time for the time spent. Of
// the jobs that are nearly as good as the best, it takes the most urgent. So it is `edf` while all is
// calm, and turns to the newest and cheapest jobs under overload.

import type { IndexedQueue } from "../../base/collections/indexed_queue.ts";
import type { Knowledge, PolicyRule } from "../discipline.ts";
import type { Forecast } from "../learning/forecast.ts";
import { ScoredLines, type WaitingLine } from "../learning/scored_lines.ts";

/** A job is nearly as good if its score is within this share of the best. */
const TOLERANCE = 0.05;
/** In an overload that does not end, no chance is worth giving up. The tolerance halves in so many windows. */
const PATIENCE = 2;
/** All is calm if the best job could wait for so many times all the work in line. */
const CALM_MARGIN = 4;
/** The weight of the smoothing prior. By it, more time is better even where no length seen says so. */
const PRIOR_WEIGHT = 0.01;

export const adaptive: PolicyRule = {
  discipline: (knowledge) => new Adaptive(knowledge),
  isAlwaysBlind: true,
  learns: true,
};

class Adaptive extends ScoredLines {
  readonly #knowledge: Knowledge;
  readonly #byDeadline: IndexedQueue;
  /** While there is time for all, no score is needed, and jobs are not put in lines. */
  #hasLines = false;
  /** The work that waits, by each job's mean when it came, in the learner's unit. */
  #work = 0;
  /** The jobs that came before any length was known. Each counts with the mean as it is now. */
  #unknown = 0;

  constructor(knowledge: Knowledge) {
    super(knowledge, knowledge.cancels ? rateIfCancelled : rate);
    this.#knowledge = knowledge;
    this.#byDeadline = knowledge.byExpiry!;
  }

  override add(job: number): void {
    const { estimate, group } = this.jobs;
    if (this.#hasLines) super.add(job);
    else this.learner.forecasts[group[job]].update();
    const isUnknown = Number.isNaN(this.learner.unit);
    estimate[job] = isUnknown ? 0 : this.learner.forecasts[group[job]].mean;
    this.#work += estimate[job];
    if (isUnknown) this.#unknown++;
  }

  override remove(job: number): void {
    if (this.#hasLines) super.remove(job);
    this.#work -= this.jobs.estimate[job];
    if (this.jobs.estimate[job] === 0) this.#unknown--;
    if (this.#byDeadline.size > 0) return;
    this.#work = 0;
    this.#hasLines = false;
  }

  override choose(now: number): number {
    const { top, topKey } = this.#byDeadline;
    const hasTimeForAll = this.#afterAllWork(now) + CALM_MARGIN * this.learner.longest < topKey;
    if (hasTimeForAll && topKey < Infinity) return top;
    this.#lineUp(now);
    return super.choose(now);
  }

  override leastValued(now: number): number {
    this.#lineUp(now);
    return super.leastValued(now);
  }

  #lineUp(now: number): void {
    if (this.#hasLines) return;
    this.#hasLines = true;
    for (const job of this.#byDeadline.ids()) super.add(job, now);
  }

  /** A time by which all that waits is sure to be done. */
  #afterAllWork(now: number): number {
    const { all, unit } = this.learner;
    all.update();
    const work = (this.#work + this.#unknown * all.mean) * unit;
    return now + CALM_MARGIN * work / this.#knowledge.machines;
  }

  protected override chooseIn(line: WaitingLine, now: number): number {
    const { release, deadline } = this.jobs;
    const best = this.scoreOf(line.last, now);
    if (this.scoreOf(line.first, now) >= (1 - TOLERANCE) * best) {
      line.behindSince = Infinity;
      return this.#isCalm(line.first, now) ? this.#byDeadline.top : line.first;
    }
    line.behindSince = Math.min(line.behindSince, now);
    const windows = (now - line.behindSince) / (deadline[line.last] - release[line.last]);
    const least = best * (1 - TOLERANCE / (1 + windows * windows / (PATIENCE * PATIENCE)));
    return this.sets.firstThat(line, (job) => this.scoreOf(job, now) >= least);
  }

  /** Whether the best job can wait for all the others, and the most urgent is still worth its time. */
  #isCalm(best: number, now: number): boolean {
    const urgent = this.#byDeadline.top;
    if (urgent === best || this.#byDeadline.topKey === Infinity) return false;
    const later = this.#afterAllWork(now);
    return this.scoreOf(best, later) >= (1 - TOLERANCE) * this.scoreOf(best, now) &&
      this.scoreOf(urgent, now) >= (1 - TOLERANCE) * this.scoreOf(this.lineOf(urgent).last, now);
  }
}

function rate(forecast: Forecast, left: number): number {
  return chanceOf(forecast, left) / forecast.mean;
}

/** A job with little time left wastes little. */
function rateIfCancelled(forecast: Forecast, left: number): number {
  const cost = forecast.meanWithin(Math.max(0, left));
  return chanceOf(forecast, left) / ((1 - PRIOR_WEIGHT) * cost + PRIOR_WEIGHT * forecast.mean);
}

/** The chance to succeed on time. */
function chanceOf(forecast: Forecast, left: number): number {
  const time = Math.max(0, left);
  const inTime = (1 - PRIOR_WEIGHT) * forecast.chanceWithin(time) +
    PRIOR_WEIGHT * time / (time + forecast.mean);
  return forecast.successShare * inTime;
}
