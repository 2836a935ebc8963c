// What is kept of a table beside its rows.

/** How a table was saved, so that another can be written like it. */
export interface TableStyle {
  readonly separator: string;
  readonly names: string[];
  readonly lineEnd: string;
  /** These two go by the rows that have been read so far. */
  decimalMark(): string;
  /** The table has a byte-order mark, or is not UTF-8, so that a spreadsheet would not expect that without one. */
  needsByteOrderMark(): boolean;
}

/** A workbook's source begins with this. Its rows then come as lines of JSON, each on the line of its number. */
export interface SheetStart {
  readonly name: string;
  readonly isOnlyOne: boolean;
  readonly style: TableStyle;
}
