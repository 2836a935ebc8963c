// The benchmark's feeds, made from a seed.

/** A seeded feed. */
export interface Feed {
  readonly name: string;
  readonly jobs: number;
  /** `below(n)` is a random whole number less than `n`. */
  line(index: number, below: (limit: number) => number, jobs: number): string;
  readonly flags?: string[];
  /** For a feed that the rivals cannot solve: other flags that must give the same summary. */
  readonly checkFlags?: string[];
  /** Or a feed that must. */
  readonly twin?: string;
}

const MILLION = 1_000_000;
const PATHS = ["/api/v1/orders", "/api/v1/search?q=caf\\u00e9", "/img/thumb", "/export/größe"];
const TEXT = "Größere Aufträge zuerst; 締め切りまでに終わる仕事を選ぶ。Выбираем работы к сроку 🙂 ";
const START = Date.UTC(2026, 2, 1);

const tenth = (index: number) => Math.floor(index / 10) + 1;
const job = (index: number, deadline: number | string, weight: number, more = "") =>
  `{"id":"job-${index}",${more}"deadline":${deadline},"weight":${weight}}`;

function windowed(index: number, width: number, weight: number): string {
  const deadline = Math.floor(index * 0.8) + 64;
  return job(index, deadline, weight, `"release":${deadline - width},`);
}

export const FEEDS: Feed[] = [
  { name: "compact", jobs: 5 * MILLION, line: (i, below) => job(i, tenth(i), below(MILLION) + 1) },
  {
    name: "roomy",
    jobs: 2 * MILLION,
    line: (i, below) => job(i, tenth(9 * i), below(MILLION) + 1),
  },
  { name: "rising", jobs: 3 * MILLION, line: (i) => job(i, tenth(i), i + 1) },
  {
    name: "log",
    jobs: MILLION,
    line: (i, below) =>
      `{"level":"${["info", "warn", "debug"][below(3)]}","host":"worker-${
        below(400)
      }.example.org",` +
      `"trace":"${(2 ** 32 + below(2 ** 32)).toString(16).slice(1).repeat(2)}",` +
      `"request":{"method":"GET","path":"${PATHS[below(4)]}","bytes":${below(90_000)}},` +
      `"deadline":${tenth(i)},"latency":${(below(900_000) / 1000).toFixed(3)},` +
      `"tags":["batch"${below(3) ? "" : ',"retry"'}],${below(7) ? "" : '"error":null,'}` +
      `"weight":${below(MILLION) + 1},"message":"queued \\"job ${i}\\" for delivery"}`,
  },
  {
    name: "spaced",
    jobs: 5 * MILLION,
    line: (i, below) =>
      `{"id": "job-${i}", "deadline": ${tenth(i)}, "weight": ${below(MILLION) + 1}}`,
  },
  {
    name: "mixed keys",
    jobs: 5 * MILLION,
    line(i, below) {
      const members = [`"id":"job-${i}"`, `"deadline":${tenth(i)}`];
      members.splice(below(3), 0, `"weight":${below(MILLION) + 1}`);
      if (below(2)) members.splice(below(4), 0, `"tag${below(20)}":true`);
      return `{${members.join(",")}}`;
    },
  },
  {
    name: "fractions",
    jobs: 5 * MILLION,
    line: (i, below) => job(i, tenth(i), below(2 ** 32) / 4_294_967),
  },
  {
    name: "long text",
    jobs: MILLION / 4,
    line: (i, below) =>
      job(i, tenth(i), below(MILLION) + 1, `"text":"${TEXT.repeat(1 + below(16))}",`),
  },
  {
    name: "number lists",
    jobs: MILLION,
    line: (i, below) =>
      job(
        i,
        tenth(i),
        below(2000),
        `"blocks":[${Array.from({ length: below(50) }, (_, n) => i % 150_000 + n).join(", ")}],`,
      ),
  },
  {
    name: "timestamps",
    jobs: 5 * MILLION,
    line: (i, below) =>
      job(i, `"${new Date(START + 1000 * tenth(i)).toISOString()}"`, below(MILLION) + 1),
    flags: ["--start", new Date(START).toISOString(), "--slot", "1s"],
    twin: "compact",
  },
  {
    name: "shuffled",
    jobs: 3 * MILLION,
    line: (i, below, jobs) => job(i, below(jobs / 10) + 1, below(MILLION) + 1),
    // No horizon is shorter than the feed here, but it brings in a different solver.
    checkFlags: ["--horizon", "1e9"],
  },
  {
    name: "window",
    jobs: 2 * MILLION,
    line: (i, below) => windowed(i, 1 + below(64), below(MILLION) + 1),
    checkFlags: ["--horizon", "64"],
  },
  {
    name: "sla",
    jobs: 2 * MILLION,
    line: (i, below) => windowed(i, 64, below(3) + 1),
    checkFlags: ["--horizon", "64"],
  },
];

export function writeFeed({ jobs, line }: Feed, path: string): void {
  let state = 0x2545f491;
  function below(limit: number): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor((state >>> 0) / 2 ** 32 * limit);
  }
  for (let first = 0; first < jobs; first += 10_000) {
    const lines = Array.from(
      { length: Math.min(10_000, jobs - first) },
      (_, n) => line(first + n, below, jobs),
    );
    Deno.writeTextFileSync(path, `${lines.join("\n")}\n`, { append: first > 0 });
  }
}
