import { parseDecimal } from "../core/decimal.ts";
import { excerpt } from "../model/fault.ts";
import type { FeedOptions } from "../model/options.ts";
import { BadOption, mustBe, type Settings, settingsOf } from "../model/settings.ts";
import { sweepOptions } from "../solve/slots/capacity_curve.ts";
import { checkEmit, type Emit } from "../views/emit.ts";

export interface Flag {
  readonly name: string;
  readonly short?: string;
  /** What the help calls its value. `N` and `W` are numbers. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

/** Every flag, under its heading in the help. The parser and the help both come from here. */
export const FLAGS: Record<string, Flag[]> = {
  Fields: [
    { name: "deadline", value: "F", help: "the deadline's key or dotted path (default: deadline)" },
    { name: "weight", value: "F", help: "the weight's (default: weight)" },
    { name: "release", value: "F", help: "the earliest start's, if any (default: release)" },
    { name: "unweighted", help: "every job weighs 1" },
    { name: "default-weight", value: "W", help: "the weight of a record that has none" },
    { name: "no-release", help: "ignore releases" },
    { name: "within", value: "D", help: "each deadline is D after the release" },
  ],
  Time: [
    { name: "start", value: "T", help: "when slots begin: number, timestamp or now (default: 0)" },
    { name: "slot", value: "D", help: "a job's length: number, 250ms, 2m, 1h... (default: 1)" },
    { name: "time-unit", value: "U", help: "what numeric times count: s, ms, us or ns" },
  ],
  Model: [
    { name: "machines", short: "m", value: "N", help: "identical parallel machines (default: 1)" },
    { name: "up-to", value: "N", help: "for capacity: the most machines to try" },
    { name: "stages", value: "N", help: "a flow shop of N stages, one slot each" },
    { name: "horizon", value: "D", help: "no release is over D before the latest deadline so far" },
    { name: "continuous", help: "one machine, with starts at any time" },
  ],
  Output: [
    { name: "emit", value: "WHAT", help: "schedule (default), accepted, late, summary or table" },
    { name: "late", value: "FILE", help: "also write the late records" },
    { name: "summary", value: "FILE", help: "also write the summary" },
    { name: "report", value: "FILE", help: "also write a report, as one HTML page" },
  ],
  Other: [
    { name: "skip-invalid", help: "count bad records and go on" },
    { name: "max-record", value: "SIZE", help: "the longest record (default: 64MiB)" },
    { name: "quiet", short: "q", help: "no progress, warnings or closing line" },
    { name: "help", short: "h", help: "show this help" },
    { name: "version", short: "V", help: "show the version" },
  ],
};

/** What a command line asks for. */
export interface Command {
  readonly settings: Settings<unknown>;
  /** `capacity`: the totals for each number of machines. */
  readonly isSweep: boolean;
  /** `-` is standard input. */
  readonly files: string[];
  readonly emit: Emit;
  readonly sideFiles: [kind: "late" | "summary" | "report", path: string][];
  readonly quiet: boolean;
}

/** Throws `BadOption`. */
export async function parseCommand(args: string[]): Promise<Command | "help" | "version"> {
  const { values, positionals, isSweep } = await tokenize(args);
  if (values.help) return "help";
  if (values.version) return "version";
  const { emit, late, summary, report, quiet, noRelease, ...options } = values;
  if (noRelease) {
    if ("release" in options) throw new BadOption("--no-release cannot go with --release");
    options.release = false;
  }
  if ("upTo" in options && !isSweep) {
    throw new BadOption("--up-to is for: punctual capacity --up-to N");
  }
  return {
    settings: settingsOf(isSweep ? sweepOptions(options) : options as FeedOptions),
    isSweep,
    files: positionals.length > 0 ? positionals : ["-"],
    emit: checkEmit(emit, isSweep),
    sideFiles: Object.entries({ late, summary, report })
      .filter(([, path]) => path !== undefined) as Command["sideFiles"],
    quiet: quiet === true,
  };
}

/** The values are keyed as the library's options are. */
async function tokenize(
  args: string[],
): Promise<{ values: Record<string, unknown>; positionals: string[]; isSweep: boolean }> {
  // Loading the parser takes Deno as long as a small feed does, and file names alone do not need it.
  if (!args.some((word) => /^-.|^capacity$/.test(word))) {
    return { values: {}, positionals: args, isSweep: false };
  }
  const { parseArgs } = await import("node:util");
  const flags = Object.values(FLAGS).flat();
  const options = Object.fromEntries(flags.map(({ name, short, value }) => [
    name,
    { type: value ? "string" as const : "boolean" as const, ...short && { short } },
  ]));
  // Strict parsing would refuse `--start -2`, and word its errors in its own way.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const values: Record<string, unknown> = {}, positionals = [];
  let isSweep = false, mayBeCommand = true;
  for (const token of tokens) {
    if (token.kind === "option") {
      const flag = flags.find(({ name }) => name === token.name);
      if (flag === undefined) throw unknown(token.rawName, flags);
      values[flag.name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())] = valueOf(
        flag,
        token,
      );
      continue;
    }
    if (token.kind === "positional") {
      if (mayBeCommand && token.value === "capacity") isSweep = true;
      else positionals.push(token.value);
    }
    mayBeCommand = false;
  }
  return { values, positionals, isSweep };
}

function valueOf(
  flag: Flag,
  given: { value?: string | undefined; inlineValue?: boolean | undefined },
): unknown {
  const name = `--${flag.name}`, { value } = given;
  if (flag.value === undefined) {
    if (value === undefined) return true;
    throw new BadOption(`${name} takes no value`);
  }
  if (!value || (!given.inlineValue && /^-[-a-z]/i.test(value))) {
    throw new BadOption(`${name} needs a value: ${name} ${flag.value}`);
  }
  if (flag.value !== "N" && flag.value !== "W") return value;
  if (parseDecimal(value) === undefined) throw mustBe(name, "a number", value);
  return Number(value);
}

function unknown(typed: string, flags: Flag[]): BadOption {
  const word = typed.replace(/^-+/, "").toLowerCase();
  const [nearest] = flags
    .map(({ name }) => ({
      name,
      gap: word.length > 2 && name.startsWith(word) ? 1 : distance(word, name),
    }))
    .sort((a, b) => a.gap - b.gap);
  const guess = nearest.gap <= Math.min(2, word.length / 2)
    ? `; did you mean --${nearest.name}?`
    : "";
  return new BadOption(`unknown option ${excerpt(typed)}${guess}`);
}

/** The fewest letters to add, drop or change. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, length) => length);
  for (const letter of a) {
    const next = [row[0] + 1];
    for (let at = 0; at < b.length; at++) {
      next.push(Math.min(next[at] + 1, row[at + 1] + 1, row[at] + (letter === b[at] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}
