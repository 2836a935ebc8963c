// The table in which the first stage of a scan notes where each line's fields are, for the second
// stage to read.

const MAX_FIELDS = 8;
/** A line has ROW entries in `offsets`: three for each field, and then these three. */
const ROW = 27;
const SEEN = 24;
const RECORD_END = 25;
const LINE_END = 26;
/**
 * A field's entries are its value, and where its text begins and ends. The value is a whole number
 * below 10^9, or one of these. SEEN has a bit for each field that the line has.
 */
const TEXT = -1;
const NULL = -2;
/** Set by the second stage for a field that is two others. It then has their entries for edges. */
const PAIR = -3;
/** The most lines in one call. Their offsets stay in the processor's first cache. */
const MAX_LINES = 256;

// V8 folds a module's own constants into its loops, but looks an imported one up on each use. So
// they are exported together, for each tuned file to take its own copies.
export const OFFSETS_LAYOUT = {
  MAX_FIELDS,
  ROW,
  SEEN,
  RECORD_END,
  LINE_END,
  TEXT,
  NULL,
  PAIR,
  MAX_LINES,
};

/** Checks lines of one format, and stops at any that it is not sure of. */
export interface FieldFinder {
  /** Take text that is not UTF-8. */
  anyBytes: boolean;
  readonly offsets: Int32Array;
  /** Where the fields' text lies, if not in the lines themselves. */
  readonly values?: DataView;
  /** What the plain path would have for a field's text, if that is not JSON. */
  cellValue?(text: string): unknown;
  /** Returns how many lines it took. A line feed must come just before `limit`, and padding after. */
  scan(view: DataView, at: number, limit: number, most: number): number;
}
