// The error for bad input, as a reader throws it before the file and the line are added.

import { type Message, message, type OptionName, type Spelling } from "./message.ts";

/** Options to set, each with its value, or to leave out, where the value is undefined. */
export type Fix = { readonly [Name in OptionName]?: string | undefined };

/** The intake adds the file and the line, and turns it into a `FeedError`. */
export class Fault {
  readonly problem: Message;
  /** The way out. */
  readonly hint: Message;
  /** It stops the run even under `--skip-invalid`, because no later record could be read either. */
  fatal = false;
  /** The change of options that would make the record valid. */
  fix: Fix = {};
  /** The file's name, where there is one. */
  source: string | undefined;
  /** The line, where the reader of a whole text knows it. */
  line: number | undefined;
  /** The record at fault, if it was the feed's first. It may show which format was meant. */
  record: unknown;
  /** It is about how the whole source is read, so the way out has to read that again. */
  rereads = false;

  constructor(problem: Message, hint: Message) {
    this.problem = problem;
    this.hint = hint;
  }
}

export function fatalFault(problem: Message, hint: Message): Fault {
  return Object.assign(new Fault(problem, hint), { fatal: true });
}

export function damagedArchive(format: string, how: string): Fault {
  return fatalFault(
    `the ${format} archive is ${how}`,
    `Get a whole copy, or use what can be read: ${format} -dc FILE | punctual --skip-invalid`,
  );
}

export const FIX_OR_SKIP: Message = message`Correct it, or pass {skipInvalid} to go on without it.`;

export function withFix(fault: Fault, fix: Fix): Fault {
  return Object.assign(fault, { fix });
}

/** The options that a fix sets, each followed by its value. */
export function wordsOf(fix: Fix, spelling: Spelling): string[] {
  const entries = Object.entries(fix) as [OptionName, string | undefined][];
  return entries.flatMap(([name, value]) => value === undefined ? [] : [spelling(name), value]);
}

export function tooLong(maxRecord: number): Fault {
  return new Fault(
    `the record is longer than ${maxRecord} bytes`,
    message`Raise {maxRecord}, or pass {skipInvalid} to go on without it.`,
  );
}

/** With lengths, times are counted in ticks, and those must fit a double. */
export class OutOfRange extends Fault {
  override fatal = true;

  constructor() {
    super(
      "the times lie too far apart to be counted in 15 digits",
      "Look for a time or a length in the wrong unit, or split the feed into shorter periods.",
    );
  }
}

/** A value could mean two things, and a later record may yet settle that: for dates, or for a column's numbers. */
export class Doubt {
  readonly column: string | undefined;

  constructor(column?: string) {
    this.column = column;
  }
}
