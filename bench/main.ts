// Times the command beside its rivals, for docs/speed.md.
//   deno task bench [--runs N] [--unverified] [FEED[:JOBS]...]

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { type Feed, FEEDS, MAIN_FEEDS, type Variant, VARIANTS, writeFeed } from "./feeds.ts";
import { printHead, printRow, quoted, script, shell, timeInTurns } from "./processes.ts";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" }, unverified: { type: "boolean" } },
  allowPositionals: true,
});
const runs = Number(values.runs);
const chosen = positionals.length > 0 ? positionals.map(feedOf) : FEEDS;
const folder = Deno.makeTempDirSync({ prefix: "punctual-bench-" });

function feedOf(choice: string): Feed {
  const [name, jobs] = choice.split(":");
  const feed = FEEDS.find((feed) => feed.name === name);
  if (feed) return { ...feed, jobs: Number(jobs ?? feed.jobs) };
  throw new Error(`no feed "${name}"; there are: ${FEEDS.map(({ name }) => name).join(", ")}`);
}

/** Returns false if they cannot be built here. */
function buildPeers(): boolean {
  try {
    for (const name of ["native", "native_releases"]) {
      const from = quoted(`${import.meta.dirname}/${name}.cpp`);
      const to = quoted(`${folder}/${name}`);
      shell(`g++ -O3 -march=native -DNDEBUG -std=c++17 -o ${to} ${from} -lsimdjson`);
    }
    return true;
  } catch {
    console.error("The native peers need g++ and simdjson; going on without them.");
    return false;
  }
}

/** The command line of each side that can solve the feed in `file`. */
function sidesOf(feed: Feed, file: string, peerFile: string | undefined) {
  const ours = `${script("../cli.ts")} ${feed.flags ?? ""}`;
  const peer = `${quoted(folder)}/${feed.peer ?? "native"}`;
  const isPlain = !feed.peer && !feed.peerFeed;
  return {
    piped: `cat ${file} | ${ours}`,
    named: `${ours} ${file}`,
    library: feed.flags ? undefined : `cat ${file} | ${script("library.ts")}`,
    plain: isPlain ? `cat ${file} | ${script("plain.ts")}` : undefined,
    peerPiped: peerFile && `cat ${peerFile} | ${peer}`,
    peerNamed: peerFile && `${peer} ${peerFile}`,
  };
}

function check(feed: Feed, sides: ReturnType<typeof sidesOf>, peerFile: string): void {
  const { peerPiped, peerNamed, ...rest } = sides;
  const second = feed.hasPeersTotals
    ? `${script("../cli.ts")} ${peerFile}`
    : feed.checkFlags && `${sides.named} ${feed.checkFlags}`;
  const peers = second || feed.hasNoTwin ? [] : [peerPiped, peerNamed];
  const groups = [[...Object.values(rest), ...peers]];
  if (second) groups.push([sides.named, second].map((line) => `${line} --emit summary`));
  for (const lines of groups) {
    // Under a horizon, the order of accepted jobs depends on how the input is cut.
    const digest = feed.flags?.includes("accepted") ? "LC_ALL=C sort | cksum" : "cksum";
    const outputs = new Set(lines.flatMap((line) => line ? shell(`${line} | ${digest}`) : []));
    if (outputs.size > 1) throw new Error(`${feed.name}: the answers differ`);
  }
}

/** Has the checker confirm the optimum, or with lengths the timetable and a close bound. Under a horizon there are no prices. */
function verify(feed: Feed, file: string): void {
  if (feed.flags?.includes("--horizon")) return;
  const command = script("../cli.ts");
  const flags = `${feed.flags?.replace("--emit summary", "") ?? ""} --prices ${
    quoted(`${folder}/prices`)
  }`;
  const schedule = quoted(`${folder}/schedule`);
  shell(`${command} ${flags} ${file} >${schedule}`);
  const { optimal, acceptedWeight, bound } = JSON.parse(
    shell(`${command} verify ${flags} --schedule ${schedule} ${file}`),
  );
  const isProved = flags.includes("--length") ? bound < 1.01 * acceptedWeight : optimal;
  if (!isProved) throw new Error(`${feed.name}: the prices do not prove the answer`);
}

/** The processor's seconds on all threads, and the peak megabytes. Needs GNU time. */
function usageOf(piped: string): string[] {
  if (!existsSync("/usr/bin/time")) return ["", ""];
  const timed = piped.replace(" | ", " | /usr/bin/time -f%U,%S,%M -o /dev/fd/3 ");
  const [user, system, peak] = shell(`{ ${timed} >/dev/null; } 3>&1`).split(",").map(Number);
  return [(user + system).toFixed(2), (peak / 1024).toFixed(0)];
}

/** Prints a feed's row, and returns the piped command's time over the peer's. */
function measure(feed: Feed, hasPeers: boolean): number {
  const path = `${folder}/feed`;
  const peerPath = feed.peerFeed ? `${folder}/peer-feed` : path;
  writeFeed(feed, path);
  if (feed.peerFeed) writeFeed(feedOf(`${feed.peerFeed}:${feed.jobs}`), peerPath);
  const sides = sidesOf(feed, quoted(path), hasPeers ? quoted(peerPath) : undefined);
  check(feed, sides, quoted(peerPath));
  if (!values.unverified) verify(feed, quoted(path));
  const [piped, named, library, plain, peerPiped, peerNamed] = timeInTurns(
    Object.values(sides),
    runs,
  );
  const shown = (value: number, unit = "") => Number.isNaN(value) ? "" : value.toFixed(2) + unit;
  printRow(
    feed.name,
    `${feed.jobs / 1e6}M`,
    Math.round(Deno.statSync(path).size / 1e6),
    shown(piped),
    shown(piped / peerPiped, "×"),
    ...usageOf(sides.piped),
    shown(named),
    shown(named / peerNamed, "×"),
    shown(library),
    shown(plain),
  );
  return piped / peerPiped;
}

/** Its output must have the same jobs in the same order, or for the library the same bytes. */
function measureVariant({ name, feed: feedName, flags, way }: Variant): void {
  const feed = chosen.find(({ name }) => name === feedName)!;
  const file = quoted(`${folder}/feed`);
  writeFeed(feed, `${folder}/feed`);
  const { piped, plain } = sidesOf(feed, file, undefined);
  const lines = way
    ? [plain!, `cat ${file} | ${script("library.ts")} ${way}`]
    : [piped, `${piped} ${flags}`];
  const digest = way ? "cksum" : "grep -oE 'job-[0-9]+|[0-9a-f]{16}' | cksum";
  if (feed.flags?.includes("summary")) verify({ ...feed, flags: `${feed.flags} ${flags}` }, file);
  else if (new Set(lines.map((line) => shell(`${line} | ${digest}`))).size > 1) {
    throw new Error(`${name}: the answers differ`);
  }
  const [before, seconds] = timeInTurns(lines, runs);
  const [memoryBefore, memory] = lines.map((line) => Number(usageOf(line)[1]));
  printRow(
    name,
    way ? `JSON.parse on ${feedName}` : `${feedName}, with \`${flags}\``,
    ...[seconds, seconds / before, memory / memoryBefore].map((figure) => figure.toFixed(2)),
  );
}

function measureStart(): void {
  const ten = `${folder}/ten`;
  const empty = `${folder}/empty.ts`;
  writeFeed(feedOf("compact:10"), ten);
  Deno.writeTextFileSync(empty, "");
  const [ours, bare] = timeInTurns([
    `${script("../cli.ts")} -m 2 <${quoted(ten)}`,
    `${quoted(Deno.execPath())} run -A ${quoted(empty)}`,
  ], 10 * runs).map((seconds) => Math.round(1000 * seconds));
  console.log(`Ten jobs with a flag take ${ours} ms, and an empty script ${bare} ms.`);
}

try {
  const hasPeers = buildPeers();
  const machine = `${cpus().length} × ${cpus()[0].model}`;
  console.log(`${machine}, Deno ${Deno.version.deno}, the median of ${runs} runs\n`);
  printHead(
    ..."Feed,Jobs,MB,Piped,To native,CPU,Peak MB,File,To native,Library,JSON.parse".split(","),
  );
  const ratios = chosen.map((feed) => measure(feed, hasPeers));
  console.log();
  if (chosen === FEEDS && hasPeers) {
    const mean = ratios.slice(0, MAIN_FEEDS).reduce((a, b) => a * b) ** (1 / MAIN_FEEDS);
    console.log(`Piped, the geometric mean of the first ${MAIN_FEEDS} is ${mean.toFixed(2)}×.`);
  }
  console.log();
  printHead("Variant", "Of", "Seconds", "Times as long", "Times the memory");
  VARIANTS.filter(({ feed }) => chosen.some(({ name }) => name === feed)).forEach(measureVariant);
  console.log();
  measureStart();
} finally {
  Deno.removeSync(folder, { recursive: true });
}
