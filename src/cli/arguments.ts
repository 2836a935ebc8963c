// Turns a command line into what it asks for.

import { parseDecimal } from "../base/decimal.ts";
import { BadOption, countOf } from "../base/errors/bad_option.ts";
import { asFlag, type OptionName } from "../base/errors/message.ts";
import { excerpt, show } from "../base/text/escape.ts";
import { type Settings, settingsOf } from "../input/settings.ts";
import type { FeedOptions } from "../jobs/options.ts";
import { checkEmit, type Emit } from "../output/emit.ts";
import { type Flag, FLAGS } from "./flags.ts";

/** First words that say what to do, unless a file has that name. `capacity` always does. */
const VERBS = ["advise", "verify", "help"];
/** The options that go with only one first word. */
const OWNERS = { upTo: "capacity", goal: "advise", load: "advise", schedule: "verify" };

/** What a command line asks for. */
export interface Command {
  readonly settings: Settings<unknown>;
  /** `-` is standard input. */
  readonly files: string[];
  readonly emit: Emit;
  readonly sideFiles: [kind: "late" | "summary" | "report" | "prices", path: string][];
  /** For `verify`: the files to check. */
  readonly claims: { schedule: string; prices: string | undefined } | undefined;
  readonly quiet: boolean;
  /** The most threads to use. */
  readonly threads: number;
}

/** Throws `BadOption`. */
export async function parseCommand(
  args: string[],
  isFile: (path: string) => boolean,
): Promise<Command | "help" | "version"> {
  const { values, positionals, verb } = await tokenize(args, isFile);
  if (values.help || verb === "help") return "help";
  if (values.version) return "version";
  const {
    emit,
    late,
    summary,
    report,
    prices,
    schedule: _,
    quiet,
    threads,
    noRelease,
    compare,
    ...options
  } = values;
  const files = positionals.length > 0 ? positionals : ["-"];
  if (noRelease) {
    if ("release" in options) throw new BadOption("--no-release cannot go with --release");
    options.release = false;
  }
  for (const [name, owner] of Object.entries(OWNERS)) {
    if (name in values && verb !== owner) {
      throw new BadOption(`${asFlag(name as OptionName)} is for: punctual ${owner}`);
    }
  }
  if (verb === "advise" && late !== undefined) {
    throw new BadOption("--late cannot go with advise: for one queue's late jobs, use --policy");
  }
  if (verb === "advise" && prices !== undefined) {
    throw new BadOption("--prices cannot go with advise: a queue has no prices");
  }
  const claims = verb === "verify" ? claimsOf(values, files) : undefined;
  const settings = verb === "advise"
    ? (await import("../advice/settings.ts")).adviceSettingsOf(options, report !== undefined)
    : settingsOf(options as FeedOptions, {
      capacity: verb === "capacity",
      compare: compare === true,
      prices: prices !== undefined || emit === "prices",
      why: emit === "why",
      verify: verb === "verify",
    });
  return {
    settings,
    files,
    claims,
    emit: checkEmit(emit, settings),
    sideFiles: Object.entries(claims ? {} : { late, summary, report, prices })
      .filter(([, path]) => path !== undefined) as Command["sideFiles"],
    quiet: quiet === true,
    threads: threads === undefined ? Infinity : countOf("threads", threads),
  };
}

function claimsOf(values: Record<string, unknown>, files: string[]): Command["claims"] {
  const { schedule, prices } = values as Record<string, string | undefined>;
  const output = ["emit", "late", "summary", "report"].find((name) => name in values);
  if (output) throw new BadOption(`--${output} cannot go with verify: it prints one line`);
  if (schedule === undefined) throw new BadOption("verify needs --schedule FILE");
  if ([schedule, prices, ...new Set(files)].filter((file) => file === "-").length > 1) {
    throw new BadOption("only one of the feed, --schedule and --prices can be standard input");
  }
  return { schedule, prices };
}

/** The values are keyed as the library's options are. */
async function tokenize(
  args: string[],
  isFile: (path: string) => boolean,
): Promise<{ values: Record<string, unknown>; positionals: string[]; verb: string | undefined }> {
  const flags = Object.values(FLAGS).flat();
  const tokens = plainTokens(args, flags) ?? await anyTokens(args, flags);
  const values: Record<string, unknown> = {};
  const positionals = [];
  let verb;
  let mayBeCommand = true;
  for (const token of tokens) {
    if (token.kind === "option") {
      const flag = flags.find(({ name }) => name === token.name);
      if (flag === undefined) throw unknown(token.rawName, flags);
      const key = flag.name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
      const value = valueOf(flag, token);
      values[key] = flag.repeats ? [values[key] ?? [], value].flat() : value;
      continue;
    }
    if (token.kind === "positional") {
      const word = token.value;
      const isVerb = mayBeCommand &&
        (word === "capacity" || (VERBS.includes(word) && !isFile(word)));
      if (isVerb) verb = word;
      else positionals.push(word);
    }
    mayBeCommand = false;
  }
  return { values, positionals, verb };
}

type Token =
  | {
    kind: "option";
    name: string;
    rawName: string;
    value?: string | undefined;
    inlineValue?: boolean | undefined;
  }
  | { kind: "positional"; value: string }
  | { kind: "option-terminator" };

export async function anyTokens(args: string[], flags: Flag[]): Promise<Token[]> {
  const { parseArgs } = await import("node:util");
  const options = Object.fromEntries(flags.map(({ name, short, value }) => [
    name,
    { type: value ? "string" as const : "boolean" as const, ...short && { short } },
  ]));
  // Strict parsing would refuse `--start -2`, and word its errors in its own way.
  return parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

/**
 * The same tokens, if every flag is known and a word of its own. Loading `parseArgs` takes Deno as
 * long as a small feed does, so it is kept for the other command lines.
 */
export function plainTokens(args: string[], flags: Flag[]): Token[] | undefined {
  const tokens: Token[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    const flag = flags.find(({ name, short }) =>
      word === `--${name}` || (short && word === `-${short}`)
    );
    if (flag) {
      if (flag.value) at++;
      tokens.push({
        kind: "option",
        name: flag.name,
        rawName: word,
        value: flag.value && args[at],
      });
    } else if (word.startsWith("-") && word !== "-") return undefined;
    else tokens.push({ kind: "positional", value: word });
  }
  return tokens;
}

function valueOf(
  flag: Flag,
  given: { value?: string | undefined; inlineValue?: boolean | undefined },
): unknown {
  const name = `--${flag.name}`;
  const { value } = given;
  if (flag.value === undefined) {
    if (value === undefined) return true;
    throw new BadOption(`${name} takes no value`);
  }
  if (!value || (!given.inlineValue && /^-[-a-z]/i.test(value))) {
    throw new BadOption(`${name} needs a value: ${name} ${flag.value}`);
  }
  if (flag.value === "WHO" && /^\d+$/.test(value)) return Number(value);
  if (flag.value !== "N" && flag.value !== "W" && flag.name !== "load") return value;
  if (parseDecimal(value) === undefined) {
    throw new BadOption(`${name} must be a number, not ${show(value)}`);
  }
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

/** The edit distance: the fewest letters to add, drop or change to turn `a` into `b`. */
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
