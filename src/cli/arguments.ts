// Turns a command line into what it asks for.

import { parseDecimal } from "../base/decimal.ts";
import { BadOption } from "../base/errors/bad_option.ts";
import { excerpt, show } from "../base/text/escape.ts";
import { nearest } from "../base/text/nearest.ts";
import { type CommandName, COMMANDS, type Flag, FLAGS, flagsOf } from "./flags.ts";

/** First words that say what to do, unless a file has that name. `capacity` always does. */
const FIRST_WORDS = ["advise", "verify", "help", "completions"];

/** A command line that is to be run. */
export interface Invocation {
  readonly command: CommandName;
  /** The values of its flags, keyed as the library's options are. */
  readonly values: Record<string, unknown>;
  /** `-` is standard input. */
  readonly files: string[];
}

/** What a command line asks for: a run, or just some text. Throws `BadOption`. */
export async function parseArguments(
  args: string[],
  isFile: (path: string) => boolean,
): Promise<Invocation | { text: string }> {
  const tokens = plainTokens(args) ?? await anyTokens(args);
  const files = tokens.flatMap((token) => token.kind === "positional" ? token.value : []);
  const isFirstWord = tokens.find(({ kind }) => kind !== "option")?.kind === "positional" &&
    (files[0] === "capacity" || (FIRST_WORDS.includes(files[0]) && !isFile(files[0])));
  const word = isFirstWord ? files.shift() : undefined;
  if (word === "completions") {
    return { text: (await import("./completions.ts")).completions(files[0]) };
  }
  const named = word === "help" ? files[0] : word;
  const command = named && Object.hasOwn(COMMANDS, named) ? named as CommandName : "schedule";

  const given = tokens.filter((token) => token.kind === "option");
  const { help, version, ...values } = valuesOf(given, command);
  if (help || version || word === "help") {
    const texts = await import("./help.ts");
    const isShort = given.some(({ rawName }) => rawName === "-h");
    return {
      text: version && !help ? `punctual ${texts.VERSION}\n` : texts.help(command, isShort),
    };
  }
  const foreign = given.find(({ name }) =>
    FLAGS.find((flag) => flag.name === name)!.of?.includes(command) === false
  );
  if (foreign) throw notOf(command, foreign.name);
  return { command, values: withoutNoRelease(values), files: files.length > 0 ? files : ["-"] };
}

function valuesOf(tokens: OptionToken[], command: CommandName): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    const flag = FLAGS.find(({ name }) => name === token.name);
    if (flag === undefined) throw unknown(token.rawName, flagsOf(command));
    const { key } = flag;
    const value = valueOf(flag, token);
    values[key] = flag.repeats ? [values[key] ?? [], value].flat() : value;
  }
  return values;
}

function withoutNoRelease(
  { noRelease, ...values }: Record<string, unknown>,
): Record<string, unknown> {
  if (noRelease && "release" in values) {
    throw new BadOption("--no-release cannot go with --release");
  }
  return noRelease ? { ...values, release: false } : values;
}

function notOf(command: CommandName, name: string): BadOption {
  const owners = FLAGS.filter((flag) => flag.name === name).flatMap(({ of }) => of!);
  const lines = owners.map((owner) => owner === "schedule" ? "punctual" : `punctual ${owner}`);
  const clash = command === "schedule" ? "" : `${command} cannot go with --${name}; `;
  return new BadOption(`${clash}--${name} is for: ${lines.join(", ")}`);
}

interface OptionToken {
  kind: "option";
  name: string;
  rawName: string;
  value?: string | undefined;
  inlineValue?: boolean | undefined;
}

type Token = OptionToken | { kind: "positional"; value: string } | { kind: "option-terminator" };

export async function anyTokens(args: string[]): Promise<Token[]> {
  const { parseArgs } = await import("node:util");
  const options = Object.fromEntries(FLAGS.map(({ name, short, value }) => [
    name,
    { type: value ? "string" as const : "boolean" as const, ...short && { short } },
  ]));
  // Strict parsing would refuse `--start -2`, and word its errors in its own way.
  return parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

/**
 * The same tokens, if every flag is known and a word of its own. Loading `parseArgs` adds a tenth to a
 * small run on Deno, so it is kept for the other command lines.
 */
export function plainTokens(args: string[]): Token[] | undefined {
  const tokens: Token[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    const flag = FLAGS.find(({ name, short }) =>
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

function valueOf(flag: Flag, given: OptionToken): unknown {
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
  // What is more than digits and marks names machines, or their file.
  if (flag.key === "machines" && /[^-+\d.,' ]|^-$/.test(value) && !parseDecimal(value)) {
    return value;
  }
  if (flag.value !== "N" && flag.value !== "W") return value;
  if (parseDecimal(value) === undefined) {
    throw new BadOption(`${name} must be a number, not ${show(value)}`);
  }
  return Number(value);
}

function unknown(typed: string, flags: Flag[]): BadOption {
  const meant = nearest(typed.replace(/^-+/, ""), flags.map(({ name }) => name));
  const guess = meant ? `; did you mean --${meant}?` : "";
  return new BadOption(`unknown option ${excerpt(typed)}${guess}`);
}
