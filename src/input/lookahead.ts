// Holds a source's records back from the first that could mean two things, such as `3/4/2027` or `1.200`,
// until a later one settles that. It looks no further than the source's first thousand.

import type { Doubt } from "../base/errors/fault.ts";
import { isObject } from "../base/field_names.ts";
import type { Notation } from "../time/notation.ts";
import { findField } from "./fields/fields.ts";
import type { PlainRecord } from "./record_reader.ts";
import type { Position } from "./reporter.ts";

export const MOST_LOOKED_AT = 1000;

export class Lookahead {
  readonly #notation: Notation;
  readonly #held: (PlainRecord & { position: Position })[] = [];
  /** That of the first record held. */
  #doubt: Doubt | undefined;

  constructor(notation: Notation) {
    this.#notation = notation;
  }

  get size(): number {
    return this.#held.length;
  }

  /** Whether the first record held can be read now. */
  get isReady(): boolean {
    const notation = this.#notation;
    return this.#doubt !== undefined && (!notation.mayWait || notation.settles(this.#doubt));
  }

  /** Keeps a copy of a record, and learns from its `fields`. The first one comes with its doubt. */
  hold(record: PlainRecord, position: Position, fields: string[], doubt?: Doubt): void {
    const { verbatim, bytes } = record;
    this.#doubt ??= doubt;
    this.#held.push({ ...record, bytes: bytes?.slice(), position });
    if (!isObject(verbatim)) return;
    for (const field of fields) {
      try {
        this.#notation.learn(findField(verbatim, field), field);
      } catch {
        // Two keys match the field, which is told when the record is read.
      }
    }
  }

  /** Gives up the records, in order. */
  release(): (PlainRecord & { position: Position })[] {
    this.#doubt = undefined;
    return this.#held.splice(0);
  }
}
