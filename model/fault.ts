// What is wrong with the input, as the readers report it before the place is known.

/** The intake adds the file and the line, and turns it into a `FeedError`. */
export class Fault {
  readonly problem: string;
  /** The way out. It names options as flags; the library respells them. */
  readonly hint: string;
  /** It stops the run even under `--skip-invalid`, because no later record could be read either. */
  fatal = false;
  /** Flags, each followed by its value, that would make the record valid. */
  fix: string[] = [];
  /** Flags that would have to go for that. */
  drop: string[] = [];
  /** The file's name, where there is one. */
  source: string | undefined;

  constructor(problem: string, hint: string) {
    this.problem = problem;
    this.hint = hint;
  }
}

export function fatalFault(problem: string, hint: string): Fault {
  return Object.assign(new Fault(problem, hint), { fatal: true });
}

export function damagedArchive(format: string, how: string): Fault {
  return fatalFault(
    `the ${format} archive is ${how}`,
    `Get a whole copy, or use what can be read: ${format} -dc FILE | punctual --skip-invalid`,
  );
}

export const FIX_OR_SKIP = "Correct the record, or pass --skip-invalid to go on without it.";
export function withFix(fault: Fault, fix: string[], drop: string[] = []): Fault {
  return Object.assign(fault, { fix, drop });
}

export function tooLong(maxRecord: number): Fault {
  return new Fault(
    `the record is longer than ${maxRecord} bytes`,
    "Raise --max-record, or pass --skip-invalid to go on without it.",
  );
}

/**
 * With lengths, times are counted in ticks of their last decimal place, and those must fit a
 * double.
 */
export function outOfRange(): Fault {
  return fatalFault(
    "the times need more than 15 digits, from the whole feed's span down to their last decimal place",
    "Round the times and lengths to fewer decimals, or split the feed into shorter periods.",
  );
}
