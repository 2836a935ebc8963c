// Times `length` beside HiGHS, an integer programming solver. Needs SciPy.
//   deno task bench:highs

import { schedule } from "../mod.ts";
import { Random } from "../src/base/random.ts";
import { printHead, printRow, quoted, shell } from "./processes.ts";

const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
const MACHINES = 4;
const MOST_SECONDS = 30;

/**
 * Half as much work again as the machines can do, in windows of up to 40 ticks more than the
 * length.
 */
function overload(count: number): Record<string, number>[] {
  const random = new Random();
  return Array.from({ length: count }, () => {
    const release = random.below(7 * count / MACHINES);
    const length = 1 + random.below(20);
    const deadline = release + length + random.below(40);
    return { release, deadline, length, weight: 1 + random.below(1000) };
  });
}

const path = Deno.makeTempFileSync();
try {
  printHead("Jobs", "Weight", "Bound", "Seconds", "HiGHS's weight", "Bound", "Seconds");
  for (const count of [30, 100, 1000, 10_000]) {
    const jobs = overload(count);
    const began = performance.now();
    const { summary } = schedule(jobs, { length: "length", machines: MACHINES });
    const ours = { ...summary, seconds: (performance.now() - began) / 1000 };
    Deno.writeTextFileSync(path, jobs.map((job) => `${JSON.stringify(job)}\n`).join(""));
    const program = `${PYTHON} ${quoted(`${import.meta.dirname}/highs.py`)}`;
    const theirs = JSON.parse(shell(`${program} ${MACHINES} ${MOST_SECONDS} <${quoted(path)}`));
    if (theirs.weight > ours.bound! || ours.acceptedWeight > theirs.bound) {
      throw new Error(`${count} jobs: one side's timetable beats the other's bound`);
    }
    printRow(
      ...[count, ours.acceptedWeight, ours.bound!].map((value) => value.toLocaleString("en")),
      ours.seconds.toFixed(2),
      ...[theirs.weight, theirs.bound].map((value) => value.toLocaleString("en")),
      theirs.seconds.toFixed(2),
    );
  }
} finally {
  Deno.removeSync(path);
}
