// Prints the peak memory of each model that claims to be flat, at one size and at ten times that.
// Needs GNU time.
//   deno task bench:memory [JOBS]

import { printHead, printRow, script, shell } from "./processes.ts";

const JOBS = Number(Deno.args[0] ?? 500_000);
const MACHINES = [1, 10_000];
const LENGTHS = "--length length --emit summary";
const MODELS = {
  "Accepted jobs": "--slot 60 --emit accepted",
  "A summary and a report": "--slot 60 --emit summary --report /dev/null",
  "Accepted jobs, with a calendar": "--slot 60 --emit accepted --time-unit s --hours 00:01-23:59",
  "A queue, with lengths": `${LENGTHS} --policy shed`,
  "The best timetable, with lengths": LENGTHS,
};

/** An overload that never ends: five jobs of a minute for every four places, with windows of up to eight. */
function feedOf(jobs: number, machines: number): string {
  return `awk 'BEGIN {
    for (id = 0; id < ${jobs}; id++) {
      deadline = 60 * (int(id * 0.8 / ${machines}) + 8)
      printf "{\\"id\\":%d,\\"release\\":%d,\\"deadline\\":%d,\\"length\\":%d,\\"weight\\":%d}\\n",
        id, deadline - 60 * (2 + int(7 * rand())), deadline, 30 + 61 * rand(), 1 + 1000 * rand()
    }
  }'`;
}

function peakOf(flags: string, jobs: number, machines: number): number {
  const command = `${script("../cli.ts")} -q -m ${machines} --horizon 480 ${flags}`;
  const timed = `/usr/bin/time -f%M -o /dev/fd/3 ${command}`;
  return Math.round(
    Number(shell(`{ ${feedOf(jobs, machines)} | ${timed} >/dev/null; } 3>&1`)) / 1024,
  );
}

const cases = MACHINES.flatMap((machines) => [JOBS, 10 * JOBS].map((jobs) => ({ jobs, machines })));
printHead("Peak MB", ...cases.map(({ jobs, machines }) => `${jobs / 1e6}M, \`-m ${machines}\``));
for (const [name, flags] of Object.entries(MODELS)) {
  printRow(name, ...cases.map(({ jobs, machines }) => peakOf(flags, jobs, machines)));
}
