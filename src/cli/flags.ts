// The commands, and the table of options as each one's flags.

import { asFlag } from "../base/errors/message.ts";
import { type CommandName, type Option, SECTIONS } from "../options/table.ts";

export type { CommandName };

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
  /** The same option in the library. */
  readonly key: string;
  /** The values that a shell can offer. */
  readonly choices: string[] | undefined;
  /** It may be given several times, and each counts. */
  readonly repeats: boolean;
}

function flagsIn(options: Record<string, Option>, command?: CommandName): Flag[] {
  return Object.entries(options).flatMap(([key, { short, value, help, helpFor, of }]) => {
    if (help === undefined || (command && of?.includes(command) === false)) return [];
    const own = (command && helpFor?.[command]) ?? help;
    return {
      name: asFlag(key).slice(2),
      key,
      short,
      value: value?.replace("...", ""),
      help: [own].flat().join(", "),
      choices: typeof own === "string" ? undefined : own,
      of,
      repeats: value?.endsWith("...") ?? false,
    };
  });
}

export const FLAGS: Flag[] = Object.values(SECTIONS).flatMap((options) => flagsIn(options));

/** A command's own flags, under the headings that have any. */
export function sectionsOf(command: CommandName): [heading: string, flags: Flag[]][] {
  return Object.entries(SECTIONS)
    .map(([heading, options]): [string, Flag[]] => [heading, flagsIn(options, command)])
    .filter(([, flags]) => flags.length > 0);
}

export function flagsOf(command: CommandName): Flag[] {
  return sectionsOf(command).flatMap(([, flags]) => flags);
}
