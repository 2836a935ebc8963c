// Turns scanned lines into jobs' figures. Its plain twin is `records/job_reader.ts`.

import type { Settings } from "../../model/settings.ts";
import type { Batch } from "./batch.ts";
import { FINDS_LAYOUT, LineScanner, MAX_LINES } from "./line_scanner.ts";
import type { QuickGrid } from "./quick_grid.ts";
import { readNumber } from "./read_number.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL } = FINDS_LAYOUT;
/** The index of a field that is not read. Its bit is never set. */
const UNREAD = 31;

/**
 * The tuned path, from lines to slots and weights with no allocation. It stops at any line that is
 * not plainly a valid job and leaves that to the plain path, so it holds no rule of its own about
 * odd input and writes no message.
 */
export class Scanner {
  readonly #lines: LineScanner;
  readonly #grid: QuickGrid;
  readonly #release: number = UNREAD;
  readonly #deadline: number = UNREAD;
  readonly #weight: number = UNREAD;
  readonly #defaultWeight: number = NaN;
  readonly #maxRecord: number = 0;
  /** How many lines to scan at once. It shrinks after a refused job, since the rest were wasted. */
  #stride = MAX_LINES;

  /** A scanner, unless the settings need the plain path for every job. */
  static for(settings: Settings, grid: QuickGrid): Scanner | undefined {
    const fields = [settings.release, settings.deadline, settings.weight];
    if (settings.continuous || fields.some((field) => typeof field === "function")) {
      return undefined;
    }
    return new Scanner(settings, grid, fields.map((field) => (field as string)?.toLowerCase()));
  }

  private constructor(settings: Settings, grid: QuickGrid, fields: (string | undefined)[]) {
    const names = [...new Set(fields)].filter((name) => name !== undefined);
    const indexes = fields.map((name) => name === undefined ? UNREAD : names.indexOf(name));
    [this.#release, this.#deadline, this.#weight] = indexes;
    this.#lines = new LineScanner(names);
    this.#grid = grid;
    this.#defaultWeight = settings.defaultWeight ?? NaN;
    this.#maxRecord = settings.maxRecord;
  }

  /** Lets through strings that are not UTF-8, once the user has been warned. */
  allowAnyBytes(): void {
    this.#lines.anyBytes = true;
  }

  /** Fills `batch` with the jobs on the whole lines from `at` to `limit`. */
  scan(batch: Batch, at: number, limit: number): void {
    batch.count = 0;
    batch.end = at;
    for (;;) {
      const before = batch.count, most = Math.min(this.#stride, batch.capacity - before);
      const lines = this.#lines.scan(batch.view, batch.end, limit, most);
      const refused = lines - this.#take(batch, lines);
      this.#stride = refused > 0 ? 1 : Math.min(MAX_LINES, this.#stride + lines);
      if (refused > 0 || lines < most || batch.count === batch.capacity) return;
    }
  }

  /** Adds the lines just scanned to `batch`, up to the first that is no plain job. Returns how many. */
  #take(batch: Batch, lines: number): number {
    const { view, spans, figures, count } = batch, { finds } = this.#lines, grid = this.#grid;
    const release = this.#release, deadline = this.#deadline, weighed = this.#weight;
    let at = batch.end, line = 0;
    for (; line < lines; line++) {
      const row = line * ROW, seen = finds[row + SEEN], job = count + line;
      if (finds[row + RECORD_END] - at > this.#maxRecord) break;

      let weight = seen & 1 << weighed ? finds[row + 4 * weighed] : NULL;
      if (weight === TEXT) weight = readWeight(view, finds, row + 4 * weighed);
      else if (weight === NULL) weight = this.#defaultWeight;
      if (!(weight >= 0)) break;

      const hasRelease = (seen & 1 << release) !== 0 && finds[row + 4 * release] !== NULL;
      if (hasRelease && !readTime(grid, true, view, finds, row + 4 * release)) break;
      if (deadline !== UNREAD) {
        if (!(seen & 1 << deadline) || !readTime(grid, false, view, finds, row + 4 * deadline)) {
          break;
        }
      }
      if (!grid.place(hasRelease, figures, 3 * job)) break;

      figures[3 * job + 2] = weight;
      spans[2 * job] = at;
      spans[2 * job + 1] = finds[row + RECORD_END];
      at = finds[row + LINE_END];
    }
    batch.count += line;
    batch.end = at;
    return line;
  }
}

function readWeight(view: DataView, finds: Int32Array, entry: number): number {
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  return readNumber(view, finds[entry + 1] + quoted, finds[entry + 2] - quoted);
}

function readTime(
  grid: QuickGrid,
  isRelease: boolean,
  view: DataView,
  finds: Int32Array,
  entry: number,
): boolean {
  const value = finds[entry];
  if (value !== TEXT) return value !== NULL && grid.readInteger(isRelease, value);
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  return grid.readText(isRelease, view, finds[entry + 1] + quoted, finds[entry + 2] - quoted);
}
