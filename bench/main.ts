// Prints the table in docs/speed.md.   deno task bench [--runs N] [FEED...]
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { type Feed, FEEDS, writeFeed } from "./feeds.ts";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !FEEDS.some((feed) => feed.name === name));
if (unknown) {
  throw new Error(`no feed "${unknown}"; there are: ${FEEDS.map(({ name }) => name).join(", ")}`);
}

const here = import.meta.dirname!, folder = Deno.makeTempDirSync({ prefix: "punctual-bench-" });
const quoted = (...words: string[]) =>
  words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
const script = (path: string, ...args: string[]) =>
  quoted(Deno.execPath(), "run", "-A", `${here}/${path}`, ...args);

function shell(line: string): string {
  const { success, stdout, stderr } = new Deno.Command("bash", {
    args: ["-o", "pipefail", "-c", line],
  }).outputSync();
  if (!success) throw new Error(`${line}\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

function buildPeer(): string | undefined {
  const path = quoted(`${folder}/native`);
  try {
    shell(
      `g++ -O3 -march=native -DNDEBUG -std=c++17 -o ${path} ${
        quoted(`${here}/native.cpp`)
      } -lsimdjson`,
    );
    return path;
  } catch {
    console.error("The native peer needs g++ and simdjson; going on without it.");
  }
}

function pathOf(feed: Feed): string {
  const path = `${folder}/${feed.name}.ndjson`;
  if (!existsSync(path)) writeFeed(feed, path);
  return path;
}

/** The command line for each column of the table, where that side can solve the feed. */
function sidesOf(feed: Feed, peer: string | undefined): (string | undefined)[] {
  const file = quoted(pathOf(feed)), ours = script("../cli.ts", ...feed.flags ?? []);
  const isPlain = !feed.twin && !feed.checkFlags;
  const piped = (command?: string) => isPlain && command ? `cat ${file} | ${command}` : undefined;
  return [
    `cat ${file} | ${ours}`,
    piped(peer),
    `${ours} ${file}`,
    isPlain && peer ? `${peer} ${file}` : undefined,
    piped(script("library.ts")),
    piped(script("plain.ts")),
  ];
}

function check(feed: Feed, sides: (string | undefined)[]): void {
  const summary = (of: Feed, flags = of.flags ?? []) =>
    shell(script("../cli.ts", pathOf(of), "--emit", "summary", ...flags));
  const twin = FEEDS.find(({ name }) => name === feed.twin);
  const outputs = new Set(sides.flatMap((line) => line ? shell(`${line} | cksum`) : []));
  const isConfirmed = !(twin || feed.checkFlags) ||
    summary(feed) === summary(twin ?? feed, feed.checkFlags);
  if (outputs.size > 1 || !isConfirmed) throw new Error(`${feed.name}: the answers differ`);
}

function seconds(line: string): number {
  const began = performance.now();
  shell(`${line} >/dev/null`);
  return (performance.now() - began) / 1000;
}

function median(samples: number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

try {
  const peer = buildPeer();
  console.log(
    `${cpus().length} × ${
      cpus()[0].model
    }, Deno ${Deno.version.deno}, median seconds of ${values.runs} runs\n`,
  );
  console.log(
    "| Feed | Jobs | MB | Piped | Native, piped | File | Native, file | Library | JSON.parse |",
  );
  console.log(`| --- |${" ---: |".repeat(8)}`);
  for (
    const feed of FEEDS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))
  ) {
    const sides = sidesOf(feed, peer);
    check(feed, sides);
    // The sides take turns, so that a slow spell of the machine falls on all of them.
    const rounds = Array.from(
      { length: Number(values.runs) },
      () => sides.map((line) => line ? seconds(line) : NaN),
    );
    const times = sides.map((line, side) =>
      line ? median(rounds.map((round) => round[side])).toFixed(2) : ""
    );
    const megabytes = Math.round(Deno.statSync(pathOf(feed)).size / 1e6);
    console.log(`| ${[feed.name, `${feed.jobs / 1e6}M`, megabytes, ...times].join(" | ")} |`);
    Deno.removeSync(pathOf(feed));
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
