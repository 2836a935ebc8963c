// The one state machine behind every queue. It hears that jobs arrive, finish or are withdrawn, says
// which to start, and gives an outcome for each. It has no clock: a replay tells it a virtual time,
// and a running program the real one.

import { NONE } from "../base/collections/columns.ts";
import { IndexedQueue } from "../base/collections/indexed_queue.ts";
import type { Discipline, Knowledge, PolicyRule } from "./discipline.ts";
import { Learner } from "./learning/learner.ts";
import { POLICIES, type Policy } from "./policies.ts";
import { QueuedJobs } from "./queued_jobs.ts";

export interface QueueRules {
  readonly policy: Policy;
  /** A rule of the caller's own, in place of the policy's. */
  readonly rule?: PolicyRule;
  readonly machines: number;
  /** No length is taken on trust. A job is given up at its deadline, and not when it could no longer fit. */
  readonly blind?: boolean;
  /** The caller stops a running job at its deadline, so none is started from then on. */
  readonly cancel?: boolean;
  /** Past this many waiting jobs, `makeRoom` gives some up. */
  readonly maxWaiting?: number;
}

/** A job as it is handed in. The dispatcher copies it, so one record may serve again and again. */
export interface Arrival<Item> {
  /** Whatever the caller knows the job by. */
  item: Item;
  /** Of jobs that a policy cannot tell apart, the lower number counts as the earlier. */
  order: number;
  /** The time now. */
  release: number;
  deadline: number;
  weight: number;
  /** How long the queue is told that it takes. For a blind queue that is an estimate, or NaN. */
  length: number;
  /** A small whole number that is the same for jobs which are alike. */
  kind: number;
}

/** Why a job never started: its time passed, it made room for better ones, or the queue closed. */
export type Refusal = "expired" | "shed" | "closed";
export type Result = "on-time" | "late" | "failed" | "aborted" | Refusal;

/** What became of a job. It is valid only while the listener has it. */
export interface JobOutcome<Item> {
  item: Item;
  /** The number that it had. */
  job: number;
  weight: number;
  release: number;
  deadline: number;
  /** Both are NaN for a job that never started. */
  start: number;
  end: number;
  result: Result;
}

/**
 * A job is known by the number that `arrive` returns, until its outcome has been given. The listener
 * must not call back into the dispatcher.
 */
export class Dispatcher<Item> {
  readonly jobs: QueuedJobs = new QueuedJobs();
  /** Each job's item. */
  readonly items: (Item | undefined)[] = [];
  waiting = 0;
  running = 0;
  readonly #rule: PolicyRule;
  readonly #knowledge: Knowledge;
  readonly #isBlind: boolean;
  /** Whether a job is given up at its deadline, and whether already when it could no longer fit. */
  readonly #dropsAtDeadline: boolean;
  readonly #dropsEarly: boolean;
  readonly #maxWaiting: number;
  readonly #listener: (outcome: JobOutcome<Item>) => void;
  readonly #outcome: JobOutcome<Item>;
  #discipline: Discipline;
  /** Finds the jobs that have expired, wherever they stand in line. */
  readonly #byExpiry: IndexedQueue | undefined;
  /** A job that waits alone leaves no choice, so it is put in line only when another comes. */
  #alone = NONE;

  constructor(rules: QueueRules, listener: (outcome: JobOutcome<Item>) => void) {
    this.#rule = rules.rule ?? POLICIES[rules.policy];
    const { runsExpired = false, learns, isAlwaysBlind = false } = this.#rule;
    const { machines, cancel = false, maxWaiting = Infinity } = rules;
    this.#isBlind = rules.blind || isAlwaysBlind;
    this.#dropsAtDeadline = cancel || (this.#isBlind && !runsExpired);
    this.#dropsEarly = !this.#isBlind && !runsExpired;
    this.#maxWaiting = maxWaiting;
    this.#byExpiry = this.#dropsAtDeadline || this.#dropsEarly ? new IndexedQueue() : undefined;
    const learner = this.#isBlind && learns ? new Learner() : undefined;
    this.#knowledge = {
      jobs: this.jobs,
      machines,
      byExpiry: this.#byExpiry,
      cancels: cancel,
      isLimited: maxWaiting < Infinity,
      learner,
    };
    this.#discipline = this.#rule.discipline(this.#knowledge);

    this.#listener = listener;
    const times = { release: NaN, deadline: NaN, start: NaN, end: NaN };
    this.#outcome = { item: undefined as Item, job: NONE, weight: NaN, ...times, result: "late" };
  }

  get learner(): Learner | undefined {
    return this.#knowledge.learner;
  }

  /** When the next waiting job expires, or Infinity. */
  get nextExpiry(): number {
    if (this.#byExpiry === undefined) return Infinity;
    return this.#alone === NONE ? this.#byExpiry.topKey : this.#expiryOf(this.#alone);
  }

  /** Takes a job in, and returns its number. A policy that sheds may give up any job at once. */
  arrive({ item, order, release, deadline, weight, length, kind }: Arrival<Item>): number {
    const { jobs } = this;
    const job = jobs.add();
    this.items[job] = item;
    jobs.order[job] = order;
    jobs.release[job] = release;
    jobs.deadline[job] = deadline;
    jobs.weight[job] = weight;
    jobs.start[job] = NaN;
    const { learner } = this.#knowledge;
    if (learner !== undefined) {
      const group = learner.groupOf(kind, deadline - release, weight, length);
      jobs.group[job] = learner.orTrial(
        group,
        release,
        deadline - release,
        this.#knowledge.machines,
      );
    }
    // Of the blind policies, only one that sheds asks for a job's own estimate.
    if (!this.#isBlind) jobs.setEstimate(job, length);
    else if (this.#discipline.surplus !== undefined) {
      jobs.setEstimate(job, this.#estimateOf(job, length));
    }
    this.#wait(job);
    if (this.#discipline.surplus !== undefined) this.#thinOut(release, false);
    return job;
  }

  /** Starts the job for a machine that is free at `now`, and returns it. NONE if none is left. */
  start(now: number): number {
    let job = NONE;
    do {
      // A job of length 0 still fits at its deadline, but is not started then if jobs are cancelled.
      if (job !== NONE) this.withdraw(job, "expired");
      this.#thinOut(now, true);
      if (this.waiting === 0) return NONE;
      job = this.#alone === NONE ? this.#discipline.choose(now) : this.#alone;
    } while (this.#dropsAtDeadline && now >= this.jobs.deadline[job]);
    this.#stopWaiting(job);
    this.jobs.start[job] = now;
    this.running++;
    this.#discipline.started?.(job, now);
    return job;
  }

  /** A job has run to its end. */
  finish(job: number, now: number, hasFailed = false): void {
    const { group, start, deadline } = this.jobs;
    this.#knowledge.learner?.learn(group[job], now - start[job], hasFailed ? "failed" : "done");
    this.end(job, now, hasFailed ? "failed" : now <= deadline[job] ? "on-time" : "late");
  }

  /** A job has been stopped, so all that is known is that it was at least so long. */
  stop(job: number, now: number, result: Result): void {
    const { group, start } = this.jobs;
    this.#knowledge.learner?.learn(group[job], now - start[job], "stopped");
    this.end(job, now, result);
  }

  /** A job no longer runs, and nothing is learnt from it. */
  end(job: number, now: number, result: Result): void {
    this.#stopRunning(job, now);
    this.#conclude(job, now, result);
  }

  /** Takes back a job that was started but never ran. It has its old place in line. */
  giveBack(job: number, now: number): void {
    this.#stopRunning(job, now);
    this.jobs.start[job] = NaN;
    this.#wait(job);
  }

  /** Takes a waiting job out. */
  withdraw(job: number, result: Refusal | "aborted"): void {
    this.#stopWaiting(job);
    this.#conclude(job, NaN, result);
  }

  /** Gives up the jobs that can no longer be on time. */
  expire(now: number): void {
    if (this.#byExpiry === undefined) return;
    while (this.waiting > 0) {
      const job = this.#alone === NONE ? this.#byExpiry.top : this.#alone;
      const isDue = this.#dropsAtDeadline && now >= this.jobs.deadline[job];
      if (!isDue && this.#expiryOf(job) >= now) return;
      this.withdraw(job, "expired");
    }
  }

  /** Gives up the jobs that the policy values least, while too many wait. */
  makeRoom(now: number): void {
    if (this.waiting > this.#maxWaiting) this.expire(now);
    while (this.waiting > this.#maxWaiting) {
      this.withdraw(this.#alone === NONE ? this.#discipline.leastValued(now) : this.#alone, "shed");
    }
  }

  setMachines(machines: number): void {
    this.#knowledge.machines = machines;
  }

  /** Gives up every waiting job, in input order. */
  close(): void {
    for (const job of this.jobs.all()) if (this.jobs.isWaiting(job)) this.withdraw(job, "closed");
  }

  /**
   * Lets the caller rewrite the jobs' times, as when their unit changes. The policy then begins
   * afresh from those, so it need not know that this can happen.
   */
  revise(change: (job: number) => void): void {
    const { jobs } = this;
    const all = jobs.all();
    const waiting = all.filter((job) => jobs.isWaiting(job));
    const running = all.filter((job) => !jobs.isWaiting(job));
    for (const job of waiting) this.#stopWaiting(job);
    for (const job of all) change(job);
    this.#discipline = this.#rule.discipline(this.#knowledge);
    for (const job of running.sort((a, b) => jobs.start[a] - jobs.start[b])) {
      this.#discipline.started?.(job, jobs.start[job]);
    }
    for (const job of waiting) this.#wait(job);
  }

  /** Gives up the jobs that have expired, and then those that the policy has no room for. */
  #thinOut(now: number, isStarting: boolean): void {
    this.expire(now);
    const discipline = this.#discipline;
    while (discipline.surplus !== undefined && this.waiting > 0 && this.#alone === NONE) {
      const job = discipline.surplus(now, isStarting);
      if (job === NONE) return;
      this.withdraw(job, "shed");
    }
  }

  #expiryOf(job: number): number {
    return this.#dropsEarly ? this.jobs.latestStart(job) : this.jobs.deadline[job];
  }

  /** Until a length has been seen, a job is taken to be so short that none is shed for it. */
  #estimateOf(job: number, given: number): number {
    const { group, release, deadline } = this.jobs;
    const learnt = Number.isNaN(given) ? this.#knowledge.learner!.meanOf(group[job]) : given;
    if (!Number.isNaN(learnt)) return learnt;
    return deadline[job] < Infinity ? Math.max(0, deadline[job] - release[job]) / 2 ** 40 : 1;
  }

  #wait(job: number): void {
    if (this.#alone !== NONE) this.#putInLine(this.#alone);
    this.#alone = this.waiting === 0 ? job : NONE;
    if (this.waiting > 0) this.#putInLine(job);
    this.waiting++;
  }

  #putInLine(job: number): void {
    this.#discipline.add(job);
    this.#byExpiry?.push(job, this.#expiryOf(job), this.jobs.order[job]);
  }

  #stopWaiting(job: number): void {
    this.waiting--;
    if (job === this.#alone) {
      this.#alone = NONE;
      return;
    }
    this.#byExpiry?.remove(job);
    this.#discipline.remove(job);
  }

  #stopRunning(job: number, now: number): void {
    this.running--;
    this.#discipline.finished?.(job, now);
  }

  #conclude(job: number, end: number, result: Result): void {
    const { jobs } = this;
    const outcome = this.#outcome;
    outcome.item = this.items[job]!;
    outcome.job = job;
    outcome.weight = jobs.weight[job];
    outcome.release = jobs.release[job];
    outcome.deadline = jobs.deadline[job];
    outcome.start = jobs.start[job];
    outcome.end = end;
    outcome.result = result;
    this.items[job] = undefined;
    jobs.remove(job);
    this.#listener(outcome);
    outcome.item = undefined as Item;
  }
}
