// What a `LivePlan` must say, by solving all its jobs afresh for each question. Times are whole slots.
import assert from "node:assert/strict";
import { bestMatching, range } from "./calendars.js";

/** No deadline or calendar row of these tests is later. */
export const LAST_SLOT = 30;

export class FreshPlan {
  jobs = [];

  constructor(machinesAt) {
    this.places = range(0, LAST_SLOT).flatMap((start) =>
      range(0, machinesAt(start)).map((index) => ({ start, end: start + 1, machine: index + 1 }))
    );
  }

  accepted(jobs = this.jobs) {
    const byRank = jobs.toSorted((a, b) => b.weight - a.weight);
    const placesOf = (job) => range(0, this.places.filter(({ end }) => end <= job.deadline).length);
    const best = bestMatching(byRank, placesOf, () => 1);
    return jobs.filter((job) => best.has(job));
  }

  slots() {
    return this.accepted()
      .map((job) => ({ job, due: this.places.filter(({ end }) => end <= job.deadline).length }))
      .sort((a, b) => a.due - b.due)
      .map(({ job }, index) => ({ ...this.places[index], job }));
  }

  add(job) {
    const before = [...this.accepted(), job];
    this.jobs.push(job);
    const after = this.accepted();
    return before.find((job) => !after.includes(job));
  }

  remove(job) {
    const before = this.accepted();
    this.jobs = this.jobs.filter((held) => held !== job);
    return this.accepted().find((job) => !before.includes(job));
  }

  take() {
    const [slot] = this.slots();
    if (slot === undefined) return undefined;
    this.places.shift();
    this.remove(slot.job);
    return slot;
  }

  advance(now) {
    this.places = this.places.filter(({ start }) => start >= now);
    const expired = this.jobs.filter((job) => !(this.places[0]?.end <= job.deadline));
    this.jobs = this.jobs.filter((job) => !expired.includes(job));
    return expired;
  }

  /** Weights are whole and below 10, so a half more than each is tried. */
  needs(deadline) {
    return range(0, 10).find((weight) => {
      const newcomer = { deadline, weight: weight + 0.5 };
      return this.accepted([...this.jobs, newcomer]).includes(newcomer);
    }) ?? null;
  }
}

/** Makes one call of both, and compares what they return and all that they then hold. */
export function callBoth(plan, fresh, name, argument) {
  const [got, wanted] = [plan, fresh].map((either) => either[name](argument));
  if (name === "advance") assert.deepEqual(new Set(got), new Set(wanted));
  else assert.deepEqual(got, wanted, name);
  const accepted = fresh.accepted();
  assert.deepEqual([...plan.slots()], fresh.slots());
  assert.deepEqual(fresh.jobs.filter((job) => plan.isOnTime(job)), accepted);
  assert.deepEqual(
    [plan.size, plan.accepted, plan.acceptedWeight],
    [fresh.jobs.length, accepted.length, accepted.reduce((sum, job) => sum + job.weight, 0)],
  );
}
