// A plan that was made before, as the option `from` gives it.

import type { OpenSource } from "../base/source.ts";
import type { Amount } from "../base/time/amount.ts";

/** One line of a plan. */
export interface PlanLine {
  readonly start: Amount;
  readonly end: Amount;
  /** Its name or number. */
  readonly machine: string;
  readonly isLate: boolean;
  /** The job's record, or in a table the whole row. */
  readonly job: unknown;
  readonly isRow: boolean;
  readonly source: string | undefined;
  readonly line: number;
}

export class EarlierPlan {
  readonly source: OpenSource;
  readonly name: string;
  /** Undefined until they have been read, which is before the feed. */
  lines: PlanLine[] | undefined;

  constructor(source: OpenSource, name = "the earlier plan") {
    this.source = source;
    this.name = name;
  }
}
