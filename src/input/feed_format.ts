// The settings by which each source of a feed is read: those that were given, and what its format adds.

import type { FeedOptions } from "../options/types.ts";
import type { FieldTest, Log } from "./formats/log.ts";
import type { Reporter } from "./reporter.ts";
import { type InputSettings, inputSettingsOf, type ReadingMode } from "./settings.ts";

/** The command loads these only for a run that needs them. */
export type LogParts = typeof import("./log_parts.ts");

export function needsLogParts({ format, spread, where, required }: FeedOptions<never>): boolean {
  return (format ?? spread ?? where ?? required) !== undefined;
}

export class FeedFormat {
  /** The settings before any format has added to them. */
  readonly given: InputSettings;
  /** Those of the current source, and of the source that has the first job. */
  current: InputSettings;
  first: InputSettings;
  /** What tells the current source's requests from its other records. */
  requestTests: FieldTest[] = [];
  /** The current source has shown its format, or needs none. */
  isKnown: boolean;
  readonly #mode: ReadingMode;
  readonly #logParts: LogParts | undefined;
  readonly #reporter: Reporter;

  /** Throws `BadOption`. */
  constructor(
    options: FeedOptions<never>,
    mode: ReadingMode,
    logParts: LogParts | undefined,
    reporter: Reporter,
  ) {
    this.given = inputSettingsOf(options, mode);
    this.current = this.given;
    this.first = this.given;
    this.isKnown = this.given.format === undefined;
    this.#mode = mode;
    this.#logParts = logParts;
    this.#reporter = reporter;
  }

  /** Begins a source, which is to show its own format. */
  open(): void {
    this.isKnown = this.given.format === undefined;
    if (!this.isKnown) this.current = this.given;
  }

  /** Takes the source's format, or undefined if it is no log. Throws `Fault`. */
  supply(log: Log | undefined, hasHadJob: boolean): void {
    const logParts = this.#logParts!;
    this.current = logParts.settingsForSource(
      this.given,
      this.#mode,
      log,
      hasHadJob ? this.first : undefined,
    );
    if (!hasHadJob) this.first = this.current;
    this.requestTests = logParts.requestTests(this.current);
    this.isKnown = true;
    const reading = logParts.describeReading(this.current);
    if (reading) this.#reporter.note([`read as ${log!.name}: `, reading]);
  }

  /** The format that a job object shows. Throws `Fault`. */
  logOf(job: unknown): Log | undefined | "no request" {
    return this.#logParts!.logOfObject(job, this.given);
  }
}
