// Splits lines whose values stand in a fixed order, with fixed text between them. A value runs to
// the first place where the text after it follows, so hardly anything is tried twice.

import * as ascii from "../../base/text/ascii.ts";
import {
  BARE,
  type Cells,
  Column,
  ESCAPED,
  findEither,
  isInList,
  type Layout,
  QUOTED,
} from "./cells.ts";
import { writeString } from "./value_writers.ts";

// Local copies are folded into the code; see field_offsets.ts.
const { BACKSLASH, SPACE } = ascii;

export type Measure = (source: DataView, start: number, end: number) => number;

/** A value that is not escaped may hold the text that follows it so many times. */
const MOST_FALSE_ENDS = 4;

/** A value of a template, and the text after it. */
export interface Piece {
  readonly columns: Column[];
  /** Empty only at the template's end. */
  readonly after: Uint8Array;
  readonly form: number;
  /** Its first so many bytes are its own, whatever they are. */
  readonly least: number;
  /** For a value with a shape of its own: how many bytes it has at least, or Infinity if it is not there. */
  readonly measure?: Measure | undefined;
  /** A space after a comma, or beside a colon, is part of it. */
  readonly isList: boolean;
  /** It is `METHOD URL PROTOCOL`, and those become values of their own. */
  readonly isRequest: boolean;
  /** A column for the bytes from the start of an earlier step to the end of this one. */
  readonly span?: { readonly from: number; readonly column: Column } | undefined;
}

export interface TemplateOptions {
  /** Where in a line the template begins, or -1. What comes before is kept as `prefix`. */
  readonly begin?: (source: DataView, start: number, end: number) => number;
  /** Splits what follows the template. Without it, nothing may. */
  readonly rest?: Layout;
  /** A line of at least this length may have been cut off in its last value by the server. */
  readonly cutAt?: number;
  /** Nothing is escaped, so a quoted value may hold quotes. */
  readonly hasRawQuotes?: boolean;
}

export class Template implements Layout {
  /** How many values of the last line were found. */
  reached = 0;
  readonly #before: Uint8Array;
  readonly #steps: Piece[];
  readonly #options: TemplateOptions;
  readonly #starts: number[] = [];
  readonly #prefix = new Column("prefix", writeString);
  readonly #method = new Column("method", writeString);
  readonly #url = new Column("url", writeString);
  readonly #protocol = new Column("protocol", writeString);
  readonly #request = new Column("request", writeString);

  /** `before` is the text before the first value. */
  constructor(before: Uint8Array, steps: Piece[], options: TemplateOptions) {
    this.#before = before;
    this.#steps = steps;
    this.#options = options;
  }

  split(source: DataView, start: number, end: number, cells: Cells): boolean {
    if (this.#split(source, start, end, cells, undefined, 0)) return true;
    if (!this.#options.hasRawQuotes) return false;
    const { reached } = this;
    for (
      const long of this.#steps.slice(0, reached).filter(({ form }) => form === QUOTED).reverse()
    ) {
      for (let falseEnds = 1; falseEnds <= MOST_FALSE_ENDS; falseEnds++) {
        cells.clear();
        if (this.#split(source, start, end, cells, long, falseEnds)) return true;
      }
    }
    this.reached = reached;
    return false;
  }

  /** The value `long` goes on past so many places where it seems to end. */
  #split(
    source: DataView,
    start: number,
    end: number,
    cells: Cells,
    long: Piece | undefined,
    falseEnds: number,
  ): boolean {
    const { begin, rest, cutAt = Infinity } = this.#options;
    const steps = this.#steps;
    let at = begin === undefined ? start : begin(source, start, end);
    this.reached = 0;
    if (at < 0 || !follows(this.#before, source, at, end)) return false;
    if (at > start) cells.add(this.#prefix, source, start, at - 1, BARE);
    at += this.#before.length;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      let stop = this.#endOf(step, source, at, end);
      for (let left = falseEnds; left > 0 && step === long && stop >= 0; left--) {
        stop = this.#endOf(step, source, stop + 1, end);
      }
      const isCut = stop < 0 && index === steps.length - 1 && end - start >= cutAt;
      this.#starts[index] = at;
      if ((stop < 0 && !isCut) || !this.#add(step, source, at, isCut ? end : stop, cells)) {
        return false;
      }
      at = isCut ? end : stop + step.after.length;
      this.reached++;
    }
    return rest === undefined ? at === end : rest.split(source, at, end, cells);
  }

  /** Where a value that begins at `start` ends, or -1. */
  #endOf(
    { after, form, least: fixed, measure, isList }: Piece,
    source: DataView,
    start: number,
    end: number,
  ): number {
    const least = measure === undefined ? fixed : measure(source, start, end);
    if (start + least > end) return -1;
    if (after.length === 0) {
      return this.#options.rest ? findEither(source, start + least, end, SPACE, SPACE) : end;
    }
    const first = after[0];
    const escape = form === (QUOTED | ESCAPED) ? BACKSLASH : first;
    for (let at = start + least;; at++) {
      at = findEither(source, at, end, first, escape);
      if (at >= end) return -1;
      if (source.getUint8(at) !== first) at++;
      else if (follows(after, source, at, end) && !(isList && isInList(source, start, at, end))) {
        return at;
      }
    }
  }

  #add(step: Piece, source: DataView, start: number, end: number, cells: Cells): boolean {
    const { columns, form, span } = step;
    for (let index = 0; index < columns.length; index++) {
      if (!cells.add(columns[index], source, start, end, form)) return false;
    }
    if (step.isRequest) this.#addRequest(step, source, start, end, cells);
    return span === undefined || cells.add(span.column, source, this.#starts[span.from], end, form);
  }

  #addRequest(
    { columns, form }: Piece,
    source: DataView,
    start: number,
    end: number,
    cells: Cells,
  ): void {
    if (
      !cells.wants(this.#method) && !cells.wants(this.#url) && !cells.wants(this.#protocol) &&
      !cells.wants(this.#request)
    ) return;
    const space = findEither(source, start, end, SPACE, SPACE);
    if (space === end) {
      // What a probe sends need be no request at all.
      if (columns.length === 0) cells.add(this.#request, source, start, end, form);
      return;
    }
    let last = end - 1;
    while (source.getUint8(last) !== SPACE) last--;
    const hasProtocol = last > space && end - last <= "_HTTP/1.1".length;
    cells.add(this.#method, source, start, space, form);
    cells.add(this.#url, source, space + 1, hasProtocol ? last : end, form);
    if (hasProtocol) cells.add(this.#protocol, source, last + 1, end, form);
  }
}

function follows(text: Uint8Array, source: DataView, at: number, end: number): boolean {
  if (at + text.length > end) return false;
  for (let offset = 0; offset < text.length; offset++) {
    if (source.getUint8(at + offset) !== text[offset]) return false;
  }
  return true;
}
