// Reports errors and warnings to the caller, with their place in the input.

import { Fault, wordsOf } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { asProperty, type Message, renderMessage, type Spelling } from "../base/errors/message.ts";

/** How a caller wants to hear of trouble. */
export interface Reporting {
  readonly spelling: Spelling;
  /** Words a fault's way out. By default that is its hint, and the options of its fix. */
  wayOut?(fault: Fault): string;
  onInvalid?: ((error: FeedError) => void) | undefined;
  onWarning?: ((message: string) => void) | undefined;
  /** Hears what was guessed or found. By default that goes to `onWarning`. */
  onNote?: ((message: string) => void) | undefined;
}

export interface Position {
  /** The file's name, where there is one. */
  readonly source: string | undefined;
  readonly line: number;
}

/** Every fault becomes a `FeedError` here, with the fault as its cause. */
export class Reporter {
  /** What has been said so far, in order. */
  readonly warnings: string[] = [];
  readonly notes: string[] = [];
  /** The first record that was skipped. */
  firstFault: Fault | undefined;
  readonly #reporting: Reporting;
  readonly #position: () => Position;
  readonly #warned = new Set<string>();

  constructor(reporting: Reporting, position: () => Position) {
    this.#reporting = reporting;
    this.#position = position;
  }

  /** A fault as a `FeedError`; anything else as it is. */
  explain(error: unknown, { source, line }: Position = this.#position()): unknown {
    if (!(error instanceof Fault)) return error;
    error.source = source;
    return new FeedError(
      `${source?.startsWith("[") ? `sheet ${source}, row` : "line"} ${line}: ${
        this.#renderMessage(error.problem)
      }. ${this.#wayOut(error)}`,
      line,
      { cause: error },
    );
  }

  /** The same for a fault of no one record. */
  explainWholeFeed(fault: Fault): unknown {
    return this.explain(fault, { ...this.#position(), source: undefined });
  }

  skipped(fault: Fault, position?: Position): void {
    this.firstFault ??= fault;
    this.#reporting.onInvalid?.(this.explain(fault, position) as FeedError);
  }

  /** Tells of an oddity at the current place, unless one of its kind has come before. */
  warnHere(kind: string, warning: Message): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    this.warn([this.place, ": ", warning]);
  }

  /** Where the current record is, for a person. */
  get place(): string {
    const { source, line } = this.#position();
    return source === undefined ? `line ${line}` : `${source}:${line}`;
  }

  /** Tells of a reason to distrust the whole answer. */
  warn(warning: Message | Fault): void {
    const text = warning instanceof Fault
      ? this.#renderMessage(warning.problem) +
        (warning.hint === "" ? "" : `. ${this.#wayOut(warning)}`)
      : this.#renderMessage(warning);
    this.warnings.push(text);
    this.#reporting.onWarning?.(text);
  }

  /** Tells of a guess or a finding, unless the same has been said before. */
  note(finding: Message): void {
    const text = this.#renderMessage(finding);
    if (this.notes.includes(text)) return;
    this.notes.push(text);
    (this.#reporting.onNote ?? this.#reporting.onWarning)?.(text);
  }

  #wayOut(fault: Fault): string {
    return this.#reporting.wayOut?.(fault) ??
      [this.#renderMessage(fault.hint), ...wordsOf(fault.fix, this.#reporting.spelling)].join(" ");
  }

  #renderMessage(words: Message): string {
    return renderMessage(words, this.#reporting.spelling);
  }
}

/** How a caller of the library hears of trouble. */
export function reportingTo(
  { onInvalid, onWarning }: Pick<Reporting, "onInvalid" | "onWarning">,
): Reporting {
  return { spelling: asProperty, onInvalid, onWarning };
}
