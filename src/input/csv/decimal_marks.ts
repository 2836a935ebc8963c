// Keeps a table from being read with two meanings for the point and the comma.

import { fatalFault } from "../../base/errors/fault.ts";
import { show } from "../../base/text/escape.ts";
import * as ascii from "../../base/text/ascii.ts";

/** A bit for each mark. A mark is doubtful before three digits, where it may set off thousands. */
const POINT = 1;
const COMMA_MARK = 2;
const DOUBTFUL = 4;
const DOUBTFUL_POINT = DOUBTFUL * POINT;
const DOUBTFUL_COMMA = DOUBTFUL * COMMA_MARK;

/** How a cell writes a fraction: one of the four bits, or 0 if it is no plain fraction. */
function markOf(view: DataView, start: number, end: number): number {
  if (end - start < 3) return 0;
  const sign = view.getUint8(start);
  const first = sign === ascii.PLUS || sign === ascii.MINUS ? start + 1 : start;
  const markAt = digitsEnd(view, first, end);
  const isFraction = markAt > first && markAt + 1 < end && digitsEnd(view, markAt + 1, end) === end;
  const mark = isFraction ? view.getUint8(markAt) : 0;
  if ((mark !== ascii.DOT && mark !== ascii.COMMA)) return 0;
  const mayBeGrouped = markAt - first <= 3 && view.getUint8(first) !== ascii.DIGIT_0 &&
    end - markAt === 4;
  return (mark === ascii.DOT ? POINT : COMMA_MARK) * (mayBeGrouped ? DOUBTFUL : 1);
}

/** The marks that a table's figures have had so far. */
export class DecimalMarks {
  #seen = 0;
  /** The first cell with each. */
  readonly #examples = new Map<number, string>();

  /** Undefined if there has been none. */
  get mark(): string | undefined {
    if (this.#seen & (COMMA_MARK | DOUBTFUL_COMMA)) return ",";
    return this.#seen > 0 ? "." : undefined;
  }

  /** Whether a cell, with any quotes, tells nothing new. */
  isKnown(view: DataView, start: number, end: number): boolean {
    const quotes = view.getUint8(start) === ascii.QUOTE ? 1 : 0;
    return (markOf(view, start + quotes, end - quotes) & ~this.#seen) === 0;
  }

  /** Throws `Fault`. It is fatal, since the doubtful cell may be one that was already read. */
  add(cell: Uint8Array): void {
    const mark = markOf(ascii.viewOf(cell), 0, cell.length);
    if ((mark & ~this.#seen) === 0) return;
    this.#seen |= mark;
    this.#examples.set(mark, ascii.latin1(cell.subarray(0, 80)));
    this.#check(DOUBTFUL_POINT, COMMA_MARK);
    this.#check(DOUBTFUL_POINT, DOUBTFUL_COMMA);
    this.#check(DOUBTFUL_COMMA, POINT);
  }

  #check(doubtful: number, other: number): void {
    if (!(this.#seen & doubtful && this.#seen & other)) return;
    const [one, another] = [doubtful, other].map((mark) => show(this.#examples.get(mark)));
    throw fatalFault(
      `${one} could be a fraction or thousands, since the table also has ${another}`,
      "Save the table without thousands separators, and with one decimal mark.",
    );
  }
}

function digitsEnd(view: DataView, at: number, end: number): number {
  while (at < end && ascii.isDigit(view.getUint8(at))) at++;
  return at;
}
