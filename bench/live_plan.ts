// Times `LivePlan` on a backlog in which jobs arrive, are cancelled and are done, beside solving afresh and
// beside plain priority queues. It also shows the weight that each gets on time.
//   deno task bench:live

import { LivePlan, schedule } from "../mod.ts";
import { Heap } from "../src/base/collections/heap.ts";
import { Random } from "../src/base/random.ts";
import { printHead, printRow } from "./processes.ts";

interface Job {
  readonly deadline: number;
  readonly weight: number;
  isGone: boolean;
}

/** What a worker needs of a backlog. */
interface Backlog {
  size(): number;
  add(job: Job): void;
  remove(job: Job): void;
  /** The job to run in the slot that begins now. */
  next(now: number): Job | undefined;
}

function livePlan(): Backlog {
  const plan = new LivePlan<Job>();
  return {
    size: () => plan.size,
    add: (job) => plan.add(job),
    remove: (job) => plan.remove(job),
    next(now) {
      plan.advance(now);
      return plan.take()?.job;
    },
  };
}

/** It skips the jobs that have been cancelled or have expired. The least key goes first. */
function priorityQueue(keyOf: (job: Job) => number): Backlog {
  const heap = new Heap();
  const jobs: Job[] = [];
  return {
    size: () => heap.size,
    add: (job) => heap.push(keyOf(job), jobs.push(job) - 1),
    remove() {},
    next(now) {
      while (heap.size > 0) {
        const job = jobs[heap.pop()];
        if (!job.isGone && job.deadline > now) return job;
      }
    },
  };
}

/** So many jobs arrive, `rate` in each slot, and each is due within `reach` slots. */
interface Demand {
  readonly name: string;
  readonly count: number;
  readonly rate: number;
  readonly reach: number;
}

/** Runs a job in each slot until none is left. In every fifth slot, a recent job is cancelled. */
function work(backlog: Backlog, { count, rate, reach }: Demand) {
  const random = new Random();
  const jobs = Array.from({ length: count }, (_, index): Job => ({
    deadline: Math.floor(index / rate) + 1 + random.below(reach),
    weight: 1 + random.below(1000),
    isGone: false,
  }));
  const began = performance.now();
  let weight = 0;
  let added = 0;
  let mostHeld = 0;
  const slots = Math.ceil(count / rate + reach);
  for (let now = 0; now < slots; now++) {
    for (; added < Math.min(count, rate * (now + 1)); added++) backlog.add(jobs[added]);
    if (now % 5 === 0) {
      const cancelled = jobs[added - 1 - random.below(Math.min(reach, added))];
      cancelled.isGone = true;
      backlog.remove(cancelled);
    }
    mostHeld = Math.max(mostHeld, backlog.size());
    weight += backlog.next(now)?.weight ?? 0;
  }
  // Each slot has one call of `advance`, one of `take`, and a fifth of a `remove`.
  const calls = count + 2.2 * slots;
  return { microseconds: 1000 * (performance.now() - began) / calls, weight, mostHeld };
}

/** The microseconds for `schedule` on so many jobs, of which half fit. */
function afresh(count: number): number {
  const random = new Random();
  const jobs = Array.from(
    { length: count },
    () => ({ deadline: random.below(count / 2), weight: random.below(1000) }),
  );
  return Math.min(...Array.from({ length: Math.max(5, 1e5 / count) }, () => {
    const began = performance.now();
    schedule(jobs);
    return 1000 * (performance.now() - began);
  }));
}

const digits = (value: number) => Number(value.toPrecision(2)).toLocaleString("en");

const DEMANDS: Demand[] = [
  { name: "All at once", count: 100_000, rate: 100_000, reach: 60_000 },
  { name: "1.2 a slot", count: 1_200_000, rate: 1.2, reach: 100 },
  { name: "2 a slot, for long", count: 2_000_000, rate: 2, reach: 105_000 },
];

printHead("Arrivals", "Most held", "Backlog", "µs a call", "Weight on time");
for (const demand of DEMANDS) {
  const live = work(livePlan(), demand);
  const row = (name: string, { microseconds, weight }: typeof live) =>
    printRow(
      demand.name,
      digits(live.mostHeld),
      name,
      digits(microseconds),
      `${(100 * weight / live.weight).toFixed(1)}%`,
    );
  row("`LivePlan`", live);
  row("`schedule`, afresh", { ...live, microseconds: afresh(live.mostHeld) });
  row("A heap, heaviest first", work(priorityQueue((job) => -job.weight), demand));
  row("A heap, earliest deadline first", work(priorityQueue((job) => job.deadline), demand));
}
