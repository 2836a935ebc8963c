// Times `length` as feeds grow, and where it seeks a proof.
//   deno task bench:lengths

import { schedule, type Summary } from "../mod.ts";
import { Random } from "../src/base/random.ts";
import { printHead, printRow } from "./processes.ts";

type Job = Record<string, number>;

const random = new Random();
const request = (release: number, window: number): Job => ({
  release,
  deadline: release + window,
  length: 1 + random.below(24),
  weight: 1 + random.below(9000),
});

function bursts(count: number): Job[] {
  let time = 0;
  return list(count, () => {
    time += random.below(time % 20_000 < 2000 ? 2 : 5);
    return request(time, 200);
  });
}

const LOGS: Record<string, (count: number) => Job[]> = {
  "Bursts": bursts,
  "One unbroken overload": (count) => list(count, (at) => request(at, 200)),
  "Bursts, and one window over all": (count) => [request(0, 1e12), ...bursts(count - 1)],
  "Half the windows very wide": (count) =>
    list(count, (at) => request(at, 30 + random.below(at % 2 ? count : 100))),
};

const WEIGHTS: Record<string, (length: number) => number> = {
  "Free": () => 1 + random.below(1000),
  "Free, with 16 digits": () => random.next() * 1000,
  "Within 100 of the length": (length) => Math.max(1, length - 100 + random.below(201)),
  "The length": (length) => length,
  "The length plus 100": (length) => length + 100,
  "The length less 100": (length) => Math.max(1, length - 100),
};

const COUNTS = [20, 50, 100, 200, 500];
/** For so many jobs a machine: the span of the releases, and the most slack in a window. */
const WINDOWS: Record<string, (count: number) => [span: number, slack: number]> = {
  "Narrow": (count) => [35 * count, 200],
  "Wide": (count) => [20 * count, 5 * count],
  "Very wide": (count) => [5 * count, 20 * count],
};

/** The shares of all the work between which deadlines lie. */
const DEADLINES = [[0.5, 0.5], [0.1, 0.5], [0.1, 0.9]];

function list(count: number, jobAt: (at: number) => Job): Job[] {
  return Array.from({ length: count }, (_, at) => jobAt(at));
}

function timed(jobs: Job[], machines: number): string {
  const began = performance.now();
  const { summary } = schedule(jobs, { length: "length", machines });
  return `${((performance.now() - began) / 1000).toFixed(1)} s, ${verdict(summary)}`;
}

/** How many feeds are proved, the longest time, and the widest gap. */
function provedOf(feeds: Job[][], machines: number): string {
  let proved = 0;
  let seconds = 0;
  let gap = 0;
  for (const jobs of feeds) {
    const began = performance.now();
    const { optimal, acceptedWeight, bound } =
      schedule(jobs, { length: "length", machines }).summary;
    seconds = Math.max(seconds, (performance.now() - began) / 1000);
    gap = Math.max(gap, 100 * (1 - Number(acceptedWeight) / Number(bound)));
    if (optimal) proved++;
  }
  return `${proved}, ${seconds.toFixed(1)} s${gap > 0 ? `, ${gap.toPrecision(1)}%` : ""}`;
}

function verdict({ optimal, acceptedWeight, bound }: Summary): string {
  const gap = 100 * (1 - Number(acceptedWeight) / Number(bound));
  return optimal ? "proved" : `gap ${gap.toPrecision(1)}%`;
}

printHead("On eight machines", "10,000 jobs", "100,000", "1,000,000");
for (const [name, make] of Object.entries(LOGS)) {
  printRow(name, ...[1e4, 1e5, 1e6].map((count) => timed(make(count), 8)));
}

console.log();
printHead("Windows, and machines", ...COUNTS.map((count) => `${count} jobs`));
for (const [name, shape] of Object.entries(WINDOWS)) {
  for (const machines of [1, 3]) {
    printRow(
      `${name}, ${machines}`,
      ...COUNTS.map((count) => {
        const [span, slack] = shape(count / machines);
        const make = () =>
          list(count, () => {
            const release = random.below(span);
            const length = 1 + random.below(100);
            return {
              release,
              length,
              deadline: release + length + random.below(slack),
              weight: 1 + random.below(10),
            };
          });
        return provedOf(Array.from({ length: 5 }, make), machines);
      }),
    );
  }
}

console.log();
printHead("Weights", "Due at 50% of the work", "At 10 to 50%", "At 10 to 90%");
for (const [name, weigh] of Object.entries(WEIGHTS)) {
  const cells = DEADLINES.map(([low, high]) => {
    const lengths = Array.from({ length: 50_000 }, () => 1 + random.below(1000));
    const work = lengths.reduce((sum, length) => sum + length);
    const due = () => Math.floor(work * (low + (high - low) * random.next()));
    return timed(lengths.map((length) => ({ length, weight: weigh(length), deadline: due() })), 1);
  });
  printRow(name, ...cells);
}
