// Times `schedule()` in a warm loop, beside a plain sort and heap of objects.
//   deno task bench:calls

import { schedule } from "../mod.ts";
import { Random } from "../src/base/random.ts";
import { type Entry, PlainHeap } from "./plain_heap.ts";
import { printHead, printRow } from "./processes.ts";

interface Job {
  deadline: number;
  weight: number;
}

/** The accepted jobs, in time order. */
function plainSchedule(jobs: Job[]): Job[] {
  const heap = new PlainHeap<Entry & { job: Job }>();
  const entries = jobs.map((job, position) => ({ weight: job.weight, position, job }));
  for (const entry of entries.sort((a, b) => a.job.deadline - b.job.deadline)) {
    heap.offer(entry, entry.job.deadline);
  }
  return heap.entries.sort((a, b) => a.job.deadline - b.job.deadline || a.position - b.position)
    .map(({ job }) => job);
}

/** The least microseconds for a call, over a few rounds. */
function microseconds(call: () => unknown, calls: number): number {
  return Math.min(...Array.from({ length: 5 }, () => {
    const began = performance.now();
    for (let count = 0; count < calls; count++) call();
    return 1000 * (performance.now() - began) / calls;
  }));
}

printHead("Jobs", "`schedule()`, µs", "Plain, µs", "Ratio");
for (const count of [10, 1000, 1_000_000]) {
  for (const order of ["deadline", "random"]) {
    const random = new Random();
    const calls = Math.ceil(2e5 / count);
    const jobs = Array.from(
      { length: count },
      () => ({ deadline: 1 + random.below(count / 2), weight: random.below(1e6) }),
    );
    if (order === "deadline") jobs.sort((a, b) => a.deadline - b.deadline);
    const expected = plainSchedule(jobs);
    const { slots } = schedule(jobs);
    if (slots.length !== expected.length || slots.some(({ job }, at) => job !== expected[at])) {
      throw new Error("the answers differ");
    }
    const [ours, plain] = [schedule, plainSchedule].map((solve) =>
      microseconds(() => solve(jobs), calls)
    );
    printRow(
      `${count.toLocaleString("en")}, in ${order} order`,
      ...[ours, plain].map((time) => Number(time.toPrecision(3)).toLocaleString("en")),
      `${(ours / plain).toFixed(2)}×`,
    );
  }
}
