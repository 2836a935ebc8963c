// Counts what has become of a limiter's tasks, by kind.

import { Kinds, MOST_KINDS } from "../../base/kinds.ts";
import type { Result } from "../dispatcher.ts";

/**
 * A limiter as it is now, and what has become of its tasks since it was made.
 *
 * @example
 * ```ts
 * import { Limiter, type LimiterStats } from "@punctual/schedule/queue";
 *
 * const { waiting, kinds }: LimiterStats = new Limiter().stats();
 * ```
 */
export interface LimiterStats {
  /** Today's limit. */
  concurrency: number;
  /** The tasks that wait. */
  waiting: number;
  /** The tasks that run. */
  running: number;
  /** For each kind, its tasks by how they ended. `meanLength` is of those that ran, in milliseconds. */
  kinds: {
    kind: string | number | null;
    onTime: number;
    late: number;
    failed: number;
    aborted: number;
    refused: number;
    meanLength: number | null;
  }[];
}

export class KindCounts {
  /** The number by which the dispatcher knows the kind. */
  readonly number: number;
  readonly #kind: string | number | null;
  readonly #ended = { onTime: 0, late: 0, failed: 0, aborted: 0, refused: 0 };
  #ran = 0;
  #work = 0;

  constructor(number: number, kind: string | number | null) {
    this.number = number;
    this.#kind = kind;
  }

  /** `length` is NaN for a task that never started. */
  add(result: Result, length: number): void {
    const ended = this.#ended;
    if (result === "on-time") ended.onTime++;
    else ended[result in ended ? result as keyof typeof ended : "refused"]++;
    if (Number.isNaN(length)) return;
    this.#ran++;
    this.#work += length;
  }

  snapshot(): LimiterStats["kinds"][number] {
    return {
      kind: this.#kind,
      ...this.#ended,
      meanLength: this.#ran === 0 ? null : this.#work / this.#ran,
    };
  }
}

export class Counts {
  readonly all: KindCounts[] = [];
  readonly #kinds = new Kinds();

  of(kind: string | number | undefined): KindCounts {
    const number = this.#kinds.numberOf(typeof kind === "string" ? kind : String(kind ?? ""));
    if (number === this.all.length) {
      const name = this.#kinds.names[number];
      this.all.push(
        new KindCounts(
          number,
          typeof kind === "string" || number === MOST_KINDS ? name : kind ?? null,
        ),
      );
    }
    return this.all[number];
  }
}
