// A batch of jobs, as a reader hands them to its consumer: their numbers, and where their records
// lie.

import { NO_ROWS } from "../base/collections/columns.ts";
import { NO_BYTES, viewOf } from "../base/text/ascii.ts";
import { type Figures, newFigures } from "../jobs/figures.ts";
import type { ExactWindow, Timeline } from "../jobs/timeline.ts";
import type { InputSettings } from "./settings.ts";

/** Slack after the data, so that reading a word ahead never leaves the buffer. */
export const PADDING = 96;

const NOTHING = new Uint8Array(0);

/** Writes records of another form as JSON. That is put off until a record is printed. */
export interface JsonWriter {
  /** The most bytes that a record can take as JSON, with slack for a word more. */
  roomFor(source: DataView, start: number, end: number): number;
  /** Returns the place after the JSON. */
  writeJson(source: DataView, start: number, end: number, target: DataView, at: number): number;
  /** Set if the records are the rows of a table. */
  readonly table?: TypedRows;
}

/** The rows of a table, as they were typed. */
export interface TypedRows {
  readonly keys: string[];
  /** For each cell of the row last split: where its bare text begins and ends, and 1 if it was quoted. */
  readonly spans: number[];
  split(source: DataView, start: number, end: number): unknown;
  cell(source: DataView, column: number): Cell;
}

/** One value of a record. */
export interface Cell {
  /** Its column, or its path. No other cell of the record has the same. */
  readonly key: string;
  /** Undefined if there is no value. */
  readonly text: string | undefined;
  /** It is text even if it looks like a number; or a JSON number; or a table's cell without quotes. */
  readonly form: "text" | "number" | "bare";
}

/** Jobs scanned from consecutive lines of one buffer, or one job that the plain path has read. */
export class Batch {
  count = 0;
  /** The lines that were scanned, with those that a test has left out. */
  lines = 0;
  /** Where the scanner stopped. */
  end = 0;
  readonly figures: Figures;
  /** What its steps are counted on. */
  timeline: Timeline | undefined;
  /** Where each job's record begins and ends. */
  starts: Int32Array = NO_ROWS;
  ends: Int32Array = NO_ROWS;
  bytes: Uint8Array = NOTHING;
  view: DataView = NO_BYTES;
  /** How the records become JSON, if they are not. */
  writer: JsonWriter | undefined;
  /** The jobs may be the caller's objects, and have no records. */
  objects: unknown[] | undefined;
  /** A single job's exact times, where its steps do not tell enough. */
  window: ExactWindow | undefined;

  constructor(figures: Figures) {
    this.figures = figures;
  }

  /** With room for so many jobs, and a small buffer. */
  static forScanner(settings: InputSettings, capacity: number): Batch {
    const batch = new Batch(newFigures(settings, () => new Float64Array(capacity)));
    batch.starts = new Int32Array(capacity);
    batch.ends = new Int32Array(capacity);
    batch.use(new Uint8Array(1024));
    return batch;
  }

  get capacity(): number {
    return this.starts.length;
  }

  use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Makes this a batch of one job, with a copy of its record. */
  setRecord(record: Uint8Array, writer: JsonWriter | undefined): void {
    this.writer = writer;
    if (this.starts === NO_ROWS) {
      this.starts = new Int32Array(1);
      this.ends = new Int32Array(1);
    }
    if (this.bytes.length < record.length + PADDING) {
      this.use(new Uint8Array(2 * record.length + PADDING));
    }
    this.bytes.set(record);
    this.ends[0] = record.length;
    this.count = 1;
  }

  setObject(object: unknown): void {
    this.objects ??= [];
    this.objects[0] = object;
    this.count = 1;
  }
}
