// The benchmark's feeds, made from a seed.

import { Random } from "../src/base/random.ts";

/** `below(n)` is a random whole number less than `n`. */
type Below = (limit: number) => number;

/** A seeded feed, and how it is solved and checked. */
export interface Feed {
  readonly name: string;
  readonly jobs: number;
  readonly header?: string;
  line(index: number, below: Below, jobs: number): string;
  readonly flags?: string;
  /** The native program and its flags, if it is not plain `native`. */
  readonly peer?: string;
  /** The feed that the peer reads, where it cannot read this one. */
  readonly peerFeed?: string;
  /**
   * Where the peer's output is another: the flags for a second run that must give the same totals.
   */
  readonly checkFlags?: string;
  /** Or the peer's feed, solved without flags, must give them. */
  readonly hasPeersTotals?: boolean;
  /** The peer solves another problem, so only the checker vouches for the answer. */
  readonly hasNoTwin?: boolean;
}

const MILLION = 1_000_000;
const PATHS = ["/api/v1/orders", "/api/v1/search?q=caf\\u00e9", "/img/thumb", "/export/größe"];
const TEXT = "Größere Aufträge zuerst; 締め切りまでに終わる仕事を選ぶ。Выбираем работы к сроку 🙂 ";
const START = Date.UTC(2026, 2, 1);

const LOG_FLAGS = "--release time --within 200ms --weight http.bytes";
const LENGTH_FLAGS = `${LOG_FLAGS} --length duration_ms:ms -m 12`;
const TOTALS_PEER = "native_releases --requests --summary";

const tenth = (index: number) => Math.floor(index / 10) + 1;
const job = (index: number, deadline: number | string, weight: number, more = "") =>
  `{"id":"job-${index}",${more}"deadline":${deadline},"weight":${weight}}`;

function windowed(index: number, width: number, weight: number): string {
  const deadline = Math.floor(index * 0.8) + 64;
  return job(index, deadline, weight, `"release":${deadline - width},`);
}

const level = (below: Below) => ["info", "warn", "debug"][below(3)];
const hex = (number: number) => number.toString(16).padStart(8, "0");
const trace = (index: number, below: Below) => hex(below(2 ** 32)) + hex(index);

/** The milliseconds from the first request to the last one made. */
let elapsed = 0;

/** A line of an access log: 0.7 requests a millisecond, and 2.5 for two seconds in every twenty. */
function request(index: number, below: Below): string {
  const around = (mean: number) => -mean * Math.log((below(2 ** 30) + 1) / 2 ** 30);
  elapsed = index === 0 ? 0 : elapsed + around(elapsed % 20_000 < 2000 ? 1 / 2.5 : 1 / 0.7);
  const fails = below(29) === 0;
  return `{"time":"${new Date(START + elapsed).toISOString()}","level":"${level(below)}",` +
    `"host":"worker-${below(400)}.example.org","trace":"${trace(index, below)}",` +
    `"http":{"method":"GET","path":"${PATHS[below(4)]}","status":${fails ? 503 : 200},` +
    `"bytes":${200 + Math.floor(around(8000))}},${fails ? '"error":"upstream busy",' : ""}` +
    `"duration_ms":${1 + Math.floor(around(12))}}`;
}

/** An hourly quota of 30,000, with a quarter more jobs than that, and windows of up to a day. */
function quota(name: string, flags: string): Feed {
  return {
    name,
    jobs: 4 * MILLION,
    line(i, below) {
      const deadline = Math.floor(i / 37_500) + 24;
      const release = deadline - 1 - below(24);
      return JSON.stringify({ id: `job-${i}`, release, deadline, weight: below(MILLION) + 1 });
    },
    flags: `-q -m 30000 ${flags}`.trim(),
    peer: "native_releases",
    peerFeed: "window",
    hasNoTwin: true,
  };
}

/** The first so many feeds make the benchmark's mean. */
export const MAIN_FEEDS = 8;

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
      `{"level":"${level(below)}","host":"worker-${below(400)}.example.org",` +
      `"trace":"${trace(i, below)}",` +
      `"request":{"method":"GET","path":"${PATHS[below(4)]}","bytes":${below(90_000)}},` +
      `"deadline":${tenth(i)},"latency":${(below(900_000) / 1000).toFixed(3)},` +
      `"tags":["batch"${below(3) ? "" : ',"retry"'}],${below(7) ? "" : '"error":null,'}` +
      `"weight":${below(MILLION) + 1},"message":"queued \\"job ${i}\\" for delivery"}`,
  },
  {
    name: "window",
    jobs: 2 * MILLION,
    line: (i, below) => windowed(i, 1 + below(64), below(MILLION) + 1),
    peer: "native_releases",
  },
  {
    name: "sla",
    jobs: 2 * MILLION,
    line: (i, below) => windowed(i, 64, below(3) + 1),
    peer: "native_releases",
  },
  {
    name: "requests",
    jobs: 2 * MILLION,
    line: request,
    flags: `${LOG_FLAGS} --slot 1ms`,
    peer: "native_releases --requests",
  },
  {
    name: "totals",
    jobs: 2 * MILLION,
    line: request,
    flags: `${LOG_FLAGS} --slot 1ms --emit summary`,
    peer: TOTALS_PEER,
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
    flags: `--start ${new Date(START).toISOString()} --slot 1s`,
    peerFeed: "compact",
    hasPeersTotals: true,
  },
  {
    name: "csv",
    jobs: 5 * MILLION,
    header: "id,deadline,weight",
    line: (i, below) => `job-${i},${tenth(i)},${below(MILLION) + 1}`,
    peerFeed: "compact",
  },
  {
    name: "shuffled",
    jobs: 3 * MILLION,
    line: (i, below, jobs) => job(i, below(jobs / 10) + 1, below(MILLION) + 1),
    peerFeed: "compact",
    // No horizon is shorter than the feed here, but it brings in a different solver.
    checkFlags: "--horizon 1e9",
  },
  quota("quota", ""),
  quota("endless", "--horizon 24 --emit accepted"),
  quota("stalled", "--horizon 24"),
  {
    name: "lengths",
    jobs: 2 * MILLION,
    line: request,
    flags: `${LENGTH_FLAGS} --emit summary`,
    peer: TOTALS_PEER,
    hasNoTwin: true,
  },
  {
    name: "queue",
    jobs: 2 * MILLION,
    line: request,
    flags: `${LENGTH_FLAGS} --policy shed --horizon 200ms --emit summary`,
    peer: TOTALS_PEER,
    checkFlags: "--horizon 1s",
  },
  {
    name: "skills",
    jobs: MILLION,
    line(i, below) {
      const deadline = tenth(i) + 40;
      const on = [...new Set(Array.from({ length: 1 + i % 3 }, () => 1 + below(8)))];
      const more = `"release":${deadline - 1 - below(40)},"on":[${on}],`;
      return job(i, deadline, below(MILLION) + 1, more);
    },
    flags: "-m 8 --on on",
    peer: "native_releases",
    peerFeed: "window",
    hasNoTwin: true,
  },
];

/** Another way to ask for a feed's answer, which should cost little more. */
export interface Variant {
  readonly name: string;
  readonly feed: string;
  /** More flags for the command. */
  readonly flags?: string;
  /** Or a way of `library.ts`, which is compared with `plain.ts`. */
  readonly way?: string;
}

export const VARIANTS: Variant[] = [
  { name: "csv-out", feed: "requests", flags: "--csv" },
  { name: "roomy-csv", feed: "roomy", flags: "--csv" },
  { name: "csv-csv", feed: "csv", flags: "--csv" },
  { name: "table", feed: "requests", flags: "--emit table" },
  { name: "required", feed: "totals", flags: "--required http.status=503" },
  { name: "functions", feed: "compact", way: "functions" },
  { name: "core", feed: "compact", way: "core" },
];

export function writeFeed({ jobs, header, line }: Feed, path: string): void {
  const random = new Random();
  const below = (limit: number) => Math.floor(random.next() * limit);
  Deno.writeTextFileSync(path, header ? `${header}\n` : "");
  for (let first = 0; first < jobs; first += 10_000) {
    const lines = Array.from(
      { length: Math.min(10_000, jobs - first) },
      (_, n) => line(first + n, below, jobs),
    );
    Deno.writeTextFileSync(path, `${lines.join("\n")}\n`, { append: true });
  }
}
