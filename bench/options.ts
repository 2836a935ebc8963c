// Times each option on two million requests, beside the same run without it. Needs GNU time.
//   deno task bench:options [TEXT]

import { FEEDS, writeFeed } from "./feeds.ts";
import { printHead, printRow, quoted, script, shell } from "./processes.ts";

const MOST_SECONDS = 60;
/** A run that takes less is made three times, and the middle one counts. */
const FEW_SECONDS = 10;
const GRID = "--slot 1ms";
const TOTALS = "--slot 1ms --emit summary";
const LENGTHS = "--length duration_ms:ms -m 12 --emit summary";
const HOURS = "--hours 00:00-00:20 --hours 00:21-24:00";
const SIDE_FILES = {
  "stop.csv": "from,to\n2026-03-01T00:20Z,2026-03-01T00:21Z\n",
  "crew.csv": "machine,hours\nAna,00:00-00:20\nBo,00:10-24:00\n",
};

/** For each run that is compared with, the options that are added to it. */
const OPTIONS: Record<string, string[]> = {
  [GRID]: [
    "--csv",
    "--emit table",
    "--emit table --id trace",
    "--emit why",
    "--emit why --csv",
    "--emit late",
    "--emit prices",
    "--late /dev/null",
    "--report /dev/null",
    "--finish-late",
    "--horizon 1s",
    "--stages 3",
    "--locale de-DE --zone Europe/Berlin",
    HOURS,
    "--calendar stop.csv",
    "-m Ana,Bo",
    "-m crew.csv",
    "--continuous",
  ],
  [TOTALS]: [
    "--required http.status=503",
    "--where level!=debug",
    "--where http.path~^/api",
    "--default-weight 1 --skip-invalid",
    "--spread 1ms",
    "--id trace",
    "--weight level:warn=3,*=1",
    "--policy shed",
    "--compare",
    "-m info,warn,debug --on level",
  ],
  [LENGTHS]: [
    "--default-length 1ms --workday 8h",
    "--spread 1ms",
    "--served-by 12",
    "--policy adaptive --blind --by http.path",
    "--compare",
    "--horizon 1s",
    "--id trace",
    "--prices /dev/null",
    "--finish-late",
    "--required http.bytes=4242",
    HOURS,
    `${HOURS} --pause`,
    "-m info,warn,debug --on level",
    "--id trace --start 2026-03-01 --from plan.ndjson",
  ],
};

const feed = FEEDS.find(({ name }) => name === "requests")!;
const folder = Deno.makeTempDirSync();

function commandFor(flags: string): string {
  const words = `${feed.flags!.replace(GRID, "")} ${flags}`.split(/ +/).map(quoted).join(" ");
  return `timeout ${MOST_SECONDS} ${script("../cli.ts")} -q feed ${words}`;
}

/** Seconds and peak kilobytes. Both are NaN if it takes too long. */
function measure(flags: string): number[] {
  const first = measureOnce(flags);
  if (!(first[0] < FEW_SECONDS)) return first;
  return [first, measureOnce(flags), measureOnce(flags)].sort(([a], [b]) => a - b)[1];
}

function measureOnce(flags: string): number[] {
  const run = commandFor(flags);
  const [status, ...figures] = shell(
    `/usr/bin/time -f '%x %e %M' ${run} 2>&1 >/dev/null | tail -1 || true`,
  ).split(" ").map(Number);
  if (status !== 0 && status !== 124) throw new Error(`status ${status} from ${flags}`);
  return figures.map((figure) => status === 0 ? figure : NaN);
}

try {
  Deno.chdir(folder);
  writeFeed(feed, "feed");
  for (const [name, text] of Object.entries(SIDE_FILES)) Deno.writeTextFileSync(name, text);
  // A plan may have 256 MiB, so this one has only the first runs.
  shell(`${commandFor(`${LENGTHS} --emit schedule`)} | sed -n 1,200000p >plan.ndjson`);
  printHead("Options", "Seconds", "Times as long", "Times the memory");
  for (const [base, options] of Object.entries(OPTIONS)) {
    const chosen = options.filter((option) => option.includes(Deno.args[0] ?? ""));
    if (chosen.length === 0) continue;
    const [seconds, memory] = measure(base);
    printRow(`\`${base}\``, seconds.toFixed(1), "", "");
    for (const option of chosen) {
      const [own, ownMemory] = measure(`${base} ${option}`);
      const cells = [own, own / seconds, ownMemory / memory].map((figure) => figure.toFixed(1));
      printRow(`and \`${option}\``, ...own > 0 ? cells : [`over ${MOST_SECONDS}`, "", ""]);
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
