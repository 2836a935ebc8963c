// Checks options against their table.

import { BadOption, checkTypes } from "../base/errors/bad_option.ts";
import { type Message, message, option } from "../base/errors/message.ts";
import { type Choices, type Demands, type Mode, MODES, type Option, OPTIONS } from "./table.ts";
import type { FeedOptions } from "./types.ts";

type Table = typeof OPTIONS;

/** What the table's `read` makes of each option that has one. It is undefined if that was not given. */
export type Checked = {
  readonly [Name in keyof Table as Table[Name] extends { read: unknown } ? Name : never]:
    | (Table[Name] extends { read(...args: never[]): infer Setting } ? Setting : never)
    | undefined;
};

const TABLE: Record<string, Option> & Record<keyof FeedOptions, { type: string }> = OPTIONS;
const TYPES = Object.fromEntries(
  Object.entries(TABLE).flatMap(([name, { type }]) => type ? [[name, type]] : []),
);

/** Throws `BadOption`. `log` says whether a log's format has added to the options, and with a duration. */
export function checkOptions(
  options: FeedOptions<never>,
  mode: Mode,
  log: { readonly took?: unknown } | undefined,
): Checked {
  checkTypes(options, TYPES);
  const awaitsFormat = options.format !== undefined && log === undefined;
  const hasLength = options.length !== undefined || awaitsFormat;
  const fault = clashAmong(options, mode) ??
    lackAmong({ ...mode, ...options, hasLength, logsDuration: log?.took !== undefined });
  if (fault) throw fault;
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && TABLE[name].read) {
      checked[name] = TABLE[name].read(name, value as never, options);
    }
  }
  return checked as Checked;
}

/** The first two options that cannot go together, if there are any. */
export function clashAmong(options: FeedOptions<never>, mode: Mode): BadOption | undefined {
  const choices = { ...mode, ...options };
  const given = namesGiven(choices);
  const command = mode.verify ? "verify" : mode.advise ? "advise" : undefined;
  for (const name of given) {
    if (command && TABLE[name]?.of?.includes(command) === false) {
      return new BadOption(message`${command} cannot go with ${option(name)}`);
    }
    for (const [other, clash] of Object.entries(demandsOf(name).clashes ?? {})) {
      const { why, when } = typeof clash === "object" && "why" in clash
        ? clash
        : { why: clash, when: () => true };
      if (!given.includes(other) || !when(choices)) continue;
      return new BadOption(message`${nameOf(name)} cannot go with ${nameOf(other)}: ${why}`);
    }
  }
}

function lackAmong(choices: Choices): BadOption | undefined {
  for (const name of namesGiven(choices)) {
    const lack = demandsOf(name).needs?.(choices);
    if (lack) return new BadOption(message`${nameOf(name)} needs ${lack}`);
  }
}

function namesGiven(choices: Choices): string[] {
  const given = Object.entries(choices).filter(([, value]) => (value ?? false) !== false);
  return [...given.map(([name]) => name), ...choices.release === false ? ["noRelease"] : []];
}

function demandsOf(name: string): Demands {
  return MODES[name] ?? TABLE[name] ?? {};
}

function nameOf(name: string): Message {
  return MODES[name]?.name ?? option(name);
}
