// The one table of commands and flags. The parser, the help and the completions all come from it.

import { EMITS } from "../output/emit.ts";

/** `schedule` is what a command line without one of the other words asks for. */
export type CommandName = "schedule" | "capacity" | "verify" | "advise";

interface Command {
  readonly usage: string;
  readonly about: string;
  readonly example: string;
  /** The few flags that `-h` shows. */
  readonly common: string[];
}

export const COMMANDS: Record<CommandName, Command> = {
  schedule: {
    usage: "[options] [FILE...]",
    about: "Finds the heaviest set of jobs that can all be on time, and its timetable.",
    example: "jobs.ndjson.gz -m 4 --emit table --late late.ndjson",
    common: ["deadline", "weight", "machines", "length", "slot", "start", "emit", "report"],
  },
  capacity: {
    usage: "capacity --up-to N [options] [FILE...]",
    about: "Gives the totals for 1 to N machines, to show what each one adds.",
    example: "capacity --up-to 8 --compare --emit table jobs.ndjson",
    common: ["deadline", "weight", "up-to", "length", "compare", "emit", "report"],
  },
  verify: {
    usage: "verify --schedule FILE [--prices FILE] [options] [FILE...]",
    about: "Checks any program's schedule, and whether its prices prove it best.",
    example: "verify jobs.ndjson -m 4 --schedule plan.ndjson",
    common: ["deadline", "weight", "machines", "length", "schedule", "prices"],
  },
  advise: {
    usage: "advise --within 1s [options] [LOG...]",
    about: "Reads a server's log, and says which queue to use, and how many workers.",
    example: "advise access.log --within 1s --report report.html",
    common: ["within", "format", "where", "machines", "goal", "load", "emit", "report"],
  },
};

export const SHELLS = ["bash", "zsh", "fish"];

export interface Flag {
  readonly name: string;
  readonly short: string | undefined;
  /** What the help calls its value. `N` and `W` are numbers. A switch has none. */
  readonly value: string | undefined;
  readonly help: string;
  /** The commands that take it, if not all do. */
  readonly of: CommandName[] | undefined;
  /** The values that a shell can offer. */
  readonly choices: string[] | undefined;
  /** It may be given several times, and each counts. */
  readonly repeats: boolean;
}

const SOLVING: CommandName[] = ["schedule", "capacity"];
const ON_SLOTS: CommandName[] = [...SOLVING, "verify"];
const REPLAYING: CommandName[] = [...SOLVING, "advise"];
const POLICIES = ["fifo", "fifo-drop", "lifo", "edf", "densest", "shed", "adaptive"];

/** `usage` is as the help shows it, such as `-m, --machines N`. `help` may be the choices. */
function flag(usage: string, help: string | string[], of?: CommandName[]): Flag {
  const [, short, name, value, dots] = /^(?:-(\w), )?--([\w-]+)(?: (\w+)(\.\.\.)?)?$/.exec(usage)!;
  const choices = typeof help === "string" ? undefined : help;
  return {
    name,
    short,
    value,
    help: choices?.join(", ") ?? String(help),
    choices,
    of,
    repeats: dots !== undefined,
  };
}

/** Every flag, under its heading in the help. A name may have another meaning for another command. */
const SECTIONS: Record<string, Flag[]> = {
  "Say where each value is (F is a key, or a path such as http.bytes)": [
    flag("--deadline F", "when it must be done (default: deadline)"),
    flag("--release F", "when it arrives, if it says (default: release)"),
    flag("--end F", "when it ended, for logs that have no arrival time"),
    flag("--no-release", "ignore arrivals: all are there from the start"),
    flag("--within X", "it is due X after it arrives: 5s, limit, limit:ms"),
    flag("--weight F", "what it is worth (default: weight)"),
    flag("--default-weight W", "the weight of a record that has none"),
    flag("--unweighted", "every record weighs 1"),
    flag("--time-unit U", ["s", "ms", "us", "ns"]),
    flag("--zone NAME", "the zone of times with no offset: Europe/Berlin"),
    flag("--due-by TIME", "the time of a deadline that is a date alone: 17:00"),
    flag("--id F", "what names it (default: id, or the first column)"),
  ],
  "Read a server's log": [
    flag("--format NAME", "auto, nginx, apache, haproxy, caddy..., or a log_format"),
    flag("--served-by WHO", "take out the wait for so many workers, or auto"),
    flag("--spread D", "times were cut to D: spread the records that share one"),
    flag("--where TEST...", "only these records: status<500, url!~^/health"),
  ],
  "Say how the work is done": [
    flag("-m, --machines N", "how many jobs can run at once (default: 1)", ["schedule", "verify"]),
    flag("-m, --machines N", "the workers to try (default: those in the log)", ["advise"]),
    flag("--up-to N", "the most machines to try", ["capacity"]),
    flag("--length X", "how long each takes: 50ms, took:ms, began..ended"),
    flag("--slot D", "each takes one slot of D, on a grid (default: 1)", ON_SLOTS),
    flag("--start T", "when work begins: number, timestamp or now (default: 0)"),
    flag("--stages N", "each job passes N stages in a row, one slot each", ON_SLOTS),
    flag("--continuous", "slots may begin at any time; for one machine", ["schedule", "verify"]),
  ],
  "Say when the machines work, and what must be done": [
    flag("--hours SPAN...", "'Mon-Fri 06:00-22:00'; end it with =N for N machines", ON_SLOTS),
    flag("--calendar FILE", "holidays and overtime: rows of from, to and machines", ON_SLOTS),
    flag("--pause", "a job may stop when work ends, and go on later", ON_SLOTS),
    flag("--required TEST...", "these jobs must be on time: contract=yes", ["schedule", "verify"]),
  ],
  "Replay a queue": [
    flag("--policy P", POLICIES, SOLVING),
    flag("--compare", "the best timetable beside each queue", REPLAYING),
    flag("--blind", "tell the queues no lengths, as in a real service", REPLAYING),
    flag("--by F", "what tells kinds apart: tenant, url:route", REPLAYING),
    flag("--cancel", "stop running work at its deadline", REPLAYING),
    flag("--goal P", "the share to have on time (default: 99%)", ["advise"]),
    flag("--route RULE...", "one kind of URL: '/export/* within=5s weight=3'", ["advise"]),
    flag("--instance F", "what tells instances apart (default: the log's own)", ["advise"]),
    flag("--load N", "what if N times the traffic came?", ["advise"]),
  ],
  "Choose the output": [
    flag("--emit WHAT", EMITS, ["schedule"]),
    flag("--emit WHAT", ["summary", "table"], ["capacity", "advise"]),
    flag("--for WHAT", ["js", "haproxy"], ["advise"]),
    flag("--csv", "print CSV, also to --late", SOLVING),
    flag("--late FILE", "also write the late records", SOLVING),
    flag("--summary FILE", "also write the summary", REPLAYING),
    flag("--prices FILE", "also write the prices that prove the optimum", ["schedule"]),
    flag("--report FILE", "also write a report, as one HTML page", REPLAYING),
    flag("-q, --quiet", "no progress, warnings or closing line"),
  ],
  "Say what to check": [
    flag("--schedule FILE", "the schedule", ["verify"]),
    flag("--prices FILE", "the prices that prove it best", ["verify"]),
  ],
  "Read an endless or a messy feed": [
    flag("--horizon D", "print while reading; promise that no window is over D", ["schedule"]),
    flag("--skip-invalid", "count bad records and go on"),
    flag("--max-record SIZE", "the longest record (default: 64MiB)"),
  ],
  Other: [
    flag("--threads N", "the most threads for a large feed (default: one a core)"),
    flag("-h, --help", "show this help; -h shows a short one"),
    flag("-V, --version", "show the version"),
  ],
};

export const FLAGS: Flag[] = Object.values(SECTIONS).flat();

/** A command's own flags, under the headings that have any. */
export function sectionsOf(command: CommandName): [heading: string, flags: Flag[]][] {
  return Object.entries(SECTIONS)
    .map((
      [heading, flags],
    ): [string, Flag[]] => [heading, flags.filter(({ of }) => of?.includes(command) ?? true)])
    .filter(([, flags]) => flags.length > 0);
}

export function flagsOf(command: CommandName): Flag[] {
  return sectionsOf(command).flatMap(([, flags]) => flags);
}
