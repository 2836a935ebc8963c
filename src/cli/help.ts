// The texts of `--help` and `-h` for each command, and the version.

import { type CommandName, COMMANDS, type Flag, flagsOf, sectionsOf, SHELLS } from "./flags.ts";

export const VERSION = "0.1.0";

const JOBS = `A job is a line of JSON such as {"id":"a","deadline":3,"weight":7}, or a row of
CSV. With no FILE, or with -, jobs come from standard input. Unless --length
is given, each job takes one slot: one unit of time on one machine.`;

export function help(command: CommandName, isShort: boolean): string {
  const { about, example, common } = COMMANDS[command];
  const usages = command === "schedule"
    ? [...Object.values(COMMANDS).map(({ usage }) => usage), `completions ${SHELLS.join("|")}`]
    : [COMMANDS[command].usage];
  const sections = isShort
    ? [
      section(
        "Common options",
        flagsOf(command).filter(({ name }) => common.includes(name)).map(line),
      ),
    ]
    : [
      ...command === "advise" ? [] : [JOBS],
      ...sectionsOf(command).map(([heading, flags]) => section(heading, flags.map(line))),
      section("Example", [`punctual ${example}`]),
    ];
  const more = isShort
    ? "For all options, use --help."
    : "Exit status: 0 done, 1 bad input or I/O, 2 wrong usage.";
  const usage = section("Usage", usages.map((usage) => `punctual ${usage}`));
  return `${[about, usage, ...sections, more].join("\n\n")}\n`;
}

function section(heading: string, lines: string[]): string {
  return [heading, ...lines].join("\n  ");
}

function line({ name, short, value = "", help }: Flag): string {
  const flag = `${short ? `-${short}, ` : ""}--${name} ${value}`;
  const newLine = `\n${" ".repeat(21)}`;
  const lead = flag.length < 19 ? flag.padEnd(19) : flag + newLine;
  return lead + help.replace(/^(?=.{60})(.{1,58},) /, `$1${newLine}`);
}
