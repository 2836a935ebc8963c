// The one table of commands and flags. The parser, the help and the completions all come from it.

import { EMITS } from "../output/emit.ts";

/** `schedule` is what a command line without one of the other words asks for. */
export type CommandName = "schedule" | "capacity" | "verify" | "advise";

export const COMMANDS: Record<CommandName, { usage: string; about: string; examples: string[] }> = {
  schedule: {
    usage: "[options] [FILE...]",
    about: "Finds the heaviest set of jobs that can all be on time, and its timetable.",
    examples: [
      "< jobs.ndjson",
      "jobs.ndjson.gz -m 4 --emit table --late late.ndjson",
      "log.csv --release time --within 5s --length took:ms --unweighted",
    ],
  },
  capacity: {
    usage: "capacity --up-to N [options] [FILE...]",
    about: "Gives the totals for 1 to N machines, to show what each one adds.",
    examples: ["capacity --up-to 8 --compare --emit table jobs.ndjson"],
  },
  verify: {
    usage: "verify --schedule FILE [--prices FILE] [options] [FILE...]",
    about: "Checks any program's schedule, and whether its prices prove it best.",
    examples: ["verify jobs.ndjson -m 4 --schedule plan.ndjson"],
  },
  advise: {
    usage: "advise --within 1s [options] [LOG...]",
    about: "Reads a server's log, and says which queue to use, and how many workers.",
    examples: ["advise access.log --within 1s --report report.html"],
  },
};

export const SHELLS = ["bash", "zsh", "fish"];

export interface Flag {
  readonly name: string;
  readonly short?: string;
  /** What the help calls its value. `N` and `W` are numbers. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** The commands that take it, if not all do. */
  readonly of?: CommandName[];
  /** The values that a shell can offer. */
  readonly choices?: string[];
  /** It may be given several times, and each counts. */
  readonly repeats?: boolean;
  /** It is among the few that `-h` shows. */
  readonly isCommon?: boolean;
}

const SOLVING: CommandName[] = ["schedule", "capacity"];
const ON_SLOTS: CommandName[] = [...SOLVING, "verify"];
const REPLAYING: CommandName[] = [...SOLVING, "advise"];
const isCommon = true;

/** Every flag, under its heading in the help. A name may have another meaning for another command. */
const SECTIONS: Record<string, Flag[]> = {
  "Say where each value is (F is a key, or a path such as http.bytes)": [
    { name: "deadline", value: "F", help: "when it must be done (default: deadline)", isCommon },
    { name: "release", value: "F", help: "when it arrives, if it says (default: release)" },
    { name: "end", value: "F", help: "when it ended, for logs that have no arrival time" },
    { name: "no-release", help: "ignore arrivals: all are there from the start" },
    { name: "within", value: "X", help: "it is due X after it arrives: 5s, limit:ms", isCommon },
    { name: "weight", value: "F", help: "what it is worth (default: weight)", isCommon },
    { name: "default-weight", value: "W", help: "the weight of a record that has none" },
    { name: "unweighted", help: "every record weighs 1" },
    {
      name: "time-unit",
      value: "U",
      help: "what numeric times count",
      choices: ["s", "ms", "us", "ns"],
    },
  ],
  "Read a server's log": [
    {
      name: "format",
      value: "NAME",
      help: "auto, nginx, apache, haproxy, caddy..., or a log_format",
    },
    { name: "served-by", value: "WHO", help: "take out the wait for so many workers, or auto" },
    { name: "spread", value: "D", help: "times were cut to D: spread the records that share one" },
    {
      name: "where",
      value: "TEST",
      help: "only these records: status<500, url!~^/a",
      repeats: true,
    },
  ],
  "Say how the work is done": [
    {
      name: "machines",
      short: "m",
      value: "N",
      help: "how many jobs can run at once (default: 1)",
      of: ["schedule", "verify"],
      isCommon,
    },
    {
      name: "machines",
      short: "m",
      value: "N",
      help: "the workers to try (default: those in the log)",
      of: ["advise"],
      isCommon,
    },
    { name: "up-to", value: "N", help: "the most machines to try", of: ["capacity"], isCommon },
    {
      name: "length",
      value: "X",
      help: "how long each takes: 50ms, took:ms, began..ended",
      isCommon,
    },
    { name: "slot", value: "D", help: "each takes one slot of D (default: 1)", of: ON_SLOTS },
    { name: "start", value: "T", help: "when work begins: number, timestamp or now (default: 0)" },
    { name: "stages", value: "N", help: "each job passes N stages in a row", of: ON_SLOTS },
    { name: "continuous", help: "slots may begin at any time", of: ["schedule", "verify"] },
  ],
  "Replay a queue": [
    { name: "compare", help: "the best timetable beside each live queue", of: REPLAYING },
    {
      name: "policy",
      value: "P",
      help: "one queue",
      choices: ["fifo", "fifo-drop", "lifo", "edf", "densest", "shed", "adaptive"],
      of: SOLVING,
    },
    { name: "blind", help: "tell the queues no lengths, as in a real service", of: REPLAYING },
    { name: "by", value: "F", help: "what tells kinds apart: tenant, url:route", of: REPLAYING },
    { name: "cancel", help: "stop running work at its deadline", of: REPLAYING },
    {
      name: "goal",
      value: "P",
      help: "the share to have on time (default: 99%)",
      of: ["advise"],
      isCommon,
    },
    {
      name: "load",
      value: "N",
      help: "what if N times the traffic came?",
      of: ["advise"],
      isCommon,
    },
  ],
  "Choose the output": [
    { name: "emit", value: "WHAT", help: "print", choices: EMITS, of: ["schedule"], isCommon },
    {
      name: "emit",
      value: "WHAT",
      help: "print",
      choices: ["summary", "table"],
      of: ["capacity", "advise"],
      isCommon,
    },
    { name: "late", value: "FILE", help: "also write the late records", of: SOLVING },
    { name: "summary", value: "FILE", help: "also write the summary", of: REPLAYING },
    { name: "prices", value: "FILE", help: "also write the prices", of: ["schedule"] },
    { name: "report", value: "FILE", help: "also write an HTML report", of: REPLAYING, isCommon },
    { name: "quiet", short: "q", help: "no progress, warnings or closing line" },
  ],
  "Say what to check": [
    { name: "schedule", value: "FILE", help: "the schedule", of: ["verify"], isCommon },
    {
      name: "prices",
      value: "FILE",
      help: "the prices that prove it best",
      of: ["verify"],
      isCommon,
    },
  ],
  "Read an endless or a messy feed": [
    {
      name: "horizon",
      value: "D",
      help: "print while reading; no window is over D",
      of: ["schedule"],
    },
    { name: "skip-invalid", help: "count bad records and go on" },
    { name: "max-record", value: "SIZE", help: "the longest record (default: 64MiB)" },
  ],
  Other: [
    {
      name: "threads",
      value: "N",
      help: "the most threads for a large feed (default: one a core)",
    },
    { name: "help", short: "h", help: "show this help; -h shows a short one" },
    { name: "version", short: "V", help: "show the version" },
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
