// What the first stage of a scan leaves for the second: where each line's fields are.

/** A line has ROW entries in `finds`: three for each of four fields, and then these three. */
const ROW = 16;
const SEEN = 12;
const RECORD_END = 13;
const LINE_END = 14;
/**
 * A field's entries are its value, and where its text begins and ends. The value is a whole number
 * below 10^9, or one of these. SEEN has a bit for each field that the line has.
 */
const TEXT = -1;
const NULL = -2;
/** The most lines in one call. Their finds stay in the processor's first cache. */
const MAX_LINES = 256;

// V8 folds a module's own constants into its loops, but looks an imported one up on each use. So
// they are exported together, for each tuned file to take its own copies.
export const FINDS_LAYOUT = { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES };

/** Checks lines of one format, and stops at any that it is not sure of. */
export interface FieldFinder {
  /** Take text that is not UTF-8. */
  anyBytes: boolean;
  readonly finds: Int32Array;
  /**
   * Returns the number of lines taken. A line feed must come just before `limit`, and padding
   * after.
   */
  scan(view: DataView, at: number, limit: number, most: number): number;
}
