// Turns scanned lines into jobs' figures. Its plain twin is `records/job_reader.ts`.

import { fieldsOf, type Settings } from "../../model/settings.ts";
import type { Batch } from "./batch.ts";
import { type FieldFinder, FINDS_LAYOUT } from "./finds.ts";
import type { QuickGrid } from "./quick_grid.ts";
import { readNumber } from "./read_number.ts";

const { ROW, SEEN, RECORD_END, LINE_END, TEXT, NULL, MAX_LINES } = FINDS_LAYOUT;
/** The index of a field that is not read. Its bit is never set. */
const UNREAD = 31;

/**
 * The tuned path, from lines to slots and weights with no allocation. It stops at any line that is
 * not plainly a valid job and leaves that to the plain path, so it holds no rule of its own about
 * odd input and writes no message.
 */
export class Scanner {
  readonly finder: FieldFinder;
  // Each role's index among the finder's fields.
  readonly #release: number = UNREAD;
  readonly #deadline: number = UNREAD;
  readonly #weight: number = UNREAD;
  readonly #length: number = UNREAD;
  readonly #defaultWeight: number = NaN;
  readonly #maxRecord: number = 0;
  /**
   * How many lines to scan at once. It grows from 1, and again after a refused job, where the rest
   * were wasted.
   */
  #stride = 1;

  /**
   * A scanner, unless every job needs the plain path. `finderFor` is given the names of the fields
   * to find, in lower case.
   */
  static for(
    settings: Settings,
    finderFor: (names: string[]) => FieldFinder | undefined,
  ): Scanner | undefined {
    const fields = fieldsOf(settings);
    if (settings.continuous || fields.some((field) => typeof field === "function")) {
      return undefined;
    }
    const roles = fields.map((field) => (field as string | undefined)?.toLowerCase());
    const names = [...new Set(roles)].filter((name) => name !== undefined);
    const finder = finderFor(names);
    const indexes = roles.map((name) => name === undefined ? UNREAD : names.indexOf(name));
    return finder && new Scanner(settings, finder, indexes);
  }

  private constructor(settings: Settings, finder: FieldFinder, indexes: number[]) {
    [this.#release, this.#deadline, this.#weight, this.#length] = indexes;
    this.finder = finder;
    this.#defaultWeight = settings.defaultWeight ?? NaN;
    this.#maxRecord = settings.maxRecord;
  }

  /** Fills `batch` with the jobs on the whole lines from `at` to `limit`. */
  scan(batch: Batch, at: number, limit: number, grid: QuickGrid): void {
    batch.count = 0;
    batch.end = at;
    for (;;) {
      const before = batch.count, most = Math.min(this.#stride, batch.capacity - before);
      const lines = this.finder.scan(batch.view, batch.end, limit, most);
      const refused = lines - this.#take(batch, lines, grid);
      this.#stride = refused > 0 ? 1 : Math.min(MAX_LINES, this.#stride + lines);
      if (refused > 0 || lines < most || batch.count === batch.capacity) return;
    }
  }

  /**
   * Adds the lines just scanned to `batch`, up to the first that is no plain job. Returns how many.
   */
  #take(batch: Batch, lines: number, grid: QuickGrid): number {
    const { view, spans, figures, count } = batch, { finds } = this.finder;
    const release = this.#release, deadline = this.#deadline, weighed = this.#weight;
    const length = this.#length, required = (1 << deadline | 1 << length) & 15;
    let at = batch.end, line = 0, weights = 0;
    for (; line < lines; line++) {
      const row = line * ROW, seen = finds[row + SEEN], job = count + line;
      if (finds[row + RECORD_END] - at > this.#maxRecord || (seen & required) !== required) break;

      let weight = seen & 1 << weighed ? finds[row + 3 * weighed] : NULL;
      if (weight === TEXT) weight = readWeight(view, finds, row + 3 * weighed);
      if (weight === NULL) weight = this.#defaultWeight;
      else weights++;
      if (!(weight >= 0)) break;

      const hasRelease = (seen & 1 << release) !== 0 && finds[row + 3 * release] !== NULL;
      if (hasRelease && !read(grid, 0, view, finds, row + 3 * release)) break;
      if (deadline !== UNREAD && !read(grid, 1, view, finds, row + 3 * deadline)) break;
      if (length !== UNREAD && !read(grid, 3, view, finds, row + 3 * length)) break;
      if (!grid.place(hasRelease, figures, 4 * job)) break;

      figures[4 * job + 2] = weight;
      spans[2 * job] = at;
      spans[2 * job + 1] = finds[row + RECORD_END];
      at = finds[row + LINE_END];
    }
    grid.census.weighed += weights;
    batch.count += line;
    batch.end = at;
    return line;
  }
}

/** NULL for the placeholders `""` and `"-"`. */
function readWeight(view: DataView, finds: Int32Array, entry: number): number {
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  const start = finds[entry + 1] + quoted, end = finds[entry + 2] - quoted;
  const isPlaceholder = end === start || (end === start + 1 && view.getUint8(start) === 0x2d);
  return isPlaceholder ? NULL : readNumber(view, start, end);
}

/** Hands a field to the grid. `role` is its place in `fieldsOf`. */
function read(
  grid: QuickGrid,
  role: number,
  view: DataView,
  finds: Int32Array,
  entry: number,
): boolean {
  const value = finds[entry];
  if (value !== TEXT) return value !== NULL && grid.readInteger(role, value);
  const quoted = view.getUint8(finds[entry + 1]) === 0x22 ? 1 : 0;
  return grid.readText(role, view, finds[entry + 1] + quoted, finds[entry + 2] - quoted);
}
