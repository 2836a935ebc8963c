// Times each option on two million requests, beside the same run without it. Needs GNU time.
//   deno task bench:options [TEXT]

import { FEEDS, writeFeed } from "./feeds.ts";
import { printHead, printRow, quoted, script, shell } from "./processes.ts";

const MOST_SECONDS = 30;
const GRID = "--slot 1ms";
const TOTALS = "--slot 1ms --emit summary";
const LENGTHS = "--length duration_ms:ms -m 12 --emit summary";
const HOURS = "--hours 00:00-00:20 --hours 00:21-24:00";

/** For each run that is compared with, the options that are added to it. */
const OPTIONS: Record<string, string[]> = {
  [GRID]: [
    "--csv",
    "--emit table",
    "--emit table --id trace",
    "--emit why",
    "--emit prices",
    "--late /dev/null",
    "--report /dev/null",
    "--finish-late",
    "--horizon 1s",
    "--stages 3",
    "--locale de-DE --zone Europe/Berlin",
    HOURS,
    "-m Ana,Bo",
  ],
  [TOTALS]: [
    "--required http.status=503",
    "--where level!=debug",
    "--id trace",
    "--weight level:warn=3,*=1",
    "--policy shed",
    "--compare",
    "-m info,warn,debug --on level",
  ],
  [LENGTHS]: ["--required http.bytes=4242", HOURS, "-m info,warn,debug --on level"],
};

const feed = FEEDS.find(({ name }) => name === "requests")!;
const path = Deno.makeTempFileSync();

/** Seconds and peak kilobytes. Both are NaN if it takes too long. */
function measure(flags: string): number[] {
  const words = `${feed.flags!.replace(GRID, "")} ${flags}`.split(/ +/).map(quoted).join(" ");
  const run = `timeout ${MOST_SECONDS} ${script("../cli.ts")} -q ${quoted(path)} ${words}`;
  const [status, ...figures] = shell(
    `/usr/bin/time -f '%x %e %M' ${run} 2>&1 >/dev/null | tail -1 || true`,
  ).split(" ").map(Number);
  if (status !== 0 && status !== 124) throw new Error(`status ${status} from ${flags}`);
  return figures.map((figure) => status === 0 ? figure : NaN);
}

try {
  writeFeed(feed, path);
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
  Deno.removeSync(path);
}
