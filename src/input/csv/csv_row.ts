// Splits a row of a table into cells, by RFC 4180 and with any separator.

import * as ascii from "../../base/text/ascii.ts";

// Local copies are folded into the code; see field_offsets.ts.
const { CR, LF, QUOTE, SPACE, TAB, bytesIn, isLineEnd } = ascii;

/** How a row ended: well, inside a quoted cell, or with text after a closing quote. */
export type RowEnd = "whole" | "open quote" | "text after quote";

/** The cells of the row last split. */
export class CsvRow {
  count = 0;
  /** For each cell: where its bare text begins and ends, and 1 if it was quoted. */
  readonly cells: number[] = [];
  /** Where splitting stopped: at the row's line end, at the end of the bytes, or at the fault. */
  end = 0;
  /** The line breaks inside its cells. */
  lineBreaks = 0;
  readonly separator: number;

  constructor(separator: number) {
    this.separator = separator;
  }

  /** A quote counts only where it begins a cell, so `5" disk` is plain text. */
  split(view: DataView, at: number, limit: number, maySpanLines = true): RowEnd {
    const { cells, separator } = this;
    this.lineBreaks = 0;
    this.count = 0;
    for (;; at++) {
      at = this.#paddingEnd(view, at, limit);
      const isQuoted = at < limit && view.getUint8(at) === QUOTE;
      const start = isQuoted ? at + 1 : at;
      let end;
      if (isQuoted) {
        end = this.#closingQuote(view, start, limit, maySpanLines);
        this.end = end;
        if (end === limit || view.getUint8(end) !== QUOTE) return "open quote";
        at = this.#paddingEnd(view, end + 1, limit);
      } else {
        while (at < limit && !endsCell(view.getUint8(at), separator)) at++;
        for (end = at; end > start && this.#isPadding(view.getUint8(end - 1));) end--;
      }
      cells[3 * this.count] = start;
      cells[3 * this.count + 1] = end;
      cells[3 * this.count + 2] = isQuoted ? 1 : 0;
      this.count++;
      this.end = at;
      const next = at < limit ? view.getUint8(at) : LF;
      if (next !== separator) return isLineEnd(next) ? "whole" : "text after quote";
    }
  }

  /** The bytes of a cell. A quoted one still has its inner quotes doubled. */
  bytesOf(view: DataView, cell: number): Uint8Array {
    return bytesIn(view, this.cells[3 * cell], this.cells[3 * cell + 1]);
  }

  isQuoted(cell: number): boolean {
    return this.cells[3 * cell + 2] === 1;
  }

  get isEmpty(): boolean {
    for (let cell = 0; cell < this.count; cell++) {
      if (this.cells[3 * cell + 1] > this.cells[3 * cell]) return false;
    }
    return true;
  }

  #closingQuote(view: DataView, at: number, limit: number, maySpanLines: boolean): number {
    for (; at < limit; at++) {
      const byte = view.getUint8(at);
      if (byte === QUOTE) {
        if (at + 1 === limit || view.getUint8(at + 1) !== QUOTE) return at;
        at++;
      } else if (!maySpanLines && isLineEnd(byte)) return at;
      else if (byte === CR || (byte === LF && view.getUint8(at - 1) !== CR)) this.lineBreaks++;
    }
    return limit;
  }

  #paddingEnd(view: DataView, at: number, limit: number): number {
    while (at < limit && this.#isPadding(view.getUint8(at))) at++;
    return at;
  }

  #isPadding(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.separator !== TAB);
  }
}

function endsCell(byte: number, separator: number): boolean {
  return byte === separator || isLineEnd(byte);
}
