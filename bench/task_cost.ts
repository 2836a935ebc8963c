// What an empty task costs in a Limiter, with a deadline and a kind, beside two queues with neither.

import pLimit from "p-limit";
import PQueue from "p-queue";
import { Limiter } from "../queue.ts";

const TASKS = 200_000;
const CALLERS = 64;
const KINDS = ["a", "b", "c", "d"].map((kind) => ({ kind }));
const task = () => Promise.resolve();

function limiterOf(concurrency: number | "auto"): (index: number) => Promise<unknown> {
  const limiter = new Limiter({ concurrency, within: 60_000 });
  return (index) => limiter.run(task, KINDS[index % KINDS.length]);
}

const QUEUES: Record<string, () => (index: number) => Promise<unknown>> = {
  "Limiter": () => limiterOf(8),
  "Limiter, auto": () => limiterOf("auto"),
  "p-limit": () => {
    const limit = pLimit(8);
    return () => limit(task);
  },
  "p-queue": () => {
    const queue = new PQueue({ concurrency: 8 });
    return () => queue.add(task);
  },
};

for (const [name, make] of Object.entries(QUEUES)) {
  Deno.bench(name, { group: `${TASKS} tasks at once` }, async () => {
    const add = make();
    await Promise.all(Array.from({ length: TASKS }, (_, index) => add(index)));
  });
  Deno.bench(name, { group: `${TASKS} tasks from ${CALLERS} callers` }, async () => {
    const add = make();
    const caller = async () => {
      for (let index = 0; index < TASKS / CALLERS; index++) await add(index);
    };
    await Promise.all(Array.from({ length: CALLERS }, caller));
  });
}
