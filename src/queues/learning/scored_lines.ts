// Finds the waiting job with the best score, where scores come from learnt lengths and fall as time
// passes. Jobs of one group and about one weight stand in a line by deadline, so the last has the
// line's best score. The lines are in a heap by that score as it last was, which is thus never too low.

import { NONE, resized } from "../../base/collections/columns.ts";
import { IndexedQueue } from "../../base/collections/indexed_queue.ts";
import { SortedSet, SortedSets } from "../../base/collections/sorted_sets.ts";
import { levelOf } from "../../base/levels.ts";
import type { Discipline, Knowledge } from "../discipline.ts";
import type { QueuedJobs } from "../queued_jobs.ts";
import type { Forecast } from "./forecast.ts";
import type { Learner } from "./learner.ts";

/** Weights are told apart in 16 steps to a doubling, and scores in 8. Within a step, the more urgent line comes first. */
const WEIGHT_PRECISION = 4;
const SCORE_PRECISION = 3;
/** The search for the least score looks at no more lines than this. */
const MOST_LOOKED_AT = 64;
/** A job with no deadline can always wait, so its line comes after all others. */
const TIMELESS = 1 << 20;

/** A job's score for each unit of its weight, with `left` until its deadline. Both are in the forecast's unit. */
export type Score = (forecast: Forecast, left: number) => number;

export class WaitingLine extends SortedSet {
  /** Since when its first job has been well behind its last, or Infinity. */
  behindSince = Infinity;
  key = 0;
  group = 0;
  /** Its place in the heap. */
  level = NaN;
  tie = NaN;
  readonly id: number;

  constructor(id: number) {
    super();
    this.id = id;
  }
}

export class ScoredLines implements Discipline {
  protected readonly jobs: QueuedJobs;
  protected readonly sets: SortedSets;
  protected readonly learner: Learner;
  readonly #score: Score;
  readonly #lines: WaitingLine[] = [];
  readonly #spare: WaitingLine[] = [];
  readonly #byKey = new Map<number, WaitingLine>();
  readonly #byScore = new IndexedQueue();
  #lineIds: Int32Array = new Int32Array(16);
  /** Learning may raise a score, so all lines are scored afresh once there are so many samples. */
  #rescoreAt = 1;
  #nextLookedAt = 0;

  constructor({ jobs, learner }: Knowledge, score: Score) {
    this.jobs = jobs;
    this.learner = learner!;
    this.#score = score;
    this.sets = new SortedSets((a, b) =>
      jobs.deadline[a] < jobs.deadline[b] ||
      (jobs.deadline[a] === jobs.deadline[b] && jobs.order[a] < jobs.order[b])
    );
  }

  add(job: number, now: number = this.jobs.release[job]): void {
    const { jobs } = this;
    const isTimeless = jobs.deadline[job] === Infinity;
    const group = isTimeless ? -1 : jobs.group[job];
    const key = group * 0x10000 + levelOf(jobs.weight[job], WEIGHT_PRECISION);
    const line = this.#byKey.get(key) ?? this.#open(key, group);
    if (job >= this.#lineIds.length) this.#lineIds = resized(this.#lineIds, 2 * job);
    this.#lineIds[job] = line.id;
    this.sets.add(line, job);
    this.#rank(line, now);
  }

  remove(job: number): void {
    const line = this.lineOf(job);
    this.sets.remove(line, job);
    if (line.root !== NONE) return;
    this.#byScore.remove(line.id);
    this.#byKey.delete(line.key);
    this.#spare.push(line);
  }

  choose(now: number): number {
    const { samples } = this.learner.all;
    if (samples >= this.#rescoreAt) {
      this.#rescoreAt = samples + Math.min(samples, Math.max(64, 4 * this.#byKey.size));
      for (const line of this.#byKey.values()) this.#rank(line, now);
    }
    let line;
    do line = this.#lines[this.#byScore.top]; while (
      this.#rank(line, now) && this.#byScore.top !== line.id
    );
    return this.chooseIn(line, now);
  }

  /** The first of a line, unless it has fallen well behind the last. Of equals, the last to come. */
  leastValued(now: number): number {
    const count = Math.min(this.#lines.length, MOST_LOOKED_AT);
    let least = this.#lines[this.#byScore.top];
    for (let looked = 0; looked < count; looked++) {
      this.#nextLookedAt = (this.#nextLookedAt + 1) % this.#lines.length;
      const line = this.#lines[this.#nextLookedAt];
      if (line.root !== NONE && this.scoreOf(line.first, now) < this.scoreOf(least.first, now)) {
        least = line;
      }
    }
    return this.scoreOf(least.first, now) < 0.9 * this.scoreOf(least.last, now)
      ? least.first
      : least.last;
  }

  protected lineOf(job: number): WaitingLine {
    return this.#lines[this.#lineIds[job]];
  }

  /** The job to take from the best line. */
  protected chooseIn(line: WaitingLine, _now: number): number {
    return line.first;
  }

  protected scoreOf(job: number, now: number): number {
    const { weight, deadline, group } = this.jobs;
    const { forecasts, unit } = this.learner;
    if (deadline[job] === Infinity || Number.isNaN(unit)) return weight[job];
    return weight[job] * this.#score(forecasts[group[job]], (deadline[job] - now) / unit);
  }

  #open(key: number, group: number): WaitingLine {
    const line = this.#spare.pop() ?? new WaitingLine(this.#lines.length);
    this.#lines[line.id] = line;
    this.#byKey.set(key, line);
    line.key = key;
    line.group = group;
    line.level = NaN;
    line.behindSince = Infinity;
    return line;
  }

  /** Puts a line where it now belongs: by its score, and of equals by its first deadline. Says whether it moved. */
  #rank(line: WaitingLine, now: number): boolean {
    const isTimeless = line.group < 0;
    if (!isTimeless) this.learner.forecasts[line.group].update();
    const level = levelOf(this.scoreOf(line.last, now), SCORE_PRECISION) -
      (isTimeless ? TIMELESS : 0);
    const tie = this.jobs.deadline[line.first];
    if (level === line.level && tie === line.tie) return false;
    if (!Number.isNaN(line.level)) this.#byScore.remove(line.id);
    this.#byScore.push(line.id, -level, tie);
    line.level = level;
    line.tie = tie;
    return true;
  }
}
