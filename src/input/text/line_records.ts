// Turns the lines of one layout into records: whole, as JSON, or just the fields that a job needs.
// Both use the same writers, so the tuned path and the plain one cannot differ.

import { CLOSE_OBJECT, COMMA, CR, LF, OPEN_OBJECT, viewOf } from "../../base/text/ascii.ts";
import { type JsonWriter, PADDING } from "../batch.ts";
import { holds } from "../csv/csv_header.ts";
import { type ParsedRecord, parseRecord } from "../json/parse_record.ts";
import { type FieldFinder, OFFSETS_LAYOUT } from "../scan/field_offsets.ts";
import { Cells, findEither, type Layout } from "./cells.ts";
import { roomForText } from "./json_text.ts";
import { VALUE_ROOM } from "./value_writers.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES } = OFFSETS_LAYOUT;

/** The `field` of a column in whose JSON a field's path goes on. */
const HOLDS_PATH = -2;
/** The room for the fields of the lines in one scan. A longer line is left to the plain path. */
const VALUE_BYTES = 1 << 17;

export class LineWriter implements JsonWriter {
  readonly #layout: Layout;
  readonly #cells: Cells;

  constructor(layout: Layout, hasZone = false) {
    this.#cells = new Cells(hasZone);
    this.#layout = layout;
  }

  /** -1 if it is no line of the layout. */
  roomFor(source: DataView, start: number, end: number): number {
    const cells = this.#cells;
    cells.clear();
    if (!this.#layout.split(source, start, end, cells)) return -1;
    let room = VALUE_ROOM;
    for (let cell = 0; cell < cells.count; cell++) {
      room += cells.columns[cell].json.length + VALUE_ROOM +
        roomForText(source, cells.starts[cell], cells.ends[cell]);
    }
    return room;
  }

  writeJson(source: DataView, start: number, end: number, target: DataView, at: number): number {
    const cells = this.#cells;
    cells.clear();
    this.#layout.split(source, start, end, cells);
    target.setUint8(at, OPEN_OBJECT);
    at++;
    for (let cell = 0; cell < cells.count; cell++) {
      const { json } = cells.columns[cell];
      for (let offset = 0; offset < json.length; offset++) {
        target.setUint8(at + offset, json[offset]);
      }
      at = cells.write(cell, source, target, at + json.length);
      target.setUint8(at, COMMA);
      if (cell < cells.count - 1) at++;
    }
    target.setUint8(at, CLOSE_OBJECT);
    return at + 1;
  }

  /** The record of a line, unless it is no line of the layout. Padding must follow it. */
  parse(source: DataView, start: number, end: number): ParsedRecord | undefined {
    const room = this.roomFor(source, start, end);
    if (room < 0) return undefined;
    const json = new Uint8Array(room);
    return parseRecord(
      json.subarray(0, this.writeJson(source, start, end, viewOf(json), 0)),
    ) as ParsedRecord;
  }
}

export class LineFinder implements FieldFinder {
  anyBytes = true;
  readonly offsets: Int32Array = new Int32Array(MAX_LINES * ROW);
  readonly values: DataView = new DataView(new ArrayBuffer(VALUE_BYTES + PADDING));
  readonly #layout: Layout;
  readonly #names: string[];
  readonly #cells: Cells;
  #used = 0;

  /** `names` are the fields wanted, in lower case. */
  constructor(layout: Layout, names: string[], hasZone: boolean) {
    this.#cells = new Cells(hasZone, (key) => this.#fieldOf(key.toLowerCase()));
    this.#layout = layout;
    this.#names = names;
  }

  scan(view: DataView, at: number, limit: number, most: number): number {
    const { offsets } = this;
    let count = 0;
    this.#used = 0;
    // A line that begins with a byte-order mark is the plain path's.
    for (; count < most && at < limit && view.getUint8(at) !== 0xef; count++) {
      const end = findEither(view, at, limit, CR, LF);
      const lineFeed = view.getUint8(end) === CR ? end + 1 : end;
      if (view.getUint8(lineFeed) !== LF) break;
      this.#cells.clear();
      if (
        end === at || !this.#layout.split(view, at, end, this.#cells) ||
        !this.#note(view, count * ROW)
      ) break;
      at = lineFeed + 1;
      offsets[count * ROW + RECORD_END] = end;
      offsets[count * ROW + LINE_END] = at;
    }
    return count;
  }

  /** Writes out the fields of the line just split. Returns false if the plain path must decide. */
  #note(view: DataView, row: number): boolean {
    const { offsets, values } = this;
    const cells = this.#cells;
    let seen = 0;
    for (let cell = 0; cell < cells.count; cell++) {
      const { field } = cells.columns[cell];
      const start = this.#used;
      const room = VALUE_ROOM + 6 * (cells.ends[cell] - cells.starts[cell]);
      if (field === HOLDS_PATH || seen & 1 << field || start + room > VALUE_BYTES) return false;
      seen |= 1 << field;
      this.#used = cells.write(cell, view, values, start);
      offsets[row + 3 * field] = values.getUint8(start) === 0x6e ? NULL : TEXT;
      offsets[row + 3 * field + 1] = start;
      offsets[row + 3 * field + 2] = this.#used;
    }
    offsets[row + SEEN] = seen;
    return seen !== 0;
  }

  #fieldOf(key: string): number {
    const hasPath = this.#names.some((name) => name !== key && holds(key, name));
    return hasPath ? HOLDS_PATH : this.#names.indexOf(key);
  }
}
